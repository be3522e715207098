"""Windows inherit the state before them, and so does a plan that starts from now."""

import datetime as dt
from pathlib import Path

import pytest

from engine.check import breaches
from engine.errors import InputError
from engine.hub.review import inputs_of, review
from engine.hub.state import with_known_start, with_state_from, without_state
from engine.studies import rolling as module
from engine.studies.options import Options
from engine.studies.rolling import rolling
from engine.studies.windows import WindowSolved
from projects.toml_file import read_toml
from tests.hubs import SOLVERS, connection, converter, day, hub, load, plan_of, solve, storage
from tests.random_hubs import random_hub

RULES = Path(__file__).parents[2] / "cases" / "rules"


def rolled(plant, hours, lookahead=0, solver="highs", listen=lambda _: None):
    return rolling(plant, Options(solver, 1e-9), listen, hours=hours, lookahead=lookahead)


def with_engine(buy, **keys):
    engine = converter("gas", {"power": 0.5}, 100, **keys)
    return hub(len(buy), grid=connection(buy), gas_main=connection(0.25, "gas"), site=load(100), engine=engine)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("name", "lookahead", "cost"),
    [("minimum-up-rolling", 0, -20), ("rolling-store", 0, 240), ("rolling-store", 2, 160)],
)
def test_known_answers(name, lookahead, cost, solver):
    assert rolled(read_toml(RULES / f"{name}.toml").hub, 2, lookahead, solver).plan.cost == pytest.approx(cost)


def test_a_store_with_no_starting_level_starts_and_ends_halfway_between_its_limits():
    battery = storage(100, 100, soc_min=0.2, soc_max=0.8)
    plan = rolled(hub(4, grid=connection([1, 2, 2, 1]), site=load(100), battery=battery), 2).plan
    assert plan.levels["battery"] == pytest.approx([80, 50, 20, 50])


def test_a_ramp_goes_on_from_the_window_before():
    plan = rolled(with_engine([1, 1, 1, 1], ramp_up=30), 1).plan
    assert plan.states["engine"]["output"] == pytest.approx([30, 60, 90, 100])


def test_a_rest_time_is_counted_over_several_windows():
    plan = rolled(with_engine([1, 0, 1, 1, 1], min_load=1, min_down_hours=3), 1).plan
    assert plan.states["engine"]["on"].tolist() == [1, 0, 0, 0, 1]


def test_a_unit_that_is_on_at_no_output_does_not_start_again():
    plan = rolled(with_engine([1, 0, 1], start_cost=7), 1, lookahead=1).plan
    assert plan.states["engine"]["output"] == pytest.approx([100, 0, 100])
    assert plan.cost == pytest.approx(50 + 50 + 7)


def test_the_days_quota_is_shared_by_its_windows_and_renewed_at_midnight():
    cheap = connection(1, quotas=[{"import_kwh": 150}])
    plan = rolled(hub(4, start="2026-01-15T21:00", cheap=cheap, dear=connection(2), site=load(100)), 1).plan
    assert plan.states["cheap"]["import"] == pytest.approx([100, 50, 0, 100])


def test_the_days_cycles_are_shared_by_its_windows():
    battery = storage(100, 100, soc_start=0, cycles_per_day=1.5)
    plan = rolled(hub(6, grid=connection([1, 2] * 3), site=load(100), battery=battery), 2).plan
    assert plan.states["battery"]["discharge"] == pytest.approx([0, 100, 0, 50, 0, 0])


@pytest.mark.parametrize(("ratchet", "bought"), [(0, [150, 150, 0]), (0.8, [150, 150, 120])])
def test_the_months_peak_is_inherited_and_feeds_the_ratchet(ratchet, bought):
    grid = connection(1, demand_charge=5, peak_so_far=150, ratchet=ratchet)
    plan = rolled(hub(3, start="2026-01-31T22:00", grid=grid, other=connection(2), site=load(200)), 1).plan
    assert plan.states["grid"]["import"] == pytest.approx(bought)
    assert plan.cost == pytest.approx(1200 - sum(bought) + 5 * bought[2])


def test_a_season_that_closes_before_the_last_returns_the_store_to_its_start():
    tank = storage(100, 10, soc_start=0.5, soc_end=0.2, months=[1, 3])
    plant = hub(24 * 30, start="2026-01-31T00:00", grid=connection(1), site=load(10), tank=tank)
    levels = rolled(plant, 24 * 10).plan.levels["tank"]
    assert (levels[23], levels[-1]) == pytest.approx((50, 20))


def test_a_window_with_no_plan_is_named_and_its_shortfalls_count_from_the_horizons_start():
    result = rolled(hub(4, grid=connection(1, import_limit=100), site=load([50, 50, 50, 130])), 2)
    assert (result.status, [(s.step, s.kw) for s in result.shortfalls]) == ("infeasible", [(3, 30)])
    assert result.message.startswith("The window from 02:00 to 04:00 has no plan.\nElectricity is 30 kW short from 03")


