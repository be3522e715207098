"""Sizing under a range of costs, for one risk weight or several."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.errors import InputError
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.sizes import at_sizes, ranges_of
from engine.hub.yearly import yearly_inputs, yearly_notices
from engine.solve.diagnose import diagnose
from engine.solve.kept import OutOfTimeError
from engine.solve.search import Budget
from engine.solve.solver import relative_gap
from engine.studies.contest import Contest
from engine.studies.cost_range_corners import Corners, corner_text
from engine.studies.fallback import with_fallback
from engine.studies.options import Listener, Options, Progress, ignore
from engine.studies.risk_exact import search_exactly
from engine.studies.risk_judge import Judge
from engine.studies.risk_result import EXACT_FROM, WEIGHTS, Choice, Design, Method, Risk
from engine.studies.risk_swarm import Swarm
from engine.units import number_text
from resources.translations import later, tr

MOST_INPUTS = 6  # that must be tried on both sides; each set of sizes then takes up to 129 dispatches
MOST_SWARM_STEPS = 20_000  # of all cases together, since the swarm keeps a model of each
SIZING = later("Sizing for each weight")


def risk(
    hub: Hub, options: Options, listen: Listener = ignore, *, gammas: Sequence[float] = WEIGHTS, swarm: bool = False
) -> Risk:
    """With `swarm`, that searches every weight, unaided, so that it can be held against the exact answer."""
    began, year = time.monotonic(), yearly_inputs(hub)
    if not gammas or not all(0 <= gamma <= 1 for gamma in gammas):
        raise InputError(tr("A risk weight must be from 0 to 1."))
    corners, notices = Corners.of(year, MOST_INPUTS), yearly_notices(year.timeline)
    planned = sorted(set(gammas), reverse=True)
    if (swarm or planned[-1] < EXACT_FROM) and (reason := _why_no_swarm(year, corners)):
        planned = [gamma for gamma in planned if gamma >= EXACT_FROM and not swarm]
        if not planned:
            raise InputError(reason)
        notices.append(reason)

    def finished(result: Risk) -> Risk:
        seconds = time.monotonic() - began
        return replace(result, planned=tuple(planned), seconds=seconds, notices=(*notices, *result.notices))

    def attempt(solver: str, budget: Budget) -> Risk:
        return _Search(year, corners, solver, budget, lambda so_far: listen(finished(so_far))).run(planned, swarm)

    return finished(with_fallback(Risk, attempt, options, listen))


def _why_no_swarm(year: Inputs, corners: Corners) -> str:
    for one in ranges_of(year):
        if one.open_ended:
            return tr("Weights below 50 % need a greatest size for “{name}”.", name=one.device)
    if len(year.timeline) > (most := MOST_SWARM_STEPS // len(corners.needed)):
        return tr("Weights below 50 % need a plan of at most {most} steps. Use typical days.", most=number_text(most))
    return ""


class _Search:
    def __init__(self, year: Inputs, corners: Corners, solver: str, budget: Budget, tell: Callable[[Risk], None]):
        self._solver, self._budget, self._tell = solver, budget, tell
        self._judges = [Judge(way, corners, budget, self._consider) for way in Contest(year, solver, budget).entrants]
        self._swarms = {judge: Swarm(judge) for judge in self._judges}
        self._points: dict[float, Choice] = {}
        self._now: tuple[float, Method] = (1, "exact")

    def run(self, gammas: list[float], swarm: bool) -> Risk:
        try:
            for done, gamma in enumerate(gammas):

                def advance(share: float, done: int = done) -> None:
                    self._budget.listen(Progress(SIZING, done=(done + share) / len(gammas)))

                self._weigh(gamma, "swarm" if swarm or gamma < EXACT_FROM else "exact", not swarm, advance)
                if gamma not in self._points:
                    return self._no_plan(proven=not swarm)
        except OutOfTimeError:
            message = tr("The time limit ran out before every case was tried.")
            if not self._points:
                return replace(self._so_far(), message=message)
            return replace(self._so_far(), status="feasible", gave_up=True, notices=(message,))
        gaps = [point.gap for point in self._points.values() if point.gap is not None]
        if len(gaps) < len(gammas):
            return replace(self._so_far(), status="feasible", gave_up=True)  # a swarm proves nothing
        return replace(self._so_far(), status="optimal", gap=max(gaps))

    def _weigh(self, gamma: float, method: Method, aided: bool, advance: Callable[[float], None]) -> None:
        self._now, gap = (gamma, method), None
        for design in [design for judge in self._judges for design in judge.designs]:
            self._consider(design)
        if method == "exact":
            bound = min(search_exactly(judge, gamma, advance) for judge in self._judges)
            gap = relative_gap(self._points[gamma].cost, bound) if gamma in self._points else None
        else:
            for judge in self._judges:  # the nearest exact answer is a good start, and proves that there is one
                if not aided or judge.designs or search_exactly(judge, EXACT_FROM, advance) < math.inf:
                    self._swarms[judge].search(gamma, advance)
        if gamma in self._points:
            self._points[gamma] = replace(self._points[gamma], finished=True, gap=gap)
            self._tell(self._so_far())

    def _consider(self, design: Design) -> None:
        gamma, method = self._now
        if gamma not in self._points or relative_gap(self._points[gamma].cost, design.cost(gamma)) > 0:
            self._points[gamma] = Choice(gamma, design, method)
            self._tell(self._so_far())

    def _so_far(self) -> Risk:
        return Risk("stopped", self._solver, points=tuple(self._points.values()))

    def _no_plan(self, proven: bool) -> Risk:
        judge = self._judges[0]
        largest = {one.name: one.high for one in judge.ranges}
        for corner in judge.worst_cases if proven else ():
            if judge.cost(corner, largest) is None:
                found = diagnose(at_sizes(judge.inputs(corner), largest), self._budget)
                case = corner_text(judge.entrant.inputs.hub, judge.corners.named(corner))
                lines = [tr("There is no plan in this case: {case}.", case=case)]
                lines += [tr("There is no plan even at the greatest sizes."), found.message]
                return Risk("infeasible", self._solver, shortfalls=found.shortfalls, message="\n".join(lines))
        message = tr("No sizes were found, within their ranges and the budget, that serve every case.")
        return Risk("infeasible" if proven else "stopped", self._solver, message=message)
