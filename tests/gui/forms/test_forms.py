"""Forms in the real window: units, lists, curves and problems."""

import datetime as dt
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.display import DisplayUnits
from engine.hub.edit import with_fields
from gui.document import Document
from gui.inspector.curve_dialog import CurveDialog
from gui.inspector.inspector import Inspector
from gui.inspector.layout import Segments
from projects.files import open_project
from resources.translations import set_language
from tests.engine.forms.plants import plant
from tests.gui.driver import LEFT, texts_in
from tests.gui.forms.hands import click_problem, opened, pick_from_menu, shown_form, type_word


@pytest.fixture
def user(operator):
    operator.open_hub(plant(main={"buy": 1 / 3, "import_limit": 10_000, "earlier_peaks": [1000, 2000]}))
    return operator


def test_gas_is_priced_by_the_cubic_metre_and_looking_changes_nothing(user):
    before = user.document.hub
    user.click(user.select("main").editors["buy"].unit)
    pick_from_menu("CNY/m³")
    user.focus_window()
    form = shown_form(user, "devices", "main")
    assert [form.editors[key].line.text() for key in ("buy", "import_limit")] == ["3.3", "1,010.1"]
    for key in ("buy", "import_limit", "earlier_peaks"):
        opened(form, key).setFocus()
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    assert user.document.hub is before
    user.type_into(form.editors["buy"].line, "2.97")
    peaks = form.editors["earlier_peaks"].line
    user.type_into(peaks, peaks.text() + ", 100")
    main = user.document.hub.devices["main"]
    assert (main.buy, main.earlier_peaks) == (0.3, (1000, 2000, 990))
    for _ in range(3):
        user.document.undo_stack.undo()
    assert (user.document.hub, user.document.project.units) == (before, DisplayUnits())


def test_the_unit_menu_leads_to_the_heating_value(user):
    user.click(user.select("main").editors["buy"].unit)
    pick_from_menu("Heating value: 9.9")
    assert shown_form(user, "units").editors["gas_kwh_per_m3"].isVisible()


def test_a_number_is_typed_with_its_unit_and_a_cop_as_it_is(user):
    form = user.select("pump")
    assert "Heating COP" in texts_in(form)
    user.type_into(form.editors["capacity"].line, "１．５ MW")
    user.type_into(form.editors["outputs"].editors["heat"].line, "4.2")
    pump = user.document.hub.devices["pump"]
    assert (pump.capacity, pump.outputs, form.editors["capacity"].line.text()) == (1500, {"heat": 4.2}, "1,500")


def test_a_list_with_thousands_separators_is_not_split_at_them(user):
    form = user.select("main")
    user.type_into(opened(form, "earlier_peaks").line, "1,500, 2,000")
    assert any("Write 1500" in text for text in texts_in(form))
    assert not user.document.modified


def test_tab_goes_on_to_the_next_field_though_the_form_is_made_again(user):
    line = opened(user.select("tank"), "temperature_range").line
    user.type_into(line, "50", enter=False)
    QTest.keyClick(line, Qt.Key.Key_Tab)
    form = shown_form(user, "devices", "tank")
    assert form.editors["usable_share"].hasFocus()
    assert form.editors["capacity"].line.text() == "100"


def test_a_closed_fold_is_not_built_but_tells_what_it_holds_and_tab_enters_it(user):
    form = user.select("chp")
    fold = form.fold_of("min_load")
    assert "min_load" not in form.parts()
    assert "Minimum load 50 %" in texts_in(fold)
    fold.head.setFocus()
    QTest.keyClick(fold.head, Qt.Key.Key_Space)
    QTest.keyClick(fold.head, Qt.Key.Key_Tab)
    assert form.editors["min_load"].hasFocus()
    other = user.select("boiler")
    user.wait_until(lambda: other.fold_of("min_load").is_open)


def test_months_are_toggled(user):
    months = opened(user.select("boiler"), "months")
    user.click(months.buttons[4])
    QTest.mouseClick(months.buttons[10], LEFT, Qt.KeyboardModifier.ShiftModifier)
    assert user.document.hub.devices["boiler"].months == (1, 2, 3, 11, 12)
    user.click(months.buttons[4])
    QTest.mouseClick(months.buttons[10], LEFT, Qt.KeyboardModifier.ShiftModifier)
    assert user.document.hub.devices["boiler"].months is None


def test_a_new_span_lies_in_the_plan_and_its_end_follows_its_start(user):
    orders = opened(user.select("chp"), "must_run")
    user.click(orders.add)
    (order,) = user.document.hub.devices["chp"].must_run
    assert (order.start, order.output) == (dt.datetime(2026, 1, 15), 300)
    QTest.keyClick(orders.editors[0].editors["start"].calendar, Qt.Key.Key_Up)
    (order,) = user.document.hub.devices["chp"].must_run
    assert (order.start.year, order.end - order.start) == (2027, dt.timedelta(hours=4))
    user.click(orders.removers[0])
    assert user.document.hub.devices["chp"].must_run == ()


