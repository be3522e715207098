"""A model that stays in HiGHS, so that each solve goes on from the last basis. On/off decisions are relaxed."""

import time
from dataclasses import dataclass

import highspy
import numpy as np

from engine.arrays import Floats, Ints
from engine.solve import highs
from engine.solve.model import HubModel
from engine.solve.search import Budget
from engine.solve.solver import Answer, SolverError
from resources.translations import tr

Status = highspy.HighsModelStatus


@dataclass(frozen=True)
class Plane:
    """The cost of operation at some sizes, and its slope in each. No other sizes cost less than this plane says."""

    sizes: Floats
    cost: float
    slopes: Floats
    reached: Floats  # the sizes that were used; larger where `sizes` cannot serve the loads


class OutOfTimeError(Exception):
    pass


class KeptModel:
    def __init__(self, model: HubModel, budget: Budget) -> None:
        self._model, self._budget = model, budget
        self._highs = highs.loaded(model.program.matrix().relaxed())
        self._sizes = np.array([model.program.columns(size)[0] for size in model.sizes.values()], dtype=int)

    def plane_at(self, sizes: Floats, most: Floats, penalties: Floats) -> Plane | None:
        """Where the sizes cannot serve the loads, they may grow at a penalty. None if that does not help either."""
        self._hold(sizes, sizes)
        if self._run(self._budget.deadline):
            return self._plane(sizes, 0 * penalties)
        self._hold(sizes, most)
        self._price(penalties)
        try:
            return self._plane(sizes, penalties) if self._run(self._budget.deadline) else None
        finally:
            self._price(0 * penalties)

    def _hold(self, low: Floats, high: Floats) -> None:
        self._highs.changeColsBounds(len(self._sizes), self._sizes, low, high)

    def _price(self, prices: Floats) -> None:
        self._highs.changeColsCost(len(self._sizes), self._sizes, prices)

    def _plane(self, sizes: Floats, penalties: Floats) -> Plane:
        solution = self._highs.getSolution()
        slopes, reached = _picked(solution.col_dual, self._sizes), _picked(solution.col_value, self._sizes)
        if penalties.any():
            slopes = np.maximum(slopes, 0) - penalties  # a negative one belongs to the greatest size, not to ours
        return Plane(sizes, self._highs.getObjectiveValue() - float(penalties @ sizes), slopes, reached)

    def _run(self, deadline: float) -> bool:
        """Whether there is a solution."""
        for _ in range(2):
            self._highs.setOptionValue("time_limit", self._highs.getRunTime() + max(deadline - time.monotonic(), 1e-3))
            self._highs.run()
            status = self._highs.getModelStatus()
            if status == Status.kTimeLimit:
                raise OutOfTimeError
            if status in (Status.kOptimal, Status.kInfeasible, Status.kUnboundedOrInfeasible):
                return bool(status == Status.kOptimal)
            self._highs.clearSolver()  # an old basis can be too ill-conditioned to go on from
        raise SolverError(tr("it answered “{answer}”", answer=self._highs.modelStatusToString(status)))

    def follow_bounds(self) -> None:
        """Take over the bounds that the model's variables have now."""
        matrix = self._model.program.matrix()
        self._highs.changeColsBounds(len(matrix.cost), np.arange(len(matrix.cost)), matrix.lower, matrix.upper)

    def solve(self, overtime: float) -> Answer:
        """With the model's bounds, and into its variables."""
        self.follow_bounds()
        try:
            if not self._run(max(self._budget.deadline, time.monotonic() + overtime)):
                return Answer("infeasible")
        except OutOfTimeError:
            return Answer("stopped")
        answer = highs.answer_of(self._highs, integer=False)
        self._model.program.load(answer)
        return answer


def _picked(values: list[float], columns: Ints) -> Floats:
    return np.array([values[column] for column in columns])


@dataclass(frozen=True)
class KeptBudget(Budget):
    """Sends the linear solves that settle a plan to a kept model."""

    kept: KeptModel

    def solve(self, model: HubModel, phase: str, *, integer: bool, overtime: float = 0) -> Answer:
        return self.kept.solve(overtime)
