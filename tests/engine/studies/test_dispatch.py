"""The study as its callers see it: progress, time limits and results as plain data."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from pytest import approx

from engine.solve import highs, search
from engine.solve.solver import Answer
from engine.studies import dispatch as study
from engine.studies import fallback
from engine.studies.options import BUILDING, CHECKING, DIAGNOSING, PRICING, SOLVING, Options
from engine.studies.result import Result
from resources.translations import set_language
from tests.hubs import SOLVERS, connection, converter, hub, load, solve, storage

ENGINE = converter("gas", {"power": 0.5}, 100, start_cost=1, initial={"output": 0})
PLANT = hub(grid=connection(1), gas_main=connection(0.05, "gas"), engine=ENGINE, site=load(50))
SHORT = hub(grid=connection(1, import_limit=20), site=load(50))


@pytest.fixture
def clock(monkeypatch):
    """Time stands still until a test moves `now`."""
    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now)
    for module in (search, study, fallback):
        monkeypatch.setattr(module, "time", clock)
    return clock


@pytest.mark.parametrize(
    ("plant", "wanted"), [(PLANT, [BUILDING, SOLVING, PRICING, CHECKING]), (SHORT, [BUILDING, SOLVING, DIAGNOSING])]
)
def test_phases_are_told_in_order(plant, wanted):
    phases = []
    study.dispatch(plant, Options(), lambda progress: phases.append(progress.phase))
    assert list(dict.fromkeys(phases)) == wanted


@pytest.mark.parametrize("solver", SOLVERS)
def test_with_no_time_there_is_no_plan(solver):
    result = solve(PLANT, solver, time_limit=0)
    assert (result.status, result.plan) == ("stopped", None)
    assert result.message == "The time limit ran out before any plan was found."


def test_writing_the_model_counts_against_the_limit(clock, monkeypatch):
    limits, real = [], highs.solve
    monkeypatch.setattr(highs, "solve", lambda task: (limits.append(task.seconds), real(task))[1])

    def listen(progress):
        clock.now += 30 * (progress.phase == SOLVING)  # told just before the model is written

    study.dispatch(PLANT, Options("highs", time_limit=100), listen)
    assert limits[0] == 70


def test_a_plan_from_before_the_limit_is_kept_with_its_gap(clock, monkeypatch):
    """Burning power in the store would earn 1.5, but the store may not charge and discharge together."""
    real = highs.solve

    def out_of_time_for_switches(task):
        clock.now += 200 * task.integer
        return Answer("stopped") if task.integer else real(task)

    monkeypatch.setattr(highs, "solve", out_of_time_for_switches)
    plant = hub(grid=connection(-0.3), site=load(10), battery=storage(100, 10, charge_efficiency=0.5))
    result = solve(plant, "highs", time_limit=100)
    assert (result.status, result.plan.cost, result.gap) == ("feasible", approx(-3), approx(0.5))


def test_a_shortfall_that_is_not_proven_the_least_says_so(clock, monkeypatch):
    real = highs.solve

    def late(task):
        answer = real(task)
        clock.now += 200 * answer.solved
        return replace(answer, status="feasible", bound=0) if answer.solved else answer

    monkeypatch.setattr(highs, "solve", late)
    assert solve(SHORT, "highs", time_limit=100).message.endswith("so less than this may be enough.")


@pytest.mark.parametrize("plant", [PLANT, SHORT])
def test_a_result_survives_as_plain_data(plant):
    result = solve(plant)
    assert repr(Result.from_data(result.to_data())) == repr(result)


def test_the_cause_is_told_in_chinese():
    set_language("zh")
    try:
        message = solve(SHORT).message
    finally:
        set_language("en")
    assert "缺少 30 kW" in message
