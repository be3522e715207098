"""Two markets, day by day."""

from pathlib import Path

import numpy as np
import pytest

from engine.errors import HubError
from engine.hub.references import renamed
from engine.hub.series import Series
from engine.market.known import known_of
from engine.market.outcome import NoOutcomeError, outcome_of
from engine.market.rules import by_rules
from engine.studies import market as study
from engine.studies import market_days
from engine.studies.market import market
from engine.studies.market_result import Market
from engine.studies.options import Options
from engine.studies.rolling import rolling
from projects.toml_file import read_toml
from tests.engine.market.retailers import EXACT, measured, outcome, random_retailer, trading
from tests.hubs import SOLVERS, connection, converter, day, hub, load, storage
from tests.random_hubs import random_hub

CASES = Path(__file__).parents[2] / "cases" / "rules"


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("case", "cost", "day_ahead", "foreseen"),
    [("", 117, 116, 110.2), ("-battery", 100 + 15 / 0.81, 100, 115), ("-surplus", 91, 100, 85)],
)
def test_known_answers(case, cost, day_ahead, foreseen, solver):
    result = market(read_toml(CASES / f"two-markets{case}.toml").hub, Options(solver))
    assert (result.status, result.policy, result.cost) == ("optimal", "optimiser", pytest.approx(cost))
    assert [one.cost for one in result.outcomes.values()] == pytest.approx([cost, cost, foreseen])
    assert result.outcomes["optimiser"].day_ahead_cost == pytest.approx(day_ahead)


def heat_and_power(steps=6, **unit):
    return hub(
        steps,
        start="2026-01-15T21:00",
        grid=connection([0.9, 0.8, 0.9, 0.2, 0.3, 0.2][:steps], sell=0.1, export_limit=100),
        main=connection(0.2, "gas"),
        site=load(60),
        rooms=load(80, "heat"),
        boiler=converter("gas", {"heat": 0.9}, 200),
        chp=converter("gas", {"power": 0.35, "heat": 0.4}, 60, min_load=0.5, start_cost=3, **unit),
    )


@pytest.mark.parametrize("seed", [0, 4, 9])
def test_with_no_error_it_is_the_rolling_dispatch(seed):
    base = trading(random_retailer(seed, 72, start="2026-01-30T00:00"), premium=0)
    found = outcome(base)
    assert (found.cost, found.day_ahead_cost) == pytest.approx([rolling(base, EXACT, hours=24).cost] * 2)


def test_and_so_it_is_for_a_unit_that_must_stay_on_over_midnight():
    base = trading(heat_and_power(min_up_hours=5), premium=0)
    assert outcome(base).cost == pytest.approx(rolling(base, EXACT, hours=3).cost)  # both are cut at midnight


@pytest.mark.parametrize("policy", ["optimiser", "rules"])
@pytest.mark.parametrize("changed", [7, 19, 25])
def test_later_actual_values_and_prices_change_no_earlier_decision(policy, changed):
    base = random_retailer(2, 30)
    known = known_of(base)

    def run(factor):
        later = np.where(np.arange(30) < changed, 1, factor)
        prices = known.prices["grid"]
        variant = measured(base, "grid", realtime_buy=list(prices.realtime_buy + later - 1))
        for name in ("site", "sun"):
            variant = measured(variant, name, actual=list(known.actuals[f"\0{name}"] * later))
        return outcome(variant, policy)

    first, second = run(1), run(3)
    committed = 19 if changed < 19 else 30  # the second day begins in step 19
    for name in base.devices:
        assert (first.happened.flows[name]["power"] == second.happened.flows[name]["power"])[:changed].all()
        assert (first.planned.flows[name]["power"] == second.planned.flows[name]["power"])[:committed].all()
    assert (first.happened.flows["grid"]["power"] != second.happened.flows["grid"]["power"])[changed:].any()


def test_nor_does_a_unit_know_them():
    runs = [
        outcome(measured(trading(heat_and_power(), premium=0.1), "site", actual=[50, 70, kw] * 2)) for kw in (5, 99)
    ]
    first, second = (run.happened.states["chp"]["output"].tolist() for run in runs)
    assert first[:2] == second[:2]
    assert first[2] != second[2]


@pytest.mark.parametrize("seed", [0, 3, 4, 7])
def test_the_kept_model_agrees_with_a_model_for_each_step(seed, monkeypatch):
    base = random_retailer(seed, 10, start="2026-01-31T18:00")
    base = measured(base, "battery", charge_efficiency=0.9)  # with no losses, many plans are equally good
    with monkeypatch.context() as patch:
        patch.delattr(market_days, "afresh")
        kept = outcome(base)
    monkeypatch.setattr(market_days._Day, "_kept", lambda day: None)
    assert kept.cost == pytest.approx(outcome(base).cost)


@pytest.mark.parametrize("seed", [1, 2, 5, 8, 13, 21])
def test_any_hub_gets_through_its_days(seed):
    base = trading(random_hub(seed, steps=4), error=0.3, premium=0.1)
    found = outcome(base, options=Options("highs"))
    assert found.happened.flows.keys() == base.devices.keys()


def test_a_connection_with_no_real_time_prices_is_billed_as_metered():
    base = measured(measured(heat_and_power(1), "grid", realtime_buy=2, realtime_sell=0), "rooms", actual=[98])
    result = market(base, EXACT, policies=["optimiser"])
    assert list(result.prices) == ["grid"]
    assert result.outcomes["optimiser"].realtime_cost == pytest.approx(18 / 0.9 * 0.2)


