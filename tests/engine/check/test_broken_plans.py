"""The check catches plans that break one rule.

Most are made by solving a hub without the rule, so they are right in every other way.
"""

from dataclasses import replace

import numpy as np
import pytest

from engine.check import breaches
from engine.devices.equations import Account
from engine.hub.review import inputs_of
from tests.hubs import connection, converter, hub, line, load, plan_of, source, storage

OFF = {"output": 0}
CURVE = {"power": [20, 100], "gas": [60, 200]}


def tightened(plant, name, **keys):
    return plant.changed(devices=plant.devices | {name: plant.devices[name].changed(**keys)})


def with_engine(buy, **keys):
    engine = converter("gas", **keys) if "curve" in keys else converter("gas", {"power": 0.5}, 100, **keys)
    return hub(len(buy), grid=connection(buy), gas_main=connection(0.05, "gas"), site=load(60), it=engine)


def with_battery(buy, **keys):
    return hub(len(buy), grid=connection(buy), site=load(60), it=storage(100, 50, **keys))


BUYER = hub(2, it=connection(1), site=load([10, 60]))
SELLER = hub(pv=source(60), it=connection(1, sell=1, export_limit=100))
BATTERY = with_battery([0, 1], soc_start=0)
PULSE = with_engine([0, 1, 0, 1], min_load=0.5, initial=OFF)
LOOP = hub(
    wind=source(60, "farm"),
    site=load(60),
    it=line("farm", "power", 40, reactance=1),
    other=line("farm", "power", 40, reactance=1),
)
TWO_MACHINES = hub(
    grid=connection(1),
    it=converter("power", {"heat": 4}, 60),
    cooling=converter("power", {"cold": 5}, 60),
    rooms=load(40, "heat"),
    servers=load(30, "cold"),
)

# The hub that is solved, the keys that its device "it" is then held to, and what the check must find.
RULES = {
    "import limit": (BUYER, {"import_limit": 59.99}, "limit at 01:00"),
    "transformer": (BUYER, {"capacity": 70, "power_factor": 0.8}, "limit at 01:00"),
    "islanding": (BUYER, {"available": 0}, "limit at 00:00"),
    "months": (BUYER, {"months": [2]}, "limit at 00:00"),
    "export limit": (SELLER, {"export_limit": 50}, "limit at 00:00"),
    "import quota": (BUYER, {"quotas": [{"hours": ["01:00-02:00"], "import_kwh": 59}]}, "quota at 00:00"),
    "export quota": (SELLER, {"quotas": [{"export_kwh": 59}]}, "quota at 00:00"),
    "offer": (hub(it=source(60), site=load(60)), {"available": 0.9}, "limit at 00:00"),
    "line limit": (LOOP, {"capacity": 29}, "limit at 00:00"),
    "store power": (BATTERY, {"power": 49}, ["limit at 00:00", "limit at 01:00"]),
    "charge rate": (BATTERY, {"charge_rate": 0.4}, "limit at 00:00"),
    "discharge rate": (BATTERY, {"discharge_rate": 0.4}, "limit at 01:00"),
    "highest level": (BATTERY, {"soc_max": 0.4}, "level at 00:00"),
    "lowest level": (BATTERY, {"soc_min": 0.1}, "level at 01:00"),
    "charge loss": (BATTERY, {"charge_efficiency": 0.99}, "level at 00:00"),
    "discharge loss": (BATTERY, {"discharge_efficiency": 0.99}, "level at 01:00"),
    "standing loss": (BATTERY, {"loss_per_hour": 0.01}, "level at 01:00"),
    "end level": (BATTERY, {"soc_end": 0.1}, "end level at 01:00"),
    "return to the start": (with_battery([1], soc_start=0.3, soc_end=0), {"soc_end": None}, "end level at 00:00"),
    "free cycle": (with_battery([1], soc_start=0.3, soc_end=0), {"soc_start": None, "soc_end": None}, "level at 00:00"),
    "daily cycles": (BATTERY, {"cycles_per_day": 0.4}, "daily cycles at 00:00"),
    "store pumps": (BATTERY, {"aux": {"power": 0.1}}, "flow at 00:00"),
    "capacity": (with_engine([1]), {"capacity": 59}, "limit at 00:00"),
    "efficiency": (with_engine([1]), {"outputs": {"power": 0.49}}, "flow at 00:00"),
    "curve": (
        with_engine([1], curve=CURVE),
        {"curve": {"power": [20, 60, 100], "gas": [60, 140, 200]}},
        "flow at 00:00",
    ),
    "minimum load": (PULSE, {"min_load": 0.7}, "minimum load at 01:00"),
    "must-run output": (PULSE, {"min_output": 10}, "must-run output at 00:00"),
    "run time": (PULSE, {"min_up_hours": 1.5}, "run or rest time at 02:00"),
    "rest time": (PULSE, {"min_down_hours": 2}, "run or rest time at 03:00"),
    "rest time before the plan": (
        with_engine([1], min_load=0.5, initial={"output": 0, "hours": 1}),
        {"min_down_hours": 2},
        "run or rest time at 00:00",
    ),
    "run time round the cycle": (with_engine([0, 1], min_load=0.5), {"min_up_hours": 2}, "run or rest time at 00:00"),
    "ramp up": (PULSE, {"ramp_up": 55}, "ramp at 01:00"),
    "ramp down": (PULSE, {"ramp_down": 55}, "ramp at 02:00"),
}


