"""A sheet's cells as text, with the part that each was found to play."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

CellRole = Literal["empty", "title", "skipped", "header", "time", "values"]
UNUSED, HEADER, TIME, VALUES = range(4)
_ROLES: dict[int, CellRole] = {HEADER: "header", TIME: "time", VALUES: "values"}


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row + 1}"


@dataclass(frozen=True, eq=False)
class SheetView:
    name: str
    cells: Sequence[Sequence[object]]  # by [column][row]
    marks: NDArray[np.int8]  # by [column, row]

    @property
    def width(self) -> int:
        return int(self.marks.shape[0])

    @property
    def height(self) -> int:
        return int(self.marks.shape[1])

    def text(self, row: int, column: int) -> str:
        cell = self.cells[column][row]
        if isinstance(cell, dt.datetime | dt.time):
            return cell.isoformat(timespec="seconds" if cell.second else "minutes").replace("T", " ")
        if isinstance(cell, dt.timedelta):
            return "{:02}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()

    def role(self, row: int, column: int) -> CellRole:
        if mark := int(self.marks[column, row]):
            return _ROLES[mark]
        if not self.text(row, column):
            return "empty"
        return "title" if row < self._first_used_row else "skipped"

    @cached_property
    def header_rows(self) -> tuple[int, ...]:
        """Those of the first table."""
        return tuple(np.flatnonzero(self.marks[:, : self._first_value_row].any(axis=0)).tolist())

    @cached_property
    def time_columns(self) -> tuple[int, ...]:
        beside_values = self.marks[:, (self.marks == VALUES).any(axis=0)]
        return tuple(np.flatnonzero((beside_values == TIME).any(axis=1)).tolist())

    @cached_property
    def _first_used_row(self) -> int:
        return int(self.marks.any(axis=0).argmax())

    @cached_property
    def _first_value_row(self) -> int:
        return int((self.marks == VALUES).any(axis=0).argmax())
