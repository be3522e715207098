"""What an operator is told when a hub has no plan, or no best one."""

import math

import pytest
from pytest import approx

from engine.errors import InputError
from tests.hubs import SOLVERS, connection, converter, hub, line, load, plan_of, solve, source, storage

pytestmark = pytest.mark.parametrize("solver", SOLVERS)


def with_boiler(demand, gas=None, **keys):
    boiler = converter("gas", {"heat": 0.5}, 100, **keys)
    return hub(len(demand), gas_main=connection(1, "gas", **gas or {}), boiler=boiler, rooms=load(demand, "heat"))


SHORTFALLS = {
    "a limit": (
        with_boiler([80, 130]),
        [("heat", 1, 30)],
        "Heat is 30 kW short from 01:00 to 02:00; “boiler” is at its limit.",
    ),
    "two spells, the worst first": (
        with_boiler([110, 0, 120, 130]),
        [("heat", 0, 10), ("heat", 2, 20), ("heat", 3, 30)],
        "Heat is up to 30 kW short from 02:00 to 04:00; “boiler” is at its limit.\n"
        "Heat is 10 kW short from 00:00 to 01:00; “boiler” is at its limit.",
    ),
    "a limit upstream": (
        with_boiler([80], {"import_limit": 100}),
        [("heat", 0, 30)],
        "Heat is 30 kW short from 00:00 to 01:00; “gas_main” is at its limit.",
    ),
    "a quota upstream": (
        with_boiler([80], {"quotas": [{"import_kwh": 100}]}),
        [("heat", 0, 30)],
        "Heat is 30 kW short from 00:00 to 01:00; “gas_main” has used up its quota.",
    ),
    "no fuel for a unit that is off": (
        with_boiler([80], {"available": 0}, min_load=0.5),
        [("heat", 0, 80)],
        "Heat is 80 kW short from 00:00 to 01:00; “boiler” gets nothing while “gas_main” is out of service.",
    ),
    "too little fuel for its minimum load": (
        with_boiler([80], {"import_limit": 60}, min_load=0.5),
        [("heat", 0, 80)],
        "Heat is 80 kW short from 00:00 to 01:00; “boiler” cannot run below its minimum load.",
    ),
    "still resting": (
        with_boiler([80], min_down_hours=3, initial={"output": 0, "hours": 1}),
        [("heat", 0, 80)],
        "Heat is 80 kW short from 00:00 to 01:00; “boiler” has not rested long enough to start.",
    ),
    "a ramp": (
        with_boiler([80], ramp_up=20, initial={"output": 10}),
        [("heat", 0, 50)],
        "Heat is 50 kW short from 00:00 to 01:00; “boiler” is ramping as fast as it can.",
    ),
    "a surplus": (
        with_boiler([80], min_output=85),
        [("heat", 0, -5)],
        "Heat has 5 kW too much from 00:00 to 01:00, with nowhere to go; “boiler” must run.",
    ),
    "no supply": (
        hub(site=load(5)),
        [("power", 0, 5)],
        "Electricity is 5 kW short from 00:00 to 01:00; nothing can supply it.",
    ),
    "only a bus without loads can help": (
        with_boiler([80], {"import_limit": 100}, min_output=60),
        [("gas", 0, 20), ("heat", 0, 20)],
        "Gas is 20 kW short from 00:00 to 01:00; “gas_main” is at its limit and “boiler” needs 120 kW of it.\n"
        "Heat is 20 kW short from 00:00 to 01:00; “gas_main” is at its limit.",
    ),
    "a line": (
        hub(wind=source(90, "farm"), link=line("farm", "power", 40), site=load(50)),
        [("power", 0, 10)],
        "Electricity at “power” is 10 kW short from 00:00 to 01:00; “link” is at its limit.",
    ),
    "the other mode": (
        hub(
            grid=connection(1),
            pump=converter("power", {"heat": 4}, 60, min_load=0.1),
            cooling=converter("power", {"cold": 5}, shares_capacity_with="pump", min_load=0.1),
            rooms=load(40, "heat"),
            servers=load(30, "cold"),
        ),
        [("cold", 0, 30)],
        "Cold is 30 kW short from 00:00 to 01:00; “cooling” is running in its other mode.",
    ),
    "a store that must be filled": (
        hub(grid=connection(1, import_limit=60), battery=storage(50, 50, soc_start=0, soc_end=1), site=load(20)),
        [("power", 0, 10)],
        "Electricity is 10 kW short from 00:00 to 01:00; “grid” is at its limit and “battery” has to charge.",
    ),
}


