"""Read tables with a row for each hour, and a column for each of its quarters or other parts."""

import re
from dataclasses import replace

import numpy as np

from engine.sheets.axis import Axis
from engine.sheets.column import Column
from engine.sheets.disorder import TimeFault
from engine.sheets.grid import Cells, Grid, Indices
from engine.sheets.headers import Header, header_of
from engine.sheets.stamps import DASH, plain_text
from engine.sheets.values import make_column
from resources.translations import tr

_MINUTE = r"(?:(?:0?[01]|xx|hh)?:)?(\d\d?) ?(?:分钟?|min|')?"
_PART = re.compile(rf"(?:(.*?) )??{_MINUTE}(?:{DASH}{_MINUTE})?", re.IGNORECASE)
_COUNTS = (4, 2, 6, 12)


def parts_of_hours(grid: Grid, headers: dict[int, Header], series: list[int], axis: Axis | None) -> list[list[int]]:
    """The columns of each series: several where their headers, such as :00 :15 :30 :45, share out the hour."""
    if not axis or axis.step != 60 or grid.layout.across is False:
        return [[column] for column in series]
    groups, left = [], series
    while left:
        count = next((n for n in _COUNTS if _share_the_hour([headers[at].name for at in left[:n]], n)), 1)
        groups.append(left[:count])
        left = left[count:]
    return groups


def _share_the_hour(names: list[str], count: int) -> bool:
    found = [part for name in names if (part := _PART.fullmatch(plain_text(name)))]
    if len(found) < count or len({part[1] for part in found}) > 1:
        return False
    if count == 2 and all(part[0].split()[-1].isdigit() for part in found):
        return False  # "Meter 0" and "Meter 30" tell too little
    minutes, starts = [int(part[2]) % 60 for part in found], list(range(0, 60, 60 // count))
    return minutes in (starts, [*starts[1:], 0])


def without_minutes(grid: Grid, first: Header) -> Header:
    """The words before the minutes name the series, or else its sheet does."""
    found = _PART.fullmatch(" ".join(first.name.split()))
    return header_of([found[1] if found and found[1] else grid.sheet], first.unit)


def joined(grid: Grid, header: Header, rows: Indices, columns: list[int], hourly: Axis) -> Column:
    count = len(columns)
    down, across = np.repeat(rows, count), np.tile(columns, len(rows))
    contents = [grid.columns[column][row] for row in rows.tolist() for column in columns]
    text = tr("{place}: {count} columns were read as the parts of each hour, in one series.")
    grid.warnings.append(text.format(place=grid.place(int(rows[0]), columns[0]), count=count))
    cells = Cells(contents, grid.kinds[across, down], down, across)
    return make_column(grid, header, cells, _finer(hourly, count))


def _finer(axis: Axis, count: int) -> Axis:
    def split(indices: Indices) -> Indices:
        return np.where(indices[:, None] < 0, -1, indices[:, None] * count + np.arange(count)).ravel()

    def stretched(steps: range) -> range:
        return range(steps.start * count, steps.stop * count)

    faults = tuple(
        TimeFault(replace(fault, steps=stretched(fault.steps)), [index * count for index in rivals])
        for fault, rivals in axis.faults
    )
    return replace(
        axis,
        sources=split(axis.sources),
        step=60 // count,
        clock_changes=tuple((index * count, jump) for index, jump in axis.clock_changes),
        faults=faults,
        averaged=axis.averaged and (split(axis.averaged[0]), split(axis.averaged[1])),
    )