def test_a_time_zone_is_searched_for_and_the_present_is_cleared(user):
    form = shown_form(user, "time")
    type_word(user, form.editors["timezone"].line, "beijing")
    assert user.document.hub.time.timezone == "Asia/Shanghai"
    user.click(form.editors["now"].set)
    assert user.document.hub.time.now == dt.datetime(2026, 1, 15)
    user.click(form.editors["now"].clear)
    assert user.document.hub.time.now is None


def test_a_sparkline_shows_the_series_and_leads_to_it(user):
    sparkline = user.select("site").editors["demand"].sparkline
    assert list(sparkline.values) == [800, 1200]
    user.click(sparkline)
    assert user.window.workspace.current == "data"


def curve_dialog(user):
    user.select("boiler")
    user.click(user.page("hub").inspector.widget().findChild(Segments).buttons[1])
    assert user.document.review.problems == []
    user.click(shown_form(user, "devices", "boiler").editors["curve"].edit)
    return user.window.findChild(CurveDialog)


def type_cells(table, *texts):
    for text in texts:
        for character in text:
            QTest.keyClick(table.window().focusWidget(), character)
        QTest.keyClick(table.window().focusWidget(), Qt.Key.Key_Tab)
        QApplication.processEvents()


def test_a_curve_is_pasted_plotted_and_undone_in_one_step(user):
    dialog = curve_dialog(user)
    straight = user.document.hub
    QApplication.clipboard().setText("Load\t50%\t100%\nEfficiency\t80%\t100%\n")
    QTest.keySequence(dialog.table, "Ctrl+V")
    assert [plot.lines["heat"] for plot in dialog.plots] == [[(1250, 1000), (2000, 2000)], [(50, 80), (100, 100)]]
    user.click(dialog.ok)
    assert user.document.hub.devices["boiler"].curve == {"heat": (1000, 2000), "gas": (1250, 2000)}
    assert shown_form(user, "devices", "boiler").editors["curve"].plot.lines["heat"] == [(50, 80), (100, 100)]
    user.document.undo_stack.undo()
    assert user.document.hub == straight


def test_a_curve_is_typed_and_cannot_be_kept_half_done(user):
    dialog = curve_dialog(user)
    type_cells(dialog.table, "500", "400", "2200", "2000", "1.2 MW")
    user.click(dialog.ok)
    assert dialog.isVisible() and "point 3" in dialog.error.text()
    dialog.table.setFocus()
    type_cells(dialog.table, "1100")
    user.click(dialog.ok)
    assert user.document.hub.devices["boiler"].curve == {"heat": (400, 1100, 2000), "gas": (500, 1200, 2200)}


def test_looking_at_a_curve_as_efficiencies_changes_nothing(user):
    dialog = curve_dialog(user)
    straight = user.document.hub
    user.click(dialog.mode.buttons[1])
    assert dialog.table.item(1, 1).text() == "90"
    user.click(dialog.ok)
    assert user.document.hub is straight


def test_a_click_on_a_problem_goes_inside_a_nested_record(operator):
    operator.open_hub(with_fields(plant(), "devices", "grid", quotas=[{}, {"export_kwh": -5}]))
    operator.page("tariffs")
    click_problem(operator)
    card = shown_form(operator, "devices", "grid").editors["quotas"].editors[1]
    assert card.editors["export_kwh"].hasFocus()
    assert "-5 kWh is out of range. It must be 0 or more." in texts_in(card)


def test_a_slip_is_listed_as_it_is_typed_and_goes_when_it_is_mended(user):
    problems = user.window.workspace.problems
    user.type_into(user.select("wind").editors["capacity"].line, "1.5")
    user.select("site")
    assert problems.item(0).text().startswith("Wind › Installed capacity: 1.5 kW is tiny")
    click_problem(user)
    user.type_into(QApplication.focusWidget(), "1.5 MW")
    assert not problems.isVisible()


@pytest.mark.parametrize("language", ["en", "zh"])
def test_no_form_is_wider_than_its_panel(operator, qtbot, language):
    set_language(language)
    try:
        inspector = Inspector(Document(open_project(Path(__file__).parents[2] / "projects" / "every_key.toml")))
        qtbot.addWidget(inspector)
        inspector.resize(inspector.minimumWidth(), 400)
        inspector.show()
        for node in (None, *(("devices", name) for name in ("grid", "chp"))):
            inspector.show_node(node)
            for form in inspector.forms.values():
                for fold in form.folds.values():
                    fold.set_open(True)
            QApplication.processEvents()
            assert inspector.widget().minimumSizeHint().width() <= inspector.viewport().width(), node
    finally:
        set_language("en")
