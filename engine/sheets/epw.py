"""Read EnergyPlus weather files, whose fields have fixed places and no names."""

import numpy as np

from engine.errors import InputError
from engine.sheets.axis import make_axis
from engine.sheets.column import Column
from engine.sheets.dates import resolve_days
from engine.sheets.grid import BLANK, NUMBER, Cells, Grid
from engine.sheets.headers import Header
from engine.sheets.moments import Moments
from engine.sheets.numerals import loose_floats
from engine.sheets.stamps import Day
from engine.sheets.values import make_column
from engine.sheets.view import TIME
from resources.translations import later, tr

# Column: name, unit, and the value from which on it means "missing". Hub files refer to the names, in any language.
_FIELDS = {
    6: (later("Dry-bulb temperature"), "°C", 99.9),
    7: (later("Dew-point temperature"), "°C", 99.9),
    8: (later("Relative humidity"), "%", 999),
    9: (later("Pressure"), "Pa", 999_999),
    13: (later("Global horizontal irradiance"), "W/m2", 9999),
    14: (later("Direct normal irradiance"), "W/m2", 9999),
    15: (later("Diffuse horizontal irradiance"), "W/m2", 9999),
    20: (later("Wind direction"), "°", 999),
    21: (later("Wind speed"), "m/s", 999),
}
_HEADER_ROWS = 8


def shown_name(name: str) -> str:
    """An EPW field's name in the user's language; any other name as it is."""
    return next((f"{tr(own)} ({unit})" for own, unit, _ in _FIELDS.values() if name == f"{own} ({unit})"), name)


def is_epw(grid: Grid) -> bool:
    if grid.height <= _HEADER_ROWS or grid.width <= max(_FIELDS):
        return False
    return grid.text(0, 0).upper() == "LOCATION" and grid.text(_HEADER_ROWS - 1, 0).upper() == "DATA PERIODS"


def read_epw(grid: Grid) -> list[Column]:
    rows = [row for row in range(_HEADER_ROWS, grid.height) if grid.text(row, 0)]
    fields = {at: [grid.columns[at][row] for row in rows] for at in (0, 1, 2, 3, 4, *_FIELDS)}
    times = np.stack([loose_floats(fields[at]) for at in range(5)])
    unreadable = ~((times >= 0) & (times < 9999)).all(axis=0)
    if not rows or unreadable.any():
        row = rows[unreadable.argmax()] if rows else _HEADER_ROWS
        raise InputError(tr("{place}: the times cannot be read.", place=grid.place(row, 0)))
    years, months, numbers, hours, minutes = times.astype(np.int64)
    # A typical year joins months of several years, and so belongs to none.
    years *= len(set(years.tolist())) == 1
    written = list(map(Day, years.tolist(), months.tolist(), numbers.tolist()))
    days, dated = resolve_days(grid, written, lambda index: (rows[index], 2))
    is_hourly = len(set(minutes.tolist())) == 1
    ends = hours * 60 if is_hourly else (hours - 1) * 60 + minutes
    axis = make_axis(grid, Moments(ends, lambda index: (rows[index], 3), days, dated, True), np.zeros(len(rows), bool))
    grid.mark(TIME, np.array(rows)[:, None], range(5))
    columns = []
    for at, (name, unit, missing) in _FIELDS.items():
        kinds = np.where(loose_floats(fields[at]) >= missing, BLANK, grid.kinds[at, rows]).astype(np.int8)
        if (kinds == NUMBER).any():
            cells = Cells(fields[at], kinds, np.array(rows), np.full(len(rows), at))
            columns.append(make_column(grid, Header(f"{name} ({unit})", unit, (name,)), cells, axis))
    return columns
