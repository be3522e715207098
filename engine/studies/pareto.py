"""The front of yearly cost against curtailment or CO₂, by normal boundary intersection."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from engine.errors import InputError
from engine.hub.model import Hub
from engine.hub.sizes import at_sizes
from engine.hub.yearly import yearly_inputs, yearly_notices
from engine.solve.search import Budget
from engine.studies.dispatch import dispatch_inputs
from engine.studies.fallback import LAST_CHANCE_SECONDS, with_fallback
from engine.studies.options import Listener, Options, Progress, ignore
from engine.studies.pareto_result import FEWEST_POINTS, MOST_POINTS, USUAL_POINTS, Against, Front, Point, undominated
from engine.studies.pareto_search import Normal, Searches, UnfinishedError
from resources.translations import later, tr

TRACING = later("Tracing the front")


def pareto(
    hub: Hub,
    options: Options,
    listen: Listener = ignore,
    *,
    against: Against = "curtailment",
    points: int = USUAL_POINTS,
) -> Front:
    """Raises InputError for a hub that is faulty or unbounded."""
    if not FEWEST_POINTS <= points <= MOST_POINTS:
        raise InputError(tr("A front has from {least} to {most} points.", least=FEWEST_POINTS, most=MOST_POINTS))
    began, year = time.monotonic(), yearly_inputs(hub)
    notices = tuple(yearly_notices(year.timeline))

    def finished(front: Front) -> Front:
        seconds = time.monotonic() - began
        return replace(front, against=against, asked=points, seconds=seconds, notices=(*notices, *front.notices))

    def tell(event: object) -> None:
        listen(finished(event) if isinstance(event, Front) else event)

    tracer = _Tracer(Searches(year, against), points, options, tell)
    front = with_fallback(Front, tracer.attempt, options, tell)
    if tracer.found and not front.points:  # both solvers failed, but those before were checked
        front = replace(tracer.front(front.solver), notices=tuple(front.message.splitlines()[1:]))
    return finished(front)


def coarse_to_fine(count: int) -> Iterator[int]:
    """The places between the ends, in an order that leaves an even front whenever it is cut short."""
    spans = [(0, count - 1)]
    for low, high in spans:
        if high - low > 1:
            yield (middle := (low + high) // 2)
            spans += [(low, middle), (middle, high)]


class _Tracer:
    """A solver that takes over from one that failed goes on from the points found so far."""

    def __init__(self, searches: Searches, count: int, options: Options, listen: Listener) -> None:
        self._searches, self._count, self._options, self._listen = searches, count, options, listen
        self.found: dict[int, Point] = {}  # by their place, from the cheap end
        self._is_one_point = False

    def front(self, solver: str) -> Front:
        searches, searched = self._searches, self._count if self._is_one_point else len(self.found)
        gaps = [gap for gap in searches.gaps if gap is not None]
        return Front(
            "optimal" if searches.is_proven and searched == self._count else "feasible",
            solver,
            gap=max(gaps, default=0) if len(gaps) == len(searches.gaps) else None,
            gave_up=True,
            points=undominated(self.found.values(), searches.against),
            searched=searched,
        )

    def attempt(self, solver: str, budget: Budget) -> Front:
        budget = replace(budget, listen=lambda event: self._tell_progress())
        searches, last = self._searches, self._count - 1
        self._tell_progress()

        def keep(place: int, point: Point) -> None:
            self.found[place] = point
            self._listen(self.front(solver))

        if 0 not in self.found:
            if (cheapest := searches.cheapest(budget)) is None:
                return self._no_plan(solver)
            keep(0, cheapest)
        with suppress(UnfinishedError):
            if last not in self.found:
                with suppress(UnfinishedError):
                    keep(0, searches.cheap_end(self.found[0], budget.halved()))
                clean = searches.clean_end(self.found[0], budget.halved())
                if not (clean.is_cleaner(self.found[0], searches.against) and self.found[0].is_cheaper(clean)):
                    self.found[0] = undominated([self.found[0], clean], searches.against)[0]
                    self._is_one_point = searches.is_proven
                    return self.front(solver)
                keep(last, clean)
            for place in coarse_to_fine(self._count):
                if place not in self.found and not budget.is_spent():
                    normal = Normal(self.found[0], self.found[last], searches.against, place / last)
                    with suppress(UnfinishedError):
                        keep(place, searches.along(normal, list(self.found.values()), budget))
        return self.front(solver)

    def _tell_progress(self) -> None:
        self._listen(Progress(TRACING, done=len(self.found) / self._count))

    def _no_plan(self, solver: str) -> Front:
        if not self._searches.is_proven:
            return Front("stopped", solver, message=tr("The time limit ran out before any plan was found."))
        way = self._searches.ways[0]
        limit = self._options.time_limit and min(self._options.time_limit, LAST_CHANCE_SECONDS)
        largest = at_sizes(way.inputs, {one.name: one.high for one in way.ranges})
        run = dispatch_inputs(largest, Options(solver, 1, limit), self._listen)
        if run.plan:
            return Front("infeasible", solver, message=tr("The budget does not buy sizes that can serve the loads."))
        lines = [tr("There is no plan even at the greatest sizes.")] * bool(way.ranges) + [run.message]
        return Front(run.status, solver, shortfalls=run.shortfalls, message="\n".join(lines))
