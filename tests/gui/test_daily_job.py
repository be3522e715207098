"""The whole job, from an example and two workbooks to a report and a restart."""

import datetime as dt
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from gui.dialogs import Button
from tests.engine.hub.importing.desk import Desk, park, rows
from tests.gui.driver import texts_in
from tests.gui.importing.import_driver import chosen, dropped
from tests.hubs import connection, load

SHEETS = Path(__file__).parents[3] / "shared" / "sheets"
LOAD = [300 + 10 * hour for hour in range(24)]
WIND = [0.9 if hour < 6 else 0.2 for hour in range(24)]


def write_workbooks(folder):
    loads = openpyxl.Workbook()
    loads.active.append(["时间（h）", "东区负荷(kW)", "西区负荷(MW)"])
    winds = openpyxl.Workbook()
    winds.active.append(["说明：以装机容量为基准"])
    winds.active.append(["时间（h）", "东区光伏（p.u.）", "西区风电（p.u.）"])
    for hour in range(24):
        loads.active.append([dt.time(hour), 1, LOAD[hour] / 1000])
        winds.active.append([dt.time(hour), 0.5, WIND[hour]])
    loads.save(folder / "负荷.xlsx")
    winds.save(folder / "风光.xlsx")
    return folder / "负荷.xlsx", folder / "风光.xlsx"


def import_column(operator, path, index, field):
    view = chosen(operator, path)
    view.use(index, field)
    view.confirm()


def numbers_in(sheet):
    return [cell for row in sheet.iter_rows(values_only=True) for cell in row if isinstance(cell, int | float)]


def test_from_sheets_to_a_report_and_back_after_a_restart(operator, tmp_path):
    loads, winds = write_workbooks(tmp_path)
    operator.open_example(0)
    import_column(operator, loads, 1, "Park load: Demand")
    import_column(operator, winds, 1, "Wind farm: Profile")
    operator.type_into(operator.select("wind_farm").editors["capacity"].line, "500")
    page = operator.run()
    operator.wait_until(lambda: texts_in(page))

    bought = np.maximum(np.array(LOAD) - 500 * np.array(WIND), 0)
    assert bought.sum() == 6210
    assert "6,210.0" in texts_in(page)
    drawn = {trace.label: trace.values for trace in page.charts[0].traces["areas"]}
    assert drawn["Grid"] == pytest.approx(bought)
    assert drawn["Park load"] == pytest.approx(-np.array(LOAD))

    with operator.answering(tmp_path / "园区"):
        operator.click_tool(operator.window.menus.save)
    operator.wait_until(lambda: not operator.window.isWindowModified())
    with operator.answering(tmp_path / "计划.xlsx"):
        operator.click_tool(operator.window.menus.export)
    operator.wait_until(lambda: operator.window.status.text.text().startswith("Exported"))
    assert pytest.approx(6210) in numbers_in(openpyxl.load_workbook(tmp_path / "计划.xlsx").worksheets[0])

    hub, headline = operator.document.hub, page.headline.text()
    loads.unlink()
    winds.unlink()
    operator.quit()
    operator.start()
    operator.click(operator.window.centralWidget().recent[0])
    operator.wait_for_the_page()
    assert operator.document.path == tmp_path / "园区.hub"
    assert operator.document.hub == hub
    page = operator.page("dispatch")
    assert page.headline.text() == headline
    assert "6,210.0" in texts_in(page)
    assert not page.stale.isVisible()
    assert operator.run().headline.text() == headline


@pytest.mark.skipif(not SHEETS.exists(), reason="the contest's workbooks are not part of the project")
def test_park_b_buys_what_the_contestants_report(operator):
    operator.open_example(0)
    import_column(operator, SHEETS / "园区负荷.xlsx", 1, "Park load: Demand")
    import_column(operator, SHEETS / "园区风光.xlsx", 1, "Wind farm: Profile")
    assert {"2,432.3", "897.5"} <= set(texts_in(operator.run()))


