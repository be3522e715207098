"""The short branch and bound against HiGHS's own, and how one search hands over to the next."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from engine.hub.review import inputs_of
from engine.solve import branching, highs
from engine.solve.branching import ShortSearch
from engine.solve.model import HubModel
from engine.solve.program import Program
from engine.solve.solver import Answer, Task, relative_gap
from tests.random_hubs import random_hub


def short(matrix, gap=0):
    return ShortSearch(highs.loaded(matrix.relaxed()), matrix, gap).run()


def full(matrix):
    solver = highs.loaded(matrix)
    solver.setOptionValue("mip_rel_gap", 0)
    solver.run()
    return highs.answer_of(solver, integer=True)


def solved(matrix, seconds=None):
    return highs.solve(Task(matrix, None, 0, seconds, lambda gap: None))


@cache
def knapsack():
    """Its items are worth nearly their weight, so the relaxation says little. With its least cost."""
    dice, program = np.random.default_rng(1), Program()
    weights, taken = dice.uniform(10, 99, 14), program.whole_numbers(14, 2)
    program.rows([sum(taken * weights)], None, 500)
    program.minimise(sum(taken * -(weights + dice.uniform(0, 9, 14))))
    return program.matrix(), full(program.matrix()).objective


@pytest.mark.parametrize("seed", range(60, 80))
def test_it_agrees_with_the_full_search(seed, monkeypatch):
    monkeypatch.setattr(branching, "MOST_BRANCHES", 5000)
    inputs = inputs_of(random_hub(seed, steps=4))
    model = HubModel(inputs)
    for either in model.eithers:
        either.enforce(model.program, np.full(4, True))
    matrix = model.program.matrix()
    ours, theirs = short(matrix), full(matrix)
    assert ours.status == ("optimal" if theirs.solved else "stopped")
    assert ours.objective == approx(theirs.objective)


@pytest.mark.parametrize("gap", [0, 1e-3, 0.5])
def test_its_bound_is_true_wherever_it_is_cut_short(gap, monkeypatch):
    (matrix, least), statuses = knapsack(), set()
    for branches in (1, 5, 20, 40, 5000):
        monkeypatch.setattr(branching, "MOST_BRANCHES", branches)
        answer = short(matrix, gap)
        statuses.add(answer.status)
        assert answer.bound - 1e-6 <= least <= answer.objective + 1e-6
        if answer.solved:
            assert answer.values == approx(answer.values.round())
            assert (answer.status == "optimal") == (relative_gap(answer.objective, answer.bound) <= gap)
    assert {"stopped", "optimal"} <= statuses


def test_each_search_hands_over_to_the_next(monkeypatch):
    matrix, least = knapsack()
    monkeypatch.setattr(branching, "MOST_BRANCHES", 40)
    monkeypatch.setitem(highs._WITHOUT_AIDS, "mip_max_nodes", 0)
    assert short(matrix).status == "feasible"
    assert (solved(matrix).status, solved(matrix).objective) == ("optimal", approx(least))


def test_an_early_plan_and_its_bound_outlast_searches_that_run_out_of_time(monkeypatch):
    matrix, _ = knapsack()
    monkeypatch.setattr(branching, "MOST_BRANCHES", 40)
    monkeypatch.setattr(highs, "answer_of", lambda *_: Answer("stopped"))
    early, late = highs._short_search(Task(matrix, None, 0, None, None), np.inf), solved(matrix, 60)
    assert (late.status, late.objective, late.bound) == ("feasible", early.objective, early.bound)
