"""A table that the window, the command line and Excel all show."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from engine.units import number_text


@dataclass(frozen=True)
class Amount:
    value: float
    decimals: int

    @classmethod
    def of(cls, value: float) -> "Amount":
        """With the decimals that it needs."""
        return cls(value, len(number_text(value).partition(".")[2]))

    def __str__(self) -> str:
        return number_text(self.value, self.decimals)


Entry = str | Amount


@dataclass(frozen=True)
class Table:
    heading: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    note: str = ""
    bold: Collection[int] = ()  # rows
    fills: Mapping[tuple[int, int], str] = field(default_factory=dict)  # colours, by row and column

    def holds_numbers(self, column: int) -> bool:
        return any(isinstance(row[column], Amount) for row in self.rows)

    def values(self) -> list[list[str | float]]:
        """With the headers."""
        return [[cell if isinstance(cell, str) else cell.value for cell in row] for row in (self.headers, *self.rows)]


def rounded_to_add_up(values: Sequence[float], decimals: int, plainly: Collection[int] = ()) -> list[float]:
    """Each is rounded up or down, so that their sum is the rounded sum. Those at `plainly` give way last."""
    scaled = [value * 10**decimals for value in values]
    whole = [math.floor(value) for value in scaled]

    def claim(at: int) -> float:
        remainder: float = scaled[at] - whole[at]
        return round(remainder) + 1e-9 * remainder if at in plainly else remainder

    missing = round(round(math.fsum(values), decimals) * 10**decimals) - sum(whole)
    for at in sorted(range(len(whole)), key=claim, reverse=True)[:missing]:
        whole[at] += 1
    return [value / 10**decimals for value in whole]
