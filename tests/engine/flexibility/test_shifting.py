import datetime as dt
from dataclasses import replace

import numpy as np
import pytest

from engine.check import breaches
from engine.hub.review import inputs_of, review
from engine.hub.state import with_state_from, without_state
from engine.reports.renewables import renewable_share
from engine.reports.view import PlanView
from engine.reports.why import explain
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from engine.studies.rolling import rolling
from tests.hubs import SOLVERS, connection, day, hub, load, plan_of, source


def works(prices=(3, 1, 2), start="2026-01-15T00:00", **keys):
    shiftable = load(100, **{"shift_share": 0.2} | keys)
    return hub(len(prices), start=start, grid=connection(list(prices)), works=shiftable)


def shift_of(plant):
    return plan_of(plant, "highs").states["works"]["shift"].tolist()


@pytest.mark.parametrize("solver", SOLVERS)
def test_load_moves_to_the_cheap_step_and_each_kwh_moved_is_paid_once(solver):
    plant = works(shift_cost=0.5, shift_limit=30)
    plan = plan_of(plant, solver)
    assert plan.flows["works"]["power"] == pytest.approx([-80, -130, -90])
    assert plan.cost == pytest.approx(600 - 20 * 2 - 10 * 1 + 30 * 0.5)
    assert PlanView(inputs_of(plant), plan).set_points()[-1].values == pytest.approx([-20, 30, -10])


def test_a_step_takes_on_its_own_share_by_default_and_nothing_moves_at_a_loss():
    assert shift_of(works()) == pytest.approx([-20, 20, 0])
    assert shift_of(works(shift_cost=2.1)) == pytest.approx([0, 0, 0])


def test_load_moves_neither_over_midnight_nor_into_an_outage():
    assert shift_of(works((3, 2, 1), "2026-01-15T22:00")) == pytest.approx([-20, 20, 0])
    assert shift_of(works(shift_limit=50, available=[1, 0, 1])) == pytest.approx([-20, 0, 20])


def test_each_typical_day_balances_by_itself():
    days = [day("2026-01-15", 10), day("2026-07-15", 1)]
    grid = connection([2] * 12 + [3] * 12 + [1] * 24)
    plan = plan_of(hub(days=days, grid=grid, works=load(100, shift_share=0.2, shift_cost=0.1, shift_owed=50)), "highs")
    assert plan.cost == pytest.approx(10 * (6000 - 240 * 0.9) + 2400)


def test_moved_load_pays_the_price_of_its_new_step_and_is_not_shed_as_well():
    assert plan_of(works((1, 1), price=[2, 5]), "highs").cost == pytest.approx(200 - 80 * 2 - 120 * 5)
    state = plan_of(works((50, 1), shed_cost=10), "highs").states["works"]
    assert (state["shed"], state["shift"]) == (pytest.approx([80, 0]), pytest.approx([-20, 20]))


def test_a_cautious_plan_moves_its_share_of_the_larger_demand_but_is_paid_for_the_forecast():
    plan = plan_of(works((3, 1), price=1, fuzzy=[1, 1, 1, 1.5]).changed(confidence=1), "highs")
    assert plan.cost == pytest.approx(120 * 3 + 180 - 200)


def test_the_renewable_share_follows_the_moved_load():
    plant = hub(2, grid=connection(1), wind=source([200, 0]), works=load(100, shift_share=0.2))
    assert renewable_share(inputs_of(plant), plan_of(plant, "highs")) == pytest.approx(0.6)


@pytest.mark.parametrize(("lookahead", "shift"), [(0, [0, 0, 0]), (1, [-20, 20, 0]), (2, [-20, 20, 0])])
def test_a_window_moves_load_within_what_it_sees_and_hands_on_what_is_owed(lookahead, shift):
    result = rolling(works(), Options("highs"), hours=1, lookahead=lookahead)
    assert result.plan.states["works"]["shift"] == pytest.approx(shift)


def test_planning_again_in_mid_day_makes_up_what_was_moved():
    plant = works()
    later = with_state_from(plant, inputs_of(plant), plan_of(plant, "highs"), dt.datetime(2026, 1, 15, 1))
    assert later.devices["works"].shift_owed == pytest.approx(20)
    assert sum(shift_of(later)) == pytest.approx(20)
    assert without_state(later).devices["works"].shift_owed == 0


def test_more_owed_than_the_day_can_take_is_named():
    result = dispatch(works(shift_owed=61), Options("highs"))
    assert result.status == "infeasible"
    assert "make up, within the day" in result.message


@pytest.mark.parametrize(
    ("shift", "rule"),
    [([-30, 15, 15], "load moved"), ([-15, 30, -15], "load moved"), ([-20, 10, 0], "made up within the day")],
)
def test_the_check_catches_a_plan_that_moves_too_much_or_loses_load(shift, rule):
    plant, shift = works(), np.array(shift, dtype=float)
    broken = replace(
        plan_of(plant, "highs"),
        flows={"grid": {"power": 100 + shift}, "works": {"power": -100 - shift}},
        states={"grid": {"import": 100 + shift}, "works": {"shift": shift}},
    )
    assert rule in breaches(inputs_of(plant), broken)[0]


def test_moved_load_is_explained_and_a_peak_that_can_move_is_no_shortage():
    plant = hub(2, grid=connection(1, import_limit=90), works=load([100, 50], shift_share=0.2, shift_cost=0.1))
    view = PlanView(inputs_of(plant), plan_of(plant, "highs"))
    assert review(plant).problems == []
    assert explain(view, "works", 0).action == "It gets 90 kW, and 10 kW is moved to other steps."
    assert explain(view, "works", 1).action == "It gets 60 kW, of which 10 kW is moved here from other steps."