@pytest.mark.parametrize(("plant", "shortfalls", "message"), SHORTFALLS.values(), ids=SHORTFALLS)
def test_shortfall(plant, shortfalls, message, solver):
    result = solve(plant, solver)
    assert (result.status, result.plan, result.message) == ("infeasible", None, message)
    found = sorted((entry.bus, entry.step, entry.kw) for entry in result.shortfalls)
    assert found == [(bus, step, approx(kw, abs=1e-4)) for bus, step, kw in shortfalls]


def with_store(**keys):
    return hub(grid=connection(1), sound=storage(10, 10), battery=storage(100, 10, **keys))


CONFLICTS = {
    "end level": (with_store(soc_start=0, soc_end=1), "battery", {"soc_end"}),
    "standing loss": (with_store(soc_start=1, loss_per_hour=0.5), "battery", {"soc_start"}),
    "starts too low": (with_store(soc_start=0, soc_end=0, soc_min=0.5), "battery", {"soc_min"}),
    "starts too high": (with_store(soc_start=1, soc_end=0, soc_max=0.5), "battery", {"soc_max"}),
    "must run above its size": (with_boiler([0], min_output=60, available=0.5), "boiler", {"min_output"}),
    "must run while resting": (
        with_boiler([60], min_output=60, min_down_hours=2, initial={"output": 0, "hours": 0}),
        "boiler",
        {"min_output", "min_down_hours"},
    ),
    "cannot stop in time": (
        with_boiler([0], available=0, ramp_down=10, initial={"output": 50}),
        "boiler",
        {"ramp_down"},
    ),
}


@pytest.mark.parametrize(("plant", "name", "rules"), CONFLICTS.values(), ids=CONFLICTS)
def test_a_conflict_names_the_device_and_its_rules(plant, name, rules, solver):
    result = solve(plant, solver)
    assert (result.status, result.shortfalls) == ("infeasible", ())
    assert result.message.startswith(f"“{name}” cannot") and "\n" not in result.message
    assert {rule for rule in plant.devices[name].rules if f"({rule})" in result.message} == rules


UNBOUNDED = {
    "negative price with spill": (
        hub(2, spill={"power": 0.1}, grid=connection([0.1, -0.2]), site=load(5)),
        "at 01:00, “grid” buys at -0.2 CNY/kWh and “power” spills at 0.1 CNY/kWh",
    ),
    "buy here and sell there": (
        hub(2, here=connection(0.2), there=connection(0.9, sell=[0.5, 0.1], export_limit=math.inf)),
        "at 00:00, “here” buys at 0.2 CNY/kWh and “there” sells at 0.5 CNY/kWh",
    ),
    "a gaining loop": (
        hub(
            grid=connection(0.2, sell=0.1, export_limit=math.inf),
            pump=converter("power", {"heat": 3}, 1e12),
            turbine=converter("heat", {"power": 0.5}, 1e12),
        ),
        "“pump” turns “power” into “heat” and “turbine” turns “heat” into “power”",
    ),
}


@pytest.mark.parametrize(("plant", "cause"), UNBOUNDED.values(), ids=UNBOUNDED)
def test_an_unbounded_hub_names_its_cause(plant, cause, solver):
    with pytest.raises(InputError, match="no limit") as raised:
        solve(plant, solver)
    assert cause in str(raised.value)


def test_a_trade_that_gains_nothing_is_not_made(solver):
    meter = connection(0.2, sell=0.2, export_limit=math.inf)
    plan = plan_of(hub(2, here=meter, there=meter, site=load(5), battery=storage(10, 5)), solver)
    assert (plan.cost, plan.prices["power"]) == (approx(2), approx([0.2, 0.2]))
    assert abs(plan.flows["here"]["power"]).max() < 11


SELLER = {"grid": connection(None, sell=0.3, export_limit=math.inf), "gas_main": connection(0.05, "gas")}
LARGE = {
    "a limit": (hub(**SELLER, plant=converter("gas", {"power": 0.5}, 4e6)), -8e5),
    "a minimum load": (hub(**SELLER, plant=converter("gas", {"power": 0.5}, 4e6, min_load=0.5)), -8e5),
    "an end level": (hub(grid=connection(1), lake=storage(5e6, 5e6, soc_start=0, soc_end=1)), 5e6),
}


@pytest.mark.parametrize(("plant", "cost"), LARGE.values(), ids=LARGE)
def test_gigawatts_without_loads_are_planned(plant, cost, solver):
    assert plan_of(plant, solver).cost == approx(cost)
