"""Each rule of the hub file on the smallest hub that shows it. The sums beside them give the answers."""

import math

import pytest
from pytest import approx

from engine.devices.equations import Account
from tests.hubs import SOLVERS, connection, converter, day, hub, line, load, plan_of, source, storage

pytestmark = pytest.mark.parametrize("solver", SOLVERS)

NEW_MONTH = "2026-01-31T23:00"
OFF = {"output": 0}
CURVE = {"power": [20, 60, 100], "gas": [60, 160, 200]}  # not convex: the last 40 kW are the cheapest


def with_engine(buy, demand=100, minutes=60, **keys):
    """Without a curve, the engine makes up to 100 kW at 0.1 a kWh."""
    engine = converter("gas", **keys) if "curve" in keys else converter("gas", {"power": 0.5}, 100, **keys)
    parts = {"grid": connection(buy), "gas_main": connection(0.05, "gas"), "site": load(demand), "engine": engine}
    return hub(len(buy), minutes=minutes, **parts)


ENGINES = {
    "availability scales the limit": (with_engine([1, 1], available=[1, 0.3]), [100, 30], 13 + 70),
    "availability leaves the minimum load": (with_engine([1, 1], min_load=0.5, available=[0.5, 0.4]), [50, 0], 155),
    "must-run output": (with_engine([0, 0], min_output=[30, 0]), [30, 0], 3),
    "must-run is suspended only at 0": (with_engine([0, 0], min_output=30, available=[0.5, 0]), [30, 0], 3),
    "months": (with_engine([1], months=[2], min_output=30), [0], 100),
    "running cost": (with_engine([1], cost=0.2), [100], 30),
    "rated on the input": (with_engine([1], rated="gas", cost=0.1), [50], 5 + 10 + 50),
    "aux on the output's bus": (with_engine([1], aux={"power": 0.05}), [100], 10 + 10),
    "stays on at 0 kW": (with_engine([1, 0, 1], start_cost=7, initial=OFF), [100, 0, 100], 27),
    "a cycle that never stops has no start": (with_engine([1, 1], start_cost=7, min_load=0.5), [100, 100], 20),
    "running already": (with_engine([1], start_cost=7, initial={"output": 5}), [100], 10),
    "run time rounds up": (
        with_engine([1, 0, 0, 0], minutes=30, min_load=0.5, min_up_hours=1.1, initial=OFF),
        [100, 50, 50, 0],
        10,
    ),
    "run time of exactly three short steps": (
        with_engine([1, 0, 0, 0], minutes=20, min_load=0.5, min_up_hours=1, initial=OFF),
        [100, 50, 50, 0],
        20 / 3,
    ),
    "run time ends with the horizon": (with_engine([0, 1], min_load=0.5, min_up_hours=5, initial=OFF), [0, 100], 10),
    "run time carries in": (
        with_engine([0, 0, 0], min_load=0.5, min_up_hours=3, initial={"output": 60, "hours": 1}),
        [50, 50, 0],
        10,
    ),
    "rest time": (with_engine([1, 0, 1], min_load=0.5, min_down_hours=2, initial=OFF), [100, 50, 100], 25),
    "rest time wraps round": (with_engine([0, 1, 0], min_load=0.5, min_down_hours=2), [0, 100, 0], 10),
    "ramps are per hour": (with_engine([1, 1], minutes=15, ramp_up=80, initial={"output": 10}), [30, 50], 2 + 30),
    "ramps wrap round": (with_engine([0, 1], ramp_down=30), [70, 100], 17),
    "a stop drops from minimum load": (
        with_engine([0, 0, 0], min_load=0.5, ramp_down=20, initial={"output": 90}),
        [70, 50, 0],
        12,
    ),
    "a start may ramp past minimum load": (with_engine([1], min_load=0.2, ramp_up=60, initial=OFF), [60], 46),
    "curve between points": (with_engine([1, 1], [40, 80], curve=CURVE), [40, 80], (110 + 180) * 0.05),
    "curve below its first point": (with_engine([1], 10, curve=CURVE), [0], 10),
    "curve and availability": (with_engine([1, 1], curve=CURVE, available=[0.4, 0.1]), [40, 0], 5.5 + 160),
    "curve and minimum load": (with_engine([1, 1], [40, 60], curve=CURVE, min_load=0.5), [0, 60], 48),
    "curve and start cost": (with_engine([1, 0, 1], curve=CURVE, start_cost=4, initial=OFF), [100, 20, 100], 27),
    "curve and ramp": (with_engine([1, 1], curve=CURVE, ramp_up=10, initial=OFF), [20, 30], 3 + 4.25 + 150),
    "curve written downwards": (with_engine([1], 80, curve={"power": [100, 60], "gas": [200, 160]}), [80], 9),
}


