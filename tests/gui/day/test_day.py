"""The present state, outages, re-planning and replaying, through the real widgets."""

import datetime as dt

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from engine.hub.review import review
from engine.studies.flexibility_terms import with_import_caps
from gui.day import page as day_page
from gui.day.handover import move_plan
from gui.dialogs import Button
from tests import hubs
from tests.gui.driver import LEFT, texts_in

PRICES = {"periods": [{"price": 1}, {"price": 3, "hours": ["12:00-24:00"]}]}


def plant(steps=24, demand=100, **series):
    return hubs.hub(
        steps,
        series={"tariff": PRICES, **series},
        grid=hubs.connection("tariff", demand_charge=0.1),
        gas_main=hubs.connection(1, "gas"),
        engine=hubs.converter("gas", {"power": 0.5}, 40, min_load=0.5, min_up_hours=2),
        battery=hubs.storage(120, 10, cost=0.01),
        site=hubs.load(demand),
    )


def plan_of(operator):
    operator.run()
    return operator.document.chosen_run.result.plan


def drag(page, name, first, last):
    table = page.orders.table
    line = table.model().names.index(name)
    start, end = (table.visualRect(table.model().index(line, step)).center() for step in (first, last))
    QTest.mousePress(table.viewport(), LEFT, pos=start)
    QTest.mouseMove(table.viewport(), end)
    QTest.mouseRelease(table.viewport(), LEFT, pos=end)


def test_dragged_hours_are_out_of_service_or_must_run(operator):
    operator.open_hub(plant())
    page = operator.page("day")
    drag(page, "engine", 14, 17)
    operator.click(page.orders.out_button)
    drag(page, "engine", 2, 4)
    operator.click(page.orders.run_button)
    drag(page, "engine", 16, 17)
    QTest.keyClick(page.orders.table, Qt.Key.Key_Delete)
    assert page.orders.summary.text().splitlines() == [
        "Engine is out of service from 2026-01-15 14:00 to 16:00.",
        "Engine must give at least 20 kW from 2026-01-15 02:00 to 05:00.",
    ]
    drag(page, "battery", 0, 1)
    assert not page.orders.run_button.isEnabled()
    expected = [0, 0, 20, 20, 20, *[0] * 7, 40, 40, 0, 0, *[40] * 8]
    assert plan_of(operator).states["engine"]["output"] == pytest.approx(expected)
    for _ in range(3):
        operator.press("Ctrl+Z")
    assert operator.document.hub == plant()


def test_the_rest_of_today_is_planned_from_the_plans_state_as_corrected(operator, monkeypatch):
    monkeypatch.setattr(day_page, "clock", lambda _: dt.datetime(2026, 1, 15, 13, 20))
    operator.open_hub(plant())
    whole = plan_of(operator)
    page = operator.page("day")
    operator.click(page.now_button)
    assert page.state.editors["engine", "output"].line.text() == "40"
    assert operator.document.hub.devices["battery"].soc_now == pytest.approx(whole.levels["battery"][12] / 120)
    operator.type_into(page.state.editors["battery", "soc_now"].line, "25")
    assert page.run_button.text() == "Re-plan from 13:00"
    rest = plan_of(operator)
    assert len(rest.levels["battery"]) == 11
    assert rest.cost == pytest.approx(11 * 40 * 2 + (11 * 60 - 30) * 3 + 30 * 0.01)
    operator.click(operator.page("day").clear_button)
    assert operator.document.hub == plant()


def test_now_is_refused_on_another_date(operator, monkeypatch):
    monkeypatch.setattr(day_page, "clock", lambda _: dt.datetime(2026, 3, 1, 8))
    operator.open_hub(plant())
    page = operator.page("day")
    operator.click(page.now_button)
    assert "2026-03-01 08:00 is not in the plan. Pick its date first." in texts_in(page)
    assert operator.document.hub == plant()


def next_date(operator):
    date = operator.window.menus.date
    date.setFocus()
    date.setCurrentSection(date.Section.DaySection)
    QTest.keyClick(date, Qt.Key.Key_Up)


def test_tomorrow_starts_from_yesterdays_plan_and_from_then_on_by_itself(operator):
    operator.open_hub(plant())
    operator.run()
    next_date(operator)
    page = operator.page("day")
    assert (page.take_button.text(), operator.document.hub.time.now) == ("Take the state from run 1", None)
    operator.click(page.take_button)
    devices = operator.document.hub.devices
    assert (devices["engine"].initial.hours, devices["grid"].peak_so_far) == pytest.approx((12, 110))
    operator.run()
    next_date(operator)
    assert operator.document.hub.time.now == dt.datetime(2026, 1, 17)
    assert operator.document.review.problems == []
    next_date(operator)
    assert "The present state is that of 2026-01-17 00:00" in operator.window.workspace.problems.item(0).text()


def test_all_the_data_is_replayed_day_by_day_with_live_charts(operator):
    demand = {"values": [100] * (24 * 4 + 6), "step_minutes": 60, "start": "2026-01-13T18:00"}
    operator.open_hub(plant(demand="metered", metered=demand))
    page = operator.page("replay")
    operator.click(page.all_button)
    assert (page.days.value(), page.headline.text()) == (4, "To be replayed: 2026-01-14 to 2026-01-17")
    solved = []
    operator.session.runner.reported.connect(
        lambda _: page.live.plan and solved.append(np.isfinite(page.live.plan.levels["battery"]).sum())
    )
    operator.click(page.run_button)
    operator.wait_until(lambda: operator.document.project.runs)
    assert sorted(set(solved)) == [24, 48, 72, 96]
    levels = operator.document.chosen_run.result.plan.levels["battery"]
    assert levels[23::24] == pytest.approx([60] * 4)
    operator.wait_until(lambda: "Store levels" in page.live.charts)
    assert page.live.charts["Store levels"].traces["levels"][0].values == pytest.approx(levels)


def test_all_the_data_needs_dates(operator):
    operator.open_hub(plant())
    with operator.answering(Button.Ok) as messages:
        operator.click(operator.page("replay").all_button)
    assert messages[0].startswith("No series in use has dates.")


def test_a_cut_of_the_import_is_told_of_on_any_date_until_it_is_lifted(operator):
    hub = plant()
    operator.open_hub(with_import_caps(hub, "grid", review(hub).timeline, np.array([14, 15, 19]), np.full(3, 80)))
    page = operator.page("day")
    move_plan(operator.document, operator.window, dt.date(2026, 1, 16))
    assert any("“Grid” is capped in 14:00-16:00 and 19:00-20:00" in text for text in texts_in(page))
    operator.click(page.cut.lift)
    assert (operator.document.hub.devices, page.cut.isVisible()) == (hub.devices, False)


def test_an_order_that_has_lapsed_is_no_longer_listed(operator):
    operator.open_hub(plant())
    page = operator.page("day")
    drag(page, "engine", 20, 23)
    operator.click(page.orders.out_button)
    assert page.orders.summary.isVisible()
    move_plan(operator.document, operator.window, dt.date(2026, 1, 16))
    assert not page.orders.summary.isVisible()
