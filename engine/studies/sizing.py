"""The sizes of least yearly cost."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

from engine.hub.model import Hub
from engine.hub.sizes import at_sizes
from engine.hub.yearly import yearly_inputs, yearly_notices
from engine.solve.diagnose import diagnose
from engine.solve.model import HubModel
from engine.solve.search import Budget, search
from engine.studies.contest import Contest, Entrant
from engine.studies.fallback import extended, with_fallback
from engine.studies.options import DIAGNOSING, Listener, Options, Progress, ignore
from engine.studies.sizing_details import with_details
from engine.studies.sizing_result import Sizing, Trial
from engine.studies.sizing_ways import by_planes, is_long, on_typical_days, polish, together
from engine.typical.days import Year
from resources.translations import tr

# With no time limit, a long horizon that has a checked plan is searched no longer than this in all.
PATIENCE_SECONDS = 120.0


def size(
    hub: Hub, options: Options, listen: Listener = ignore, *, typical_days: int | None = None, details: bool = False
) -> Sizing:
    """With `details`, also the costs before and the curves. Raises InputError for a hub that cannot be sized."""
    began, year = time.monotonic(), yearly_inputs(hub)
    notices = tuple(yearly_notices(year.timeline))

    def finished(result: Sizing) -> Sizing:
        return replace(result, seconds=time.monotonic() - began, notices=(*notices, *result.notices))

    has_plan, best_trial = False, math.inf

    def tell(event: object) -> None:
        """Whoever stops the search keeps the last result that was told."""
        nonlocal has_plan, best_trial
        has_plan |= isinstance(event, Sizing)
        listen(finished(event) if isinstance(event, Sizing) else event)
        if isinstance(event, Trial) and not has_plan and event.cost <= best_trial:
            best_trial = event.cost
            listen(finished(Sizing("stopped", options.solver, unchecked=event)))

    def attempt(solver: str, budget: Budget) -> Sizing:
        contest = Contest(year, solver, budget)
        if typical_days is not None:
            _on_typical_days(contest, Year(year, typical_days), budget)
        elif is_long(year):
            _long(contest, budget, PATIENCE_SECONDS if options.time_limit is None else math.inf)
        else:
            for entrant, share in _in_turn(contest, budget):
                together(contest, entrant, share)
        if contest.leader.best is None:
            return _no_plan(contest, solver, replace(budget, deadline=extended(budget.deadline, options)))
        return replace(contest.result(), gave_up=is_long(year))

    result = with_fallback(Sizing, attempt, options, tell)
    return finished(with_details(year, result, options, tell) if details and result.chosen else result)


def _in_turn(contest: Contest, budget: Budget) -> Iterator[tuple[Entrant, Budget]]:
    """Each that may still win, with an equal share of the time that is left."""
    for done, entrant in enumerate(contest.entrants):
        if contest.is_open(entrant):
            rivals = sum(map(contest.is_open, contest.entrants[done:]))
            yield entrant, budget.within((budget.deadline - time.monotonic()) / rivals)
            if contest.leader is entrant and entrant.best:
                budget.listen(contest.result())


def _on_typical_days(contest: Contest, year: Year, budget: Budget) -> None:
    for entrant, share in _in_turn(contest, budget):
        on_typical_days(contest, entrant, year, share)


def _long(contest: Contest, budget: Budget, patience: float) -> None:
    ends = time.monotonic() + patience
    for way in (by_planes, polish, together):
        for entrant, share in _in_turn(contest, budget):
            way(contest, entrant, share)
        if contest.leader.best:
            budget = budget.within(ends - time.monotonic())
            if budget.is_spent():
                return


def _no_plan(contest: Contest, solver: str, budget: Budget) -> Sizing:
    if contest.bound < math.inf:
        return Sizing("stopped", solver, message=tr("The time limit ran out before any plan was found."))
    entrant = contest.entrants[0]
    largest = at_sizes(entrant.inputs, {one.name: one.high for one in entrant.ranges})
    budget.listen(Progress(DIAGNOSING))
    if (
        search(lambda headroom: HubModel(largest, headroom), replace(budget, gap=1, listen=ignore)).status
        == "infeasible"
    ):
        found = diagnose(largest, budget)
        message = f"{tr('There is no plan even at the greatest sizes.')}\n{found.message}"
        return Sizing("infeasible", solver, shortfalls=found.shortfalls, message=message)
    return Sizing("infeasible", solver, message=tr("The budget does not buy sizes that can serve the loads."))
