"""The Sweep page, worked with mouse and keys."""

from pathlib import Path

import psutil
import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.display import DisplayUnits
from engine.hub.schemes import Scheme, applied
from engine.reports.sweep.view import SweepView
from engine.studies.options import Options
from engine.studies.sweep_result import Axis
from gui import settings
from gui.sweep.table import PointTable
from projects.examples import EXAMPLES
from resources.translations import set_language
from tests.engine.sweep.plants import arbitrage, axis, swept
from tests.gui.driver import LEFT, texts_in
from tests.gui.test_running import alive, hard_hub


def opened(operator, hub):
    operator.open_hub(hub)
    return operator.page("sweep")


def click_point(page, index):
    drawing = page.results.drawing
    drawing.grab()  # it finds its spots as it paints
    QTest.mouseClick(drawing, LEFT, pos=drawing.spots[index].center().toPoint())


def solving(operator):
    """The worker and all below it, once a point is being solved by CBC."""
    worker = psutil.Process(operator.session.runner.warm_up().worker.pid)
    operator.wait_until(lambda: any(len(child.children()) for child in alive(worker.children())))
    return [worker, *worker.children(recursive=True)]


def test_a_sweep_fills_in_and_stop_keeps_its_points_and_leaves_no_process(operator):
    settings.set_solver_options(Options("cbc", gap=0))
    page = opened(operator, hard_hub())
    first = page.setup.rows[0]
    operator.pick(first.owner, "Gas")
    operator.pick(first.number, "Import limit")
    operator.pick(first.mode, "List")
    operator.type_into(first.values, "0; 5 MW")  # with no gas the answer comes at once; with gas, never
    operator.wait_until(lambda: "Sweeping: 1 of 2 points are done." in texts_in(page))
    processes = solving(operator)
    folder = Path(processes[0].environ()["TMPDIR"])
    operator.click_tool(operator.window.menus.stop)
    assert [point.index for point in operator.document.run_shown_on("sweep").result.points] == [0]
    assert "Only 1 of 2 points are done." in page.results.remarks.text()
    operator.wait_until(lambda: not alive(processes))
    assert not folder.exists()


def test_the_form_keeps_to_the_units_and_says_what_is_wrong(operator):
    page = opened(operator, arbitrage().changed(payback=None))
    first, second = page.setup.rows
    assert page.setup.settings()["axes"] == (axis("devices.battery.capacity", *range(0, 101, 10)),)
    operator.document.edit("Units", units=DisplayUnits(power="MW"))
    assert first.last.text() == "0.1"
    operator.pick(second.owner, "Grid")
    operator.pick(second.number, "Buy price: multiply “grid buy” by")
    assert page.setup.settings()["axes"][1].place == ("series", "grid buy", "scale")
    assert "121 points in all" in texts_in(page)
    operator.type_into(first.last, "lots")
    assert "“lots” is not a number" in page.setup.complaint.text()
    assert operator.session.runner.job is None


def test_a_point_of_the_map_is_picked_copied_exported_and_applied(operator, tmp_path):
    hub = arbitrage()
    page, axes = (
        opened(operator, hub),
        (axis("devices.battery.capacity", 20, 80), axis("devices.battery.capex", 10, 30)),
    )
    operator.document.add_run(hub, swept(hub, "payback", *axes), study="sweep")
    assert page.setup.settings()["axes"] == axes
    assert page.results.headline.text().startswith(
        "Net present value is highest, 800.0 CNY, with Battery › Capacity = 80"
    )
    operator.pick(page.results.figure, "Simple payback (years)")
    click_point(page, 0)
    QTest.keyClick(page.results.drawing, Qt.Key.Key_Up)
    assert page.results.point.text().endswith("30 CNY/kWh: never")
    operator.click(page.results.copy_button)
    assert QApplication.clipboard().text().splitlines()[3].startswith("20\t30\t-200\tnever\t")
    with operator.answering(tmp_path / "sweep.xlsx"):
        operator.click_tool(operator.window.menus.export)
    operator.wait_until(lambda: "Exported" in operator.window.status.text.text())
    assert load_workbook(tmp_path / "sweep.xlsx")["Sweep"]["A2"].value.startswith(
        "Simple payback is lowest, 5.00 years"
    )
    operator.click(page.results.apply_button)
    assert operator.document.hub.devices["battery"] == hub.devices["battery"].changed(capacity=20, capex=30)
    assert page.banner.isVisible()
    operator.press("Ctrl+Z")
    assert operator.document.hub == hub
    assert not page.banner.isVisible()


def test_schemes_are_applied_in_turn_and_a_failed_one_is_not(operator):
    hub = arbitrage()
    weak = Scheme.of({("devices", "grid", "import_limit"): 1})
    schemes = {"bare": Scheme(off=("battery",)), "whole": Scheme(), "weak": weak}
    page = opened(operator, hub)
    operator.document.edit("Schemes", schemes=schemes)
    operator.document.add_run(hub, swept(hub, "dispatch", Axis.of_schemes(schemes)), study="sweep")
    QApplication.processEvents()
    click_point(page, 2)
    assert not page.results.apply_button.isEnabled()
    assert "short" in page.results.failures.text()
    operator.document.edit("Schemes", schemes=schemes | {"weak": Scheme()})
    assert page.banner.isVisible()
    for index, name in enumerate(["bare", "whole"]):
        click_point(page, index)
        operator.click(page.results.apply_button)
        assert operator.document.hub.is_on("battery") == applied(hub, schemes[name]).is_on("battery")


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_nine_node_example_comes_with_its_sweep(operator, language):
    set_language(language)
    operator.open_example([example.file for example in EXAMPLES].index("nine-node.toml"))
    settings = operator.page("sweep").setup.settings()
    assert (settings["repeat"], [len(axis.values) for axis in settings["axes"]]) == ("size", [5, 3])
    assert settings["axes"][1].values == pytest.approx((0, 0.06, 0.1188))


def test_a_connection_is_first_offered_with_its_price(operator):
    first = opened(operator, arbitrage()).setup.rows[0]
    operator.pick(first.owner, "Grid")
    assert first.number.currentText().startswith("Buy price")


def test_the_tables_headers_wrap_before_it_scrolls(qtbot):
    result = swept(arbitrage(), "payback", axis("devices.battery.capacity", 10, 50))
    qtbot.addWidget(table := PointTable())
    table.resize(3000, 200)
    table.show()
    table.show_view(SweepView(arbitrage(), result, DisplayUnits()))
    header = table.horizontalHeader()
    wanted, height = sum(map(header.sectionSizeHint, range(header.count()))), header.height()
    table.resize(wanted - 20, table.height())
    QApplication.processEvents()
    assert (table.horizontalScrollBar().maximum(), header.height() > height) == (0, True)
