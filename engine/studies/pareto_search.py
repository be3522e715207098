"""The searches that a front is made of. Each tries every way of billing, and returns a checked point."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine.check import breaches
from engine.devices import Source
from engine.errors import InputError
from engine.hub.inputs import Inputs
from engine.hub.sizes import at_sizes, ranges_of, sized_fields
from engine.hub.yearly import billed, billing_choices
from engine.plan import Plan
from engine.reports.view import PlanView
from engine.solve.aims import Aims, Goal, pursue
from engine.solve.explain import unbounded_sentence
from engine.solve.purchases import TIE_BREAK
from engine.solve.search import Budget, Candidate, Outcome
from engine.solve.sizing import size_together
from engine.solve.solver import SolverError
from engine.studies.contest import Entrant
from engine.studies.pareto_result import Against, Point
from engine.units import number_text
from resources.translations import tr

# A limit that is taken from a rounded answer may be just out of reach, and is then eased by these shares.
EASINGS = (1e-10, 1e-8, 1e-6)
MOST_ROUNDS = 30
ON_THE_LINE = 1e-4  # of the front's span


@dataclass(frozen=True)
class Normal:
    """A line at right angles to the chord between the ends, with both aims scaled to run from 0 to 1."""

    cheap: Point
    clean: Point
    against: Against
    share: float  # where it crosses the chord, from the cheap end

    @property
    def spans(self) -> tuple[float, float]:
        return self.clean.cost - self.cheap.cost, self.cheap.harm(self.against) - self.clean.harm(self.against)

    def at(self, depth: float) -> tuple[float, float]:
        """The cost and the harm this far beyond the chord."""
        cost = self.cheap.cost + (self.share - depth) * self.spans[0]
        return cost, self.cheap.harm(self.against) - (self.share + depth) * self.spans[1]

    def depths(self, point: Point) -> tuple[float, float]:
        """How far beyond the chord the line has the point's cost, and its harm. They are equal on the line."""
        cost, harm = self.at(0)
        return (cost - point.cost) / self.spans[0], (harm - point.harm(self.against)) / self.spans[1]

    def depth(self, point: Point) -> float:
        return min(self.depths(point))


