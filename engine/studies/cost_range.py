"""The best and the worst cost over the forecast and all corners."""

import time
from dataclasses import replace

from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.solve.diagnose import diagnose
from engine.solve.kept import OutOfTimeError
from engine.solve.search import Budget
from engine.studies.cost_range_case import checked_cost
from engine.studies.cost_range_corners import Corner, Corners, at_corner, corner_text
from engine.studies.cost_range_result import Case, CostRange
from engine.studies.fallback import extended, with_fallback
from engine.studies.options import Listener, Options, Progress, ignore
from resources.translations import later, tr

MOST_INPUTS = 10  # that must be tried on both sides: about 2,000 dispatches
TRYING = later("Trying the cases")


def cost_range(hub: Hub, options: Options, listen: Listener = ignore) -> CostRange:
    """Raises InputError where nothing is uncertain, or too much."""
    began, inputs = time.monotonic(), inputs_of(hub)
    corners = Corners.of(inputs, MOST_INPUTS)
    forecast, *others = corners.needed
    tasks = [("cases", forecast), *(("alone", one) for one in corners.alone), *(("cases", one) for one in others)]

    def attempt(solver: str, budget: Budget) -> CostRange:
        result = CostRange("stopped", solver, names=corners.names, planned=len(others) + 1)
        known: dict[Corner, tuple[float | None, float]] = {}
        for done, (kind, corner) in enumerate(tasks):
            listen(Progress(TRYING, done=done / len(tasks)))
            sides = corners.named(corner)
            try:
                cost, gap = known[corner] = known.get(corner) or checked_cost(at_corner(inputs, sides), budget)
            except OutOfTimeError:
                return replace(result, message=tr("The time limit ran out before every case was tried."))
            case = (Case(sides, cost),)
            result = replace(
                result,
                cases=result.cases + case * (kind == "cases"),
                alone=result.alone + case * (kind == "alone"),
                gap=max(gap, result.gap or 0),
                seconds=time.monotonic() - began,
            )
            listen(result)
        return _concluded(inputs, result, replace(budget, deadline=extended(budget.deadline, options)))

    return replace(with_fallback(CostRange, attempt, options, listen), seconds=time.monotonic() - began)


def _concluded(inputs: Inputs, result: CostRange, budget: Budget) -> CostRange:
    assert result.worst
    if result.worst.cost is not None:
        return replace(result, status="optimal")
    found = diagnose(at_corner(inputs, result.worst.sides), budget)
    where = tr("There is no plan in this case: {case}.", case=corner_text(inputs.hub, result.worst.sides))
    return replace(result, status="infeasible", shortfalls=found.shortfalls, message=f"{where}\n{found.message}")
