"""The Data page, worked with mouse and keys."""

import numpy as np
import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from engine.display import DisplayUnits
from tests.gui.driver import LEFT
from tests.gui.importing.import_driver import dropped
from tests.hubs import connection, hub, load, source

DAYS = {"values": list(range(72)), "step_minutes": 60, "start": "2026-01-14T00:00", "origin": "meter.csv: P (MW)"}


@pytest.fixture
def page(operator):
    series = {"days": DAYS | {"repairs": ["B7 was interpolated."]}, "bands": {"periods": [{"price": 1}]}}
    plant = hub(
        24, grid=connection([0.25, 0.75] * 12, sell="bands"), town=load([100] * 24), sun=source(5), series=series
    )
    operator.open_hub(plant)
    return operator.page("data")


def show(operator, page, name):
    item = page.list.item(page.list.names.index(name))
    QTest.mouseClick(page.list.viewport(), LEFT, pos=page.list.visualItemRect(item).center())
    operator.wait_until(lambda: page.detail.plots.drawn)
    return page.detail


def click_row(table, row, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(table.model().index(row, 1)).center())
    table.setFocus()


def type_value(table, text):
    QTest.keyClicks(table, text[0])
    editor = next(line for line in table.findChildren(QLineEdit) if line.isVisible())
    QTest.keyClicks(editor, text[1:])
    QTest.keyClick(editor, Qt.Key.Key_Return)
    QApplication.processEvents()


def stored(operator, name):
    return operator.document.hub.series[name].values.array.tolist()


def test_a_series_shows_its_figures_plots_and_repairs(operator, page):
    assert page.list.names == ["days", "grid buy", "town demand"]
    detail = show(operator, page, "days")
    assert detail.figures.texts() == {
        "Mean (kW)": "35.5",
        "Peak value (kW)": "71",
        "Lowest (kW)": "0",
        "Total energy (kWh)": "2,556",
    }
    assert (detail.repairs.toPlainText(), detail.table.currentIndex().row()) == ("B7 was interpolated.", 24)
    heat = detail.plots.heat_map
    assert np.array_equal(heat.image.image, np.arange(72).reshape(3, 24))
    assert tuple(heat.image.getLevels()) == tuple(heat.scale.levels()) == (0, 71)
    spot = heat.plot.getViewBox().mapViewToScene(QPointF(detail.extent.starts[48] / 1440 + 0.5, 12.5 * 60))
    QTest.mouseClick(heat.plot.viewport(), LEFT, pos=heat.plot.mapFromScene(spot))
    assert detail.table.currentIndex().row() == 60


def test_typing_pasting_and_filling_are_in_the_shown_unit_and_undone(operator, page):
    operator.document.edit("units", units=DisplayUnits(power="MW"))
    before, table = operator.document.project, show(operator, page, "town demand").table
    click_row(table, 0)
    type_value(table, "1.1")
    QApplication.clipboard().setText("2\r\n3\r\n")
    operator.press("Ctrl+V")
    assert stored(operator, "town demand")[:4] == [1100, 2000, 3000, 100]
    click_row(table, 0)
    click_row(table, 2, Qt.KeyboardModifier.ShiftModifier)
    operator.press("Ctrl+L")
    operator.press("Ctrl+Shift+D")
    assert stored(operator, "town demand") == [1100, 2050, 3000] * 8
    operator.press("Ctrl+C")
    assert QApplication.clipboard().text() == "1.1\n2.05\n3\n"
    operator.press("Ctrl+D")
    assert stored(operator, "town demand")[:4] == [1100] * 4
    operator.press("Del")
    assert "no value from 00:00 to 03:00" in page.detail.notice.text()
    for _ in range(6):
        operator.press("Ctrl+Z")
    assert operator.document.project == before


def test_what_is_no_number_changes_nothing(operator, page):
    before, detail = operator.document.project, show(operator, page, "town demand")
    click_row(detail.table, 23)
    type_value(detail.table, "12x")
    assert "12x" in detail.refusal.text()
    QApplication.clipboard().setText("1\n2\n")
    operator.press("Ctrl+V")
    assert ("only 1 fit" in detail.refusal.text(), operator.document.project) == (True, before)


