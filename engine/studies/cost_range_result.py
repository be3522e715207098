"""The range of cost under interval forecasts, as plain data."""

import math
from dataclasses import dataclass

from engine.studies.result import Result


@dataclass(frozen=True)
class Case:
    sides: dict[str, int]  # of the inputs that are off their forecast: -1 low, 1 high
    cost: float | None  # None where it has no plan

    @property
    def rank(self) -> float:
        """Having no plan is worse than any cost."""
        return math.inf if self.cost is None else self.cost


@dataclass(frozen=True)
class Swing:
    """The cost with one input low and high, and all others as forecast."""

    name: str
    low: float | None
    high: float | None
    width: float  # infinite where a side has no plan


@dataclass(frozen=True, eq=False)
class CostRange(Result):
    """It is told again after each case."""

    names: tuple[str, ...] = ()  # the uncertain inputs
    cases: tuple[Case, ...] = ()  # the forecast first, then corners
    alone: tuple[Case, ...] = ()  # with one input off its forecast
    planned: int = 0  # the count of `cases` when all are done

    @property
    def is_whole(self) -> bool:
        return 0 < self.planned == len(self.cases)

    @property
    def forecast(self) -> float | None:
        return self.cases[0].cost if self.cases else None

    @property
    def best(self) -> Case | None:
        return min(self.cases, key=lambda case: case.rank, default=None)

    @property
    def worst(self) -> Case | None:
        return max(self.cases, key=lambda case: case.rank, default=None)

    @property
    def swings(self) -> list[Swing]:
        """The widest first."""
        swings = []
        for low, high in zip(self.alone[::2], self.alone[1::2], strict=False):
            ranks = [low.rank, high.rank, self.cases[0].rank]
            width = math.inf if math.inf in ranks else max(ranks) - min(ranks)
            swings.append(Swing(next(iter(low.sides)), low.cost, high.cost, width))
        return sorted(swings, key=lambda swing: -swing.width)