class Searches:
    """Raises HubError for a hub whose size ranges are at fault."""

    def __init__(self, year: Inputs, against: Against) -> None:
        self.against, is_sized = against, any(sized_fields(year.hub))
        ways = [(billing, billed(year, billing)) for billing in billing_choices(year.hub)]
        self.ways = [Entrant(billing, inputs, ranges_of(inputs) if is_sized else []) for billing, inputs in ways]
        first = self.ways[0]
        sized = [year.hub.devices[one.device] for one in first.ranges]
        self._base_varies = against == "curtailment" and any(isinstance(device, Source) for device in sized)
        self._has_steps = len(ways) > 1 or bool(Aims(first.inputs, first.ranges, 0, against).model.program.switches)
        self.gaps: list[float | None] = []  # of each solve that gave a plan
        self._cut_short = 0  # the searches that ended without proof

    @property
    def is_proven(self) -> bool:
        return not self._cut_short

    def cheapest(self, budget: Budget) -> Point | None:
        return self._best(lambda way, share: size_together(way.inputs, way.ranges, share), _cost, budget, final=True)

    def cheap_end(self, cheapest: Point, budget: Budget) -> Point:
        """The cleanest of the cheapest plans."""
        cleaner = self._cleanest(cheapest, budget.halved(), keeps_cost=True)
        return self._cheapest_like(cleaner, budget) if cleaner.is_cleaner(cheapest, self.against) else cheapest

    def clean_end(self, start: Point, budget: Budget) -> Point:
        """The cheapest of the cleanest plans."""
        # Often none need be curtailed. This also finds the plan that builds no source, which has no ratio to lower.
        if self.against == "curtailment" and (spotless := self._cheapest_within(0, 0, budget.halved())):
            return spotless
        cleanest = self._cleanest(start, budget.halved(), keeps_cost=False)
        return self._cheapest_like(cleanest, budget) if cleanest.is_cleaner(start, self.against) else start

    def along(self, normal: Normal, known: list[Point], budget: Budget) -> Point:
        """The point of the front on a normal. Where the normal passes through a gap, it is at an edge of that gap."""
        start, cut_short = max(known, key=normal.depth), self._cut_short

        def deeper(point: Point) -> Goal:
            cost, harm = normal.at(normal.depth(point))
            price = normal.spans[0] / normal.spans[1] / (self._base(point) or self._base(normal.cheap))
            return lambda aims: aims.greatest_of(aims.cost, cost + price * aims.excess(harm))

        point = self._improved(start, deeper, lambda one: -normal.depth(one), ON_THE_LINE / 10, budget.halved())
        if point is start:
            if self._cut_short > cut_short:
                raise UnfinishedError
            return start
        by_cost, by_harm = normal.depths(point)
        if self._has_steps or abs(by_cost - by_harm) > ON_THE_LINE:  # then the front may be flat here
            point = self._cleanest(point, budget.halved(), keeps_cost=True)
            return self._cheapest_like(point, budget)
        return self._cheapest_like(point, budget, same_sides=True)

    def _base(self, point: Point) -> float:
        return 1 if self.against == "co2" else point.offered_kwh

    def _cleanest(self, start: Point, budget: Budget, *, keeps_cost: bool) -> Point:
        most = start.cost + TIE_BREAK * sum(start.year.sizes.values()) + 1e-6 + 1e-8 * abs(start.cost)

        def cleaner(point: Point) -> Goal:
            def goal(aims: Aims) -> Any:
                if keeps_cost:
                    aims.at_most(aims.cost, most)
                harm = point.harm(self.against)
                return aims.excess(harm) + harm * self._base(point)

            return goal

        return self._improved(start, cleaner, lambda one: one.harm(self.against), 1e-7, budget)

    def _improved(
        self, point: Point, goal: Callable[[Point], Goal], score: Callable[[Point], float], by: float, budget: Budget
    ) -> Point:
        """One round is exact for a fixed base. A ratio is linearised anew at each better point (Dinkelbach's way)."""
        for _ in range(MOST_ROUNDS):
            found = self._pursued(goal(point), score, budget)
            if found is None or score(found) > score(point) - by:
                return point
            point = found
            if not self._base_varies:
                return point
        self._cut_short += 1
        return point

    def _cheapest_like(self, point: Point, budget: Budget, *, same_sides: bool = False) -> Point:
        """Each point ends with a search for least cost, which also gives its plan prices in money."""
        for easing in EASINGS:
            harm = point.harm(self.against)
            room = easing * max(abs(harm), 1) * self._base(point)
            if found := self._cheapest_within(harm, room, budget, point.plan if same_sides else None):
                return found
        if budget.is_spent():
            raise UnfinishedError
        raise SolverError(tr("it lost a plan that it had found before"))

    def _cheapest_within(self, harm: float, room: float, budget: Budget, sides: Plan | None = None) -> Point | None:
        def goal(aims: Aims) -> Any:
            if sides:
                aims.keep_sides(sides)
            aims.at_most(aims.excess(harm), room)
            return aims.cost

        return self._pursued(goal, _cost, budget, final=True)

    def _pursued(
        self, goal: Goal, score: Callable[[Point], float], budget: Budget, *, final: bool = False
    ) -> Point | None:
        def solve(way: Entrant, share: Budget) -> Outcome:
            return pursue(way.inputs, way.ranges, way.standing_charges, self.against, goal, share)

        return self._best(solve, score, budget, final=final)

    def _best(
        self, solve: Callable[[Entrant, Budget], Outcome], score: Callable[[Point], float], budget: Budget, final: bool
    ) -> Point | None:
        """`final` marks a search for least cost, in which no flow or size is large without a reason."""
        found: list[Point] = []
        for way in self.ways:
            outcome = solve(way, budget if way is self.ways[-1] else budget.halved())
            self._cut_short += outcome.status not in ("optimal", "infeasible")
            if outcome.best:
                self.gaps.append(outcome.gap)
                if final:
                    _refuse_endless(way, outcome.best)
                found.append(_checked(way, outcome.best))
        return min(found, key=score, default=None)


class UnfinishedError(Exception):
    """Time ran out before a point was settled."""


def _cost(point: Point) -> float:
    return point.cost


def _refuse_endless(way: Entrant, candidate: Candidate) -> None:
    if candidate.runaways:
        raise InputError(unbounded_sentence(at_sizes(way.inputs, candidate.sizes), candidate.runaways))
    for one in way.ranges:
        if one.open_ended and candidate.sizes[one.name] > 0.99 * one.high:
            facts = {"name": one.device, "size": number_text(one.high), "unit": one.unit.value}
            raise InputError(tr("“{name}” still helps at {size} {unit}. Give it a greatest size.", **facts))


def _checked(way: Entrant, candidate: Candidate) -> Point:
    """Its figures are worked out from the plan, and not taken from the model."""
    inputs, plan = at_sizes(way.inputs, candidate.sizes), candidate.plan
    if faults := breaches(inputs, plan):
        raise SolverError(tr("its plan did not pass the check ({fault})", fault=faults[0]))
    view = PlanView(inputs, plan)
    used = sum(inputs.timeline.energy(plan.states[name]["output"]) for name in view.curtailed)
    return Point(way.year_cost(candidate.sizes, plan), plan, view.co2_kg, view.curtailed_kwh, used + view.curtailed_kwh)
