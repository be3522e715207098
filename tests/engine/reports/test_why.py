"""Why devices run or rest, on hubs worked on paper."""

from dataclasses import replace

import numpy as np
import pytest

from engine.hub.review import inputs_of
from engine.reports.view import PlanView
from engine.reports.why import explain
from tests.hubs import connection, converter, hub, line, load, plan_of, source, storage

GAS = connection(0.2, "gas")
OFF, ON = {"output": 0}, {"output": 50}


def why(plant, name, step=0):
    return explain(PlanView(inputs_of(plant), plan_of(plant, "highs")), name, step)


def sums(found):
    return {line.label: float(line.amount.split()[0]) for line in found.lines}


def engine(prices, demand=200, **keys):
    """A 100 kW unit whose kWh costs 0.5."""
    unit = converter("gas", {"power": 0.4}, 100, **keys)
    return hub(len(prices), grid=connection(prices), gas=GAS, unit=unit, site=load(demand))


def test_a_chp_is_judged_by_both_its_outputs():
    chp = converter("gas", {"power": 0.4, "heat": 0.5}, 100, cost=0.01)
    boiler = converter("gas", {"heat": 0.8}, 500)
    found = why(hub(grid=connection(0.3), gas=GAS, chp=chp, boiler=boiler, a=load(200), b=load(300, "heat")), "chp")
    assert sums(found) == {
        "Gas: 2.5 kWh × 0.2": 0.5,
        "Running cost": 0.01,
        "What it costs": 0.51,
        "Electricity: 1 kWh × 0.3": 0.3,
        "Heat: 1.25 kWh × 0.25": 0.3125,
        "What it is worth": 0.6125,
    }
    assert found.action == "It gives 100 kW (Electricity)."
    assert found.reasons == ["It gains 0.1025 CNY/kWh.", "It is at its limit of 100 kW."]


OUTAGE = [{"start": "2026-01-15T00:00", "end": "2026-01-15T01:00"}]
ORDER = [OUTAGE[0] | {"output": 30}]
UNITS = [
    (engine([0.4]), 0, "price", "Running would lose 0.1000 CNY/kWh."),
    (engine([1], 60), 0, "price", "Its cost equals its worth"),
    (engine([1], available=0.5), 0, "capacity", "limit of 50 kW, being 50 % available"),
    (engine([1], outages=OUTAGE), 0, "outage", "from 2026-01-15 00:00 to 2026-01-15 01:00"),
    (engine([1], months=[7]), 0, "outage", "not one of its months"),
    (engine([0.4], must_run=ORDER), 0, "must-run", "30 kW or more"),
    (engine([1], ramp_up=20, initial=ON), 0, "ramp", "comes from 50 kW, and can ramp only 20 kW/h"),
    (engine([0.45, 1], ramp_up=60, initial=OFF), 0, "ramp", "reach 100 kW next"),
    (engine([1], 30, min_load=0.5), 0, "minimum load", "is 50 kW, and only 30 kW is used"),
    (engine([1], min_load=0.5, available=0.4), 0, "minimum load", "Only 40 kW is available"),
    (engine([2, 0.4, 0.3], min_load=0.5, min_up_hours=2, initial=OFF), 1, "run time", "must run for 2 h"),
    (engine([0.4], min_load=0.5, min_up_hours=3, initial=ON | {"hours": 1}), 0, "run time", "must run for 3 h"),
    (engine([0.6, 0, 0], min_load=0.5, min_up_hours=3, initial=OFF), 0, "run time", "gain for only 1 h"),
    (engine([1], min_down_hours=3, initial=OFF | {"hours": 1}), 0, "rest time", "must rest for 3 h"),
    (engine([1, 0.4, 1], min_load=0.5, min_down_hours=2, initial=ON), 1, "rest time", "pays again from 02:00"),
    (engine([0.6, 0.6, 0], start_cost=25, initial=OFF), 0, "start cost", "2 h would gain at most 20.00 CNY"),
    (engine([1, 0.4, 1], min_load=0.5, start_cost=25, initial=ON), 1, "start cost", "02:00 loses 5.00 CNY"),
]


@pytest.mark.parametrize(("plant", "step", "cause", "words"), UNITS, ids=[words for *_, words in UNITS])
def test_what_binds_a_unit(plant, step, cause, words):
    found = why(plant, "unit", step)
    assert found.cause == cause
    assert words in " ".join(found.reasons)


def test_a_rule_that_does_not_bind_is_not_blamed():
    """The grid cannot cover the load, so the unit runs at a loss, with or without its run time and start cost."""
    unit = converter("gas", {"power": 0.4}, 100, min_load=0.5, min_up_hours=2, start_cost=9, initial=OFF)
    plant = hub(4, grid=connection(0.3, import_limit=190), gas=GAS, unit=unit, site=load(200))
    for step in range(4):
        found = why(plant, "unit", step)
        assert found.cause == "minimum load"
        assert "do not show what stopping it would cost" in found.reasons[-1]


def test_it_says_so_where_the_prices_show_no_cause():
    """Its first 10 kW would replace power at 1, but the other 40 kW power at 0.1."""
    unit = converter("gas", {"power": 0.4}, 100, min_load=0.5)
    plant = hub(cheap=connection(0.1, import_limit=190), dear=connection(1), gas=GAS, unit=unit, site=load(200))
    found = why(plant, "unit")
    assert (found.action, found.cause) == ("It rests.", "unknown")


