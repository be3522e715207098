"""The Uncertainty page, worked with mouse and keys."""

import re

from openpyxl import load_workbook
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from pytest import approx

from engine.hub.edit import with_fields
from engine.studies.caution import caution
from engine.studies.cost_range import cost_range
from engine.studies.options import Options
from engine.studies.result import Result
from engine.studies.risk import risk
from projects.files import open_project, save_project
from tests.engine.uncertainty.plants import boiler_house, fuzzy_site, hedge
from tests.gui.driver import LEFT, texts_in

HIGHS = Options("highs")


def opened(operator, hub, tab=0):
    operator.open_hub(hub)
    page = operator.page("uncertainty")
    QTest.mouseClick(page.bar, LEFT, pos=page.bar.tabRect(tab).center())
    QApplication.processEvents()
    return page


def test_from_a_fuzzy_shape_to_a_cautious_plan_and_back(operator):
    page = opened(operator, with_fields(fuzzy_site(), "devices", "site", fuzzy=None))
    grid = page.tab.setup.grid
    QTest.mouseClick(grid.ticks["site"], LEFT, pos=QPoint(8, grid.ticks["site"].height() // 2))
    operator.type_into(grid.cells["site"][2].line, "120")
    assert operator.document.hub.devices["site"].fuzzy == (0.9, 0.95, 1.2, 1.2)
    answer = operator.run("uncertainty").tab.answer
    assert answer.headline.text() == "Planning at 100 % confidence costs 25.00 CNY more than trusting the forecasts."
    plot = answer.charts[0].plot
    QTest.qWait(20)
    QTest.mouseClick(plot.viewport(), LEFT, pos=plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(90, 60))))
    assert answer.point.currentText() == "90 %"
    operator.click(answer.take_button)
    operator.wait_until(lambda: operator.document.chosen_run)
    assert operator.document.chosen_run.result.cost == approx(120 - 45.5)
    operator.page("uncertainty")
    assert page.level_note.isVisible() and "90 %" in page.level_note.text() and not page.tab.stale.isVisible()
    operator.click(page.clear_button)
    assert operator.document.hub.confidence is None and not page.level_note.isVisible()


def test_what_is_missing_or_mistyped_keeps_it_from_running(operator):
    page = opened(operator, fuzzy_site(), tab=1)
    setup = page.tab.setup
    operator.click(setup.run_button)
    assert "Nothing is uncertain yet" in setup.complaint.text()
    operator.type_into(setup.grid.cells["grid"].line, "±20 %")
    assert operator.document.hub.devices["grid"].spread == 0.2 and not setup.complaint.isVisible()
    operator.type_into(setup.grid.cells["site"].line, "150")
    operator.click(setup.run_button)
    assert setup.complaint.text().startswith("Site: Spread") and operator.session.runner.job is None
    operator.type_into(setup.grid.cells["grid"].line, "30")
    operator.click(setup.run_button)
    assert setup.complaint.text().startswith("Site: Spread") and operator.session.runner.job is None
    operator.type_into(setup.grid.cells["site"].line, "15")
    assert not setup.complaint.isVisible()


def test_sizes_are_applied_undoably_and_exported(operator, tmp_path):
    page = opened(operator, hub := hedge())
    operator.document.add_run(hub, risk(hub, HIGHS, gammas=[1, 0.5]), study="risk")
    QApplication.processEvents()
    assert page.study == "risk" and page.tab.setup.weights.line.text() == "100, 50"
    operator.pick(page.tab.answer.point, "50 %")
    operator.click(page.tab.answer.take_button)
    assert operator.document.hub.devices["sun"].capacity == approx(100) and not page.tab.stale.isVisible()
    with operator.answering(path := tmp_path / "risk.xlsx"):
        operator.click_tool(operator.window.menus.export)
    operator.wait_until(path.exists)
    assert load_workbook(path).sheetnames == ["Sizing under risk", "Chart data", "Inputs"]
    operator.window.menus.undo_group.undo()
    assert operator.document.hub == hub
    operator.type_into(page.tab.setup.grid.cells["grid"].line, "10")
    assert page.tab.stale.isVisible()


def test_whatever_stop_may_keep_is_shown_and_survives_saving(operator, tmp_path):
    page, document = opened(operator, hedge()), operator.document
    studies = [
        ("caution", fuzzy_site(62), lambda hub, listen: caution(hub, HIGHS, listen, levels=[0.5, 1])),
        ("range", hedge(), lambda hub, listen: cost_range(hub, HIGHS, listen)),
        ("range", boiler_house(), lambda hub, listen: cost_range(hub, HIGHS, listen)),
        ("risk", hedge(), lambda hub, listen: risk(hub, HIGHS, listen, gammas=[1, 0.5])),
        ("risk", boiler_house(110), lambda hub, listen: risk(hub, HIGHS, listen, gammas=[1])),
    ]
    seen = set()
    for study, hub, solve in studies:
        told = []
        told.append(solve(hub, told.append))
        for result in (one for one in told if isinstance(one, Result)):
            document.add_run(hub, result, study=study)
            assert page.study == study
            seen |= set(texts_in(page))
    assert {"Levels done: 1 of 2.", "Only 2 of 3 cases are tried, so the range may be wider."} <= seen
    save_project(document.project, path := tmp_path / "runs.hub")
    kept = [run.result.to_data() for run in open_project(path).runs]
    assert kept and kept == [run.result.to_data() for run in document.project.runs]
    assert operator.page("runs").isVisible()


def test_stop_keeps_the_points_so_far(operator):
    page = opened(operator, hedge(), tab=2)
    operator.type_into(page.tab.setup.weights.line, ", ".join(str(100 - at / 10) for at in range(500)))
    operator.click(page.tab.setup.run_button)
    operator.wait_until(lambda: page.tab.answer.isVisible() and page.tab.answer.point.count() > 1)
    operator.click_tool(operator.window.menus.stop)
    result = operator.document.project.runs[-1].result
    assert result.status == "stopped" and 1 < len(result.points) < 500
    assert result.points[0].cost == approx(240_000)
    assert re.search(r"Weights done: \d+ of 500\.", page.tab.answer.warnings.text())
