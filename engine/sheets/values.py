"""Turn the cells of one series into a column, and report those that hold no number."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError
from engine.sheets.axis import Axis
from engine.sheets.column import Column
from engine.sheets.grid import NUMBER, STAMP, Grid
from engine.sheets.headers import Header
from engine.sheets.numerals import doubtful_mark, marks_in, plain_floats, split_number, to_float
from engine.sheets.units import PERCENT_OR_SHARE
from resources.translations import tr

_CODES_FOR_MISSING = (-999, -9999, -99999)


@dataclass(frozen=True)
class Cells:
    """The cells of a series, in the file's order."""

    contents: Sequence[object]
    kinds: NDArray[np.int8]
    position: Callable[[int], tuple[int, int]]  # the row and column of the n-th cell


def make_column(grid: Grid, header: Header, cells: Cells, axis: Axis | None) -> Column:
    values, cell_unit = _numbers(grid, header.name, cells)
    unit = cell_unit or header.unit
    _warn_of_holes(grid, header.name, cells, values, axis)
    if (codes := np.flatnonzero(np.isin(values, _CODES_FOR_MISSING))).size:
        names = {"place": grid.place(*cells.position(int(codes[0]))), "text": f"{values[codes[0]]:g}"}
        grid.warnings.append(tr('{place}: {text} in "{name}" may mean "no value".', name=header.name, **names))
    if unit == "%" and not cell_unit and grid.separator is None and 0 < np.abs(np.nan_to_num(values)).max() <= 1:
        unit = PERCENT_OR_SHARE  # Excel stores a cell that shows 45 % as 0.45
    axis = axis or Axis(np.arange(len(values)))
    return Column(
        grid.sheet,
        header.name,
        unit,
        np.append(values, np.nan)[axis.sources],
        axis.start,
        axis.step,
        axis.clock_changes,
        fault=axis.fault,
        cell=grid.address(*cells.position(0)),
        aliases=header.aliases,
    )


def _numbers(grid: Grid, name: str, cells: Cells) -> tuple[NDArray[np.float64], str]:
    """The values, and the unit that is written in the cells."""
    indices = np.flatnonzero(cells.kinds == NUMBER).tolist()
    written = cells.contents if len(indices) == len(cells.contents) else [cells.contents[index] for index in indices]
    values = np.full(len(cells.contents), np.nan)
    plain = plain_floats(written)
    if plain is not None and (marks_in(written[:200]) == {"."} or str not in set(map(type, written))):
        values[indices] = plain
        return values, ""
    parts = [split_number(cell) if isinstance(cell, str) else None for cell in written]
    units = Counter(part[1] if part else "" for part in parts)
    unit = units.most_common(1)[0][0]
    texts = {index: part[0] for index, part in zip(indices, parts, strict=True) if part}
    decimal = _decimal_mark(grid, name, cells, texts)
    for index, cell, part in zip(indices, written, parts, strict=True):
        if part and part[1] == unit:
            values[index] = to_float(part[0], decimal)
        elif not unit and isinstance(cell, float | int):
            values[index] = cell
    return values, unit


def _decimal_mark(grid: Grid, name: str, cells: Cells, texts: dict[int, str]) -> str:
    """Settle numbers such as 1,234 by the rest of their column, or else by the rest of the sheet."""
    first = next((index for index, digits in texts.items() if doubtful_mark(digits)), None)
    if first is None or grid.hints.decimal:
        return grid.hints.decimal or "."
    proved = marks_in(texts.values()) or grid.decimal_marks
    if len(proved) == 1:
        return next(iter(proved))
    mark = doubtful_mark(texts[first])
    # 987 beside 1,234 is a sign of thousands: decimals would be written 987,000.
    beside_hundreds = any(len(digits) == 3 and digits.isdigit() for digits in texts.values())
    if mark == "." and (grid.separator == "," or not (proved or beside_hundreds or grid.separator == ";")):
        return "."
    names = {"place": grid.place(*cells.position(first)), "text": texts[first], "name": name}
    if not proved and (beside_hundreds or grid.separator == ","):
        grid.warnings.append(tr('{place}: {text} in "{name}" was read as thousands, not as decimals.', **names))
        return "," if mark == "." else "."
    raise InputError(
        tr(
            '{place}: {text} in "{name}" may have a decimal mark or a thousands separator. '
            "Save the numbers without thousands separators, or with another count of decimals.",
            **names,
        )
    )


def _warn_of_holes(grid: Grid, name: str, cells: Cells, values: NDArray[np.float64], axis: Axis | None) -> None:
    holes = np.isnan(values)
    if axis is not None and holes.any():
        holes &= np.isin(np.arange(len(values)), axis.sources)
    written = (cells.kinds == NUMBER) | (cells.kinds >= STAMP)
    if (texts := np.flatnonzero(holes & written)).size:
        row, column = cells.position(int(texts[0]))
        grid.warnings.append(
            tr(
                '{place}: "{text}" in "{name}" is not a number like the others, and was left blank ({count} in all).',
                place=grid.place(row, column),
                text=grid.text(row, column)[:40],
                name=name,
                count=texts.size,
            )
        )
    if (blanks := np.flatnonzero(holes & ~written)).size:
        place = grid.place(*cells.position(int(blanks[0])))
        text = tr('{place}: "{name}" has no value ({count} in all).', place=place, name=name, count=blanks.size)
        grid.warnings.append(text)
