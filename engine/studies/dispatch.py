"""The schedule of least cost over the horizon."""

import math
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from engine.check import breaches
from engine.errors import InputError
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.solve.diagnose import diagnose
from engine.solve.explain import unbounded_sentence
from engine.solve.model import HubModel
from engine.solve.search import Budget, search, solver_named
from engine.solve.solver import SolverError
from engine.studies.baseline import with_baseline
from engine.studies.options import BUILDING, CHECKING, SOLVERS, Listener, Options, Progress, ignore
from engine.studies.result import Result
from resources.translations import tr

# A fallback or a diagnosis gets this long even where the time limit is used up, unless the limit itself is shorter.
LAST_CHANCE_SECONDS = 10.0


def dispatch(hub: Hub, options: Options, listen: Listener = ignore, *, baseline: bool = False) -> Result:
    """With `baseline`, the plain plant is solved too. Raises InputError for a hub that is faulty or unbounded."""
    began = time.monotonic()
    inputs = inputs_of(hub)
    result = dispatch_inputs(inputs, options, listen)
    if baseline:
        result = with_baseline(inputs, result, options, listen)
    return replace(result, seconds=time.monotonic() - began)


def dispatch_inputs(inputs: Inputs, options: Options, listen: Listener) -> Result:
    """Try the chosen solver and, if it fails or its plan does, the other."""
    allowed = math.inf if options.time_limit is None else options.time_limit
    deadline = time.monotonic() + allowed
    failures: list[str] = []
    unproven: list[Result] = []
    with TemporaryDirectory(prefix="hubwright-", ignore_cleanup_errors=True) as folder:
        for name in dict.fromkeys([options.solver, *SOLVERS]):
            try:
                budget = Budget(solver_named(name), Path(folder), options.gap, deadline, listen)
                result = _attempt(inputs, name, budget, allowed)
                if result.status == "feasible" and not budget.is_spent():
                    unproven.append(result)
                    raise SolverError(tr("it could not prove that its plan is the cheapest"))
                return replace(_cheapest([result, *unproven]), notices=tuple(failures))
            except SolverError as error:
                failures.append(tr("{solver} failed: {reason}.", solver=SOLVERS[name], reason=error))
                deadline = _extended(deadline, allowed)
    if unproven:
        return replace(_cheapest(unproven), notices=tuple(failures))
    message = "\n".join([tr("Neither solver gave a plan that can be trusted, so none is shown."), *failures])
    return Result("stopped", options.solver, message=message)


def _cheapest(results: list[Result]) -> Result:
    """A proven plan before any other, and a plan before none."""
    return min(results, key=lambda result: (result.status != "optimal", result.plan.cost if result.plan else math.inf))


def _extended(deadline: float, allowed: float) -> float:
    return max(deadline, time.monotonic() + min(allowed, LAST_CHANCE_SECONDS))


def _attempt(inputs: Inputs, solver: str, budget: Budget, allowed: float) -> Result:
    budget.listen(Progress(BUILDING))
    outcome = search(lambda headroom: HubModel(inputs, headroom), budget)
    if outcome.status == "infeasible":
        found = diagnose(inputs, replace(budget, deadline=_extended(budget.deadline, allowed)))
        return Result("infeasible", solver, shortfalls=found.shortfalls, message=found.message)
    if outcome.best is None:
        return Result("stopped", solver, message=tr("The time limit ran out before any plan was found."))
    if outcome.best.runaways:
        raise InputError(unbounded_sentence(inputs, outcome.best.runaways))
    budget.listen(Progress(CHECKING))
    if faults := breaches(inputs, outcome.best.plan, outcome.best.objective):
        raise SolverError(tr("its plan did not pass the check ({fault})", fault=faults[0]))
    return Result(outcome.status, solver, plan=outcome.best.plan, gap=outcome.gap)
