"""Forms, the diagram and the tariff table."""

import pytest

from tests.gui.driver import texts_in


def test_a_share_is_typed_as_a_percentage(operator):
    operator.open_example(1)
    line = operator.select("battery").editors["charge_efficiency"].line
    assert line.text() == "90"
    operator.type_into(line, "93.5")
    assert operator.document.hub.devices["battery"].charge_efficiency == 0.935


@pytest.mark.parametrize(("text", "reason"), [("120", "at most 100"), ("1,5", "is not a number"), ("nan", "above 0")])
def test_a_bad_value_is_refused_beside_its_field(operator, text, reason):
    operator.open_example(1)
    form = operator.select("battery")
    operator.type_into(form.editors["charge_efficiency"].line, text)
    assert any(reason in shown for shown in texts_in(form))
    assert not operator.document.modified


def test_run_goes_to_the_field_that_is_at_fault(operator):
    operator.open_example(0)
    operator.type_into(operator.select("park_load").editors["demand"].line, "")
    problems = operator.window.workspace.problems
    assert problems.item(0).text().startswith("Park load › Demand: It has no demand.")
    operator.page("tariffs")
    operator.click_tool(operator.window.menus.run)
    assert operator.session.runner.job is None
    assert operator.window.workspace.current == "hub"
    assert (
        operator.window.workspace.show_page("hub").inspector.forms["devices", "park_load"].editors["demand"].hasFocus()
    )


def test_a_shortcut_works_from_within_a_field(operator):
    operator.open_example(1)
    operator.select("battery").editors["charge_efficiency"].line.setFocus()
    operator.press("Ctrl+K")
    assert not operator.document.hub.is_on("battery")


def test_the_name_of_a_series_has_the_whole_width_of_its_field(operator):
    operator.open_example(0)
    editor = operator.select("park_load").editors["demand"]
    assert editor.choice.width() == editor.width()
    operator.type_into(editor.line, "500")
    operator.wait_until(lambda: editor.unit.x() > editor.choice.geometry().right())
