"""Try the chosen solver and, if it fails or its plan does, the other."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from engine.solve.search import Budget, solver_named
from engine.solve.solver import SolverError
from engine.studies.options import SOLVERS, Listener, Options
from engine.studies.result import Result
from resources.translations import tr

R = TypeVar("R", bound=Result)

# A fallback or a diagnosis gets this long even where the time limit is used up, unless the limit itself is shorter.
LAST_CHANCE_SECONDS = 10.0


def with_fallback(kind: type[R], attempt: Callable[[str, Budget], R], options: Options, listen: Listener) -> R:
    deadline = time.monotonic() + (math.inf if options.time_limit is None else options.time_limit)
    failures: list[str] = []
    unproven: list[R] = []
    with TemporaryDirectory(prefix="hubwright-", ignore_cleanup_errors=True) as folder:
        for name in dict.fromkeys([options.solver, *SOLVERS]):
            try:
                budget = Budget(solver_named(name), Path(folder), options.gap, deadline, listen)
                result = attempt(name, budget)
                if result.status == "feasible" and not budget.is_spent() and not result.gave_up:
                    unproven.append(result)
                    raise SolverError(tr("it could not prove that its plan is the cheapest"))
                return _noting(_cheapest([result, *unproven]), failures)
            except SolverError as error:
                failures.append(tr("{solver} failed: {reason}.", solver=SOLVERS[name], reason=error))
                deadline = extended(deadline, options)
    if unproven:
        return _noting(_cheapest(unproven), failures)
    message = "\n".join([tr("Neither solver gave a plan that can be trusted, so none is shown."), *failures])
    return kind("stopped", options.solver, message=message)


def extended(deadline: float, options: Options) -> float:
    allowed = math.inf if options.time_limit is None else options.time_limit
    return max(deadline, time.monotonic() + min(allowed, LAST_CHANCE_SECONDS))


def _noting(result: R, failures: list[str]) -> R:
    return replace(result, notices=(*result.notices, *failures))


def _cheapest(results: list[R]) -> R:
    """A proven plan before any other, and a plan before none."""
    return min(results, key=lambda one: (one.status != "optimal", math.inf if one.cost is None else one.cost))
