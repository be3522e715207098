"""Sizes chosen under a range of costs, as plain data."""

from dataclasses import dataclass
from typing import Literal

from engine.hub.yearly import Billing
from engine.studies.result import Result

WEIGHTS = (1, 0.8, 0.6, 0.5, 0.4, 0.2)
EXACT_FROM = 0.5  # below it the best case has a negative weight

Method = Literal["exact", "swarm"]


def weighed(gamma: float, purchases: float, best: float, worst: float) -> float:
    return gamma * (purchases + (best + worst) / 2) + (1 - gamma) * (worst - best) / 2


@dataclass(frozen=True)
class Design:
    """Sizes, with their yearly costs. Those of operation come from a checked dispatch of each case."""

    sizes: dict[str, float]
    billing: Billing
    purchases: float  # with upkeep and capacity charges
    best: float
    worst: float
    best_sides: dict[str, int]
    worst_sides: dict[str, int]

    def cost(self, gamma: float) -> float:
        return weighed(gamma, self.purchases, self.best, self.worst)


@dataclass(frozen=True)
class Choice:
    gamma: float
    design: Design
    method: Method
    finished: bool = False  # otherwise it is the best when the search was cut short
    gap: float | None = None  # only a finished, exact search has one

    @property
    def cost(self) -> float:
        return self.design.cost(self.gamma)


@dataclass(frozen=True, eq=False)
class Risk(Result):
    """It is told again whenever a point is found or improved."""

    points: tuple[Choice, ...] = ()  # from the greatest weight down
    planned: tuple[float, ...] = ()

    @property
    def cost(self) -> float | None:
        """Costs at different weights cannot be compared, so only a single one is the run's."""
        return self.points[0].cost if self.points and len(self.planned) == 1 else None