@pytest.mark.parametrize("policy", ["optimiser", "rules"])
@pytest.mark.parametrize("foreseen", [True, False])
def test_a_day_that_cannot_be_served_is_reported_and_the_next_one_is_run(policy, foreseen):
    kw = [50, 150, 50, 50]
    devices = {"grid": connection(1, capacity=100), "site": load(kw if foreseen else 50, price=2)}
    base = hub(4, start="2026-01-15T22:00", **devices, battery=storage(20, 20, soc_start=1))
    found = outcome(measured(trading(base, premium=0), "site", actual=kw), policy)
    assert [(one.bus, one.step, one.kw) for one in found.shortfalls] == [("power", 1, pytest.approx(30))]
    assert (found.unserved_days, found.unserved_kwh) == (("2026-01-15",), pytest.approx(30))
    assert found.happened.levels["battery"][[1, 3]] == pytest.approx([0, 20])
    assert found.cost == pytest.approx(270 - 2 * 270)  # what was not served is neither bought nor paid for


def test_a_unit_that_fails_within_its_run_time_does_not_end_the_year():
    base = heat_and_power(min_up_hours=5, available=[1, 1, 1, 0, 1, 1])
    result = market(trading(base, premium=0), EXACT, policies=["optimiser"])
    assert result.outcomes["optimiser"].happened.states["chp"]["on"][:4].tolist() == [1, 1, 1, 0]
    assert any("“chp” could not keep all its own rules" in notice for notice in result.notices)


def test_moved_load_is_made_up_though_the_demand_has_fallen():
    base = hub(2, grid=connection([1, 0.1]), site=load(100, shift_share=0.2))
    found = outcome(measured(trading(base, premium=0), "site", actual=[100, 50]))
    assert found.happened.flows["grid"]["power"] == pytest.approx([80, 70])


def test_each_days_plan_starts_from_the_peak_that_was_really_set():
    base = hub(2, start="2026-01-15T23:00", grid=connection(0, demand_charge=1), site=load([100, 120]))
    found = outcome(measured(trading(base, premium=0), "site", actual=[150, 120]))
    assert (found.day_ahead_cost, found.cost) == pytest.approx((100, 150))


@pytest.mark.parametrize("policy", ["optimiser", "rules"])
def test_typical_days_count_by_their_weights(policy):
    days = [day("2026-01-15", 10, [1, 2]), day("2026-07-15", 5, [7])]
    base = hub(days=days, grid=connection(1, demand_charge=3), site=load(10))
    base = measured(measured(base, "grid", realtime_buy=2, realtime_sell=0), "site", actual=[12] + [10] * 47)
    found = outcome(base, policy)
    assert (found.day_ahead_cost, found.realtime_cost) == pytest.approx((15 * 240 + 90, 10 * 4 + 2 * 6))
    assert found.accounts.months == ("01", "02", "07")
    assert found.accounts.monthly_profit == pytest.approx([-1256, -1256, -1230])


def test_a_drawn_error_depends_on_the_seed_and_on_nothing_later():
    def drawn(steps, seed=1):
        base = hub(steps, grid=connection(1), site=load(100))
        return known_of(trading(base, error=0.1, premium=0, seed=seed)).actuals["\0site"]

    assert (drawn(2000)[:50] == drawn(50)).all()
    assert (drawn(50, seed=2) != drawn(50)).all()
    assert (drawn(2000).mean(), drawn(2000).std()) == pytest.approx((100, 10), abs=0.7)


def test_renaming_a_device_draws_the_same_errors():
    base = random_retailer(0, 6)
    other = renamed(base, "device", {"site": "工厂", "grid": "电网"})
    assert outcome(other, "rules").cost == outcome(base, "rules").cost


def test_a_schedule_that_breaks_the_actual_values_is_not_shown():
    base = random_retailer(0, 5)
    on_forecasts = by_rules(known_of(trading(base, premium=0)))
    with pytest.raises(NoOutcomeError, match="did not pass the check"):
        outcome_of(known_of(base), on_forecasts)


@pytest.mark.parametrize(
    ("keys", "place", "words"),
    [
        ({"grid": {"realtime_buy": 1}}, "devices.grid.realtime_sell", "--premium"),
        ({"site": {"actual": [1, 2]}}, "devices.site.actual", "It has 2 values, but the plan has 3 steps"),
        ({"site": {"actual": "meter"}}, "devices.site.actual", "no value for 2026-01-15 01:00"),
        ({"site": {"actual": [1, -2, 3]}}, "devices.site.actual", "is -2 at 01:00"),
        ({"grid": {"realtime_buy": [1]}}, "devices.grid.realtime_buy", "does not cover the plan"),
    ],
)
def test_missing_data_is_named(keys, place, words):
    base = hub(3, grid=connection(1), site=load(10))
    base = base.changed(series={"meter": Series(values=[5], start="2026-01-15T00:00", step_minutes=60)})
    for name, values in keys.items():
        base = measured(base, name, **values)
    with pytest.raises(HubError) as raised:
        market(base, EXACT)
    assert any(line.startswith(place) and words in line for line in str(raised.value).splitlines())


def test_the_days_so_far_are_told_and_can_be_stored(monkeypatch):
    monkeypatch.setattr(study, "TELL_SECONDS", 0)
    events = []
    result = market(random_retailer(0, 24), EXACT, events.append, policies=["optimiser", "rules"])
    _, partial, _ = (Market.from_data(event.to_data()) for event in events if isinstance(event, Market))
    assert (partial.policy, partial.outcomes["optimiser"].days, partial.days) == ("rules", 1, 2)
    so_far, whole = (one.outcomes["optimiser"].happened.levels["battery"] for one in (partial, result))
    assert so_far.tolist() == whole[:19].tolist()


def test_the_time_limit_leaves_the_optimiser_out():
    result = market(random_retailer(0, 5), Options("highs", time_limit=0))
    assert (result.policy, result.status) == ("rules", "feasible")
    assert "time limit" in result.left_out["optimiser"]
