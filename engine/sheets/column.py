"""What the importer finds in a file."""

from dataclasses import dataclass, field
from datetime import datetime

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Column:
    """One series of a sheet, in equal steps of real time."""

    sheet: str
    name: str  # the header as written, with its unit
    unit: str | None
    values: NDArray[np.float64]  # as written; NaN where blank
    start: datetime | None = None  # the first interval's local start; None where the file has no date
    step_minutes: int | None = None  # None where the file has no times
    # (index of the first value after the change, minutes that the wall clock jumped: 60 in spring, -60 in autumn)
    clock_changes: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True)
class Reading:
    columns: list[Column]
    warnings: list[str] = field(default_factory=list)
