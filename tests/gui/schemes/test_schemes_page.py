import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.display import DisplayUnits
from engine.hub.edit import with_entry, with_fields
from engine.hub.schemes import EMPTY, Scheme, switch
from engine.studies.options import Options
from gui import settings
from gui.dialogs import Button
from tests.gui.driver import LEFT
from tests.gui.schemes.hands import click_cell, settled, site, type_in_cell, type_keys, use
from tests.gui.test_running import hard_hub

BUY, LIMIT, CAPACITY = ("devices", "grid", "buy"), ("devices", "grid", "import_limit"), ("devices", "wind", "capacity")


def open_schemes(operator, hub=None, **changes):
    operator.open_hub(hub or site())
    operator.document.edit("", schemes={name: Scheme.of(each) for name, each in changes.items()})
    operator.focus_window()
    return operator.page("schemes")


def run_all(operator, page):
    operator.click(page.run_button)
    operator.wait_until(lambda: operator.session.runner.job is None)


def column_of(page, header):
    headers, *rows = settled(page).results.table.texts()
    return [row[headers.index(header)] for row in rows]


def changes_of(operator, name):
    return operator.document.project.schemes[name].changes


def test_schemes_are_made_from_nothing_run_exported_and_undone(operator, tmp_path):
    page = open_schemes(operator)
    before = operator.document.project
    operator.click(page.start_button)
    use(operator, page, page.add_scheme)
    use(operator, page, page.add_change)
    QTest.keyClicks(page.picker.search, "win")
    settings_list = page.picker.settings
    assert settings_list.item(1).text() == "Installed capacity: 100 kW"
    for at in (0, 1):
        middle = settings_list.visualItemRect(settings_list.item(at)).center().y()
        QTest.mouseClick(settings_list.viewport(), LEFT, pos=QPoint(9, middle))
    operator.click(page.picker.ok)
    operator.focus_window()
    click_cell(page.grid, 1, 4)  # beside the box
    click_cell(page.grid, 1, 3, box=True)
    type_in_cell(page.grid, 2, 4, "0.2 MW")
    type_in_cell(page.grid, 0, 4, "More wind")
    assert page.grid.texts() == [
        ["What changes", "In the hub", "As it is", "Scheme 1", "More wind"],
        ["Wind", "Switched on", "Switched on", "Switched off", "Switched on"],
        ["Wind › Installed capacity", "100 kW", "100 kW", "100 kW", "200 kW"],
    ]
    run_all(operator, page)
    assert column_of(page, "Cost (CNY)") == ["220.00", "300.00", "140.00"]
    assert page.results.headline.text().startswith("“More wind” is best: it costs 140.00 CNY")
    assert page.results.chart.bars.measures[0].values == pytest.approx((220, 300, 140))
    assert operator.document.chosen_run is None  # no what-if passes for the day's plan

    with operator.answering(tmp_path / "a.xlsx"):
        operator.click_tool(operator.window.menus.export)
    operator.wait_until(lambda: "Exported" in operator.window.status.text.text())
    assert ("More wind", 140, 80) in [row[:3] for row in load_workbook(tmp_path / "a.xlsx").active.values]

    click_cell(page.results.table, 1, 0, twice=True)
    assert (operator.window.workspace.current, operator.document.chosen_run.cost) == ("dispatch", pytest.approx(300))
    for _ in range(5):
        operator.press("Ctrl+Z")
    assert (operator.document.project.schemes, operator.document.hub) == ({}, before.hub)
    assert len(operator.document.project.runs) == 3


def test_values_are_typed_pasted_and_cleared_and_bad_ones_change_nothing(operator):
    page = open_schemes(operator, a={BUY: 3, LIMIT: 500}, b={})
    grid = page.grid
    type_in_cell(grid, 1, 3, "wind profile")
    type_in_cell(grid, 2, 3, "-")
    assert changes_of(operator, "b") == {BUY: "wind profile", LIMIT: EMPTY}
    before = operator.document.project
    for text, message in [("lots", "b › Grid › Import limit: “lots” is not a number."), ("-5", "0 or more")]:
        type_in_cell(grid, 2, 3, text)
        assert message in page.complaint.text()
    type_in_cell(grid, 0, 3, "a")
    assert "a name of its own" in page.complaint.text()
    click_cell(grid, 1, 2)
    for text, message in [("1\t2\n3\tx\n", "“x” is not a number"), ("1\t2\t3\n", "does not fit")]:
        QApplication.clipboard().setText(text)
        operator.press("Ctrl+V")
        assert message in page.complaint.text()
    assert operator.document.project == before

    QApplication.clipboard().setText("1\t2\r\n1,500\t\r\n")
    operator.press("Ctrl+V")
    assert (changes_of(operator, "a"), changes_of(operator, "b")) == ({BUY: 1, LIMIT: 1500}, {BUY: 2})
    assert not page.complaint.isVisible()
    operator.press("Del")
    assert changes_of(operator, "a") == {LIMIT: 1500}
    operator.press("Ctrl+Z")
    operator.press("Ctrl+Z")
    assert operator.document.project == before


