"""The import view, worked with the mouse and the keys."""

import datetime as dt

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.display import DisplayUnits
from gui.dialogs import Button
from gui.importing.cells import tint
from gui.importing.corrections import parsed_numbers, parsed_start
from gui.importing.fault_list import REPAIR, WHAT
from tests.engine.hub.importing.desk import DAY, Desk, clock_rows, park, rows
from tests.gui.driver import LEFT
from tests.gui.importing.import_driver import click_option, drop, dropped, settled


@pytest.fixture
def write(operator, tmp_path):
    operator.open_hub(park())
    return Desk(tmp_path).file


def planned(operator, device="park", key="demand"):
    return operator.document.review.series[operator.document.hub.devices[device].get(key)].tolist()


def colour(view, row, column):
    return view.file.cells.model().index(row, column).data(Qt.ItemDataRole.BackgroundRole)


def test_several_files_are_one_import_and_one_undo(operator, write):
    before = operator.document.project
    view = dropped(operator, write(rows(), "时间,电负荷"), write(rows([0.04] * 24), "time,wind (MW)", "wind.csv"))
    assert view.rows(view.file.columns) == [["电负荷", "?", "Park: Demand"]]
    assert not view.dialog.confirm.isEnabled()
    view.answer("kW")
    drop(view.dialog, write(rows([500] * 24), "time,电价(元/MWh)", "price.csv"))
    view.wait()
    assert view.rows(view.file.columns) == [["电价(元/MWh)", "元/MWh", "Grid: Buy price"]]
    assert operator.document.project == before
    view.confirm()
    assert (planned(operator), planned(operator, "wind", "forecast")) == (DAY, [40] * 24)
    assert planned(operator, "grid", "buy") == [0.5] * 24
    operator.press("Ctrl+Z")
    assert operator.document.project == before


def test_the_cells_that_a_question_is_about_can_be_read(operator, write):
    view = dropped(operator, write([f"26-01-16 {hour:02}:00,400" for hour in range(24)], "time,load (kW)"))
    assert view.question == 'Which date is "26-01-16 00:00"?'
    cells = view.file.cells
    assert cells.columnWidth(0) > cells.fontMetrics().horizontalAdvance("26-01-16 00:00")
    assert view.file.plot.detail.text() == "Answer the question above."


def test_faults_are_shown_in_their_cells_previewed_and_undone(operator, write):
    values = [*DAY[:20], "err", *DAY[21:]]
    view = dropped(operator, write(rows(values, leave_out=[3]), "Meter 7\ntime,load (kW)"))
    parts = {(0, 0): "skipped", (1, 1): "header", (2, 0): "time", (2, 1): "chosen", (21, 1): "fault", (5, 0): "fault"}
    assert {cell: colour(view, *cell) for cell in parts} == {cell: tint(part) for cell, part in parts.items()}
    faults, cells = view.file.faults, view.file.cells
    assert [row[1:] for row in view.rows(faults)] == [["load!B6", "Choose…"], ["load!B22", "Choose…"]]

    view.click_item(faults, faults.topLevelItem(1), WHAT)
    assert cells.currentIndex().data() == "err"
    assert cells.viewport().rect().contains(cells.visualRect(cells.currentIndex()))

    view.repair(1, "Set to zero")
    view.answer("Interpolate")
    drawn = view.file.plot.curves["repaired"].getData()[1]
    assert drawn[np.isfinite(drawn)].tolist() == [330, 330, 0, 0]
    view.press("Ctrl+Z")
    view.wait()
    assert [row[2] for row in view.rows(faults)] == ["Choose…", "Set to zero"]
    view.repair(0, "Interpolate")
    view.confirm()
    assert planned(operator) == [*DAY[:20], 0, *DAY[21:]]
    assert len(operator.document.hub.series["load"].repairs) == 2


def test_one_spike_is_spared_and_a_repair_of_the_times_is_changed(operator, write):
    values = [9000 if hour in (5, 15) else value for hour, value in enumerate(DAY)]
    view = dropped(operator, write([*rows(values), "2026-01-15 23:00,550"]))
    view.answer("Keep the first value")
    view.repair(0, "Average the values")
    view.answer("Interpolate")
    faults = view.file.faults
    faults.setFocus()
    view.click_item(faults, faults.topLevelItem(1), WHAT)
    QTest.keyClick(faults, Qt.Key.Key_Plus)
    QTest.keyClick(faults, Qt.Key.Key_Down)
    assert faults.currentItem().checkState(REPAIR) == Qt.CheckState.Checked
    QTest.keyClick(faults, Qt.Key.Key_Space)
    view.wait()
    view.confirm()
    assert planned(operator) == [*DAY[:5], 9000, *DAY[6:23], 540]


def test_the_plan_takes_the_datas_step_and_earlier_days_are_dropped(operator, write):
    dropped(operator, write(rows())).confirm()
    view = dropped(operator, write([f"2026-01-20 {at // 2:02}:{at % 2 * 30:02},{300 + at}" for at in range(48)]))
    view.tick(view.dialog.move_date)
    assert "no value" not in view.messages and view.dialog.state.outcome.hub.time == operator.document.hub.time
    for box in (view.dialog.move_date, view.dialog.move_step, view.dialog.extend):
        view.tick(box)
    view.confirm()
    assert planned(operator) == list(range(300, 348))
    assert operator.document.hub.series["load"].start == dt.datetime(2026, 1, 20)


def test_an_edit_made_while_the_file_is_read_is_kept(operator, write):
    drop(operator.window, write(rows()))
    operator.document.rename(("devices", "park"), "works")
    settled(operator).confirm()
    assert planned(operator, "works") == DAY


