from collections import Counter
from dataclasses import replace
from functools import cache

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.hub.edit import with_fields
from engine.reports.view import Figure
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from gui.widgets.cards import FigureCard, figure_cards
from gui.widgets.time_plot import TimePlot
from resources.colours import carrier_colour
from tests.gui.driver import LEFT, texts_in
from tests.hubs import connection, converter, hub, load, source, storage

CTRL = Qt.KeyboardModifier.ControlModifier
PLANT = hub(
    3,
    minutes=15,
    grid=connection([0.2, 0.5, 1]),
    wind=source(1000),
    site=load(2500),
    battery=storage(100, 400, soc_start=0),
    gas=connection(0.2, "gas"),
    boiler=converter("gas", {"heat": 0.8}, 100),
    rooms=load(80, "heat"),
)


@cache
def solved():
    return dispatch(PLANT, Options("highs"), baseline=True)


@pytest.fixture
def page(operator):
    operator.open_hub(PLANT)
    operator.document.add_run(PLANT, solved())
    return operator.page("dispatch")


def open_tab(page, name):
    bar = page.tabs.tabBar()
    index = [bar.tabText(at) for at in range(bar.count())].index(name)
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())
    QApplication.processEvents()


def click_cell(table, step, column, held=Qt.KeyboardModifier.NoModifier):
    QTest.mouseClick(table.viewport(), LEFT, held, table.visualRect(table.model().index(step, column)).center())
    QApplication.processEvents()


def test_it_leads_with_the_saving_and_draws_charts_as_they_come_into_sight(operator, page):
    assert page.headline.text().endswith("costs 572.50 CNY. It saves 80.00 CNY against the plain plant.")
    stated = "The plain plant is this one without “Battery”. At its best it costs 652.50 CNY."
    assert {stated, "80.00", "Renewable share", "1,900.0", "first at 00:00"} <= set(texts_in(page))
    first, last = page.charts[0], page.charts[-2]
    operator.wait_until(lambda: first.findChild(TimePlot))
    operator.click(first.zoom_in)
    assert not last.findChild(TimePlot)
    page.tabs.widget(0).ensureWidgetVisible(last)
    operator.wait_until(lambda: last.findChild(TimePlot))
    assert last.plot.viewRange()[0] == pytest.approx([0.1875, 0.5625])


def test_a_run_shows_its_name_and_turns_stale_and_needs_no_baseline(operator, page):
    document = operator.document
    run = document.add_run(PLANT, replace(solved(), baseline=None))
    document.set_runs((replace(run, name="Night shift"),))
    operator.wait_for_the_page()
    assert page.headline.text().endswith("costs 572.50 CNY.")
    assert "Night shift" in texts_in(page)
    assert not page.stale.isVisible()
    document.edit("", hub=with_fields(PLANT, "devices", "battery", power=1))
    assert page.stale.isVisible()


def test_the_schedule_copies_with_its_headers_and_times(operator, page):
    open_tab(page, "Set points, and why")
    table = page.tabs.schedule.table
    click_cell(table, 1, 0)
    click_cell(table, 2, 1, Qt.KeyboardModifier.ShiftModifier)
    QTest.keyClick(table, Qt.Key.Key_C, CTRL)
    assert QApplication.clipboard().text().splitlines() == [
        "Start of step\tGrid: import (kW)\tWind: output (kW)",
        "2026-01-15 00:15\t1500\t1000",
        "2026-01-15 00:30\t1100\t1000",
    ]
    operator.click(page.tabs.schedule.copy_button)
    assert QApplication.clipboard().text().splitlines()[1] == "2026-01-15 00:00\t1900\t1000\t400\t0\t100\t100\t80"


def test_a_cell_tells_why_and_the_slider_opens_at_its_step(operator, page):
    open_tab(page, "Set points, and why")
    schedule = page.tabs.schedule
    click_cell(schedule.table, 0, 2)
    assert {"It charges at 400 kW, to 100 kWh (100 %).", "It is at its limit of 400 kW."} <= set(texts_in(page))
    QTest.keyClick(schedule.table, Qt.Key.Key_Down)
    QApplication.processEvents()
    assert {"00:15–00:30", "It rests, at 100 kWh (100 %)."} <= set(texts_in(page))
    operator.pick(schedule.why.devices, "Rooms")
    assert "It gets all that it needs, 80 kW." in texts_in(page)
    open_tab(page, "Flows by time")
    assert page.tabs.playback.slider.value() == 1


def test_the_slider_moves_the_diagram_and_plays_to_the_end(operator, page):
    open_tab(page, "Flows by time")
    playback = page.tabs.playback
    slider, at_first = playback.slider, playback.diagram.grab().toImage()
    QTest.mouseClick(slider, LEFT, pos=QPoint(slider.width() // 2, slider.height() // 2))
    assert playback.when.text() == "00:15–00:30"
    assert playback.diagram.grab().toImage() != at_first
    QTest.mouseClick(playback.play, LEFT)
    assert playback.play.text() == "Pause"
    operator.wait_until(lambda: playback.play.text() == "Play")
    assert playback.when.text() == "00:30–00:45"


def test_the_sankey_lights_both_halves_of_a_loop_and_is_copied(page):
    open_tab(page, "Sankey diagram")
    sankey = page.tabs.sankey
    bar = next(bar for node, (bar, _) in sankey.picture.bars.items() if node.label == "Back to Electricity")
    QTest.mouseMove(sankey.picture, bar.center().toPoint())
    assert {stream.source.label for stream in sankey.picture.lit} == {"Battery", "From Battery"}
    QTest.keyClick(sankey.export, Qt.Key.Key_C, CTRL)
    copied = QApplication.clipboard().image()
    at = (bar.center() * 2).toPoint() + QPoint(0, copied.height() - 2 * sankey.picture.height())  # under its heading
    assert copied.pixelColor(at).name().upper() == carrier_colour("electricity")
    sankey.menu.copy_data()
    assert "Boiler\tLosses\t15" in QApplication.clipboard().text().splitlines()


def test_the_bill_is_a_tab_that_stays_open_for_the_next_run(operator, page):
    open_tab(page, "Bill")
    operator.document.add_run(PLANT, solved())
    operator.wait_for_the_page()
    assert "The bill for 2026-01-15" in texts_in(page)


def test_the_flow_diagram_is_zoomed_and_fitted_by_its_buttons(page):
    open_tab(page, "Flows by time")
    playback = page.tabs.playback
    fitted = playback.diagram.magnification
    QTest.mouseClick(playback.zoom_in, LEFT)
    assert playback.diagram.magnification > fitted
    QTest.mouseClick(playback.whole, LEFT)
    assert playback.diagram.magnification == pytest.approx(fitted)


def test_figures_that_need_two_lines_share_them_evenly(qtbot):
    cards = figure_cards([Figure("Cost", 1000, "CNY")] * 6)
    qtbot.addWidget(cards)
    each = cards.findChildren(FigureCard)
    cards.resize(6 * each[0].sizeHint().width(), 300)
    cards.show()
    assert list(Counter(card.y() for card in each).values()) == [3, 3]
