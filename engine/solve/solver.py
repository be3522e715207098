"""What is asked of a solver, and what it answers."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np

from engine.arrays import Floats
from engine.solve.matrix import Matrix

# A switch that is this far from 0 lets that share of its flow's limit through, so it is far below the usual 1e-6.
INTEGER_TOLERANCE = 1e-8


class SolverError(Exception):
    """The solver crashed, or its answer makes no sense."""


@dataclass(frozen=True)
class Task:
    matrix: Matrix
    folder: Path  # private, for a solver that needs files
    gap: float
    seconds: float | None
    on_gap: Callable[[float], None]
    basis_file: str | None = None  # in `folder`: a linear solve goes on from it, if it is there, and leaves its own

    @property
    def integer(self) -> bool:
        return bool(self.matrix.integer.any())


@dataclass(frozen=True, eq=False)
class Answer:
    status: Literal["optimal", "feasible", "infeasible", "stopped"]
    objective: float = math.inf
    bound: float = -math.inf  # no solution is cheaper
    values: Floats = field(default_factory=lambda: np.zeros(0))  # by column
    duals: Floats = field(default_factory=lambda: np.zeros(0))  # by row; of a linear program only

    @property
    def solved(self) -> bool:
        return self.status in ("optimal", "feasible")


Solver = Callable[[Task], Answer]


def relative_gap(cost: float, bound: float) -> float:
    """How much of `cost` a better plan might save. Rounding noise is no gap."""
    excess = cost - bound
    return 0.0 if excess <= 1e-6 + 1e-9 * abs(cost) else excess / max(abs(cost), 1e-6)