def test_a_price_is_scaled_to_a_mean_and_resampled(operator, page):
    detail = show(operator, page, "grid buy")
    operator.click(detail.scale)
    dialog = detail.dialog
    operator.pick(dialog.goal, "To a given mean")
    operator.type_into(dialog.amount.line, "-1", enter=False)
    assert not dialog.ok.isEnabled()
    operator.type_into(dialog.amount.line, "1", enter=False)
    assert (dialog.figures.texts()["Peak value (CNY/kWh)"], stored(operator, "grid buy")[0]) == ("1.5", 0.25)
    operator.click(dialog.ok)
    operator.click(detail.resample)
    operator.pick(detail.dialog.step, "30 minutes")
    operator.click(detail.dialog.ok)
    assert stored(operator, "grid buy") == [0.5, 0.5, 1.5, 1.5] * 12


def test_a_series_is_given_to_a_field_renamed_and_its_predecessor_removed(operator, page):
    detail = show(operator, page, "days")
    menu = detail.use.menu()
    menu.popup(detail.use.mapToGlobal(detail.use.rect().bottomLeft()))
    offered = {action.text(): action for action in menu.actions()}
    assert not any("Grid" in text for text in offered)
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(offered["Town: Demand"]).center())
    assert not detail.remove.isEnabled()
    operator.type_into(detail.renamer.findChild(QLineEdit), "Meter")
    assert (operator.document.hub.devices["town"].demand, detail.name) == ("Meter", "Meter")
    operator.click(show(operator, page, "town demand").remove)
    assert page.list.names == ["Meter", "grid buy"]


def test_a_series_is_made_by_hand_and_loses_its_dates(operator, page):
    operator.click(page.new_button)
    operator.pick(page.dialog.use, "Town: Demand")
    operator.pick(page.dialog.span, "Some days from the plan's start")
    operator.type_into(page.dialog.days.line, "1", enter=False)
    operator.type_into(page.dialog.value.line, "40")
    assert (page.detail.name, operator.document.hub.devices["town"].demand) == ("town", "town")
    assert operator.document.hub.series["town"].start == operator.document.hub.time.start
    operator.click(page.detail.dates)
    QTest.keyClick(page.detail.dialog.undated, Qt.Key.Key_Space)
    operator.click(page.detail.dialog.ok)
    assert (stored(operator, "town"), operator.document.hub.series["town"].start) == ([40] * 24, None)


def test_weather_in_utc_becomes_a_devices_profile(operator, page, tmp_path):
    rows = (f"2026-01-{14 + n // 24}T{n % 24:02}:00Z,{800 * (n == 28)},20,6\n" for n in range(48))
    (tmp_path / "sky.csv").write_text("time,GHI (W/m2),Air temp (°C),Wind speed (m/s)\n" + "".join(rows), "utf-8")
    operator.click(page.weather_button)
    dialog = page.dialog
    assert not dialog.ok.isEnabled()
    with operator.answering(tmp_path / "sky.csv"):
        operator.click(dialog.file.button)
    operator.wait_until(dialog.ok.isEnabled)
    operator.pick(dialog.file.answer, "Beijing time")
    operator.wait_until(dialog.file.button.isEnabled)
    QTest.mouseClick(dialog.kind, LEFT, pos=dialog.kind.tabRect(1).center())
    operator.type_into(dialog.measured_at.line, "100", enter=False)
    assert ("made up" in dialog.note.text(), dialog.figures.texts()["Mean (per unit)"]) == (True, "0.111")
    QTest.mouseClick(dialog.kind, LEFT, pos=dialog.kind.tabRect(0).center())
    assert dialog.height() == 600  # the rows of both kinds are never shown at once
    operator.type_into(dialog.tilt.line, "30", enter=False)
    assert "latitude" in dialog.message.text()
    operator.type_into(dialog.latitude.line, "40", enter=False)
    assert float(dialog.figures.texts()["Peak value (per unit)"]) > 0.7
    operator.type_into(dialog.tilt.line, "0", enter=False)
    operator.pick(dialog.use, "Sun")
    assert not dialog.ok.isEnabled()
    operator.type_into(dialog.capacity.line, "1000")
    sun, review = operator.document.hub.devices["sun"], operator.document.review
    assert (sun.forecast, sun.capacity, review.faults) == (None, 1000, [])
    assert review.series[sun.profile] == pytest.approx([0] * 12 + [0.63296] + [0] * 11)