def test_each_window_is_told_as_it_is_solved():
    events = []
    rolled(hub(5, grid=connection(1), site=load([1, 2, 3, 4, 5])), 2, 1, listen=events.append)
    solved = [(e.steps, e.plan.flows["grid"]["power"].tolist()) for e in events if isinstance(e, WindowSolved)]
    assert solved == [(range(2), [1, 2]), (range(2, 4), [3, 4]), (range(4, 5), [5])]


def test_a_state_that_is_not_handed_over_is_caught_by_the_check(monkeypatch):
    monkeypatch.setattr(module.Handover, "keys", lambda *_: {})
    result = rolled(with_engine([1, 0, 1, 1], min_load=1, min_down_hours=3), 1)
    assert (result.status, result.plan) == ("stopped", None)
    assert "run or rest time" in result.message


@pytest.mark.parametrize(
    ("time", "hours", "cause"),
    [({"days": [day("2026-01-15")]}, 2, "Typical days"), ({}, 1.5, "whole number of steps"), ({}, 0, "longer than 0")],
)
def test_windows_that_do_not_fit_are_refused(time, hours, cause):
    with pytest.raises(InputError, match=cause):
        rolled(hub(4, grid=connection(1), site=load(1), **time), hours)


@pytest.mark.parametrize("seed", range(13, 33))
def test_with_full_sight_rolling_costs_what_one_plan_does(seed):
    """Only if all that matters is handed over: a lost quota makes it cheaper, and a lost start dearer."""
    plant = with_known_start(random_hub(seed, steps=6))
    whole, step = solve(plant, "highs"), plant.time.step_minutes / 60
    result = rolled(plant, 2 * step, 6 * step)
    assert result.status == whole.status, result.message
    if whole.plan:
        assert result.plan.cost == pytest.approx(whole.plan.cost, rel=1e-6, abs=1e-4)


@pytest.mark.parametrize("seed", range(40, 55))
def test_short_windows_always_join(seed):
    plant = random_hub(seed, steps=8)
    assert rolled(plant, plant.time.step_minutes / 60 * (1 + seed % 3)).status in ("optimal", "infeasible")


DAY = hub(4, grid=connection([1, 1, 3, 3], demand_charge=0.1), site=load(100), battery=storage(100, 50))


def test_the_rest_of_the_day_goes_on_from_the_plan_and_ends_where_it_did():
    rest = with_state_from(DAY, inputs_of(DAY), plan_of(DAY), dt.datetime(2026, 1, 15, 2, 20))
    plan = plan_of(rest)
    assert inputs_of(rest).timeline.moment_text(0) == "02:00"
    assert (rest.devices["battery"].soc_now, rest.devices["grid"].peak_so_far) == pytest.approx((1, 150))
    assert [*plan.levels["battery"], plan.cost] == pytest.approx([50, 0, 300])
    assert without_state(rest) == DAY


def test_the_next_day_starts_where_the_plan_ended():
    tomorrow = DAY.changed(time=DAY.time.changed(start="2026-01-15T04:00"))
    tomorrow = with_state_from(tomorrow, inputs_of(DAY), plan_of(DAY), tomorrow.time.start)
    assert (tomorrow.devices["battery"].soc_now, tomorrow.devices["battery"].soc_end) == (0, None)
    assert len(inputs_of(tomorrow).timeline) == 4


def test_a_state_from_another_day_is_warned_of():
    stale = DAY.changed(time=DAY.time.changed(now="2026-01-14T02:00"))
    assert [(p.place, p.blocks) for p in review(stale).problems] == [(("time", "now"), False)]
    assert len(inputs_of(stale).timeline) == 4


def span(start, end, **keys):
    return [{"start": f"2026-01-15T{start}", "end": f"2026-01-15T{end}", **keys}]


@pytest.mark.parametrize(
    ("keys", "output", "breach"),
    [
        ({"outages": span("00:30", "02:00")}, [0, 0, 0, 100], "limit at 00:00"),
        ({"must_run": span("02:00", "03:00", output=40)}, [100, 100, 40, 100], "must-run output at 02:00"),
    ],
)
def test_outages_and_must_run_hours_hold_in_each_step_that_they_touch(keys, output, breach):
    free, bound = with_engine([1, 1, 0, 1]), with_engine([1, 1, 0, 1], **keys)
    assert plan_of(bound).states["engine"]["output"] == pytest.approx(output)
    assert breaches(inputs_of(bound), plan_of(free)) == [f"“engine”: {breach}"]


def test_a_device_that_is_switched_off_is_left_out_with_its_faults():
    plant = with_engine([1], enabled=False, min_load=7)
    assert (set(plan_of(plant).flows), plan_of(plant).cost) == ({"grid", "gas_main", "site"}, 100)


def test_pollutants_are_priced_by_the_kg():
    plant = with_engine([0.6], nox=2, so2=1)
    assert plan_of(plant.changed(nox_price=20, so2_price=10)).cost == pytest.approx(50 + 4 + 1)
    assert plan_of(plant.changed(nox_price=60)).states["engine"]["output"] == pytest.approx([0])