def test_a_report_that_is_open_in_excel_is_refused_and_the_run_is_kept(operator, tmp_path):
    target = tmp_path / "plan.xlsx"
    target.write_bytes(b"yesterday")
    (tmp_path / "~$plan.xlsx").touch()
    operator.open_example(0)
    operator.run()
    with operator.answering(target, Button.Yes, Button.Ok) as messages:
        operator.click_tool(operator.window.menus.export)
    assert "open in Excel" in messages[-1]
    assert target.read_bytes() == b"yesterday"
    assert len(operator.document.project.runs) == 1
    assert operator.window.menus.export.isEnabled()


def test_an_unreadable_sheet_changes_nothing(operator, tmp_path):
    (tmp_path / "junk.xlsx").write_bytes(b"PK\3\4 not a workbook")
    operator.open_example(0)
    with operator.answering(tmp_path / "junk.xlsx", Button.Ok) as messages:
        operator.click_tool(operator.window.menus.import_sheets)
    assert "junk.xlsx" in messages[0]
    assert not operator.document.modified


def test_a_dated_sheet_moves_the_plan_to_its_day(operator, tmp_path):
    rows = [f"2027-03-02 {hour:02}:00,{100 + hour}" for hour in range(24)]
    (tmp_path / "load.csv").write_text("\n".join(["time,load (kW)", *rows]))
    operator.open_example(0)
    import_column(operator, tmp_path / "load.csv", 0, "Park load: Demand")
    assert operator.document.hub.time.start == dt.datetime(2027, 3, 2)
    assert operator.document.review.problems == []
    operator.press("Ctrl+Z")
    assert not operator.document.modified


def test_a_plan_that_the_import_moves_starts_from_the_state_of_the_day_before(operator, tmp_path):
    battery = {"type": "storage", "bus": "power", "capacity": 100, "power": 50, "soc_start": 0.2, "soc_end": 0.8}
    plant = park(grid=connection(0.5), park=load(100), battery=battery)
    operator.open_hub(plant.changed(time=plant.time.changed(now=plant.time.start)))
    operator.run()
    dropped(operator, Desk(tmp_path).file(rows(day=16))).confirm()
    assert operator.document.hub.time.now == dt.datetime(2026, 1, 16)
    assert operator.document.hub.devices["battery"].soc_now == pytest.approx(0.8)


def write_forecasts(folder, date, extra):
    """A load with no unit and a wind profile, each in a file that is named for its day."""
    paths = [folder / f"{name} {date}.csv" for name in ("load", "wind")]
    for path, header, values in zip(paths, ("负荷", "风电(p.u.)"), ([kw + extra for kw in LOAD], WIND), strict=True):
        lines = [f"{date} {hour:02}:00,{value}" for hour, value in enumerate(values)]
        path.write_text("\n".join([f"时间,{header}", *lines]), encoding="gbk")
    return paths


def test_the_next_day_is_pick_the_date_load_run_and_export(operator, tmp_path):
    operator.open_example(0)
    view = dropped(operator, *write_forecasts(tmp_path, "2027-03-02", 0))
    view.answer("kW")
    view.confirm()
    with operator.answering(tmp_path / "park"):
        operator.click_tool(operator.window.menus.save)
    operator.wait_until(lambda: not operator.window.isWindowModified())
    operator.quit()
    operator.start()
    operator.click(operator.window.centralWidget().recent[0])
    operator.wait_for_the_page()

    date = operator.window.menus.date
    date.setFocus()
    date.setCurrentSection(date.Section.DaySection)
    QTest.keyClick(date, Qt.Key.Key_Up)
    assert dropped(operator, *write_forecasts(tmp_path, "2027-03-03", 50)) is None
    told = operator.window.status.text.text()
    assert told.startswith("Imported: Park load and Wind farm for 2027-03-03, from load 2027-03-03.csv")
    operator.run()
    with operator.answering(tmp_path / "plan.xlsx"):
        operator.click_tool(operator.window.menus.export)
    operator.wait_until(lambda: operator.window.status.text.text().startswith("Exported"))

    bought = np.maximum(np.array(LOAD) + 50 - 1000 * np.array(WIND), 0).sum()
    assert pytest.approx(bought) in numbers_in(openpyxl.load_workbook(tmp_path / "plan.xlsx").worksheets[0])
    hub = operator.document.hub
    assert len(hub.series[hub.devices["park_load"].demand].values) == 48