@pytest.mark.parametrize(("plant", "keys", "found"), RULES.values(), ids=RULES)
def test_a_broken_rule_is_caught(plant, keys, found):
    plan = plan_of(plant, "highs")
    assert breaches(inputs_of(plant), plan, plan.cost) == []
    wanted = [f"“it”: {text}" for text in ([found] if isinstance(found, str) else found)]
    assert breaches(inputs_of(tightened(plant, "it", **keys)), plan) == wanted


def test_two_modes_together():
    one_machine = tightened(TWO_MACHINES, "cooling", capacity=None, shares_capacity_with="it")
    assert breaches(inputs_of(one_machine), plan_of(TWO_MACHINES, "highs")) == ["“it”: two modes together at 00:00"]


def test_power_flow():
    found = breaches(inputs_of(tightened(LOOP, "it", reactance=2)), plan_of(LOOP, "highs"))
    assert found == ["“it”: power flow at 00:00", "“other”: power flow at 00:00"]


def test_shedding_a_load_that_must_be_served():
    plant = hub(it=load(5, shed_cost=0))
    found = breaches(inputs_of(tightened(plant, "it", shed_cost=None)), plan_of(plant, "highs"))
    assert found == ["“it”: load shed at 00:00"]


def test_spilling_where_it_is_not_allowed():
    parts = {"pv": source(5, curtail_cost=1)}
    found = breaches(inputs_of(hub(**parts)), plan_of(hub(spill={"power": 0}, **parts), "highs"))
    assert found == ["“power”: spill at 00:00"]


def edited(plan, **changes):
    """`changes` map a field of the plan to new values for the device "it"."""
    for field, values in changes.items():
        table = getattr(plan, field)
        new = {key: np.array(value, dtype=float) for key, value in values.items()}
        plan = replace(plan, **{field: table | {"it": table["it"] | new}})
    return plan


FREE = hub(it=connection(0, sell=0, export_limit=50), site=load(10))
EDITS = {
    "balance": (FREE, {"states": {"import": [11]}, "flows": {"power": [11]}}, "“power”: balance"),
    "either import or export": (FREE, {"states": {"import": [15], "export": [5]}}, "“it”: import and export together"),
    "either charge or discharge": (
        with_battery([1]),
        {"states": {"charge": [5], "discharge": [5]}},
        "“it”: charge and discharge together",
    ),
    "half on": (with_engine([1], min_load=0.5), {"states": {"on": [0.6]}}, "“it”: on or off"),
}


@pytest.mark.parametrize(("plant", "changes", "found"), EDITS.values(), ids=EDITS)
def test_an_edited_plan_is_caught(plant, changes, found):
    assert breaches(inputs_of(plant), edited(plan_of(plant, "highs"), **changes)) == [f"{found} at 00:00"]


def test_numbers_that_are_missing():
    plan, inputs = plan_of(FREE, "highs"), inputs_of(FREE)
    assert breaches(inputs, replace(plan, prices={"power": np.array([np.nan])})) == ["“power”: price at 00:00"]
    assert "“it”: limit at 00:00" in breaches(inputs, edited(plan, states={"import": [np.nan]}))
    assert breaches(inputs, replace(plan, states={})) == ["the plan is not complete"]


@pytest.fixture(scope="module")
def every_cost():
    plant = hub(
        2,
        carbon_price=0.1,
        spill={"heat": 0.01},
        grid=connection(1, sell=0.1, export_limit=5, import_limit=10, demand_charge=1, co2=0.5, nox=1),
        gas_main=connection(0.05, "gas"),
        chp=converter("gas", {"power": 0.4, "heat": 0.4}, 20, start_cost=1, cost=0.01, initial=OFF),
        pv=source([100, 0], subsidy=0.1, curtail_cost=0.1),
        battery=storage(10, 10, cost=0.01),
        site=load([10, 60], price=1, shed_cost=5),
    ).changed(nox_price=10)
    return inputs_of(plant), plan_of(plant, "highs")


@pytest.mark.parametrize("left_out", [False, True], ids=["misstated", "left out"])
@pytest.mark.parametrize("account", Account)
def test_each_kind_of_cost(account, left_out, every_cost):
    inputs, plan = every_cost
    entry = next(entry for entry in plan.ledger if entry.account == account)
    rest = tuple(other for other in plan.ledger if other is not entry)
    ledger = rest if left_out else (*rest, replace(entry, amount=entry.amount + 0.01))
    assert breaches(inputs, replace(plan, ledger=ledger)) == [f"“{entry.owner}”: {account.label}"]


def test_the_cost_that_the_solver_claims(every_cost):
    inputs, plan = every_cost
    assert breaches(inputs, plan, plan.cost) == []
    assert breaches(inputs, plan, plan.cost - 0.01) == ["the total cost"]
