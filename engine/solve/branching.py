"""A short branch and bound over a relaxation that stays in HiGHS.

A plant's relaxation is as a rule whole, or a few branches from it. Each branch goes on from the last basis, so this
ends before HiGHS's own search has done with its presolve, heuristics and cuts.
"""

import heapq
import math
from dataclasses import dataclass, field

import highspy
import numpy as np

from engine.arrays import Floats
from engine.solve.matrix import Matrix
from engine.solve.solver import INTEGER_TOLERANCE, Answer, relative_gap

Status = highspy.HighsModelStatus

MOST_BRANCHES = 100
MOST_FRACTIONS = 60  # a relaxation with more is not made whole in so few branches
AIM = 0.01  # of the gap. The few more branches that this takes mostly find the very best plan.


@dataclass(order=True)
class _Branch:
    bound: float
    lower: Floats = field(compare=False)  # of the decisions
    upper: Floats = field(compare=False)


class ShortSearch:
    """`highs` holds the relaxation of `matrix`."""

    def __init__(self, highs: highspy.Highs, matrix: Matrix, gap: float) -> None:
        self._highs, self._gap = highs, gap
        self._decisions = np.flatnonzero(matrix.integer)
        self._open = [_Branch(-math.inf, matrix.lower[self._decisions], matrix.upper[self._decisions])]
        self._cost, self._values = math.inf, np.zeros(0)
        self._least_dropped = math.inf

    def run(self) -> Answer:
        """It leaves it to the full search to say that there is no plan."""
        branch: _Branch | None = self._open.pop()
        for _ in range(MOST_BRANCHES):
            if branch is None or (parts := self._split(branch)) is None:
                break
            for other in parts[1:]:
                heapq.heappush(self._open, other)
            branch = parts[0] if parts else self._most_promising()
        if math.isinf(self._cost):
            return Answer("stopped")
        bound = min(self._cost, self._least_dropped, *(each.bound for each in [branch, *self._open] if each))
        proven = branch is None or relative_gap(self._cost, bound) <= self._gap
        return Answer("optimal" if proven else "feasible", self._cost, bound, self._values)

    def _most_promising(self) -> _Branch | None:
        return heapq.heappop(self._open) if self._open and self._open[0].bound < self._worth() else None

    def _worth(self) -> float:
        """A branch that cannot cost less than this is dropped."""
        return self._cost - max(AIM * self._gap * abs(self._cost), 1e-7) if math.isfinite(self._cost) else math.inf

    def _split(self, branch: _Branch) -> list[_Branch] | None:
        """What is left of it to search, the likelier part first. None to give up."""
        highs, decisions = self._highs, self._decisions
        highs.changeColsBounds(len(decisions), decisions, branch.lower, branch.upper)
        highs.run()
        if (status := highs.getModelStatus()) != Status.kOptimal:
            return [] if status == Status.kInfeasible else None
        cost = branch.bound = highs.getObjectiveValue()
        if cost >= self._worth():
            self._least_dropped = min(self._least_dropped, cost)
            return []
        values = np.array(highs.getSolution().col_value)
        levels = values[decisions]
        fractions = np.abs(levels - levels.round())
        if fractions.max() <= INTEGER_TOLERANCE:
            self._cost, self._values = cost, values
            return []
        at = int(fractions.argmax())
        if not branch.lower[at] < levels[at] < branch.upper[at] or (fractions > 1e-6).sum() > MOST_FRACTIONS:
            return None
        down, up = _Branch(cost, branch.lower, branch.upper.copy()), _Branch(cost, branch.lower.copy(), branch.upper)
        down.upper[at], up.lower[at] = math.floor(levels[at]), math.ceil(levels[at])
        return [up, down] if levels[at] % 1 >= 0.5 else [down, up]