def test_the_grid_speaks_the_project_s_units_and_keeps_what_it_rounds(operator):
    page = open_schemes(operator, a={LIMIT: 1000 / 3})
    operator.document.edit("", units=DisplayUnits(power="MW"))
    click_cell(page.grid, 1, 2, twice=True)
    assert QApplication.focusWidget().text() == "0.333333"
    type_keys("")
    assert changes_of(operator, "a") == {LIMIT: 1000 / 3}
    type_in_cell(page.grid, 1, 2, "1.1")
    assert changes_of(operator, "a") == {LIMIT: 1100}


def test_a_scheme_follows_a_rename_and_tells_of_a_deletion(operator):
    page = open_schemes(operator, a={CAPACITY: 5}, b={switch("wind"): False})
    document = operator.document
    document.rename(("devices", "wind"), "turbine")
    assert [row[0] for row in page.grid.texts()[1:]] == ["Turbine", "Turbine › Installed capacity"]
    document.edit("", hub=with_entry(document.hub, "devices", "turbine", None))
    assert "a: Turbine is not in the hub." in settled(page).results.failures.text()
    click_cell(page.grid, 2, 2)
    with operator.answering(Button.Ok) as messages:
        use(operator, page, page.apply)
    assert "was not applied" in messages[0]
    use(operator, page, page.remove_change)
    assert (changes_of(operator, "a"), settled(page).results.failures.text()[:2]) == ({}, "b:")


def test_results_are_judged_against_their_own_scheme_and_follow_its_name(operator):
    page = open_schemes(operator, calm={switch("wind"): False}, short={LIMIT: 70}, gone={switch("x"): False}, same={})
    document = operator.document
    operator.click(page.run_button)
    assert column_of(page, "Outcome") == ["Solving…", "Waiting", "Cannot be run", "Waiting"]
    operator.page("runs")
    document.rename_scheme("same", "base")  # while it waits, and the page is left
    operator.wait_until(lambda: operator.session.runner.job is None)
    operator.page("schemes")
    assert column_of(page, "Outcome") == ["Optimal", "No feasible plan", "Cannot be run", "Optimal"]
    assert "short: Electricity is 30 kW short" in settled(page).results.failures.text()
    operator.press("Ctrl+Z")
    assert [run.scheme for run in document.project.runs] == ["calm", "short", "same"]

    document.edit("", hub=with_fields(document.hub, "devices", "wind", capacity=200))
    assert column_of(page, "Outcome") == ["Optimal", "Out of date", "Cannot be run", "Out of date"]
    assert page.results.headline.text() == "“calm” costs 300.00 CNY."
    operator.press("Ctrl+Z")

    click_cell(page.grid, 0, 2)
    use(operator, page, page.apply)
    assert not document.hub.is_on("wind")
    assert changes_of(operator, "same") == {switch("wind"): True}
    assert not any(map(document.is_stale, document.project.runs))
    operator.press("Ctrl+Z")
    assert (document.hub, changes_of(operator, "same")) == (site(), {})


def test_stop_keeps_the_schemes_that_are_done_also_after_a_change_of_language(operator):
    settings.set_solver_options(Options("highs", gap=0))
    hub = hard_hub()
    easy = {switch(name): False for name in hub.devices if name.startswith("unit")}
    page = open_schemes(operator, hub, easy=easy, hard={}, never=easy)
    operator.click(page.run_button)
    old = operator.window
    old.restyled.emit("language", "zh")
    operator.wait_until(lambda: operator.window is not old and operator.document.project.runs)
    page = operator.page("schemes")
    assert column_of(page, "结果") == ["已求得最优解", "正在求解…", "等待中"]
    operator.click_tool(operator.window.menus.stop)
    assert column_of(page, "结果") == ["已求得最优解", "尚未运行", "尚未运行"]
    assert page.run_button.isEnabled()


def test_schemes_are_duplicated_put_first_and_removed(operator):
    page = open_schemes(operator, a={switch("wind"): False}, b={BUY: 2})
    document = operator.document
    click_cell(page.grid, 1, 3)
    operator.press("Space")
    use(operator, page, page.duplicate)
    assert changes_of(operator, "b (copy)") == {switch("wind"): False, BUY: 2}
    document.mark_saved(document.path)
    page.put_first.trigger()
    assert (page.grid.texts()[0][2:], document.modified) == (["b (copy)", "a", "b"], True)
    for _ in range(3):
        click_cell(page.grid, 0, 2)
        use(operator, page, page.remove_scheme)
    assert page.start_button.isVisible()


def test_the_keys_never_lead_under_the_labels_of_a_wide_grid(operator):
    grid = open_schemes(operator, **{f"scheme {n}": {LIMIT: 100 + n} for n in range(16)}).grid
    click_cell(grid, 1, 2)
    for keys in ["End", *["Left"] * 13]:
        operator.press(keys)
        assert grid.visualRect(grid.currentIndex()).left() >= grid.columnWidth(0)
    assert (grid.current_scheme(), grid.horizontalScrollBar().value() > 0) == ("scheme 2", True)
