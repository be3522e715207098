"""What the importer finds in a file."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.sheets.hints import Answer, Question
from engine.sheets.view import SheetView, address

FaultKind = Literal["gap", "blank", "text", "code", "duplicate", "backwards", "off-step", "far"]
MOST_FAULTS = 500  # of each kind in a column


class Band(NamedTuple):
    price: float
    hours: tuple[str, ...]  # such as "10:00-15:00"
    months: tuple[int, ...] | None = None
    name: str | None = None  # sharp, peak, flat, valley or deep valley
    weekdays: tuple[int, ...] | None = None


@dataclass(frozen=True)
class Fault:
    """A "gap" is rows that are missing, and its cell the one after them; a "code" is a value such as -999."""

    kind: FaultKind
    sheet: str
    cell: str
    text: str
    steps: range  # the indices of the column's values
    rivals: tuple[tuple[str, float], ...] = ()  # the cells and values that claim one time
    answers: tuple[Answer, ...] = ()  # reading again with one of these repairs a fault in the times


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
    periods: tuple[Band, ...] = ()  # of a tariff in words; the later one wins, and `values` are those of one day
    fault: str | None = None  # why the values cannot be placed in time; they are then in the file's order
    cell: str = ""  # where the values begin, such as "B2"
    aliases: tuple[str, ...] = ()  # the single cells of a header of several rows
    places: NDArray[np.int32] | None = None  # each value's row and column; -1 where the file has no row for it
    faults: tuple[Fault, ...] = ()
    repairs: tuple[str, ...] = ()  # what hints did to the rows
    utc_offset: int | None = None  # of `start` in minutes, where the stamps carry one
    stamps_end: bool = False  # they were read as the ends of their intervals

    def position(self, index: int) -> tuple[int, int] | None:
        if self.places is None or self.places[index, 0] < 0:
            return None
        return int(self.places[index, 0]), int(self.places[index, 1])

    def address(self, index: int) -> str | None:
        position = self.position(index)
        return address(*position) if position else None


@dataclass(frozen=True)
class Reading:
    columns: list[Column]
    warnings: list[str] = field(default_factory=list)
    file: str = ""
    sheets: list[SheetView] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # the warnings that no fault, repair or question tells
