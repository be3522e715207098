import numpy as np
import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.hub.review import inputs_of
from engine.reports.view import Trace
from gui.widgets.basics import column, panel
from gui.widgets.chart import TimeChart
from gui.widgets.time_link import TimeLink
from tests.gui.driver import LEFT
from tests.hubs import connection, hub, load

RED, BLUE = "#FF0000", "#0000FF"
HOURS = np.arange(24.0)


def timeline_of(steps, minutes=60):
    return inputs_of(hub(steps, minutes=minutes, grid=connection(1), site=load(1))).timeline


def areas(first=HOURS):
    return [Trace("Wind", "kW", first, RED), Trace("Grid", "kW", np.full(len(first), 10.0), BLUE)]


@pytest.fixture
def charts(qtbot):
    link = TimeLink()
    upper, lower = TimeChart("Power", 200, link=link), TimeChart("Price", 150, link=link)
    upper.show_traces(timeline_of(24), "kW", areas=areas())
    lower.show_traces(timeline_of(24), "CNY/kWh", lines=[Trace("Buy", "CNY/kWh", HOURS / 100, BLUE)])
    window = panel(column(upper, lower))
    qtbot.addWidget(window)
    window.resize(900, 560)
    window.show()
    QApplication.processEvents()
    yield upper, lower
    window.hide()


def point(chart, hour, value=0):
    return chart.plot.mapFromScene(chart.plot.getViewBox().mapViewToScene(QPointF(hour, value)))


def colour_at(chart, hour, value):
    return chart.plot.viewport().grab().toImage().pixelColor(point(chart, hour, value))


def hours_of(chart):
    return pytest.approx(chart.plot.viewRange()[0], abs=0.1)


def test_the_crosshair_reads_out_every_chart(charts):
    upper, lower = charts
    QTest.mouseMove(upper.plot.viewport(), point(upper, 7.5, 5))
    assert upper.plot.crosshair.rows == [(RED, "Wind", "7 kW"), (BLUE, "Grid", "10 kW")]
    assert (lower.plot.crosshair.when, lower.plot.crosshair.rows) == ("07:00–08:00", [(BLUE, "Buy", "0.07 CNY/kWh")])
    assert lower.plot.crosshair.isVisible()
    QTest.mouseMove(upper.plot.viewport(), QPoint(5, 5))
    assert not lower.plot.crosshair.isVisible()


def test_they_zoom_and_pan_together_and_come_back(charts):
    upper, lower = charts
    assert not lower.whole.isEnabled()
    QTest.mouseClick(upper.zoom_in, LEFT)
    assert hours_of(lower) == [6, 18]
    start, end, surface = point(upper, 12, 5), point(upper, 9, 5), upper.plot.viewport()
    QTest.mousePress(surface, LEFT, pos=start)
    QTest.mouseMove(surface, end, delay=20)
    QTest.mouseRelease(surface, LEFT, pos=end)
    assert hours_of(lower) == [9, 21]
    QTest.mouseClick(lower.whole, LEFT)
    assert hours_of(upper) == [0, 24]


