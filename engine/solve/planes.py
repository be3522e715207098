"""Size a long horizon by cutting planes.

With its sizes fixed, a year solves quickly from the last basis, and its reduced costs give a plane that lies under the
cost of operation. A small model of the purchases over those planes proposes the next sizes, and gives a bound.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from engine.arrays import Floats
from engine.hub.sizes import SizeRange, spending
from engine.solve.kept import KeptBudget, KeptModel, OutOfTimeError, Plane
from engine.solve.model import HubModel
from engine.solve.program import Program, total, values_of
from engine.solve.purchases import TIE_BREAK, add_purchases, size_variables
from engine.solve.search import PRICING_SECONDS, Budget, Candidate, settle
from engine.solve.solver import Task, relative_gap

FIRST_RADIUS = 0.15  # of a size, or of the least scale below
LEAST_SCALE = 0.05  # of a range
MOST_PLANES = 400
MOST_PENALTY = 1e9


@dataclass(frozen=True)
class Standing:
    """The best sizes so far. Their cost is that of relaxed operation, so it may be a little low."""

    sizes: dict[str, float] | None
    cost: float
    bound: float


class _Master:
    def __init__(self, ranges: list[SizeRange], most_spent: float | None, budget: Budget) -> None:
        self._program, self._ranges = Program(), ranges
        self._budget = budget
        named = size_variables(self._program, ranges)
        self._sizes = np.concatenate(list(named.values()))
        self._purchases = add_purchases(self._program, ranges, named, most_spent)
        self._operation = self._program.variables(1, -np.inf)
        self._offset: float | None = None  # keeps its numbers small

    def add(self, plane: Plane) -> None:
        self._offset = plane.cost if self._offset is None else self._offset
        body = total([(1, self._operation), (-plane.slopes, self._sizes)])
        self._program.rows([body], plane.cost - self._offset - float(plane.slopes @ plane.sizes), None)
        self._program.minimise(self._purchases + self._operation[0])

    def best_within(self, low: Floats, high: Floats) -> tuple[Floats, float] | None:
        """The sizes that look cheapest, and what they look like costing."""
        for size, least, most in zip(self._sizes, low.tolist(), high.tolist(), strict=True):
            size.setlb(least)
            size.setub(most)
        answer = self._program.solve(
            self._budget.solver, Task(self._program.matrix(), self._budget.folder, 0, None, lambda _: None)
        )
        if not answer.solved:
            return None
        sizes = np.array([one.nearest(size) for one, size in zip(self._ranges, values_of(self._sizes), strict=True)])
        return sizes, answer.objective + (self._offset or 0) - TIE_BREAK * float(sizes.sum())


class PlaneSearch:
    def __init__(self, model: HubModel, ranges: list[SizeRange], budget: Budget) -> None:
        self._model, self._ranges, self._budget = model, ranges, budget
        self._most_spent = model.inputs.hub.budget
        self._kept = KeptModel(model, budget, by_budget=True)
        self._master = _Master(ranges, self._most_spent, budget)
        self._low, self._high = (np.array([getattr(one, end) for one in ranges], float) for end in ("low", "high"))
        self._penalties = np.array([100 * one.yearly_price + 100 for one in ranges])
        self._best: Floats | None = None
        self._cost, self._bound = math.inf, -math.inf

    @property
    def standing(self) -> Standing:
        return Standing(None if self._best is None else self._named(self._best), self._cost, self._bound)

    def _named(self, sizes: Floats) -> dict[str, float]:
        return {one.name: float(size) for one, size in zip(self._ranges, sizes, strict=True)}

    def run(self, start: dict[str, float], worth: float, told: Callable[[Standing], None]) -> None:
        """Until the gap closes, time runs out, or no sizes can cost less than `worth`."""
        centre = np.array([one.nearest(start[one.name]) for one in self._ranges], float)
        radius = np.array([_first_radius(one, size) for one, size in zip(self._ranges, centre, strict=True)])
        trial: Floats | None = centre
        with suppress(OutOfTimeError):
            for _ in range(MOST_PLANES):
                before = self._cost
                if trial is None or (plane := self._try(trial)) is None:
                    break
                if self._cost < before:
                    radius = np.where(np.abs(trial - centre) >= 0.99 * radius, 2 * radius, radius)
                    centre = trial
                elif self._best is None:
                    centre = plane.reached
                elif plane.cost + self._spent(trial) > before:
                    radius = np.maximum(0.7 * radius, [one.step or 0 for one in self._ranges])
                trial = self._propose(centre, radius, worth)
                told(self.standing)
            self._shrink_free_sizes()

    def _spent(self, sizes: Floats) -> float:
        return spending(self._ranges, self._named(sizes)).yearly

    def _try(self, sizes: Floats) -> Plane | None:
        """None where planes cannot tell which sizes serve the loads, or whether any do."""
        plane = self._kept.plane_at(sizes, self._high, self._penalties)
        if plane is None or self._penalties.min() > MOST_PENALTY:
            return None
        self._master.add(plane)
        spent = spending(self._ranges, self._named(sizes))
        if not _serves(plane):
            self._penalties *= 2  # or sizes that fall just short would go on looking best
        elif plane.cost + spent.yearly < self._cost and spent.investment <= _with_rounding(self._most_spent):
            self._best, self._cost = sizes, plane.cost + spent.yearly
        return plane

    def _propose(self, centre: Floats, radius: Floats, worth: float) -> Floats | None:
        """Near the best sizes for as long as a good part of what can be gained may lie there. None when done."""
        anywhere = self._master.best_within(self._low, self._high)
        if anywhere is None:
            return None
        self._bound = max(self._bound, anywhere[1])
        if self._bound >= worth or (self._best is not None and self._is_closed()):
            return None
        for widening in (1, 4, 16):
            near = self._master.best_within(
                np.maximum(centre - radius * widening, self._low), np.minimum(centre + radius * widening, self._high)
            )
            if near and (self._best is None or relative_gap(self._cost, near[1]) > self._budget.gap / 4):
                return near[0]
        return anywhere[0]

    def _is_closed(self) -> bool:
        return relative_gap(self._cost, self._bound) <= 0.9 * self._budget.gap

    def _shrink_free_sizes(self) -> None:
        """The gap closes long before a size that costs nothing has been pressed down."""
        for index, one in enumerate(self._ranges):
            if self._best is not None and not one.yearly_price:
                least = one.smallest(float(self._best[index]), partial(self._is_as_good, one.name))
                self._best = np.where(np.arange(len(self._ranges)) == index, least, self._best)

    def _is_as_good(self, name: str, size: float) -> bool:
        sizes = np.array(list(((self.standing.sizes or {}) | {name: size}).values()))
        cost = self._kept.cost_at(sizes)
        return cost is not None and relative_gap(cost + self._spent(sizes), self._cost) == 0

    def plan(self) -> Candidate | None:
        """A plan that keeps every rule at the best sizes, if the relaxed one leads to any."""
        if self._best is None:
            return None
        for variables, size in zip(self._model.sizes.values(), self._best.tolist(), strict=True):
            variables[0].setlb(size)
            variables[0].setub(size)
        budget = KeptBudget(**vars(self._budget), kept=self._kept)
        answer = self._kept.solve(PRICING_SECONDS)
        if not answer.solved:
            return None
        self._kept.dive(answer)
        candidate = settle(self._model, budget, answer)
        return candidate and replace(candidate, sizes=self._named(self._best))


def _first_radius(one: SizeRange, size: float) -> float:
    if one.choices:
        return math.inf
    span = (one.high - one.low) / (1000 if one.open_ended else 1)
    return max(FIRST_RADIUS * max(size, LEAST_SCALE * span), one.step or 0)


def _serves(plane: Plane) -> bool:
    return bool(np.all(plane.reached <= plane.sizes * (1 + 1e-9) + 1e-7))


def _with_rounding(budget: float | None) -> float:
    return math.inf if budget is None else budget * (1 + 1e-9) + 1e-6
