"""A model that is solved many times with other sizes, each time from the last basis. On/off decisions are relaxed."""

import math
import time
from dataclasses import dataclass, replace

import highspy
import numpy as np

from engine.arrays import Floats, Ints
from engine.solve import highs
from engine.solve.matrix import Matrix
from engine.solve.model import HubModel
from engine.solve.search import Budget
from engine.solve.solver import Answer, SolverError, Task

BASIS_FILE = "b.bas"
MOST_DIVES = 200
WHOLE = 1e-6  # a decision this near a whole number is one
RUNS_APART = 3  # steps


@dataclass(frozen=True)
class Plane:
    """The cost of operation at some sizes, and its slope in each. No other sizes cost less than this plane says."""

    sizes: Floats
    cost: float
    slopes: Floats
    reached: Floats  # the sizes that were used; larger where `sizes` cannot serve the loads


class OutOfTimeError(Exception):
    pass


class _InHighs:
    """The model stays in HiGHS, which is told only of the bounds and costs that differ from the last."""

    def __init__(self, matrix: Matrix) -> None:
        self._highs, self._last = highs.prepared(matrix, math.inf, highs.DEVEX), matrix

    def solve(self, matrix: Matrix, deadline: float) -> Answer:
        last, self._last = self._last, matrix
        moved = np.flatnonzero((matrix.lower != last.lower) | (matrix.upper != last.upper))
        self._highs.changeColsBounds(len(moved), moved, matrix.lower[moved], matrix.upper[moved])
        repriced = np.flatnonzero(matrix.cost != last.cost)
        self._highs.changeColsCost(len(repriced), repriced, matrix.cost[repriced])
        try:
            return _answer(self._highs, deadline)
        except SolverError:
            self._highs.clearSolver()  # an old basis can be too ill-conditioned to go on from
            return _answer(self._highs, deadline)


def _answer(solver: highspy.Highs, deadline: float) -> Answer:
    solver.setOptionValue("time_limit", solver.getRunTime() + _seconds_until(deadline))
    solver.run()
    return highs.answer_of(solver, integer=False)


class _ThroughFiles:
    """For a solver that is started anew each time, and leaves its basis in a file."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        (budget.folder / BASIS_FILE).unlink(missing_ok=True)  # that of another model

    def solve(self, matrix: Matrix, deadline: float) -> Answer:
        seconds = None if math.isinf(deadline) else _seconds_until(deadline)
        return self._budget.solver(Task(matrix, self._budget.folder, 0, seconds, lambda _: None, BASIS_FILE))


def _seconds_until(deadline: float) -> float:
    return max(deadline - time.monotonic(), 1e-3)


class KeptModel:
    """HiGHS solves it, unless it is to keep to the budget's solver, which may be much slower at this."""

    def __init__(self, model: HubModel, budget: Budget, *, by_budget: bool = False) -> None:
        self._model, self._budget = model, budget
        self._matrix = matrix = model.program.matrix().relaxed()
        self._solver = _ThroughFiles(budget) if by_budget and budget.solver is not highs.solve else _InHighs(matrix)
        self._sizes = np.array([model.program.columns(size)[0] for size in model.sizes.values()], dtype=int)
        entries = (matrix.columns == column for column in self._sizes)
        self._entries = [(matrix.rows[own], matrix.factors[own]) for own in entries]

    def cost_at(self, sizes: Floats) -> float | None:
        """Of operation. None where the sizes cannot serve the loads."""
        answer = self._sized(sizes, sizes, 0 * sizes)
        return answer.objective if answer.solved else None

    def plane_at(self, sizes: Floats, most: Floats, penalties: Floats) -> Plane | None:
        """Where the sizes cannot serve the loads, they may grow at a penalty. None if that does not help either."""
        if (answer := self._sized(sizes, sizes, 0 * penalties)).solved:
            return Plane(sizes, answer.objective, self._slopes(answer), sizes)
        if not (answer := self._sized(sizes, most, penalties)).solved:
            return None
        slopes = np.maximum(self._slopes(answer), -penalties)  # any steeper belongs to the greatest size, not to ours
        return Plane(sizes, answer.objective - float(penalties @ sizes), slopes, answer.values[self._sizes])

    def _sized(self, low: Floats, high: Floats, penalties: Floats) -> Answer:
        cost = self._matrix.cost.copy()
        cost[self._sizes] += penalties
        matrix = _between(replace(self._matrix, cost=cost), self._sizes, low, high)
        answer = self._solver.solve(matrix, self._budget.deadline)
        if answer.status == "stopped":
            raise OutOfTimeError
        return answer

    def _slopes(self, answer: Answer) -> Floats:
        """The sizes' reduced costs, without any penalty."""
        worth = np.array([answer.duals[rows] @ factors for rows, factors in self._entries])
        return np.asarray(self._matrix.cost[self._sizes] - worth)

    def solve(self, overtime: float) -> Answer:
        """With the bounds that the model's variables have now, and into them."""
        now = self._model.program.matrix()
        deadline = max(self._budget.deadline, time.monotonic() + overtime)
        answer = self._solver.solve(replace(self._matrix, lower=now.lower, upper=now.upper), deadline)
        if answer.solved:
            self._model.program.load(answer)
        return answer

    def dive(self, relaxed: Answer) -> None:
        """Load whole on/off decisions that are near those of the last solve, if any are found in time.

        In each run of fractions, the surest is rounded and the rest solved again. Rounding all at once costs more.
        """
        now = self._model.program.matrix()
        matrix, answer = replace(self._matrix, lower=now.lower, upper=now.upper), relaxed
        decisions = np.flatnonzero(now.integer)
        for _ in range(MOST_DIVES):
            if not len(columns := decisions[_surest_fractions(answer.values[decisions])]):
                return self._model.program.load(answer)
            values = answer.values[columns]
            for whole in (values.round(), np.ceil(values)):  # a unit that is little used may yet be needed
                matrix = _between(matrix, columns, whole, whole)
                if (answer := self._solver.solve(matrix, self._budget.deadline)).status != "infeasible":
                    break
            if not answer.solved:
                break
        return None


def _between(matrix: Matrix, columns: Ints, low: Floats, high: Floats) -> Matrix:
    lower, upper = matrix.lower.copy(), matrix.upper.copy()
    lower[columns], upper[columns] = low, high
    return replace(matrix, lower=lower, upper=upper)


def _surest_fractions(values: Floats) -> list[int]:
    doubts = np.abs(values - values.round())
    fractions = np.flatnonzero(doubts > WHOLE)
    runs = np.split(fractions, np.flatnonzero(np.diff(fractions) > RUNS_APART) + 1)
    return [int(run[doubts[run].argmin()]) for run in runs if len(run)]


@dataclass(frozen=True)
class KeptBudget(Budget):
    """Sends the linear solves that settle a plan to a kept model."""

    kept: KeptModel

    def solve(self, model: HubModel, phase: str, *, integer: bool, overtime: float = 0) -> Answer:
        return self.kept.solve(overtime)