@pytest.mark.parametrize("held", [Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.NoModifier])
def test_the_wheel_zooms_only_with_ctrl_and_a_double_click_undoes_it(charts, held):
    upper, lower = charts
    at, surface = point(upper, 12, 5), upper.plot.viewport()
    rest = (Qt.MouseButton.NoButton, held, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(surface, QWheelEvent(at, surface.mapToGlobal(at), QPoint(), QPoint(0, 240), *rest))
    assert (hours_of(lower) != [0, 24]) == bool(held)
    QTest.mouseDClick(surface, LEFT, pos=at)
    assert hours_of(lower) == [0, 24]


def test_keys_walk_the_crosshair_and_the_view_follows(charts):
    upper, lower = charts
    QTest.keyClicks(upper.plot, "+")
    QTest.keyClick(upper.plot, Qt.Key.Key_Left)
    QTest.keyClick(upper.plot, Qt.Key.Key_Left)
    assert (lower.plot.crosshair.when, hours_of(lower)) == ("05:00–06:00", [5, 17])
    QTest.keyClick(upper.plot, Qt.Key.Key_Home)
    assert hours_of(lower) == [0, 24]


def test_new_values_keep_the_zoom_and_what_is_hidden_and_leave_nan_blank(charts):
    chart, _ = charts
    assert (colour_at(chart, 12.5, 4), colour_at(chart, 12.5, 17)) == (QColor(RED), QColor(BLUE))
    keys = chart.keys
    QTest.mouseClick(keys[1], LEFT)
    QTest.mouseClick(chart.zoom_in, LEFT)
    chart.show_traces(timeline_of(24), "kW", areas=areas(np.where(HOURS < 12, 8, np.nan)))
    assert (chart.keys, hours_of(chart)) == (keys, [6, 18])
    assert colour_at(chart, 11.5, 3.3) == QColor(RED)
    assert colour_at(chart, 12.5, 3.3) not in (QColor(RED), QColor(BLUE))
    chart.show_traces(timeline_of(48), "kW", levels=[Trace("Tank", "kWh", np.full(48, np.nan), RED)])
    assert ([key.text() for key in chart.keys], hours_of(chart)) == (["Tank"], [0, 48])


def test_one_quarter_hours_peak_shows_in_a_year(charts):
    chart, _ = charts
    values = np.ones(35040)
    values[20000] = 100
    chart.show_traces(timeline_of(35040, 15), "kW", areas=areas(values)[:1])
    hours, _, _, drawn = chart.plot.curves.bands[0][1].ndarray().T
    assert len(drawn) <= 501
    assert (drawn.max(), hours[drawn.argmax()]) == (pytest.approx(100), 4992)
    assert "peak of 24 h" in chart.plot.getAxis("bottom").labelText
    chart.link.zoom_to((4990, 5010))
    assert chart.plot.getAxis("bottom").labelText == "Time"
    assert (colour_at(chart, 5000.12, 55), colour_at(chart, 5000.4, 55) == QColor(RED)) == (QColor(RED), False)


@pytest.mark.parametrize("kind", ["areas", "lines", "levels"])
@pytest.mark.parametrize("span", [None, (4700, 5300), (4950, 5050)])
def test_a_peak_reaches_its_height_at_its_time_however_far_the_view_is_zoomed(charts, kind, span):
    chart, _ = charts
    values = np.random.default_rng(1).uniform(0, 50, 35040)
    values[20000] = 100
    chart.show_traces(timeline_of(35040, 15), "kW", **{kind: areas(values)[:1]})
    chart.link.zoom_to(span)
    QApplication.processEvents()
    picture = chart.plot.viewport().grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(picture.constBits(), np.uint32).reshape(picture.height(), -1)
    top, left = np.argwhere(pixels == QColor(RED).rgb())[0]
    peak = point(chart, 5000.125, 100)
    assert (top, left) == (pytest.approx(peak.y(), abs=2), pytest.approx(peak.x(), abs=3))


def choose(chart, index):
    chart.menu.popup(QPoint())
    QTest.mouseClick(chart.menu, LEFT, pos=chart.menu.actionGeometry(chart.menu.actions()[index]).center())


def test_it_is_copied_and_saved_as_a_picture_and_as_numbers(operator, charts, tmp_path):
    chart, _ = charts
    QTest.keyClick(chart.plot, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().image().size() == chart.size() * 2
    choose(chart, 1)
    rows = QApplication.clipboard().text().splitlines()
    assert (rows[0], rows[8], len(rows)) == ("Start of step\tWind (kW)\tGrid (kW)", "2026-01-15 07:00\t7\t10", 25)
    for index, name in ((3, "power.png"), (4, "power.xlsx")):
        with operator.answering(tmp_path / name):
            choose(chart, index)
        operator.wait_until((tmp_path / name).exists)
    at = chart.plot.viewport().mapTo(chart, point(chart, 20.5, 5))
    assert QImage(str(tmp_path / "power.png")).pixelColor(at * 2) == QColor(RED)
    assert [row[1] for row in load_workbook(tmp_path / "power.xlsx").active.values][3:] == list(HOURS)


def test_a_daily_rhythm_is_an_even_band_in_a_year(charts):
    chart, _ = charts
    chart.show_traces(timeline_of(8760), "kW", lines=[Trace("Tariff", "kW", 10 + np.tile(HOURS, 365), RED)])
    QApplication.processEvents()
    picture = chart.plot.viewport().grab().toImage()
    (shade,) = {picture.pixelColor(point(chart, hour, 23)).name() for hour in range(100, 8000, 37)}
    assert shade not in (colour_at(chart, 100, 4).name(), RED.lower())


def test_the_time_axis_keeps_its_title_in_the_middle_when_that_changes(charts):
    chart, _ = charts
    chart.show_traces(timeline_of(8760), "kW", areas=areas(np.ones(8760)))
    axis = chart.plot.getAxis("bottom")
    for span in (None, (0, 48), None):
        chart.link.zoom_to(span)
        assert axis.label.x() + axis.label.boundingRect().width() / 2 == pytest.approx(axis.width() / 2, abs=1)


@pytest.mark.parametrize(("unit", "lowest"), [("bar", 18), ("°C", 18), ("kW", 0)])
def test_an_axis_starts_at_zero_unless_zero_says_nothing(charts, unit, lowest):
    chart, _ = charts
    chart.show_traces(timeline_of(24), unit, lines=[Trace("Node", unit, np.linspace(18, 20, 24), RED)])
    assert chart.plot.viewRange()[1] == pytest.approx([lowest, 20], abs=1.3)
