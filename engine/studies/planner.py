"""The many plans behind one answer, solved within one time limit and each checked."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from engine.check import breaches
from engine.devices import Device
from engine.hub.inputs import Inputs
from engine.plan import Plan
from engine.solve.model import HubModel
from engine.solve.search import Budget, search
from engine.solve.solver import SolverError
from engine.studies.dispatch import dispatch_inputs
from engine.studies.fallback import with_fallback
from engine.studies.options import Listener, Options, Progress, ignore
from engine.studies.result import Result
from resources.translations import tr

Amend = Callable[[HubModel], None]


class UnsolvedError(Exception):
    """A plan was neither proven the best nor proven not to exist, so no figure may rest on it."""


@dataclass(frozen=True, eq=False)
class _Found(Result):
    objective: float = 0


def with_devices(inputs: Inputs, devices: dict[str, Device]) -> Inputs:
    return replace(inputs, hub=inputs.hub.changed(devices=devices))


def without(inputs: Inputs, names: tuple[str, ...]) -> Inputs:
    return with_devices(inputs, {name: one for name, one in inputs.hub.devices.items() if name not in names})


class Planner:
    def __init__(self, options: Options, listen: Listener, phase: str, expected: int) -> None:
        self._options, self._listen, self._phase, self._expected = options, listen, phase, expected
        self._began, self._solved = time.monotonic(), 0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def _next(self) -> Options:
        self._listen(Progress(self._phase, done=min(self._solved / self._expected, 0.99)))
        self._solved += 1
        limit = self._options.time_limit
        return replace(self._options, time_limit=None if limit is None else max(limit - self.seconds, 0))

    def own(self, inputs: Inputs) -> Result:
        """The hub's own plan, or why it has none."""
        return dispatch_inputs(inputs, self._next(), ignore)

    def cheapest(self, inputs: Inputs, amend: Amend = ignore) -> Plan | None:
        """None if there is no plan."""
        return self._solve(inputs, amend, for_cost=True).plan

    def least(self, inputs: Inputs, amend: Amend) -> float:
        """Of the objective that `amend` sets. Its plan is not checked, so solve for the cheapest that reaches it."""
        found = self._solve(inputs, amend, for_cost=False)
        return found.objective if found.plan else math.inf

    def _solve(self, inputs: Inputs, amend: Amend, *, for_cost: bool) -> _Found:
        def build(headroom: float) -> HubModel:
            amend(model := HubModel(inputs, headroom))
            return model

        def attempt(solver: str, budget: Budget) -> _Found:
            outcome = search(build, budget)
            if (best := outcome.best) is None:
                return _Found(outcome.status, solver)
            if for_cost and best.runaways:
                return _Found("stopped", solver, message=tr("One of the plans could gain without limit."))
            if for_cost and (faults := breaches(inputs, best.plan, best.objective)):
                raise SolverError(tr("its plan did not pass the check ({fault})", fault=faults[0]))
            return _Found(outcome.status, solver, plan=best.plan, objective=best.objective)

        found = with_fallback(_Found, attempt, self._next(), ignore)
        if found.status not in ("optimal", "infeasible"):
            raise UnsolvedError(found.message or tr("Time ran out before all the plans were solved."))
        return found
