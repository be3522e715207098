"""A program as the arrays that solvers take."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class Matrix:
    """Minimise cost · x + offset, with x and the sum of each row between their bounds."""

    cost: Floats
    offset: float
    lower: Floats
    upper: Floats
    integer: Mask  # the decisions that are still open
    row_lower: Floats
    row_upper: Floats
    starts: Ints  # where each row begins in `columns` and `factors`, and where the last one ends
    columns: Ints
    factors: Floats

    @property
    def rows(self) -> Ints:
        """The row of each factor."""
        return np.repeat(np.arange(len(self.row_lower)), np.diff(self.starts))

    def relaxed(self) -> "Matrix":
        return replace(self, integer=np.zeros_like(self.integer))
