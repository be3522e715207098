from dataclasses import replace

import pytest

from engine.check import breaches
from engine.errors import HubError
from engine.hub.review import inputs_of
from tests.engine.networks.plants import heat_pipe, junction, street
from tests.hubs import SOLVERS, connection, load, plan_of, solve


@pytest.mark.parametrize("solver", SOLVERS)
def test_water_cools_along_a_pipe_as_worked_out_on_paper(solver):
    state = plan_of(street([2000], supply_min=88.486, supply_max=90.0005), solver).states["pipe"]
    assert state["supply_in"] == pytest.approx([90], abs=1e-3)
    assert state["supply_out"] == pytest.approx([88.486], abs=1e-3)
    assert state["return_in"] == pytest.approx([88.486 - 2000 / 41.86], abs=1e-3)
    lost = 41.86 * (90 - 88.486) * (1 + (state["return_in"][0] - 10) / 80)
    assert state["sent"] == pytest.approx([2000 + lost], abs=0.1)


def test_the_water_is_kept_as_cool_as_the_limits_allow():
    state = plan_of(street([200, 2000]), "highs").states["pipe"]
    assert (state["supply_out"][0], state["return_out"][1]) == pytest.approx((65, 40))


def test_streams_mix_by_mass_and_a_bare_joint_takes_no_heat():
    plan = plan_of(junction())
    east, west, main = (plan.states[name] for name in ("from_east", "from_west", "main"))
    assert east["supply_in"] == pytest.approx([95])
    assert main["supply_in"] == pytest.approx(0.4 * east["supply_out"] + 0.6 * west["supply_out"])
    assert east["return_in"] == pytest.approx(main["return_out"])
    school = main["supply_out"] - 400 / (4.186 * 3)
    assert main["return_in"] == pytest.approx(0.3 * school + 0.7 * plan.states["last"]["return_out"])


def test_a_pipe_that_is_shut_carries_and_loses_nothing():
    hub = junction(last=heat_pipe("school", "town", 7, available=0), stove=connection(2, "town"))
    plan = plan_of(hub, "highs")
    assert (plan.states["last"]["sent"], plan.flows["stove"]["town"]) == (pytest.approx([0]), pytest.approx([1100]))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"main": heat_pipe("joint", "school", 9)}, "“joint”, heat pipes bring 10 kg/s and take away 9 kg/s. Nothing"),
        ({"main": heat_pipe("joint", "school", 12)}, "Nothing there heats the rest"),
        ({"last": heat_pipe("school", "town", 10)}, "No water is left for its load"),
        ({"last": heat_pipe("school", "town", 7, supply_min=99)}, "highest temperature is below the lowest"),
    ],
)
def test_mass_flows_and_limits_that_cannot_hold_are_refused(changes, message):
    with pytest.raises(HubError, match=message):
        inputs_of(junction(**changes))


@pytest.mark.parametrize(
    ("hub", "message"),
    [
        (street([3000]), "“pipe” carries all that its mass flow and temperatures allow"),
        (street([100], return_max=50), "“pipe” cannot carry less"),
        (street(length=200_000), "“pipe” cannot keep its"),
        (junction(pupils=load(900, "school")), "mass flow"),
    ],
)
def test_no_plan_says_why(hub, message):
    assert message in solve(hub, "highs").message


def test_the_check_catches_broken_heat_plans():
    hub = junction()
    inputs, plan = inputs_of(hub), plan_of(hub, "highs")

    def found(name, **shifts):
        state = {key: values + shifts.get(key, 0) for key, values in plan.states[name].items()}
        return " ".join(breaches(inputs, replace(plan, states=plan.states | {name: state})))

    assert found("main") == ""
    assert "“main”: heat loss" in found("main", supply_out=0.1)
    assert "“main”: heat carried" in found("main", sent=1)
    assert "“from_east”: temperature" in found("from_east", supply_in=1)
    assert "“joint”: mixing" in found("main", supply_in=0.1)
    assert "“joint”: mixing" in found("from_west", return_in=0.1)
    assert "“school”: mixing" in found("main", return_in=-20)
