"""Tab goes through a whole form, and a curve outlasts a change of outputs."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.inspector.layout import Fold
from tests.engine.hub.test_equipment import built
from tests.gui.forms.hands import opened, shown_form
from tests.gui.tariffs.hands import from_menu
from tests.hubs import connection, hub, load


@pytest.mark.parametrize("name", ["Grid", "Gas engine"])
def test_tab_visits_each_field_once_and_leaves_the_form(operator, name):
    operator.open_hub(built("grid", "gas_engine"))
    form = operator.select(name)
    for fold in reversed(form.folds.values()):
        operator.click(fold.head)
    operator.click(opened(form, "outages").add)
    next(iter(form.parts().values())).reveal()
    visited = []
    while form.isAncestorOf(widget := QApplication.focusWidget()):
        assert widget not in visited[:-6], [each.accessibleName() for each in visited]  # a date has several parts
        visited.append(widget)
        QTest.keyClick(widget, Qt.Key.Key_Tab)
    assert [each for each in visited if each.parent() in form.findChildren(Fold)] == [
        fold.head for fold in form.folds.values()
    ]
    for key, editor in form.parts().items():
        assert any(editor.isAncestorOf(each) for each in visited), key


def test_an_output_is_added_to_a_curve_and_taken_away(operator):
    curve = {"power": (30, 80), "gas": (100, 200)}
    engine = {"type": "converter", "input": "gas", "curve": curve}
    operator.open_hub(hub(main=connection(1, "gas"), engine=engine, site=load(1), flats=load(1, "heat")))
    from_menu(operator.select("engine").editors["curve"].outputs, "Add an output to “Heat”")
    engine = operator.document.hub.devices["engine"]
    assert (engine.curve, engine.rated_bus) == (curve | {"heat": (10, 20)}, "power")
    from_menu(shown_form(operator, "devices", "engine").editors["curve"].outputs, "Remove the output to “Heat”")
    assert operator.document.hub.devices["engine"].curve == curve
