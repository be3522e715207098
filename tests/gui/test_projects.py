"""Opening, saving and leaving a project."""

from gui.dialogs import Button
from projects.files import open_project
from tests.gui.driver import texts_in


def edit_capacity(operator, text="750", enter=True):
    operator.type_into(operator.select("wind_farm").editors["capacity"].line, text, enter)


def test_closing_asks_about_unsaved_work(operator, tmp_path):
    operator.open_example(0)
    edit_capacity(operator, enter=False)
    with operator.answering(Button.Cancel):
        assert not operator.window.close()
    with operator.answering(Button.Save, tmp_path / "kept.hub"):
        assert operator.window.close()
    assert open_project(tmp_path / "kept.hub").hub.devices["wind_farm"].capacity == 750


def test_a_save_that_fails_keeps_the_work_and_offers_another_place(operator, tmp_path):
    operator.open_example(0)
    with operator.answering(tmp_path / "first.hub"):
        operator.press("Ctrl+S")
    operator.wait_until(lambda: not operator.window.isWindowModified())
    (tmp_path / "first.hub").chmod(0o444)
    edit_capacity(operator)
    with operator.answering(Button.Ok, tmp_path / "second.hub") as messages:
        operator.press("Ctrl+S")
    operator.wait_until(lambda: not operator.window.isWindowModified())
    assert "read-only" in messages[0]
    assert open_project(tmp_path / "first.hub").hub.devices["wind_farm"].capacity == 1000
    assert open_project(tmp_path / "second.hub").hub.devices["wind_farm"].capacity == 750


def test_a_foreign_file_gets_a_message_and_the_open_project_stays(operator, tmp_path):
    (tmp_path / "notes.hub").write_text("not a project")
    operator.open_example(0)
    before = operator.document
    with operator.answering(tmp_path / "notes.hub", Button.Ok) as messages:
        operator.press("Ctrl+O")
    assert "not a Hubwright project" in messages[0]
    assert operator.document is before
    assert (tmp_path / "notes.hub").read_text() == "not a project"


def test_a_run_is_stale_while_the_hub_differs_from_what_it_solved(operator):
    operator.open_example(0)
    page = operator.run()
    edit_capacity(operator)
    assert operator.page("dispatch").stale.isVisible()
    operator.press("Ctrl+Z")
    assert not page.stale.isVisible()
    assert len(operator.document.project.runs) == 1


def test_run_takes_a_value_that_is_still_being_typed(operator):
    operator.open_example(0)
    edit_capacity(operator, "0", enter=False)
    operator.run()
    assert operator.document.chosen_run.hub.devices["wind_farm"].capacity == 0


def test_switching_the_language_keeps_the_project_and_its_undo(operator):
    operator.open_example(0)
    edit_capacity(operator)
    old = operator.window
    old.restyled.emit("language", "zh")
    operator.wait_until(lambda: operator.window is not old)
    operator.select("wind_farm")
    assert "装机容量" in texts_in(operator.window)
    operator.press("Ctrl+Z")
    assert operator.document.hub.devices["wind_farm"].capacity == 1000
    assert "调度计划" in operator.run().headline.text()


def test_a_new_project_has_no_name_to_head_its_reports(operator):
    operator.press("Ctrl+N")
    assert (operator.document.name, operator.document.hub.name) == ("New project", "")
