"""The rule-based schedule, against days worked out on paper."""

import pytest

from engine.studies.market import market
from tests.engine.market.retailers import EXACT, measured, outcome, random_retailer, trading
from tests.hubs import connection, converter, hub, load, source, storage


def planned(**devices):
    found = outcome(trading(hub(4, **devices), premium=0), "rules")
    assert found.realtime_cost == pytest.approx(0)
    return found.planned.flows["grid"]["power"].tolist()


def test_the_first_pass_keeps_within_the_transformer_and_refills_where_it_is_cheapest():
    grid = connection([0.5, 0.5, 0.3, 0.4], sell=0.1, export_limit=500, capacity=100)
    exchange = planned(grid=grid, site=load([50, 160, 50, 50]), battery=storage(200, 60, soc_start=0.5))
    assert exchange == pytest.approx([50, 100, 100, 60])


def test_the_first_pass_stores_what_the_transformer_cannot_export():
    grid = connection(1, sell=[0.1, 0.1, 0.12, 0.11], export_limit=500, capacity=100)
    exchange = planned(grid=grid, sun=source([130, 0, 0, 0]), battery=storage(20, 60, soc_start=0))
    assert exchange == pytest.approx([-100, 0, -20, 0])  # 10 kWh find no room, and are curtailed


def test_the_second_pass_stores_the_cheapest_surplus_for_the_dearest_deficit():
    grid = connection([0.6, 0.6, 0.7, 0.9], sell=[0.2, 0.1, 0.1, 0.1], export_limit=500)
    site, sun = load([40, 40, 50, 50]), source([100, 100, 0, 0])
    exchange = planned(grid=grid, site=site, sun=sun, battery=storage(80, 50, soc_start=0))
    assert exchange == pytest.approx([-30, -10, 20, 0])


@pytest.mark.parametrize(
    ("sell", "efficiency", "exchange"),
    [
        ([0.1, 0.5, 0.9, 0.5], 1, [60, 20, -20, 20]),
        ([0.1, 0.5, 0.9, 0.5], 0.5, [60, 20, 0, 20]),
        ([0.1, 0.5, 0.9, 0.5], 0.1, [20, 20, 20, 20]),  # it would not pay
        ([0.41, 0.59, 0.41, 0.59], 1, [20, 20, 20, 20]),  # it would, but no price passes the day's mean
    ],
)
def test_the_third_pass_trades_around_the_mean_prices(sell, efficiency, exchange):
    grid = connection([price + 0.1 for price in sell], sell=sell, export_limit=500)
    battery = storage(100, 40, soc_start=0, charge_efficiency=efficiency)
    assert planned(grid=grid, site=load(20), battery=battery) == pytest.approx(exchange)


@pytest.mark.parametrize(("spike", "exchange"), [(0.49, [130, 100, 100]), (0.51, [100, 100, 137.5])])
def test_an_error_is_covered_only_if_refilling_later_is_cheaper(spike, exchange):
    battery = storage(100, 50, soc_start=0.5, charge_efficiency=0.8)  # 30 kWh are back for 37.5 at 0.4
    base = hub(3, grid=connection([0.45, 0.45, 0.4], sell=0.1, export_limit=500), site=load(100), battery=battery)
    base = measured(base, "grid", realtime_buy=[spike, 0.45, 0.4], realtime_sell=0.1)
    found = outcome(measured(base, "site", actual=[130, 100, 100]), "rules")
    assert found.happened.flows["grid"]["power"] == pytest.approx(exchange)


def test_a_day_starts_where_the_one_before_was_left():
    base = hub(48, grid=connection(1, capacity=100), site=load(50), battery=storage(100, 50, soc_start=0.5))
    base = measured(trading(base, premium=0), "site", actual=[50] * 23 + [130] + [50] * 24)
    found = outcome(base, "rules")
    assert not found.shortfalls
    assert found.happened.levels["battery"][[23, 47]] == pytest.approx([20, 50])
    assert found.planned.flows["grid"]["power"][24:].sum() == pytest.approx(24 * 50 + 30)


@pytest.mark.parametrize("seed", range(8))
def test_random_schedules_pass_the_check(seed):
    time = [{}, {"minutes": 30}, {"start": "2026-10-24T13:00", "timezone": "Europe/Berlin"}][seed % 3]
    found = outcome(random_retailer(seed, 40, **time), "rules")
    assert found.happened.states["battery"]["discharge"].any()


@pytest.mark.parametrize(
    ("other", "named"),
    [
        (converter("power", {"heat": 1}, 10), "“other”"),
        (connection(2), "“other”"),
        (storage(10, 5, cycles_per_day=1), "Cycles a day"),
        (load(5, shift_share=0.5), "May be moved"),
    ],
)
def test_it_says_what_the_rules_cannot_run(other, named):
    result = market(trading(hub(2, grid=connection(1), site=load(10), other=other), premium=0), EXACT)
    assert named in result.left_out["rules"]
    assert list(result.outcomes) == ["optimiser", "foresight"]
