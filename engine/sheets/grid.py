"""The cells of one sheet, and what kind of thing each holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.sheets.hints import Answer, Hints, Question, SheetHints
from engine.sheets.limits import check_cells
from engine.sheets.numerals import is_blank, marks_in, plain_floats, split_number
from engine.sheets.stamps import Stamp, parse_stamp
from engine.sheets.view import address

EMPTY, BLANK, NUMBER, STAMP, TEXT = range(5)  # BLANK is a sign for no value, such as "N/A"
_CHUNK = 128
_POWER_OF_TEN = re.compile(r"10[\^⁰¹²³⁴-⁹]")  # (10⁴kW) is a unit, not -104 kW

Merge = tuple[tuple[int, int], tuple[int, int]]  # the first and the last (row, column)
Indices = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Grid:
    file: str
    sheet: str
    columns: Sequence[Sequence[object]]  # all equally long; "" where empty
    merges: Sequence[Merge] = ()
    separator: str | None = None  # None in a workbook
    hints: Hints = field(default_factory=Hints)
    warnings: list[str] = field(default_factory=list)
    flipped: bool = False
    questions: list[Question] = field(default_factory=list)
    of_faults: set[str] = field(default_factory=set)  # the warnings that sum up a column's faults
    marks: NDArray[np.int8] | None = None  # the part that each cell plays, by [column, row] as in the file
    origins: Indices | None = None  # where cells were moved: the file's row and column, by [row, column] unturned
    title_day: date | None = None  # where the user says that the title dates the values

    @property
    def first_day(self) -> date | None:
        """For values that have no dates of their own."""
        return self.title_day or self.hints.date

    @property
    def layout(self) -> SheetHints:
        """The user's rows and columns mean nothing in a sheet that was turned."""
        return SheetHints(self.sheet) if self.flipped else self.hints.for_sheet(self.sheet)

    def in_file(self, rows: ArrayLike, columns: ArrayLike) -> tuple[Indices, Indices]:
        down, across = (columns, rows) if self.flipped else (rows, columns)
        down, across = np.broadcast_arrays(np.asarray(down, np.int64), np.asarray(across, np.int64))
        return (
            (down, across) if self.origins is None else (self.origins[0, down, across], self.origins[1, down, across])
        )

    def mark(self, role: int, rows: ArrayLike, columns: ArrayLike) -> None:
        if self.marks is not None:
            down, across = self.in_file(rows, columns)
            inside = across < len(self.marks)  # a tariff may have gained a column
            self.marks[across[inside], down[inside]] = role

    def warn_of_faults(self, *texts: str) -> None:
        self.warnings.extend(texts)
        self.of_faults.update(texts)

    def answers(self, changes: Mapping[str, Mapping[str, Any]]) -> tuple[Answer, ...]:
        return tuple(Answer(label, replace(self.hints, **change)) for label, change in changes.items())

    def ask(self, cause: str, question: str, answers: Sequence[Answer], guess: int | None = None) -> Question:
        """With a guess the cause is a warning; without one, the caller raises the question."""
        self.questions.append(Question(cause, question, answers, guess))
        if guess is not None:
            self.warnings.append(cause)
        return self.questions[-1]

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    @property
    def label(self) -> str:
        return f"{self.file}, {self.sheet}" if self.separator is None else self.file

    def row(self, row: int) -> list[object]:
        return [cells[row] for cells in self.columns]

    def text(self, row: int, column: int) -> str:
        cell = self.columns[column][row]
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()

    def address(self, row: int, column: int) -> str:
        return address(*map(int, self.in_file(row, column)))

    def place(self, row: int, column: int) -> str:
        return f"{self.label}!{self.address(row, column)}"

    def transposed(self) -> "Grid":
        merges = [((left, top), (right, bottom)) for (top, left), (bottom, right) in self.merges]
        return replace(self, columns=list(zip(*self.columns, strict=True)), merges=merges, flipped=not self.flipped)

    def keeping(self, rows: range, columns: range) -> "Grid":
        """The same sheet with all else emptied, so that addresses stay true."""
        above, nothing = [""] * rows.start, [""] * rows.stop
        kept = [
            [*above, *self.columns[column][rows.start : rows.stop]] if column in columns else nothing
            for column in range(columns.stop)
        ]
        return replace(self, columns=kept)

    def merged_origin(self, row: int, column: int) -> tuple[int, int]:
        """The cell whose content shows at this place."""
        for (top, left), (bottom, right) in self.merges:
            if top <= row <= bottom and left <= column <= right:
                return top, left
        return row, column

    @property
    def kinds(self) -> NDArray[np.int8]:
        """The kind of each cell, by [column, row]."""
        return self._classified[0]

    def stamps(self, column: int, rows: Indices) -> list[Stamp | None]:
        return list(map(self._classified[1][column].get, rows.tolist()))

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The decimal marks that the sheet's numbers prove."""
        numbers = (
            [cells[row] for row in np.flatnonzero(kinds == NUMBER).tolist()]
            for cells, kinds in zip(self.columns, self.kinds, strict=True)
        )
        return set().union(*map(marks_in, numbers))

    @cached_property
    def _classified(self) -> tuple[NDArray[np.int8], list[dict[int, Stamp]]]:
        kinds = np.full((self.width, self.height), NUMBER, dtype=np.int8)
        stamps: list[dict[int, Stamp]] = [{} for _ in self.columns]
        for column, cells in enumerate(self.columns):
            for start in range(0, self.height, _CHUNK):
                chunk = cells[start : start + _CHUNK]
                if plain_floats(chunk) is None:
                    found = [_kind(cell, row, stamps[column]) for row, cell in enumerate(chunk, start)]
                    kinds[column, start : start + _CHUNK] = found
        return kinds, stamps


@dataclass(frozen=True)
class Cells:
    """The cells of a series, in the file's order."""

    contents: Sequence[object]
    kinds: NDArray[np.int8]
    rows: Indices
    columns: Indices

    def position(self, index: int) -> tuple[int, int]:
        return int(self.rows[index]), int(self.columns[index])


def columns_of(rows: Sequence[Sequence[object]], file: str) -> list[tuple[object, ...]]:
    """Turn rows, which may be ragged, into columns."""
    check_cells(len(rows) * max(map(len, rows), default=0), file)
    return list(zip_longest(*rows, fillvalue=""))


def _kind(cell: object, row: int, stamps: dict[int, Stamp]) -> int:
    if cell == "":
        return EMPTY
    if type(cell) in (float, int):
        return NUMBER
    if stamp := parse_stamp(cell):
        stamps[row] = stamp
        return STAMP
    text = str(cell)
    if split_number(text) and not _POWER_OF_TEN.search(text):
        return NUMBER
    if text.isspace():
        return EMPTY
    return BLANK if is_blank(text) else TEXT
