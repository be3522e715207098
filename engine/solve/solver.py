"""What is asked of a solver, and what it answers."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

MODEL_FILE = "m.lp"

# A switch that is this far from 0 lets that share of its flow's limit through, so it is far below the usual 1e-6.
INTEGER_TOLERANCE = 1e-8


class SolverError(Exception):
    """The solver crashed, or its answer makes no sense."""


@dataclass(frozen=True)
class Task:
    folder: Path  # private, and holds MODEL_FILE
    integer: bool
    gap: float
    seconds: float | None
    on_gap: Callable[[float], None]


@dataclass(frozen=True)
class Answer:
    status: Literal["optimal", "feasible", "infeasible", "stopped"]
    objective: float = math.inf
    bound: float = -math.inf  # no solution is cheaper
    values: dict[str, float] = field(default_factory=dict)
    duals: dict[str, float] = field(default_factory=dict)

    @property
    def solved(self) -> bool:
        return self.status in ("optimal", "feasible")


Solver = Callable[[Task], Answer]


def relative_gap(cost: float, bound: float) -> float:
    """How much of `cost` a better plan might save. Rounding noise is no gap."""
    excess = cost - bound
    return 0.0 if excess <= 1e-6 + 1e-9 * abs(cost) else excess / max(abs(cost), 1e-6)
