"""Read tables in which time runs across the columns: a row for each series, or for each day."""

import re
from dataclasses import dataclass, replace

import numpy as np

from engine.errors import InputError
from engine.sheets.axis import make_axis
from engine.sheets.clock_changes import may_change, numbered_minutes
from engine.sheets.column import Column
from engine.sheets.dates import resolve_days
from engine.sheets.down import read_down
from engine.sheets.grid import EMPTY, NUMBER, STAMP, Cells, Grid, Indices
from engine.sheets.headers import Header, header_of, title_unit
from engine.sheets.moments import Moments
from engine.sheets.slots import Slots
from engine.sheets.stamps import DAY, Day
from engine.sheets.tables import Table, sort_columns, warn_of_untimed
from engine.sheets.timing import time_columns, with_stamps
from engine.sheets.units import unit_in
from engine.sheets.values import make_column
from engine.sheets.view import HEADER, TIME
from engine.sheets.words import is_bare_summary, is_identifier, is_summary, names_ends, role_of

_WEEKDAY = re.compile(r"星期|周|week|holiday|假|天气|weather|day ?type|日类型|备注|note|remark", re.IGNORECASE)


@dataclass(frozen=True)
class _Days:
    """The rows of a table that has one for each day."""

    rows: Indices
    column: int
    written: list[Day] | None  # None where the days are only numbered


def read_across(grid: Grid, slots: Slots, problems: list[str]) -> list[Column]:
    body = _body(grid, slots)
    grid.mark(TIME, slots.row, slots.columns)
    days = _days(grid, slots, body) if body.rows.size and not slots.dated else None
    if days is None:
        return _series_in_rows(grid, slots, problems)
    grid.mark(HEADER, slots.row, body.columns)
    grid.mark(TIME, days.rows, days.column)
    columns = []
    for labels, members in _groups(grid, slots, body, days).items():
        written = None if days.written is None else [days.written[index] for index in members]
        try:
            header = _header(grid, slots, labels)
            columns.append(_day_by_day(grid, slots, _Days(days.rows[members], days.column, written), header))
        except InputError as error:
            problems.append(str(error))
    return columns


def _series_in_rows(grid: Grid, slots: Slots, problems: list[str]) -> list[Column]:
    """Turn the table, so that time runs down."""
    top = slots.row
    if top and grid.kinds[slots.columns.start, top - 1] == STAMP:
        top -= 1  # dates above the times
    part = grid.keeping(range(top, grid.height), range(slots.columns.stop))
    cells = [list(column) for column in part.columns]
    if slots.numbers is not None:
        for column, number in zip(slots.columns, slots.numbers.tolist(), strict=True):
            cells[column][slots.row] = number
        if slots.columns.start:
            cells[slots.columns.start - 1][slots.row] = "hour" if slots.are_hours else "time"
    has_series = False
    for row in range(slots.row + 1, grid.height):
        # Notes and repeats of the times would pass for series, or for their headers.
        is_series = (grid.kinds[slots.columns, row] == NUMBER).any() and not _repeats_slots(grid, slots, row)
        labels = [text for column in range(slots.columns.start) if (text := grid.text(row, column))]
        if not is_series or (has_series and labels and is_bare_summary(labels[0])):
            for column_cells in cells:
                column_cells[row] = ""
        has_series |= bool(is_series)
    unit = title_unit(grid, list(range(top))) or _corner_unit(grid, slots)
    columns = read_down(replace(part, columns=cells).transposed(), problems)
    return [column if column.unit else replace(column, unit=unit) for column in columns]


def _repeats_slots(grid: Grid, slots: Slots, row: int) -> bool:
    return all(grid.columns[column][row] == grid.columns[column][slots.row] for column in slots.columns)


def _body(grid: Grid, slots: Slots) -> Table:
    """The rows with values, and the columns beside the slots."""
    valued = np.flatnonzero((grid.kinds[slots.columns] == NUMBER).any(axis=0)).tolist()
    rows = np.array([row for row in valued if row > slots.row and not _repeats_slots(grid, slots, row)], np.int64)
    kinds = grid.kinds[:, rows]
    for column in range(slots.columns.start, grid.width):
        # What follows the slots sums them up, unless it is the date.
        if column in slots.columns or role_of(_corner(grid, slots, column)) != "time":
            kinds[column] = EMPTY
    stamps, numbers, labels = sort_columns(kinds)
    return Table(range(slots.row), rows, numbers, stamps, labels)


def _corner(grid: Grid, slots: Slots, column: int) -> str:
    return grid.text(slots.row, column) or (grid.text(slots.row - 1, column) if slots.row else "")


def _corner_unit(grid: Grid, slots: Slots) -> str | None:
    return next(filter(None, (unit_in(grid.text(slots.row, column)) for column in range(slots.columns.start))), None)


