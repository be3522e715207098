"""The Trade-offs page, worked with mouse and keys."""

from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx

from engine.hub.edit import with_fields
from engine.reports.pareto.console import as_json
from gui.widgets.chart import TimeChart
from projects.files import open_project, save_project
from tests.engine.pareto.plants import fuels, solar, solar_front
from tests.gui.driver import LEFT, texts_in


def shown(operator):
    operator.open_hub(solar())
    operator.document.add_run(solar(), solar_front(), study="pareto")
    return operator.page("tradeoffs")


def click_point(page, index):
    chart = page.results.chart
    chart.grab()  # it finds its spots as it paints
    QTest.mouseClick(chart, LEFT, pos=chart.spots[index].center().toPoint())


def test_points_appear_as_they_are_found_and_stop_keeps_them(operator):
    operator.open_hub(fuels())
    page = operator.page("tradeoffs")
    assert page.against == "co2"  # it has no source
    operator.type_into(page.count.lineEdit(), "201")
    operator.session.runner.reported.connect(lambda _: page.refresh())
    operator.click(page.run_button)
    operator.wait_until(lambda: page.is_live and page.view and len(page.view.points) >= 3)
    assert page.results.isVisible() and page.headline.text().startswith("Tracing the front")
    operator.click_tool(operator.window.menus.stop)
    front = operator.document.run_shown_on("tradeoffs").result
    assert 3 <= len(front.points) < 201 and front.status == "feasible"
    assert f"Only {front.searched} of 201 points were searched" in page.banner.text()
    assert not page.results.apply.isVisible()  # it has no sizes


def test_a_point_shows_its_sizes_and_schedule_and_is_applied_undoably(operator):
    page = shown(operator)
    results = page.results
    assert page.headline.text() == "Cutting curtailment from 33.3 % to 0.0 % costs 109,500 CNY more a year."
    click_point(page, 1)
    QTest.keyClick(results.chart, Qt.Key.Key_Right)
    operator.wait_until(lambda: "328,500" in texts_in(results.summary))
    assert results.name.text() == "Point 3 of 3 · Cleanest"
    assert "A later dispatch seeks least cost alone" in results.applying.text()
    operator.click(results.apply)
    assert operator.document.hub.devices["panels"].capacity == approx(100)
    assert not results.apply.isEnabled() and "has changed" not in page.banner.text()
    operator.press("Ctrl+Z")
    assert operator.document.hub == solar() and results.apply.isEnabled()
    tabs = results.tabs.tabBar()
    QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(1).center())
    operator.wait_until(lambda: results.schedule.findChildren(TimeChart))
    QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(2).center())
    QTest.keyClick(results.table.grid, Qt.Key.Key_Up)
    assert results.chart.selected == 1
    operator.document.edit("Dearer", hub=with_fields(solar(), "devices", "grid", buy=2))
    assert "The hub has changed since this run." in page.banner.text()


def test_a_front_is_saved_and_the_picked_point_is_exported(operator, tmp_path):
    page = shown(operator)
    click_point(page, 2)
    page.report().write(tmp_path / "front.xlsx")
    assert load_workbook(tmp_path / "front.xlsx")["This point"]["A1"].value == "Point 3 of 3 · Cleanest"
    save_project(operator.document.project, tmp_path / "solar.hub")
    front = open_project(tmp_path / "solar.hub").runs[0].result
    assert as_json(solar(), front) == as_json(solar(), solar_front())
    assert front.points[2].plan.flows["panels"]["power"] == approx([100, 50])


def test_faulty_ranges_lead_to_the_sizing_page(operator):
    operator.open_hub(solar().changed(finance=None))
    operator.click(operator.page("tradeoffs").run_button)
    assert operator.window.workspace.current == "sizing" and operator.session.runner.job is None