def test_a_curve_is_judged_by_its_segment():
    unit = converter("gas", curve={"power": [20, 60, 100], "gas": [50, 130, 290]})
    found = why(hub(grid=connection(0.6), gas=GAS, unit=unit, site=load(200)), "unit")
    assert (found.action, sums(found)["What it costs"]) == ("It gives 60 kW (Electricity).", 0.4)
    assert "Above this point of its part-load curve" in found.reasons[-1]


def test_a_machine_in_its_other_mode():
    heating, cooling = (
        converter("power", {"heat": 3}, 100),
        converter("power", {"cold": 3}, shares_capacity_with="heating"),
    )
    supplies = {"grid": connection(0.3), "steam": connection(1, "heat"), "ice": connection(0.2, "cold")}
    found = why(hub(**supplies, heating=heating, cooling=cooling, a=load(50, "heat"), b=load(50, "cold")), "cooling")
    assert (found.cause, found.reasons[-1]) == ("other mode", "The same machine is running as “Heating”.")


def battery(prices, capacity, power, demand=200, **keys):
    store = storage(capacity, power, **{"soc_start": 0, "discharge_efficiency": 0.8} | keys)
    return hub(len(prices), grid=connection(prices), site=load(demand), store=store)


def test_a_store_is_worth_what_its_last_kwh_earns():
    """100 kWh go in at 0.1, and all come out in the last hour, where each earns 0.8 × 1."""
    plant = battery([0.1, 0.9, 1], 500, 100)
    charging, resting, discharging = (why(plant, "store", step) for step in range(3))
    assert (charging.action, charging.cause) == ("It charges at 100 kW, to 100 kWh (20 %).", "capacity")
    assert "It next discharges at 02:00, when the marginal price is 1.0000 CNY/kWh." in charging.reasons
    assert sums(resting) == {
        "Marginal price: Electricity": 0.9,
        "Cost of storing a kWh now": 0.9,
        "Earned by drawing a kWh now": 0.72,
        "Worth of a stored kWh": 0.8,
    }
    assert resting.reasons[0] == "Neither charging nor discharging would gain anything."
    assert (discharging.action, discharging.cause) == ("It discharges at 80 kW, to 0 kWh (0 %).", "empty")


def test_a_standing_loss_lowers_the_worth_of_earlier_energy():
    assert sums(why(battery([0.1, 1], 500, 100, loss_per_hour=0.5), "store"))["Worth of a stored kWh"] == 0.4


def test_a_full_store_and_one_that_has_done_its_cycles():
    found = why(battery([0.1, 0.2, 1], 50, 100), "store", 1)
    assert (found.cause, found.reasons[0]) == ("full", "Discharging would gain nothing.")
    found = why(battery([0.1, 1], 500, 100, cycles_per_day=0.1, soc_start=0.5), "store", 1)
    assert (found.cause, sums(found)["Worth of a stored kWh"]) == ("cycles", 0.1)


def test_a_connection_sets_the_price_with_its_carbon():
    found = why(hub(carbon_price=0.2, grid=connection(0.5, co2=0.5), site=load(10)), "grid")
    assert sums(found) == {"Buy price": 0.5, "Carbon": 0.1, "Marginal price: Electricity": 0.6}
    assert "sets the marginal price" in found.reasons[0]


@pytest.mark.parametrize(
    ("keys", "cause", "words"),
    [
        ({"import_limit": 80}, "capacity", "limit of 80 kW"),
        ({"quotas": [{"import_kwh": 70}]}, "quota", "quota of 70 kWh"),
        ({"demand_charge": 30, "peak_so_far": 60}, "demand peak", "peak of 60 kW. The demand charge is 30.00 CNY"),
    ],
)
def test_what_binds_a_connection(keys, cause, words):
    found = why(hub(grid=connection(0.1, **keys), other=connection(1), site=load(100)), "grid")
    assert found.cause == cause
    assert words in found.reasons[-1]


def test_wind_is_curtailed_where_no_more_can_be_sold():
    plant = hub(grid=connection(1, sell=0.3, export_limit=20), wind=source(100), site=load(50))
    assert why(plant, "wind").action == "It gives 70 kW, and 30 kW is curtailed."
    assert (why(plant, "grid").action, why(plant, "grid").cause) == ("It sells 20 kW.", "capacity")


def test_load_is_shed_behind_a_full_line():
    plant = hub(grid=connection(1), tie=line("far", "power", 30), site=load(50, "far", shed_cost=9))
    assert why(plant, "site").action == "It gets 30 kW, and 20 kW is not served."
    found = why(plant, "tie")
    assert (found.action, found.cause) == ("It carries 30 kW from “power” to “far”.", "capacity")
    assert list(sums(found).values()) == [1, 9]


def test_gas_that_is_not_bought_is_shown_at_its_price_whatever_the_solver_gave():
    plant = engine([0.4])
    plan = plan_of(plant, "highs")
    view = PlanView(inputs_of(plant), replace(plan, prices=plan.prices | {"gas": np.zeros(1)}))
    assert view.marginal_prices("gas")[0].values == [0.2]
    assert sums(explain(view, "unit", 0))["What it costs"] == 0.5


def test_the_price_of_an_idle_bus_is_called_loose():
    plant = hub(gas=GAS, boiler=converter("gas", {"heat": 0.8}, 100), rooms=load(0, "heat"))
    assert why(plant, "boiler").reasons[-1].endswith("other marginal prices would fit too: Heat.")