def _days(grid: Grid, slots: Slots, body: Table) -> _Days | None:
    names = {column: _corner(grid, slots, column) for column in body.columns}
    found = time_columns(grid, body, {column: Header(name, written=bool(name)) for column, name in names.items()})
    dates = found.days()
    if dates is None:
        column = found.counter("day")
        if column is None or not (np.diff(found.counters[column][1]) == 1).all():
            return None
        return _Days(body.rows, column, None)
    column, written = dates
    is_total = [any(is_summary(grid.text(row, at)) for at in body.columns) for row in body.rows.tolist()]
    # Beside a date, "total" names a series; without one, it sums the days.
    has_own = grid.kinds[column, body.rows] != EMPTY
    kept = [index for index, day in enumerate(written) if day and (has_own[index] or body.labels or not index)]
    # One that is not repeated for each date sums them too.
    last = int(np.flatnonzero(has_own)[-1])
    if has_own.sum() > 1 and not any(is_total[:last]):
        kept = [index for index in kept if index <= last or not is_total[index]]
    if strays := [
        int(body.rows[index]) for index in sorted(set(range(len(written))) - set(kept)) if not is_total[index]
    ]:
        warn_of_untimed(grid, strays, column)
    return _Days(body.rows[kept], column, [day for index in kept if (day := written[index])])


def _groups(grid: Grid, slots: Slots, body: Table, days: _Days) -> dict[tuple[str, ...], list[int]]:
    """The rows of each series, by the labels that tell rows of one date apart or that never change."""
    rows = days.rows.tolist()
    repeats = days.written is not None and len(set(days.written)) <= 0.75 * len(rows)
    naming = []
    for column in body.labels + [at for at in body.numbers if is_identifier(_corner(grid, slots, at))]:
        texts = [grid.text(row, column) for row in rows]
        for index in range(1, len(texts)):
            texts[index] = texts[index] or texts[index - 1]
        splits = repeats and len(set(zip(days.written or (), texts, strict=True))) > len(set(days.written or ()))
        if splits or (len(set(texts)) == 1 and not _WEEKDAY.search(_corner(grid, slots, column))):
            naming.append(texts)
    groups: dict[tuple[str, ...], list[int]] = {}
    for index in range(len(rows)):
        groups.setdefault(tuple(texts[index] for texts in naming if texts[index]), []).append(index)
    return groups


def _header(grid: Grid, slots: Slots, labels: tuple[str, ...]) -> Header:
    """Such a table has no header for its values: labels name it, or else its sheet."""
    above = list(range(slots.row))
    titles = [text for row in above for column in range(grid.width) if (text := grid.text(row, column))]
    titles = [title for title in titles if not role_of(title)]
    unit = _corner_unit(grid, slots) or title_unit(grid, above)
    header = header_of(list(labels) or [grid.sheet], unit or next(filter(None, map(unit_in, titles[:3])), None))
    return replace(header, aliases=(*header.aliases, grid.sheet, *titles[:3]))


def _day_by_day(grid: Grid, slots: Slots, days: _Days, header: Header) -> Column:
    count, width = len(days.rows), len(slots.columns)
    ordinals, dated = np.arange(1, count + 1), False
    if days.written is not None:
        ordinals, dated = resolve_days(grid, days.written, lambda index: (int(days.rows[index]), days.column))
    elif grid.first_day:
        ordinals, dated = ordinals - 1 + grid.first_day.toordinal(), True
    rows, columns = np.repeat(days.rows, width), np.tile(np.array(slots.columns), count)
    each_day, slot = np.repeat(ordinals, width), columns - slots.columns.start
    kinds = grid.kinds[columns, rows]
    keep = (kinds == NUMBER) | ~_spare_slots(slots, ordinals).ravel()
    rows, columns, each_day, slot, kinds = rows[keep], columns[keep], each_day[keep], slot[keep], kinds[keep]
    moments = Moments(slot, lambda index: (int(rows[index]), days.column), each_day, dated)
    if slots.numbers is None:
        ends = names_ends(" ".join(_corner(grid, slots, column) for column in range(slots.columns.start)))
        moments = with_stamps(replace(moments, ends=ends), slots.stamps)
        moments = replace(moments, minutes=moments.minutes[slot], offsets=None)
    elif slots.numbers[0] == 0 and width * slots.step > DAY:
        moments = replace(moments, minutes=slot * slots.step)  # from 0 to 24
    else:
        moments = replace(moments, minutes=numbered_minutes(each_day, slot, slots.step), ends=False, step=slots.step)
    contents = [grid.columns[column][row] for row, column in zip(rows.tolist(), columns.tolist(), strict=True)]
    return make_column(grid, header, Cells(contents, kinds, rows, columns), make_axis(grid, moments, kinds != NUMBER))


def _spare_slots(slots: Slots, ordinals: Indices) -> np.typing.NDArray[np.bool_]:
    """By [day, slot], the cells that stay empty unless the day has 25 hours, or that it lacks with 23."""
    spare = np.zeros((len(ordinals), len(slots.columns)), dtype=bool)
    if slots.numbers is None:
        spare[:] = [stamp in slots.stamps[:index] and stamp.minute != 0 for index, stamp in enumerate(slots.stamps)]
    elif len(slots.columns) * slots.step > DAY:
        spare[:, DAY // slots.step :] = True
        spare[[may_change(ordinal, 60) for ordinal in ordinals.tolist()], (DAY - 60) // slots.step :] = True
    return spare