@pytest.mark.parametrize(("plant", "output", "cost"), ENGINES.values(), ids=ENGINES)
def test_converter(plant, output, cost, solver):
    plan = plan_of(plant, solver)
    assert plan.states["engine"]["output"] * (0.5 if plant.devices["engine"].rated else 1) == approx(output)
    assert plan.cost == approx(cost)


def with_battery(buy, start="2026-01-15T00:00", minutes=60, **keys):
    battery = storage(100, **{"power": 100} | keys)
    return hub(len(buy), start=start, minutes=minutes, grid=connection(buy), site=load(100), battery=battery)


def with_peaks(demand, **keys):
    return hub(2, start=NEW_MONTH, grid=connection(0, demand_charge=10, **keys), site=load(demand))


def with_seasons(**keys):
    """A winter day that peaks at 100 kW, and a summer day at 40 kW."""
    days = [day("2026-01-15", 60, [1, 2]), day("2026-07-15", 30, [2, 7])]
    return hub(days=days, grid=connection(0, demand_charge=10, **keys), site=load([100] + [10] * 23 + [40] * 24))


def with_quota(steps, start, **quota):
    cheap = connection(0, quotas=[{"import_kwh": 30} | quota])
    return hub(steps, start=start, cheap=cheap, dear=connection(1), site=load(100))


def with_triangle(**direct):
    """Two thirds of what goes from the farm to the load take the direct line."""
    return hub(
        wind=source(90, "farm"),
        grid=connection(1),
        site=load(90),
        direct=line("farm", "power", 40, **{"reactance": 1} | direct),
        out=line("farm", "yard", 75, reactance=1),
        back=line("power", "yard", 75, reactance=1),
    )


def with_modes(**keys):
    return hub(
        2,
        grid=connection(1),
        pump=converter("power", {"heat": 4}, 60, **keys),
        cooling=converter("power", {"cold": 5}, shares_capacity_with="pump", **keys),
        rooms=load([40, 20], "heat", shed_cost=1),
        servers=load([30, 100], "cold", shed_cost=1),
    )