def test_cancelling_or_one_bad_file_changes_nothing(operator, write, tmp_path):
    view = dropped(operator, write(rows()))
    QTest.keyClick(view.dialog, Qt.Key.Key_Escape)
    assert operator.window.workspace.importer.dialog is None
    with operator.answering(Button.Ok) as messages:
        drop(operator.window, tmp_path / "gone.csv")
    assert "gone.csv" in messages[0]
    assert not operator.document.modified


def test_a_bad_file_spares_the_others_of_its_drop(operator, write, tmp_path):
    dropped(operator, write(rows([5] * 24))).confirm()
    view = dropped(operator, write(rows([6] * 24)), tmp_path / "gone.csv")
    assert "gone.csv" in view.messages
    view.confirm()
    assert planned(operator, "park") == [6] * 24


def test_sub_meters_are_added_up_and_plotted_in_the_projects_unit(operator, write):
    operator.document.edit("units", units=DisplayUnits(power="MW"))
    view = dropped(operator, write([f"{line},0.5" for line in rows()], "time,load (kW),pumps (MW)"))
    view.use(1, "Add to Park: Demand")
    assert view.file.plot.plot.getAxis("left").labelText == "MW"
    assert set(view.file.plot.curves["sound"].getData()[1]) == {0.5}
    view.confirm()
    assert planned(operator, "park") == [value + 500 for value in DAY]


def test_the_layout_stamps_and_date_are_corrected(operator, write):
    lines = [f"{hour + 1:02}:00,{line}" for hour, line in enumerate(clock_rows())]
    view = dropped(operator, write(["sent,period,load (kW)", *lines], "Report,for,MW"))
    fields = view.file.corrections
    view.type(fields.header_rows, "two")
    assert "not understood" in fields.error.text()
    view.type(fields.header_rows, "2")
    assert view.rows(view.file.columns) == [["load (kW)", "kW", "Park: Demand"]]

    cells = view.file.cells
    point = cells.visualRect(cells.model().index(3, 0)).center()
    QTest.mouseClick(cells.viewport(), LEFT, pos=point)
    QApplication.sendEvent(cells.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point))
    click_option("These columns tell the time")
    view.wait()
    assert fields.time_columns.text() == "A"

    view.type(fields.start, "2026-03-01")
    assert "from 2026-03-01 00:00" in view.file.plot.detail.text()
    view.pick(fields.stamps, "The interval's start")
    assert "from 2026-03-01 01:00" in view.file.plot.detail.text()
    view.pick(fields.stamps, "The interval's end")
    view.confirm()
    assert (operator.document.hub.time.start, planned(operator)) == (dt.datetime(2026, 3, 1), DAY)


def test_pasted_cells_go_to_a_new_device_by_keyboard(operator, write):
    QApplication.clipboard().setText("\n".join(["时间\t冷负荷", *(line.replace(",", "\t") for line in clock_rows())]))
    operator.press("Ctrl+Shift+V")
    view = settled(operator)
    assert "no device for “冷负荷”" in view.question
    for _ in ("the new load", "kW"):
        QTest.keyClick(view.dialog.focusWidget(), Qt.Key.Key_Return)
        view.wait()
    columns = view.file.columns
    for key in (Qt.Key.Key_Left, Qt.Key.Key_Space):
        QTest.keyClick(columns, key)
    click_option("MW")
    view.wait()
    view.confirm()
    name = list(operator.document.hub.devices)[-1]
    assert operator.document.hub.buses[operator.document.hub.devices[name].bus].carrier == "cold"
    assert planned(operator, name) == [1000 * value for value in DAY]


def test_a_later_sheet_is_shown_with_its_column(operator, write, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["<b>Read me</b>"])
    sheet = book.create_sheet("A&B")
    for line in [["time", "x (p.u.)"], *([dt.time(hour), 0.5] for hour in range(24))]:
        sheet.append(line)
    book.save(tmp_path / "book.xlsx")
    view = dropped(operator, tmp_path / "book.xlsx")
    assert view.file.cells.model().index(0, 1).data() == "x (p.u.)"
    QTest.mouseClick(view.file.sheets, LEFT, pos=view.file.sheets.tabRect(0).center())
    assert view.file.cells.model().index(0, 0).data() == "<b>Read me</b>"
    view.use(0, "Park: Demand")
    view.type(view.dialog.question.entry, "600")
    view.confirm()
    assert planned(operator) == [300] * 24


def test_a_mapping_is_reviewed_and_forgotten(operator, write):
    dropped(operator, write(rows(), "time,load")).answer("MW")
    settled(operator).confirm()
    assert dropped(operator, write(rows([400] * 24), "time,load")) is None
    view = dropped(operator, write(rows([f"{value},1" for value in DAY]), "time,load,air"))
    assert "new this time: “air”" in view.messages
    operator.click(view.dialog.review)
    review = QApplication.activeModalWidget()
    assert [review.tree.topLevelItem(0).child(0).text(at) for at in range(3)] == ["load", "Park: Demand", "MW"]
    operator.click(review.forget)
    operator.click(review.done_button)
    operator.click(view.dialog.cancel)
    assert "no unit" in dropped(operator, write(rows(), "time,load")).question


def test_typed_rows_and_dates():
    def rows_in(text):
        return parsed_numbers(text, int, r"\d+")

    assert [rows_in(text) for text in ("", "0", "1 - 3", "５，２")] == [None, (), (1, 2, 3), (2, 5)]
    assert parsed_start("2026年3月1日") == {"date": dt.date(2026, 3, 1), "year": None}
    assert parsed_start("2026") == {"date": None, "year": 2026}
    for parse, text in (
        (rows_in, "3-1"),
        (rows_in, "1-99999"),
        (parsed_start, "1/3/2026"),
        (parsed_start, "2026-2-30"),
    ):
        with pytest.raises(ValueError):
            parse(text)
