"""The schedule of least cost over the horizon."""

import time
from dataclasses import replace
from functools import partial

from engine.check import breaches
from engine.errors import InputError
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.solve.diagnose import diagnose
from engine.solve.explain import unbounded_sentence
from engine.solve.model import HubModel
from engine.solve.search import Budget, search
from engine.solve.solver import SolverError
from engine.studies.baseline import with_baseline
from engine.studies.fallback import extended, with_fallback
from engine.studies.options import BUILDING, CHECKING, Listener, Options, Progress, ignore
from engine.studies.result import Result
from resources.translations import tr


def dispatch(hub: Hub, options: Options, listen: Listener = ignore, *, baseline: bool = False) -> Result:
    """With `baseline`, the plain plant is solved too. Raises InputError for a hub that is faulty or unbounded."""
    began = time.monotonic()
    inputs = inputs_of(hub)
    result = dispatch_inputs(inputs, options, listen)
    if baseline:
        result = with_baseline(inputs, result, options, listen)
    return replace(result, seconds=time.monotonic() - began)


def dispatch_inputs(inputs: Inputs, options: Options, listen: Listener) -> Result:
    return with_fallback(Result, partial(_attempt, inputs, options), options, listen)


def _attempt(inputs: Inputs, options: Options, solver: str, budget: Budget) -> Result:
    budget.listen(Progress(BUILDING))
    outcome = search(lambda headroom: HubModel(inputs, headroom), budget)
    if outcome.status == "infeasible":
        found = diagnose(inputs, replace(budget, deadline=extended(budget.deadline, options)))
        return Result("infeasible", solver, shortfalls=found.shortfalls, message=found.message)
    if outcome.best is None:
        return Result("stopped", solver, message=tr("The time limit ran out before any plan was found."))
    if outcome.best.runaways:
        raise InputError(unbounded_sentence(inputs, outcome.best.runaways))
    budget.listen(Progress(CHECKING))
    if faults := breaches(inputs, outcome.best.plan, outcome.best.objective):
        raise SolverError(tr("its plan did not pass the check ({fault})", fault=faults[0]))
    return Result(outcome.status, solver, plan=outcome.best.plan, gap=outcome.gap)
