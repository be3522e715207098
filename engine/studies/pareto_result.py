"""The result of a pareto study, as plain data."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from engine.plan import Plan
from engine.studies.result import Result
from engine.studies.sizing_result import Sizing, YearCost

Against = Literal["curtailment", "co2"]

USUAL_POINTS, FEWEST_POINTS, MOST_POINTS = 21, 2, 201


@dataclass(frozen=True, eq=False)
class Point:
    """A year at some sizes, with the checked plan that runs it."""

    year: YearCost
    plan: Plan
    co2_kg: float
    curtailed_kwh: float
    offered_kwh: float

    @property
    def cost(self) -> float:
        return self.year.total

    @property
    def curtailment_rate(self) -> float:
        """Where nothing is offered, nothing is curtailed."""
        return round(self.curtailed_kwh / self.offered_kwh, 12) if self.offered_kwh > 1e-6 else 0.0

    def harm(self, against: Against) -> float:
        return self.co2_kg if against == "co2" else self.curtailment_rate

    def is_cleaner(self, other: "Point", against: Against) -> bool:
        """By more than the solvers' rounding."""
        return self.harm(against) < other.harm(against) - 2e-6 * max(abs(other.harm(against)), 1)

    def is_cheaper(self, other: "Point") -> bool:
        return self.cost < other.cost - 1e-5 - 2e-8 * abs(other.cost)


def undominated(points: Iterable[Point], against: Against) -> tuple[Point, ...]:
    """Cheapest first. Of points that are alike, the one that came first stays."""

    def covers(one: Point, other: Point) -> bool:
        return not other.is_cheaper(one) and not other.is_cleaner(one, against)

    kept: list[Point] = []
    for point in points:
        if not any(covers(one, point) for one in kept):
            kept = [*(one for one in kept if not covers(point, one)), point]
    return tuple(sorted(kept, key=lambda one: one.cost))


def memberships(values: list[float]) -> list[float]:
    """From 1 at the least value to 0 at the greatest."""
    best, worst = min(values, default=0), max(values, default=0)
    return [(worst - value) / (worst - best) if worst > best else 1.0 for value in values]


@dataclass(frozen=True, eq=False)
class Front(Result):
    """It is told again each time that it gains a point."""

    against: Against = "curtailment"
    points: tuple[Point, ...] = ()  # cheapest first
    asked: int = USUAL_POINTS
    searched: int = 0  # of those asked for; several searches may end at one point

    @property
    def is_complete(self) -> bool:
        return self.searched >= self.asked

    @property
    def scores(self) -> list[float]:
        """The sum of each point's two memberships."""
        costs, harms = [one.cost for one in self.points], [one.harm(self.against) for one in self.points]
        return [first + second for first, second in zip(memberships(costs), memberships(harms), strict=True)]

    @property
    def compromise(self) -> int | None:
        """Of equally good points, the cheapest."""
        scores = self.scores
        return next((at for at, score in enumerate(scores) if score > max(scores) - 1e-6), None)

    @property
    def cost(self) -> float | None:
        return None if self.compromise is None else self.points[self.compromise].cost

    def sizing(self, index: int) -> Sizing:
        """A point in the shape that the reports of sizing show."""
        point = self.points[index]
        return Sizing(self.status, self.solver, self.seconds, point.plan, self.gap, chosen=point.year)
