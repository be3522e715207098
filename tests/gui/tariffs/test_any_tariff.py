"""The page with unfinished hubs, and under random use."""

import random

from PySide6.QtWidgets import QApplication

from engine.devices import Connection
from engine.hub.edit import with_entry, with_fields
from engine.hub.series import Period, Series
from engine.tariffs import is_tariff
from tests.gui.driver import texts_in
from tests.gui.tariffs.hands import from_menu, open_page, select, stroke, turn_to

ODD = {
    "empty": Series(periods=()),
    "endless": Series(periods=(Period(price=float("nan"), months=(13,)),)),
    "hourly": Series(periods=tuple(Period(price=h / 10, hours=(f"{h}:00-{h + 1}:00",)) for h in range(24))),
    "loop": Series(of="loop", scale=2),
    "short": Series(values=[1, 2]),
    "two ways": Series(values=[1], periods=(Period(price=1),)),
}


def test_any_series_can_be_a_price_or_be_revealed(operator):
    page, document = open_page(operator), operator.document
    document.edit("Odd", hub=document.hub.changed(series=ODD))
    for name in [name for name in ODD if is_tariff(document.hub, name)]:
        operator.window.reveal(("series", name))
        assert page.list.currentItem().text().lower() == name
    select(page, "Grid")
    said = {}
    for name in [*ODD, "missing"]:
        document.edit("Odd", hub=with_fields(document.hub, "devices", "grid", buy=name))
        QApplication.processEvents()
        said[name] = " ".join(texts_in(page))
        page.curve.period.setCurrentIndex(len(said) % 2 * 7)
    assert "The hatched hours have no price" in said["empty"]
    assert "13 is out of range" in said["endless"]
    assert "24 prices have no name" in said["hourly"]
    assert "It has 2 values, but the plan has 24 steps" in said["short"]
    assert "There is no series “missing”" in said["missing"]


def test_it_follows_the_first_connection_to_be_drawn_and_outlives_it(operator):
    page, document = open_page(operator), operator.document
    document.edit("Remove", hub=with_entry(document.hub, "devices", "grid", None))
    assert "No tariff yet" in texts_in(page)
    document.edit("Draw", hub=with_entry(document.hub, "devices", "main", Connection(type="connection", bus="nowhere")))
    assert page.list.currentItem().text() == "Main"
    assert any("It has no buy price" in text for text in texts_in(page))


def test_random_use_undone_restores_the_project(operator):
    pick, page = random.Random(1), open_page(operator, series={"spot": {"values": [0.3] * 24}})
    before = operator.document.project
    for _ in range(7):
        editor = turn_to(page, pick.randrange(2))
        operator.click(mode := pick.choice(editor.modes.buttons))
        if mode.text() == "Series with fees":
            operator.pick(editor.base, editor.base.itemText(pick.randrange(editor.base.count())))
            operator.type_into(pick.choice(list(editor.form.editors.values())).line, str(pick.randrange(9)))
        elif mode.text() == "Time of use":
            from_menu(editor.tariff.replace_button, pick.choice(["Day and night", "With a valley at midday"]))
            stroke(editor.tariff.painter.grid, pick.sample(range(12), 2), pick.sample(range(24), 2))
        assert not operator.document.review.faults
    assert operator.document.undo_stack.count() > 4
    while operator.document.undo_stack.canUndo():
        operator.document.undo_stack.undo()
    assert operator.document.project == before
