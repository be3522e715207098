"""Painting a tariff with the mouse and the keys."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from engine.hub.sampling import price_table
from engine.hub.series import Period
from engine.tariffs.bands import FLAT, PEAK
from tests.gui.driver import LEFT, texts_in
from tests.gui.tariffs.hands import (
    chip,
    choose_mode,
    drag,
    from_menu,
    open_page,
    open_painter,
    point,
    prices,
    stroke,
    type_in_cell,
)

Key = Qt.Key
BASE = {"name": "flat", "price": 0.6}
EVENING = {"name": "peak", "price": 1, "hours": ["18:00-19:00"]}


def table(operator):
    return price_table(operator.document.hub.series[operator.document.hub.devices["grid"].buy].periods)


def test_a_notice_is_copied_and_each_stroke_is_one_undo_step(operator):
    page = open_page(operator)
    before = operator.document.project
    painter = choose_mode(operator, page, "Time of use").tariff.painter
    notice = [("Valley", "0.3", (0, 11), (0, 6)), ("Peak", "1", (11, 0), (21, 17)), ("Sharp", "1.2", (6, 7), (20, 21))]
    for name, price, months, hours in notice:
        operator.click(chip(painter, name).swatch)
        assert chip(painter, name).price.line.hasFocus()
        operator.type_into(chip(painter, name).price.line, price)
        stroke(painter.grid, months, hours)
    assert prices(operator) == [0.3] * 7 + [0.6] * 10 + [1] * 5 + [0.6] * 2
    assert table(operator)[5:9, 0, 20 * 60].tolist() == [1, 1.2, 1.2, 1]
    assert page.curve.chart.traces["lines"][0].values.tolist() == prices(operator)
    operator.pick(page.curve.period, "Days in Jul")
    assert page.curve.chart.traces["lines"][0].values[19:21].tolist() == [1, 1.2]
    assert operator.document.undo_stack.count() == 4
    for _ in range(4):
        operator.press("Ctrl+Z")
    assert operator.document.project == before


def test_a_stroke_waits_for_its_bands_price_and_a_bad_price_is_refused(operator):
    painter = open_painter(operator, BASE)
    stroke(painter.grid, (0, 0), (8, 9))
    line = chip(painter, "Peak").price.line
    assert line.hasFocus() and "Type the price of “Peak”" in painter.message.text()
    operator.type_into(line, "dear")
    assert "is not a number" in painter.message.text() and not operator.document.modified
    operator.type_into(line, "1.1")
    assert prices(operator)[7:11] == [0.6, 1.1, 1.1, 0.6]
    assert not painter.message.isVisible()


def test_escape_gives_up_a_stroke(operator):
    grid = open_painter(operator, BASE, EVENING).grid
    drag(grid, point(grid, 0, 1), point(grid, 5, 5), release=False)
    QTest.keyClick(grid, Key.Key_Escape)
    QTest.mouseRelease(grid, LEFT, pos=point(grid, 5, 5))
    assert not operator.document.modified


def test_headers_select_and_a_band_then_fills(operator):
    painter = open_painter(operator, BASE, EVENING)
    grid = painter.grid
    drag(grid, QPoint(point(grid, 0, 8).x(), 5), QPoint(point(grid, 0, 10).x(), 5))
    assert painter.readout.text().startswith("Jan–Dec · Every day · 08:00–11:00") and not operator.document.modified
    operator.click(chip(painter, "Peak").swatch)
    QTest.mouseClick(grid, LEFT, pos=QPoint(20, point(grid, 1, 0).y()))
    operator.click(chip(painter, "Flat").swatch)
    assert (table(operator) == 1).sum(axis=(1, 2)).tolist() == [7 * 240, 0, *[7 * 240] * 10]


def test_the_keys_paint_quarter_hours_of_the_weekend(operator):
    painter = open_painter(operator, BASE, EVENING)
    expected = table(operator)
    operator.pick(painter.days, "Weekends apart")
    operator.pick(painter.cells, "15 min")
    painter.grid.setFocus()
    for keys in ("PgDown", "Ctrl+Right", "Right", "Shift+Right", "Shift+Down", "2"):
        operator.press(keys)
    expected[:2, 5:, 75:105] = 1
    assert np.array_equal(table(operator), expected)


def test_odd_minutes_and_gaps_are_drawn_read_out_and_kept(operator):
    painter = open_painter(operator, BASE | {"hours": ["01:00-24:00"]}, EVENING | {"hours": ["07:20-09:00"]})
    grid, expected = painter.grid, table(operator)
    operator.pick(painter.cells, "60 min")
    QTest.mouseMove(grid, point(grid, 11, 20))  # the cell under the pointer is outlined
    picture = grid.grab().toImage()
    colours = [picture.pixelColor(point(grid, 3, 7 + minute / 60)).name().upper() for minute in (10, 52)]
    assert colours == [FLAT.colour, PEAK.colour]
    QTest.mouseMove(grid, point(grid, 3, 7.5))
    assert painter.readout.text().endswith("07:00–07:20 Flat 0.6 CNY/kWh; 07:20–08:00 Peak 1 CNY/kWh")
    assert "00:00-01:00" in painter.notice.text()
    stroke(grid, (3, 3), (12, 12))
    expected[3, :, 720:780] = 1
    assert np.array_equal(table(operator), expected, equal_nan=True)


def test_a_band_is_repriced_and_one_of_ones_own_is_added(operator):
    painter = open_painter(operator, BASE, EVENING)
    operator.type_into(chip(painter, "Peak").price.line, "1.25")
    operator.click(painter.add_button)
    operator.type_into(painter.chips.chips[-1].name.line, "<b>Pumps")
    operator.type_into(chip(painter, "<b>Pumps").price.line, "0.1")
    stroke(painter.grid, (0, 11), (19, 19))
    assert prices(operator)[17:21] == [0.6, 1.25, 0.1, 0.6]
    for _ in range(2):
        operator.document.undo_stack.undo()
    assert chip(painter, "Peak").price.line.text() == "1"


def test_a_template_is_marked_as_made_up(operator):
    editor = open_page(operator, "t", {"t": {"periods": [BASE]}}).pane.editor.tariff
    assert not editor.made_up.isVisible()
    for _ in range(2):
        from_menu(editor.replace_button, "Peak on weekdays only")
    assert editor.made_up.isVisible() and editor.painter.days.currentText() == "Weekends apart"
    stroke(editor.painter.grid, (0, 0), (6, 6))
    assert prices(operator)[6:9] == [0.9, 0.4, 0.9]
    operator.type_into(chip(editor.painter, "Peak").price.line, "1.07")
    assert editor.made_up.text() == "Still at made-up prices: Valley."


def test_a_tariffs_own_scale_is_told_and_can_be_worked_in(operator):
    editor = open_page(operator, "t", {"t": {"periods": [BASE], "scale": 1.1, "offset": 0.04}}).pane.editor.tariff
    assert editor.note.text() == "Each price is multiplied by 1.1, and then 0.04 CNY/kWh is added."
    operator.click(editor.merge_button)
    assert (chip(editor.painter, "Flat").price.line.text(), prices(operator)[0]) == ("0.7", 0.7)


def test_a_tariff_is_edited_in_its_table(operator):
    operator.open_example(0)
    page = operator.page("tariffs")
    tariff = page.pane.editor.tariff
    operator.click(tariff.views.buttons[1])
    operator.click(tariff.table.add)
    type_in_cell(tariff.table, 3, 1, "1.4")
    type_in_cell(tariff.table, 3, 2, "19-25")
    assert tariff.table.message.text().startswith("Row 4, Hours:") and tariff.table.cells.item(3, 2).text() == "19-25"
    type_in_cell(tariff.table, 3, 2, "19-20:30")
    type_in_cell(tariff.table, 3, 3, "12-2")
    assert operator.document.hub.series["tariff"].periods[3] == Period(
        price=1.4, hours=("19:00-20:30",), months=(1, 2, 12)
    )
    assert page.curve.chart.traces["lines"][0].values[18:22] == pytest.approx([1.05, 1.4, 1.225, 1.05])
    operator.click(tariff.table.up)
    assert prices(operator)[19] == 1.05
    operator.click(tariff.table.remove)
    assert [period.price for period in operator.document.hub.series["tariff"].periods] == [0.35, 0.68, 1.05]


def test_periods_that_cannot_be_read_open_in_the_table_with_the_cause(operator):
    tariff = open_page(operator, "t", {"t": {"periods": [BASE]}}).pane.editor.tariff
    hub = operator.document.hub
    broken = hub.series["t"].changed(periods=(Period(price=1, hours=("noon",)),))
    operator.document.edit("Break", hub=hub.changed(series={"t": broken}))
    assert any("“noon” is not a span of hours" in text for text in texts_in(tariff))
    type_in_cell(tariff.table, 0, 2, "0-24")
    assert tariff.painter.isVisible()


def test_tab_goes_from_price_to_price_to_the_grid_and_on_out_of_the_page(operator):
    painter = open_painter(operator, BASE)
    chip(painter, "Sharp").price.line.setFocus()
    stops = []
    while not operator.window.workspace.list.hasFocus() and len(stops) < 30:
        operator.press("Tab")
        stops.append(operator.window.focusWidget())
    assert stops[:5] == [*(each.price.line for each in painter.chips.chips[1:]), painter.grid]
    assert operator.window.workspace.list.hasFocus() and stops.count(painter.grid) == 1
