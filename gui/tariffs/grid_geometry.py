"""Where the grid's cells lie. Each group of weekdays has a block of twelve rows, under a header of hours."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF

from engine.tariffs.schedule import Days
from engine.time.clock import DAY

Cell = tuple[int, int]  # its row, counted through all blocks, and its column


@dataclass(frozen=True)
class Area:
    rows: range
    minutes: range
    groups: tuple[Days, ...]

    def dates(self) -> list[tuple[int, Days]]:
        """Each row's month and weekdays."""
        return [(row % 12 + 1, self.groups[row // 12]) for row in self.rows]


@dataclass(frozen=True)
class Geometry:
    groups: tuple[Days, ...]
    cell_minutes: int
    width: int
    text_height: int

    @property
    def rows(self) -> int:
        return 12 * len(self.groups)

    @property
    def columns(self) -> int:
        return DAY // self.cell_minutes

    @property
    def left(self) -> int:
        return 5 * self.text_height

    @property
    def row_height(self) -> int:
        return self.text_height + (3 if len(self.groups) == 1 else 0)

    @property
    def head(self) -> int:
        return self.text_height + 6

    @property
    def block(self) -> int:
        return self.head + 12 * self.row_height

    @property
    def height(self) -> int:
        return len(self.groups) * self.block + 2

    def x(self, minute: float) -> int:
        return self.left + round(minute / DAY * (self.width - self.left - self.text_height))

    def y(self, row: int) -> int:
        return row // 12 * self.block + self.head + row % 12 * self.row_height

    def rect(self, rows: range, minutes: range) -> QRectF:
        """The rows must lie in one block."""
        left = self.x(minutes.start)
        return QRectF(left, self.y(rows.start), self.x(minutes.stop) - left, len(rows) * self.row_height)

    def rects(self, area: Area) -> list[QRectF]:
        parts = (range(max(area.rows.start, top), min(area.rows.stop, top + 12)) for top in range(0, self.rows, 12))
        return [self.rect(rows, area.minutes) for rows in parts if rows]

    def clamped(self, row: int, column: int) -> Cell:
        return min(max(row, 0), self.rows - 1), min(max(column, 0), self.columns - 1)

    def cell_at(self, point: QPointF) -> Cell:
        """The nearest, for a point outside."""
        block, below = divmod(int(point.y()), self.block)
        row = block * 12 + max(below - self.head, 0) // self.row_height
        return self.clamped(row, int((point.x() - self.left) / max(self.x(DAY) - self.left, 1) * self.columns))

    def part_at(self, point: QPointF) -> str:
        if point.y() % self.block < self.head and point.y() < len(self.groups) * self.block:
            return "corner" if point.x() < self.left else "hours"
        return "months" if point.x() < self.left else "paint"

    def area(self, one: Cell, other: Cell) -> Area:
        (top, bottom), (first, last) = (sorted(pair) for pair in zip(one, other, strict=True))
        return Area(
            range(top, bottom + 1), range(first * self.cell_minutes, (last + 1) * self.cell_minutes), self.groups
        )
