import datetime as dt
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from engine.hub.edit import starting_on, with_entry, with_fields
from engine.hub.schemes import Scheme, switch
from engine.hub.series import Series
from gui.dialogs import Button
from gui.runs.listing import INPUTS, NAME, OUTCOME, STUDY
from projects.files import save_project
from projects.project import Project
from projects.runs import Content, Run
from tests import hubs
from tests.engine.sweep.plants import arbitrage, axis, swept
from tests.gui.schemes.hands import CTRL, click_cell, clipboard_rows, settled, site, type_keys, use


def open_runs(operator, *solved):
    operator.open_hub(site())
    for hub in solved:
        operator.document.add_run(hub, hubs.solve(hub, "highs"))
    operator.focus_window()
    return settled(operator.page("runs"))


def column_of(page, column):
    return [texts[column] for texts in settled(page).table.runs.texts]


def windier():
    return with_fields(site(), "devices", "wind", capacity=200)


def test_a_run_is_renamed_in_place_and_stays_the_chosen_one(operator):
    page = open_runs(operator, site(), windier())
    click_cell(page.table, 1, 0, twice=True)
    assert operator.window.workspace.current == "dispatch"
    settled(operator.page("runs"))
    click_cell(page.table, 1, 0)
    operator.press("F2")
    type_keys("Monday")
    assert (column_of(page, NAME), operator.document.chosen_run.title) == (["Run 2", "Monday"], "Monday")
    assert operator.window.workspace.current == "runs"


def test_only_a_change_that_can_alter_the_plan_makes_a_run_stale_and_restoring_mends_it(operator):
    page = open_runs(operator, site(), windier())
    document = operator.document
    document.edit("", hub=with_entry(document.hub, "series", "spare", Series(values=[1])).changed(name="Mine"))
    assert column_of(page, INPUTS) == ["Out of date", "Up to date"]
    before = document.project
    click_cell(page.table, 0, 0)
    use(operator, page, page.restore)
    assert (document.hub, column_of(page, INPUTS)) == (windier().changed(name="Mine"), ["Up to date", "Out of date"])
    operator.press("Ctrl+Z")
    assert document.project == before


def test_restoring_a_scheme_s_run_leaves_the_other_schemes_what_they_were(operator):
    page = open_runs(operator)
    document = operator.document
    document.edit("", schemes={"same": Scheme(), "calm": Scheme.of({switch("wind"): False})})
    for name in document.project.schemes:
        hub = document.standing(name).variant.hub
        document.add_run(hub, hubs.solve(hub, "highs"), scheme=name)
    click_cell(settled(page).table, 0, 0)
    use(operator, page, page.restore)
    assert (document.hub.is_on("wind"), column_of(page, INPUTS)) == (False, ["Up to date"] * 2)


def test_removing_runs_asks_first(operator):
    page = open_runs(operator, site(), windier(), site())
    click_cell(page.table, 0, 0)
    click_cell(page.table, 2, 0, CTRL)
    for answer, left in ((Button.No, [1, 2, 3]), (Button.Yes, [2])):
        page.table.setFocus()
        with operator.answering(answer) as messages:
            operator.press("Del")
        assert "these 2 runs" in messages[0]
        assert [run.number for run in operator.document.project.runs] == left
    assert operator.document.chosen_run.number == 2


def compare(operator, page, *rows):
    click_cell(page.table, rows[0], 0)
    assert not page.compare_button.isEnabled()
    for row in rows[1:]:
        click_cell(page.table, row, 0, CTRL)
    operator.click(page.compare_button)
    operator.wait_until(lambda: page.side_by_side)
    return page.side_by_side


def test_runs_are_compared_and_copied(operator):
    page = open_runs(operator, site(), windier(), with_fields(site(), "devices", "grid", import_limit=70))
    shown = compare(operator, page, 0, 1, 2)
    assert shown.figures.texts()[:2] == [
        ["Figure", "Run 1", "Run 2", "Difference", "Run 3"],
        ["Cost (CNY)", "220.00", "140.00", "-80.00", ""],
    ]
    assert "Run 3: Electricity is 30 kW short" in shown.failures.text()
    assert shown.costs.bars.measures[0].values == (pytest.approx(220), pytest.approx(140), None)
    operator.pick(shown.quantity, "Electricity bought")
    assert [trace.values.tolist() for trace in shown.chart.traces["lines"]] == [[100, 60], [100, 20]]
    operator.click(page.copy_button)
    assert ["Cost (CNY)", "220", "140", "-80", ""] in clipboard_rows()
    assert ["Wind › Installed capacity", "100 kW", "200 kW", "100 kW"] in clipboard_rows()
    operator.press("Esc")
    operator.wait_until(page.table.isVisible)


def test_runs_of_other_dates_and_lengths_are_overlaid_but_not_ranked(operator):
    longer = starting_on(hubs.hub(4, grid=hubs.connection(1), site=hubs.load(10)), dt.date(2026, 2, 1))
    page = open_runs(operator, site(), longer)
    shown = compare(operator, page, 0, 1)
    assert "different periods" in shown.headline.text()
    shown.chart.grab()
    low, high = shown.chart.plot.viewRange()[1]
    assert low <= 10 and 100 <= high < 200


def test_a_hundred_runs_are_listed_and_judged_with_one_unpacked(operator, tmp_path, monkeypatch):
    first = Run.of(1, site(), hubs.solve(site(), "highs"))
    other = Run.of(2, windier(), first.result)
    runs = tuple(replace(first if number % 2 else other, number=number) for number in range(1, 101))
    save_project(Project(site(), runs=runs), tmp_path / "a.hub")
    unpacked, unpack = set(), Content._unpack
    monkeypatch.setattr(Content, "_unpack", lambda run, *rest: unpacked.add(run) or unpack(run, *rest))
    with operator.answering(tmp_path / "a.hub"):
        operator.press("Ctrl+O")
    operator.wait_for_the_page()
    assert column_of(operator.page("runs"), INPUTS) == ["Out of date", "Up to date"] * 50
    assert unpacked == {operator.document.chosen_run.content}  # for the Dispatch page


def test_the_study_is_named_once_there_are_other_runs_than_plans(operator):
    page = open_runs(operator, site())
    assert page.table.isColumnHidden(STUDY)
    operator.document.add_run(
        arbitrage(), swept(arbitrage(), "dispatch", axis("devices.battery.capacity", 0, 50)), study="sweep"
    )
    assert (column_of(page, STUDY), page.table.isColumnHidden(STUDY)) == (["Sweep", "Dispatch"], False)
    assert page.table.runs.index(0, OUTCOME).data(Qt.ItemDataRole.ForegroundRole) is None
