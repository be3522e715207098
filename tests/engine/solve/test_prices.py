"""Marginal prices: the cost of one more kWh."""

import numpy as np
import pytest
from pytest import approx

from tests.hubs import SOLVERS, connection, converter, day, hub, line, load, plan_of, source, storage

pytestmark = pytest.mark.parametrize("solver", SOLVERS)


def test_the_dearer_supply_sets_the_price_once_the_cheaper_is_full(solver):
    plant = hub(cheap=connection(1, import_limit=10), dear=connection(2, import_limit=100), site=load(15))
    assert plan_of(plant, solver).prices["power"] == approx([2])


@pytest.mark.parametrize("time", [{"steps": 24, "minutes": 5}, {"days": [day("2026-01-15", 90)]}])
def test_prices_are_for_a_kwh_whatever_the_step_or_weight(time, solver):
    plant = hub(**time, grid=connection(0.6), pump=converter("power", {"heat": 3}, 90), rooms=load(30, "heat"))
    prices = plan_of(plant, solver).prices
    assert (prices["power"], prices["heat"]) == (approx([0.6] * 24), approx([0.2] * 24))


def test_a_full_line_splits_the_price(solver):
    plant = hub(wind=source(90, "farm", cost=0.1), link=line("farm", "power", 40), grid=connection(1), site=load(90))
    prices = plan_of(plant, solver).prices
    assert (prices["farm"], prices["power"]) == (approx([0.1]), approx([1]))


def test_a_start_is_not_in_the_price(solver):
    engine = converter("gas", {"power": 0.5}, 1e9, start_cost=5, initial={"output": 0})
    plant = hub(grid=connection(1), gas_main=connection(0.05, "gas"), engine=engine, site=load(70))
    assert plan_of(plant, solver).prices["power"] == approx([0.1])


def plant_with(power, heat):
    return hub(
        3,
        minutes=15,
        grid=connection([0.05, 0.9, 0.5], sell=0.01, export_limit=40, demand_charge=0.003),
        gas_main=connection(0.06, "gas"),
        chp=converter("gas", {"power": 0.4, "heat": 0.45}, 80, min_load=0.5, start_cost=1, initial={"output": 0}),
        boiler=converter("gas", {"heat": 0.9}, 200),
        battery=storage(30, 17, charge_efficiency=0.9, discharge_efficiency=0.9),
        site=load(list(power)),
        rooms=load(list(heat), "heat"),
    )


def test_prices_match_finite_differences_with_on_off_decisions(solver):
    demands, more = {"power": [50, 130, 71], "heat": [60, 120, 53]}, 0.01
    plan = plan_of(plant_with(**demands), solver)
    assert plan.states["chp"]["on"].tolist() == [0, 1, 1]
    for bus, kw in demands.items():
        raised = [(kw + more * row).tolist() for row in np.eye(3)]
        costs = np.array([plan_of(plant_with(**demands | {bus: values}), solver).cost for values in raised])
        assert plan.prices[bus] == approx((costs - plan.cost) / (more * 0.25), abs=1e-4)