def test_the_template_comes_back_into_its_fields(operator, page, tmp_path):
    with operator.answering(tmp_path / "blank.xlsx"):
        operator.click(page.template_button)
    operator.wait_until(lambda: operator.window.status.text.text() == "blank.xlsx is ready to be filled in.")
    header = next(load_workbook(tmp_path / "blank.xlsx").active.values)
    assert header == ("Start time", "Grid: Buy price (CNY/kWh)", "Town: Demand (kW)", "Sun: Forecast (kW)")
    book = load_workbook(tmp_path / "blank.xlsx")
    for row in book.active.iter_rows(min_row=2, min_col=2):
        for cell in row:
            cell.value = cell.column
    book.save(tmp_path / "filled.xlsx")
    dropped(operator, tmp_path / "filled.xlsx").confirm()
    devices, sampled = operator.document.hub.devices, operator.document.review.series
    fields = devices["grid"].buy, devices["town"].demand, devices["sun"].forecast
    assert [sampled[name].tolist() for name in fields] == [[2] * 24, [3] * 24, [4] * 24]


def test_tab_leads_from_the_list_through_the_name_to_the_table(operator, page):
    detail, stops = show(operator, page, "town demand"), []
    page.list.setFocus()
    for _ in range(10):
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
        stops.append(QApplication.focusWidget())
    assert stops[:3] == [detail.renamer.findChild(QLineEdit), detail.use, detail.scale]
    assert detail.table in stops


def test_the_zoom_stays_while_values_are_edited(operator, page):
    detail = show(operator, page, "days")
    plot = detail.plots.line.plot
    centre, control = QPointF(plot.rect().center()), Qt.KeyboardModifier.ControlModifier
    wheel = QWheelEvent(
        centre,
        plot.mapToGlobal(centre),
        QPoint(),
        QPoint(0, 360),
        Qt.MouseButton.NoButton,
        control,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(plot.viewport(), wheel)
    low, high = plot.viewRange()[0]
    assert 0 < low < high < 72
    click_row(detail.table, 30)
    type_value(detail.table, "500")
    operator.wait_until(lambda: detail.plots.drawn)
    assert (plot.viewRange()[0], detail.plots.line.curve.yData.max()) == ([low, high], 500)


def test_only_a_series_of_several_days_has_a_heat_map(operator, page):
    plots = show(operator, page, "days").plots
    assert plots.heat_map.isVisible()
    show(operator, page, "town demand")
    assert plots.line.isVisible() and not plots.heat_map.isVisible()


def test_the_table_fits_its_width_in_any_font(operator, page):
    table = show(operator, page, "days").table
    table.setFixedWidth(table.columnWidth(0) + 80)
    QApplication.processEvents()
    assert table.horizontalHeader().length() <= table.viewport().width()


def test_what_was_dropped_on_the_window_is_shown(operator, page, tmp_path):
    (path := tmp_path / "town.csv").write_text("Time,Town load (kW)\n" + "".join(f"{h}:00,7{h}\n" for h in range(24)))
    dropped(operator, path).confirm()
    assert page.detail.name == operator.document.hub.devices["town"].demand


def test_a_dialog_plots_what_was_typed_last(operator, page):
    detail = show(operator, page, "days")
    operator.click(detail.scale)
    operator.type_into(detail.dialog.amount.line, "200", enter=False)
    plot = detail.dialog.line
    operator.wait_until(lambda: plot.isVisible() and plot.curve.yData.max() == 71 * 200)