COSTS = {
    "power and rates all apply": (with_battery([0, 1], power=60, charge_rate=0.8, discharge_rate=0.3), 70),
    "store availability": (with_battery([0, 1], available=[0.25, 1]), 75),
    "level limits": (with_battery([0, 1], soc_min=0.2, soc_max=0.7), 50),
    "wear is on what is discharged": (with_battery([0, 1], discharge_efficiency=0.8, cost=0.1), 20 + 8),
    "loss in half hours": (with_battery([0, 1], minutes=30, loss_per_hour=0.19, soc_start=0), 50 - 45),
    "cycles count before the loss": (with_battery([0, 1], discharge_efficiency=0.8, cycles_per_day=0.5), 60),
    "cycles begin again at midnight": (
        with_battery([1, 1], NEW_MONTH, soc_start=1, soc_end=0, cycles_per_day=0.3),
        140,
    ),
    "the end level is a floor": (with_battery([-1], soc_start=0, soc_end=0.2), -200),
    "nothing is carried out of season": (with_battery([0, 1], NEW_MONTH, months=[1]), 100),
    "a season is a cycle": (with_battery([0, 1, 0], "2026-01-31T22:00", months=[1]), 0),
    "the end level is for the last step in service": (
        with_battery([1, 1], NEW_MONTH, months=[1], soc_start=0.5, soc_end=0.2),
        170,
    ),
    "a store that is never in service": (with_battery([0, 1], months=[7], soc_start=0, soc_end=1), 100),
    "store pumps work both ways": (with_battery([0.1, 1], aux={"power": 0.1}), 21 + 10),
    "charge bus": (
        hub(
            2,
            grid=connection([0, 1]),
            site=load([0, 100]),
            wind=source([30, 0], "farm"),
            battery=storage(100, 100, charge_bus="farm"),
        ),
        70,
    ),
    "a tank with two seasons": (
        hub(
            4,
            start="2026-01-31T22:00",
            heat_main=connection([0, 1, 0, 1], "heat"),
            cold_main=connection([0, 2, 0, 2], "cold"),
            rooms=load(50, "heat"),
            servers=load(50, "cold"),
            warm=storage(30, 50, "heat", months=[1]),
            cool=storage(None, 50, "cold", months=[2], shares_capacity_with="warm"),
        ),
        20 + 50 + 100 + 40,
    ),
    "modes take turns": (with_modes(), 10 + 30 + 12 + 40 + 20),
    "modes with on/off decisions": (with_modes(min_load=0.7), 40 + 30 + 12 + 40 + 20),
    "each month has its peak": (with_peaks([100, 60]), 1600),
    "declared demand": (with_peaks([100, 60], demand_margin=1.5), 2400),
    "only the excess over the peak so far": (with_peaks([100, 60], peak_so_far=70), 300 + 600),
    "the peak so far feeds the ratchet": (with_peaks([100, 60], peak_so_far=200, ratchet=0.5), 1000),
    "the ratchet never looks ahead": (with_peaks([10, 100], ratchet=0.8), 1100),
    "billed by capacity": (with_peaks([100, 60], capacity=200, capacity_charge=5, billing="capacity"), 0),
    "the cheaper billing is planned as demand": (
        with_peaks([100, 60], capacity=200, capacity_charge=1, billing="cheaper"),
        1600,
    ),
    "typical days bill each of their months once": (with_seasons(), 1000 + 1000 + 400),
    "ratchet on typical days": (with_seasons(ratchet=0.5), 1000 + 1000 + 500),
    "a quota over midnight is for each day": (with_quota(4, "2026-01-15T22:00", hours=["23:00-01:00"]), 140),
    "a quota joins a day's morning and night": (with_quota(24, "2026-01-15T00:00", hours=["23:00-01:00"]), 170),
    "a quota counts the steps that start in it": (with_quota(2, "2026-01-15T08:00", hours=["08:30-09:01"]), 70),
    "a quota's months": (with_quota(2, NEW_MONTH, months=[2]), 70),
    "export quota in short steps": (
        hub(2, minutes=15, pv=source(100), grid=connection(1, sell=1, export_limit=90, quotas=[{"export_kwh": 30}])),
        -30,
    ),
    "the transformer limits both ways": (
        hub(
            2,
            grid=connection(1, sell=0.5, export_limit=500, capacity=100, power_factor=0.9, margin=1.5),
            site=load([100, 0], shed_cost=2),
            pv=source([0, 100]),
        ),
        60 + 80 - 30,
    ),
    "only 0 cuts an unlimited connection": (
        hub(2, grid=connection(1, available=[0.1, 0]), site=load(100, shed_cost=3)),
        400,
    ),
    "one meter cannot resell": (hub(grid=connection(0.2, sell=0.5, export_limit=math.inf), site=load(5)), 1),
    "carbon": (hub(carbon_price=0.5, grid=connection(1, co2=0.4), site=load(10)), 12),
    "exempt carbon": (hub(carbon_price=0.5, grid=connection(1, co2=0.4, carbon_exempt=True), site=load(10)), 10),
    "lost load pays nothing": (hub(grid=connection(1, import_limit=6), site=load(10, price=2, shed_cost=3)), 6),
    "availability scales a load": (hub(2, grid=connection(1), site=load(10, available=[0.5, 0])), 5),
    "an outage is no curtailment": (
        hub(pv=source(profile=0.5, capacity=200, available=0.5, curtail_cost=1, cost=0.1, subsidy=0.3), site=load(20)),
        30 + 2 - 6,
    ),
    "spill": (hub(spill={"power": 0.1}, pv=source(50, curtail_cost=1), site=load(20)), 3),
    "efficiency series": (
        hub(2, grid=connection(1), pump=converter("power", {"heat": [2, 4]}, 100), rooms=load(80, "heat")),
        60,
    ),
    "power flow": (with_triangle(), 30),
    "a line without reactance is free": (with_triangle(reactance=None), 0),
    "an open line drops its angles": (with_triangle(available=0), 15),
    "a derated line keeps its angles": (with_triangle(available=0.5), 60),
}


@pytest.mark.parametrize(("plant", "cost"), COSTS.values(), ids=COSTS)
def test_cost(plant, cost, solver):
    assert plan_of(plant, solver).cost == approx(cost, abs=1e-6)


def test_typical_days_are_weighted_cycles_that_ignore_the_present_state(solver):
    plant = hub(
        days=[day("2026-01-15", 10), day("2026-07-15", 3)],
        grid=connection([0.01] * 24 + [1] * 24),
        gas_main=connection(0.05, "gas"),
        site=load([10] * 24 + [0] * 12 + [100] * 12),
        engine=converter("gas", {"power": 0.5}, 100, min_load=1, start_cost=7, initial={"output": 100}),
        battery=storage(50, 1, soc_start=1, soc_end=0, cost=0.001),
    )
    # The first day buys 240 kWh. The second starts the engine once, for 1,200 kWh.
    wanted = {Account.PURCHASES: 10 * 2.4 + 3 * 120, Account.STARTS: 3 * 7}
    assert plan_of(plant, solver).costs == approx(wanted)
