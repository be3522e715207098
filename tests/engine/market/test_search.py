"""Sizing against the simulation."""

from unittest.mock import patch

import pytest

from engine.errors import InputError
from engine.finance.settings import Finance
from engine.studies import market_customers as study
from engine.studies.market_result import MarketSizing
from engine.studies.market_size import market_size
from engine.studies.options import Options
from tests.engine.market.retailers import measured, trading
from tests.hubs import connection, hub, load, source

HIGHS = Options("highs")


def site(budget=None, **parts):
    """The forecast fits a transformer of 100 kVA, but what happens needs 160."""
    grid = connection(1, size={"choices": [100, 160, 250]}, capacity=250, capacity_charge=10)
    sun = source(profile=[1, 0], capacity=10, size={"max": 200}, capex=30_000, subsidy=0.5)
    base = hub(2, **{"grid": grid, "site": load(100), "sun": sun} | parts)
    base = measured(measured(base, "site", actual=[60, 150]), "grid", realtime_buy=1, realtime_sell=0)
    return base.changed(finance=Finance(years=10, discount_rate=0, budget=budget))


def test_it_starts_from_the_exact_sizes_and_finds_those_that_the_errors_call_for():
    events = []
    result = market_size(site(), HIGHS, events.append, generations=4, population=10, processes=1)
    assert result.start.sizes == pytest.approx({"grid": 100, "sun": 100})
    assert result.start.unserved_kwh == pytest.approx(50)
    assert result.today.sizes == {"grid": 250, "sun": 10}
    # Up to 100 kW, sun spares a purchase that is committed a day ahead.
    assert result.best.sizes == pytest.approx({"grid": 160, "sun": 100})
    assert (result.best.unserved_kwh, result.finished) == (0, True)
    assert result.best.profit == pytest.approx(result.accounts.profit)
    told = [MarketSizing.from_data(event.to_data()) for event in events if isinstance(event, MarketSizing)]
    assert [len(one.history) for one in told] == [0, 1, 2, 3, 4, 5]
    assert all(one.best and not one.finished for one in told)


def test_it_finds_a_size_far_from_the_start():
    # The site needs only 40 kW, and gets its money back for the rest, so no more sun than that pays.
    base = measured(measured(site(grid=connection(1)), "site", actual=40), "grid", realtime_sell=1)
    result = market_size(base, HIGHS, generations=8, population=8, processes=1)
    assert (result.start.sizes["sun"], result.best.sizes["sun"]) == pytest.approx((100, 40), abs=2)


def test_a_short_search_still_ends_on_the_top():
    base = measured(measured(site(grid=connection(1)), "site", actual=81), "grid", realtime_sell=1)
    result = market_size(base, HIGHS, generations=1, population=2, processes=1)
    assert result.best.sizes["sun"] == pytest.approx(81, abs=1) and result.history[-1] == result.best


def test_a_transformer_that_costs_nothing_is_no_larger_than_it_must_be():
    grid = connection(1, size={"choices": [100, 160, 250, 400, 630]}, capacity=630)
    result = market_size(site(grid=grid), HIGHS, generations=0, population=6, processes=1)
    assert result.best.sizes == pytest.approx({"grid": 160, "sun": 100})


def test_the_first_generation_has_the_start_with_room_to_spare():
    grid = connection(1, size={"choices": [100, 110, 120, 130, 160]}, capacity=100, capacity_charge=10)
    result = market_size(site(grid=grid), HIGHS, generations=0, population=5, processes=1)
    assert result.best.sizes == pytest.approx({"grid": 160, "sun": 100})


def test_the_answer_depends_on_the_seed_and_not_on_the_cores():
    def found(seed, processes):
        result = market_size(trading(site(), seed=seed), HIGHS, generations=1, population=6, processes=processes)
        return result.history, result.simulated

    assert found(1, 1) == found(1, 2) != found(2, 1)


def test_it_keeps_to_the_budget():
    result = market_size(site(budget=900_000), HIGHS, generations=1, population=8, processes=1)
    assert 10 < result.best.sizes["sun"] <= 30 + 1e-6


def test_customers_grow_with_their_actual_values_and_the_subsidy_is_taken_away():
    base = trading(site(shop=load([20, 5], price=2)), outside=("shop",), customers=2)
    base = measured(base, "shop", actual=[20, 4])
    with patch.object(study, "in_parallel", lambda work, tasks, _: ((task, work(task)) for task in tasks)):
        result = study.market_customers(base, HIGHS, counts=[6, 0], generations=0)
    assert [(point.customers, point.subsidy) for point in result.points] == [
        (0, True),
        (6, True),
        (0, False),
        (6, False),
    ]
    none, six, bare, _ = (point.design for point in result.points)
    assert (none.sizes["grid"], six.sizes["grid"]) == (160, 250)  # 150 + 3 × 4 kW
    assert six.sizes["sun"] > none.sizes["sun"]
    assert none.profit > bare.profit


def test_a_hub_with_no_customers_is_told_so():
    with pytest.raises(InputError, match="No load is an outside customer"):
        study.market_customers(site(), HIGHS)
