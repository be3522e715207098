"""Find the best plan of a model, adding either/or switches only where they are needed."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path

import numpy as np

from engine.arrays import Floats, Mask
from engine.plan import Plan
from engine.solve.flows import Flow
from engine.solve.model import HubModel
from engine.solve.program import Products, total, values_of
from engine.solve.solver import Answer, Solver, SolverError, Task, relative_gap
from engine.studies.options import PRICING, SOLVING, Listener, Progress
from engine.studies.result import Status
from resources.translations import tr

HEADROOMS = (1, 100, 10_000)
# A plan that was found in time is still priced after the limit, for at most this long.
PRICING_SECONDS = 60.0


def solver_named(name: str) -> Solver:
    try:
        solver: Solver = import_module(f"engine.solve.{name}").solve
    except ImportError as error:
        raise SolverError(tr("it could not be started ({reason})", reason=error)) from error
    return solver


@dataclass(frozen=True)
class Budget:
    """The solver, and how hard it may try."""

    solver: Solver
    folder: Path
    gap: float
    deadline: float  # on the monotonic clock
    listen: Listener

    def is_spent(self) -> bool:
        return time.monotonic() >= self.deadline

    def within(self, seconds: float) -> "Budget":
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def halved(self) -> "Budget":
        return self.within((self.deadline - time.monotonic()) / 2)

    def in_phase(self, phase: str) -> "Budget":
        """Its solves are told of as part of a larger step."""
        listen = self.listen
        return replace(
            self, listen=lambda event: listen(replace(event, phase=phase) if isinstance(event, Progress) else event)
        )

    def solve(self, model: HubModel, phase: str, *, integer: bool, overtime: float = 0) -> Answer:
        if self.is_spent() and not overtime:
            return Answer("stopped")
        self.listen(Progress(phase))
        matrix = model.program.matrix() if integer else model.program.matrix().relaxed()
        seconds = max(self.deadline - time.monotonic(), overtime)  # compiling a large model takes some of them
        if seconds <= 0:
            return Answer("stopped")
        limit = None if math.isinf(seconds) else seconds
        task = Task(matrix, self.folder, self.gap, limit, lambda gap: self.listen(Progress(phase, gap)))
        return model.program.solve(self.solver, task)


@dataclass(frozen=True)
class Candidate:
    objective: float
    plan: Plan
    lacking: dict[str, Floats]  # [bus]: kW short, or if negative in surplus; only where the model has gaps
    runaways: dict[Flow, Floats]  # the flows that grew to the model's ceiling
    sizes: dict[str, float]  # only where the model chooses any


@dataclass(frozen=True)
class Outcome:
    status: Status
    best: Candidate | None = None
    gap: float | None = None


def search(build: Callable[[float], HubModel], budget: Budget) -> Outcome:
    """`build` makes the model for a headroom. Runaways that remain in the outcome gain without limit."""
    outcome = _search_model(build(HEADROOMS[0]), budget)
    for headroom in HEADROOMS[1:]:
        if outcome.best is None or not outcome.best.runaways:
            break
        roomier = _search_model(build(headroom), budget)
        if roomier.status == "stopped":
            return roomier
        if roomier.best is None:
            break
        if relative_gap(outcome.best.objective, roomier.best.objective) <= budget.gap:
            return replace(outcome, best=replace(outcome.best, runaways={}))  # it went there at no gain
        outcome = roomier
    return outcome


def _search_model(model: HubModel, budget: Budget) -> Outcome:
    best: Candidate | None = None
    bound, rounds = -math.inf, 0
    while True:
        answer = budget.solve(model, SOLVING, integer=bool(model.program.switches))
        if not answer.solved:
            break
        bound = max(bound, answer.bound)
        broken = [either.broken() for either in model.eithers]
        candidate = settle(model, budget, answer)
        if candidate and (best is None or candidate.objective < best.objective):
            best = candidate
        if answer.status != "optimal" or (best and _is_proven(best, answer, bound, budget.gap)):
            break
        mendable = all(rule.mendable or not steps.any() for rule, steps in zip(model.eithers, broken, strict=True))
        if best is None and mendable and math.isfinite(budget.deadline):
            # With every rule in force, whatever the solver holds when time runs out is a plan.
            broken = [np.full(model.steps, True) for _ in broken]
        added = [
            either.enforce(model.program, _widened(model, steps, rounds))
            for either, steps in zip(model.eithers, broken, strict=True)
        ]
        rounds += 1
        if not any(added):
            if best is None:
                raise SolverError(tr("its plan does not hold once its on/off decisions are made whole"))
            break
    if best is None:
        return Outcome("infeasible" if answer.status == "infeasible" else "stopped")
    gap = relative_gap(best.objective, bound)
    proven = _is_proven(best, answer, bound, budget.gap)
    if proven:
        return Outcome("optimal", best, min(gap, budget.gap))  # a solver's printed bound is rounded
    return Outcome("feasible", best, gap if math.isfinite(gap) else None)


def _is_proven(best: Candidate, answer: Answer, bound: float, gap: float) -> bool:
    as_good_as_proven = answer.status == "optimal" and relative_gap(best.objective, answer.objective) == 0
    return as_good_as_proven or relative_gap(best.objective, bound) <= gap


def _widened(model: HubModel, steps: Mask, rounds: int) -> Mask:
    """A breach that is barred tends to move to the next step, so after the first round whole days are barred."""
    wide = steps.copy()
    for day in model.inputs.timeline.days if rounds else ():
        wide[day.start : day.stop] = steps[day.start : day.stop].any()
    return wide


def settle(model: HubModel, budget: Budget, answer: Answer) -> Candidate | None:
    """Turn an answer into a plan that keeps every either/or rule and has prices; None if its decisions allow none."""
    needs_pricing = bool(model.program.switches)
    model.program.hold_switches()
    repairs = 0
    try:
        while (broken := [either for either in model.eithers if either.broken().any()]) or needs_pricing:
            if not all(either.mendable for either in broken):
                return None
            if broken:
                repairs += 1
                if repairs > model.steps * len(model.eithers):  # each repair closes at least one for good
                    raise SolverError(tr("its answer ignores the model's limits"))
                for either in model.eithers:
                    either.close_lesser_sides()
            answer = budget.solve(model, PRICING, integer=False, overtime=PRICING_SECONDS)
            if not answer.solved:
                return None
            needs_pricing = False
        candidate = _candidate(model, answer)
        return _calmed(model, budget, candidate) if candidate.runaways else candidate
    finally:
        model.program.release_switches()
        for either in model.eithers if repairs else ():
            either.reopen()


def _candidate(model: HubModel, answer: Answer) -> Candidate:
    lacking = {bus: values_of(model.lacking[bus]) - values_of(model.surplus[bus]) for bus in model.lacking}
    sizes = {name: float(values_of(size)[0]) for name, size in model.sizes.items()}
    return Candidate(answer.objective, model.plan(answer), lacking, model.largest_flows(), sizes)


def _calmed(model: HubModel, budget: Budget, wild: Candidate) -> Candidate:
    """A trade that neither gains nor loses may come out at the ceiling. Of such equal plans, take the quietest."""
    flows: Products = [(1, flow.variables) for flow in model.flows.values() if not flow.both_ways]
    with model.program.among_the_best(total(flows)):
        answer = budget.solve(model, PRICING, integer=False, overtime=PRICING_SECONDS)
    if not answer.solved or any(either.broken().any() for either in model.eithers):
        return wild
    calm = _candidate(model, answer)
    # Prices that hold for one best plan hold for all of them.
    return replace(calm, objective=wild.objective, plan=replace(calm.plan, prices=wild.plan.prices))


def energy_lacking(candidate: Candidate, buses: list[str]) -> float:
    """Summed over steps, in kW."""
    return float(sum(np.abs(candidate.lacking[bus]).sum() for bus in buses))
