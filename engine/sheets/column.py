"""What the importer finds in a file."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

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
    periods: tuple[tuple[float, tuple[str, ...]], ...] = ()  # of a tariff in words: (price, ("10:00-15:00", ...))
    fault: str | None = None  # why the values cannot be placed in time; they are then in the file's order
    cell: str = ""  # where the values begin, such as "B2"
    aliases: tuple[str, ...] = ()  # the single cells of a header of several rows


@dataclass(frozen=True)
class Reading:
    columns: list[Column]
    warnings: list[str] = field(default_factory=list)
    file: str = ""


@dataclass(frozen=True)
class Hints:
    """The user's answers to what a file leaves open. None lets the file decide."""

    day_first: bool | None = None
    decimal: Literal[".", ","] | None = None
    stamps_end: bool | None = None  # a stamp names the end of its interval
