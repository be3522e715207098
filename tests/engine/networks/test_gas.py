from dataclasses import replace

import numpy as np
import pytest

from engine.check import breaches
from engine.errors import HubError
from engine.hub.model import Bus
from engine.hub.review import inputs_of
from engine.studies.dispatch import dispatch
from engine.studies.options import SOLVING, Options
from engine.studies.rolling import rolling
from engine.studies.sizing import size
from tests.engine.networks.plants import gas_hub, gas_pipe, ring
from tests.hubs import SOLVERS, connection, load, plan_of, solve

AROUND = 0.5**0.5  # what two pipes in a row carry, for each kW in one beside them


def test_gas_divides_in_a_ring_as_the_pressures_demand_in_a_single_solve():
    events = []
    plan = dispatch(ring([300, 0]), Options("highs"), events.append).plan
    direct = 300 / (1 + AROUND)
    assert plan.states["direct"]["flow"] == pytest.approx([direct, 0])
    assert plan.states["second"]["flow"] == pytest.approx([direct - 300, 0])
    assert plan.states["direct"]["pressure_to"] == pytest.approx([(50**2 - (direct / 10) ** 2) ** 0.5, 50])
    assert [event.phase for event in events if event.gap is None].count(SOLVING) == 1


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_pressures_limit_a_ring(solver):
    plan = plan_of(ring([900, 100]), solver)
    assert plan.flows["main"]["a"] == pytest.approx([400 * (1 + AROUND), 100], abs=4)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_full_pipe_holds_back_the_way_around_it(solver):
    plan = plan_of(ring([900], {"capacity": 200}), solver)
    assert plan.flows["main"]["a"] == pytest.approx([200 * (1 + AROUND)], abs=6)


def test_a_pipe_turns_round_and_when_shut_does_not_tie_its_ends():
    ends = {"left": connection([0.2, 0.9, 0.2], "a"), "right": connection([0.9, 0.2, 0.9], "b")}
    pipe = gas_pipe("a", "b", available=[1, 0.5, 0])
    hub = gas_hub(3, **ends, here=load(500, "a"), there=load(500, "b"), pipe=pipe)
    assert plan_of(hub).states["pipe"]["flow"] == pytest.approx([400, -300, 0])
    assert plan_of(ring([900], {"available": 0})).flows["main"]["a"] == pytest.approx([400 * AROUND], abs=3)


def test_pressures_that_lie_apart_force_gas_through():
    devices = {"main": connection(0.9, "a"), "well": connection(0.1, "b"), "burner": load(500, "b")}
    apart = {"a": (50, 60), "b": (30, 40)}
    plan = plan_of(gas_hub(1, apart, **devices, pipe=gas_pipe("a", "b")))
    assert plan.states["pipe"]["flow"] == pytest.approx([300], abs=3)
    narrow = solve(gas_hub(1, apart, **devices, pipe=gas_pipe("a", "b", 100)))
    assert "“pipe” cannot keep the pressures of its buses" in narrow.message


def test_a_shortfall_names_the_pressure():
    result = solve(ring([900], truck=None))
    assert result.shortfalls[0].kw == pytest.approx(900 - 400 * (1 + AROUND), abs=4)
    assert "the pressure may not fall below 30 bar at “c”, nor rise above 50 bar at “a”" in result.message


def test_a_bus_without_pressures_is_named():
    hub = ring([100])
    with pytest.raises(HubError, match="Give the lowest and the highest pressure") as caught:
        inputs_of(hub.changed(buses=hub.buses | {"b": Bus(carrier="gas")}))
    assert [problem.place for problem in caught.value.problems] == [("buses", "b", "pressure")]


@pytest.mark.parametrize(("capex", "built"), [(1, 400), (1e6, 0)])
def test_a_pipe_is_sized_and_one_that_is_not_built_lets_the_others_flow(capex, built):
    hub = ring([900] * 2, {"capacity": 0, "size": {"max": 1000}, "capex": capex})
    result = size(hub.changed(finance={"years": 10, "discount_rate": 0}), Options("highs"))
    assert result.chosen.sizes["direct"] == pytest.approx(built, abs=4)
    assert result.plan.flows["main"]["a"] == pytest.approx([built + 400 * AROUND] * 2, abs=6)


def test_a_rolling_plan_has_pressures_throughout():
    plan = rolling(ring([900, 0]), Options("highs"), hours=1).plan
    assert plan.states["direct"]["pressure_to"] == pytest.approx([30, 50], abs=0.2)


def test_the_check_catches_broken_gas_plans():
    hub = ring([300])
    inputs, plan = inputs_of(hub), plan_of(hub, "highs")

    def found(shifts, flows=None):
        states = {name: dict(state) for name, state in plan.states.items()}
        for (name, key), shift in shifts.items():
            states[name][key] = states[name][key] + shift
        return " ".join(breaches(inputs, replace(plan, states=states, flows=flows or plan.flows)))

    assert found({}) == ""
    assert "“first”: pressure" in found({("first", "pressure_to"): -0.01})
    assert "“direct”: pressure" in found({("direct", "pressure_from"): 0.01, ("first", "pressure_from"): 0.01})
    assert "“direct”: gas flow" in found({("direct", "pressure_to"): -1, ("second", "pressure_from"): -1})
    circling = {"direct": 7, "first": -7, "second": 7}  # it leaves every bus in balance
    flows = plan.flows | {
        name: {bus: kw + np.where(bus == hub.devices[name].to_bus, more, -more) for bus, kw in plan.flows[name].items()}
        for name, more in circling.items()
    }
    faults = found({(name, "flow"): more for name, more in circling.items()}, flows)
    assert faults.count("gas flow") == 3
    assert "balance" not in faults
