"""Turn the cells of one series into a column, and report those that hold no number."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from engine.sheets.axis import Axis, untimed_axis
from engine.sheets.column import Column
from engine.sheets.faults import faults_in
from engine.sheets.grid import NUMBER, Cells, Grid
from engine.sheets.headers import Header
from engine.sheets.numerals import doubtful_mark, marks_in, plain_floats, split_number, to_float
from engine.sheets.units import PERCENT_OR_SHARE
from engine.sheets.view import VALUES
from resources.translations import tr


def make_column(grid: Grid, header: Header, cells: Cells, axis: Axis | None) -> Column:
    written, cell_unit = numbers_in(grid, header.name, cells)
    unit = cell_unit or header.unit
    if unit == "%" and not cell_unit and grid.separator is None and 0 < np.abs(np.nan_to_num(written)).max() <= 1:
        unit = PERCENT_OR_SHARE  # Excel stores a cell that shows 45 % as 0.45
    axis = axis or untimed_axis(grid, len(written))
    values = axis.placed(written)
    used = axis.sources[axis.sources >= 0]
    grid.mark(VALUES, cells.rows[used], cells.columns[used])
    places = np.full((len(written) + 1, 2), -1, np.int32)
    places[:-1] = np.column_stack(grid.in_file(cells.rows, cells.columns))
    return Column(
        grid.sheet,
        header.name,
        unit,
        values,
        axis.start,
        axis.step,
        axis.clock_changes,
        fault=axis.fault,
        cell=grid.address(*cells.position(0)),
        aliases=header.aliases,
        places=places[axis.sources],
        faults=faults_in(grid, header.name, cells, values, axis),
        repairs=axis.repairs,
        utc_offset=axis.utc_offset,
        stamps_end=axis.stamps_end,
    )


def numbers_in(grid: Grid, name: str, cells: Cells) -> tuple[NDArray[np.float64], str]:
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
    question = tr('Which number is "{text}"?', text=texts[first])
    answers = grid.answers({f"{to_float(texts[first], sign):g}": {"decimal": sign} for sign in ".,"})
    if not proved and (beside_hundreds or grid.separator == ","):
        cause = tr('{place}: {text} in "{name}" was read as thousands, not as decimals.', **names)
        grid.ask(cause, question, answers, int(mark == "."))
        return "," if mark == "." else "."
    cause = tr(
        '{place}: {text} in "{name}" may have a decimal mark or a thousands separator. '
        "Save the numbers without thousands separators, or with another count of decimals.",
        **names,
    )
    raise grid.ask(cause, question, answers)
