"""The two solvers against each other, and against trying every plan."""

import itertools
import math
import random

import pytest
from pytest import approx

from engine.check import breaches
from engine.hub.review import inputs_of
from engine.solve import cbc
from tests.engine.solve.duality import bound_proved_by
from tests.hubs import SOLVERS, connection, converter, hub, load, solve
from tests.random_hubs import random_hub


@pytest.mark.parametrize("seed", range(40))
def test_the_solvers_agree_and_the_check_passes(seed):
    plant = random_hub(seed, steps=None if seed % 4 == 0 else 4, scale=1000 if seed % 5 == 3 else 1)
    first, second = (solve(plant, solver, gap=1e-7) for solver in SOLVERS)
    assert first.status == second.status
    if first.status == "infeasible":
        lacking = [sum(abs(shortfall.kw) for shortfall in result.shortfalls) for result in (first, second)]
        assert lacking[0] == approx(lacking[1], rel=1e-4)
        assert first.message and second.message
    else:
        assert first.status == "optimal"
        assert first.plan.cost == approx(second.plan.cost, rel=1e-6)
        assert breaches(inputs_of(plant), first.plan) == breaches(inputs_of(plant), second.plan) == []


@pytest.mark.parametrize("seed", range(40, 50))
def test_cbc_duals_prove_its_cost(seed, monkeypatch):
    real, pairs = cbc.solve, []

    def proving(task):
        answer = real(task)
        if answer.solved and not task.integer:
            pairs.append((answer.objective, bound_proved_by(answer.duals, task.matrix)))
        return answer

    monkeypatch.setattr(cbc, "solve", proving)
    result = solve(random_hub(seed, steps=4))
    assert pairs or not (result.plan or result.shortfalls)
    assert [cost for cost, _ in pairs] == approx([bound for _, bound in pairs], abs=1e-3)


def tiny_engine(seed):
    """All its limits are whole kW, so some best plan is too."""
    dice = random.Random(seed)
    keys = {
        "min_load": dice.choice([0, 0.25, 0.5, 0.75]),
        "start_cost": dice.choice([0.1, 1]),
        "min_up_hours": dice.choice([0, 1.5, 3, 6]),
        "min_down_hours": dice.choice([0, 2, 3, 6]),
        "ramp_up": dice.choice([1, 2, 9]),
        "ramp_down": dice.choice([1, 2, 9]),
        "available": [dice.choice([1, 1, 1, 1, 0.5, 0]) for _ in range(4)],
        "initial": dice.choice([None, {"output": dice.choice([0, 3]), "hours": dice.choice([1, 2, 9])}]),
    }
    return keys, [round(dice.uniform(0, 1.4), 2) for _ in range(4)]


def cost_of(plan, keys, prices):
    """`plan` holds (on, kW) for each step of a 4 kW engine whose power costs 0.5. Infinite if it breaks a rule."""
    least, initial = keys["min_load"] * 4, keys["initial"]
    past = [(initial["output"] > 0, initial["output"])] * initial["hours"] if initial else list(plan) * 2
    steps, cost = [*past, *plan], 0
    for now, (on, kw) in enumerate(plan):
        history = steps[: len(past) + now]
        was_on, before = history[-1]
        spell = len(list(itertools.takewhile(lambda step, state=was_on: step[0] == state, reversed(history))))
        jump = least if on != was_on else 0
        if (
            not on * least <= kw <= 4 * keys["available"][now]
            or not -max(keys["ramp_down"], jump) <= kw - before <= max(keys["ramp_up"], jump)
            or (on != was_on and spell < keys["min_up_hours" if was_on else "min_down_hours"])
        ):
            return math.inf
        cost += 0.5 * kw + prices[now] * (4 - kw) + keys["start_cost"] * (on and not was_on)
    return cost


@pytest.mark.parametrize("seed", range(30))
def test_tiny_hubs_match_trying_every_plan(seed):
    keys, prices = tiny_engine(seed)
    choices = [(False, 0), *((True, kw) for kw in range(5))]
    least = min(cost_of(plan, keys, prices) for plan in itertools.product(choices, repeat=4))
    engine = converter("gas", {"power": 0.5}, 4, **keys)
    plant = hub(4, grid=connection(prices), gas_main=connection(0.25, "gas"), site=load(4), engine=engine)
    for solver in SOLVERS:
        result = solve(plant, solver)
        assert result.status in ("optimal", "infeasible")
        assert (result.plan.cost if result.plan else math.inf) == approx(least)
