"""Read a time-of-use tariff whose hours are written in words."""

import math
import re
from dataclasses import replace

import numpy as np

from engine.arrays import runs_of
from engine.errors import InputError
from engine.sheets.axis import Axis
from engine.sheets.column import Band, Column
from engine.sheets.grid import EMPTY, NUMBER, Cells, Grid, Indices
from engine.sheets.headers import Header, read_headers
from engine.sheets.stamps import DAY, plain_text
from engine.sheets.tariff_rows import Period, find_periods, scope_columns, with_scopes
from engine.sheets.tariff_words import WEEK, YEAR
from engine.sheets.values import make_column, numbers_in
from engine.sheets.view import TIME, VALUES
from engine.sheets.words import role_of
from engine.time.clock import clock_text
from resources.translations import tr

_MOST_CELLS = 5000
_PRICE_IN_WORDS = re.compile(r"(?<![\d.:])(\d+(?:\.\d+)?) ?([^\s\d,;()]{1,4}/(?:[km]w[·.]?h|[千兆]瓦时|度))")
_INNER_BANDS = ("sharp", "deep valley")  # these are written as parts of a wider band


def read_tariff(grid: Grid) -> list[Column]:
    """One column for each kind of price; none if the sheet is no tariff."""
    if grid.width * grid.height > _MOST_CELLS:
        return []
    for view in (grid, grid.transposed(), _with_prices_apart(grid)):
        periods = find_periods(view)
        if _is_tariff(view, periods):
            return _columns(view, with_scopes(view, periods))
    return []


def _with_prices_apart(grid: Grid) -> Grid:
    """Give prices that stand within the words, as in `峰 8:00-11:00 1.05元/kWh`, a column."""
    found = [_PRICE_IN_WORDS.findall(plain_text(" ".join(map(str, grid.row(row))))) for row in range(grid.height)]
    return replace(grid, columns=[*grid.columns, [" ".join(prices[0]) if len(prices) == 1 else "" for prices in found]])


def _is_tariff(grid: Grid, periods: list[Period]) -> bool:
    """Rows of one range each, short or all alike, are an ordinary series."""
    rows: dict[int, list[int]] = {}
    for period in periods:
        rows.setdefault(period.row, []).extend(end - start for start, end in period.spans)
    lengths = [length for row in rows.values() for length in row]
    short = sum(len(row) == 1 and row[0] <= 60 for row in rows.values())
    valued = int((grid.kinds == NUMBER).any(axis=0).sum())
    if len(lengths) == len(rows) > 5 and len(set(lengths)) == 1:
        return False
    return (
        bool(lengths) and (len(rows) > 1 or sum(lengths) == DAY) and short < 0.8 * len(rows) and 2 * len(rows) > valued
    )


def _columns(grid: Grid, periods: list[Period]) -> list[Column]:
    order = sorted(range(len(periods)), key=lambda index: _strength(periods[index]))
    owners = _owners(grid, periods, order)
    days = owners[(owners >= 0).all(axis=2)]
    step = math.gcd(60, *(np.flatnonzero(np.diff(days).any(axis=0)) + 1).tolist())
    if is_seasonal := bool((owners != days[0]).any()):
        text = tr("{sheet}: the prices differ from day to day. One day is shown; all are imported.", sheet=grid.label)
        grid.warnings.append(text)
    origins = {column: [grid.merged_origin(period.row, column) for period in periods] for column in range(grid.width)}
    kinds = {column: np.array([grid.kinds[at, row] for row, at in cells]) for column, cells in origins.items()}
    filled = [column for column in origins if (kinds[column] != EMPTY).any()]
    prices = [at for at in filled if (kinds[at] == NUMBER).any() and at not in scope_columns(grid, periods)]
    headers = read_headers(grid, range(periods[0].row), filled, prices) if prices else {}
    grid.mark(TIME, [period.row for period in periods], [period.column for period in periods])
    columns = []
    for column in prices:
        header = headers[column] if headers[column].written else Header(grid.sheet, headers[column].unit)
        if headers[column].written and role_of(header.name) == "index":
            continue
        contents = [grid.columns[at][row] for row, at in origins[column]]
        cells = Cells(contents, kinds[column], *np.array(origins[column]).T)
        grid.mark(VALUES, cells.rows, cells.columns)
        own = numbers_in(grid, header.name, cells)[0].tolist()
        if is_seasonal and (blank := [index for index in order if math.isnan(own[index])]):
            place = grid.place(*cells.position(blank[0]))
            text = tr(
                '{place}: "{name}" has no value ({count} in all).', place=place, name=header.name, count=len(blank)
            )
            grid.warnings.append(text)
        # Where nothing varies by the day, a period keeps only the hours that it wins, so a missing price is a gap.
        bands = [
            _band(periods[index], own[index], None if is_seasonal else days[0] == index)
            for index in (order if is_seasonal else range(len(periods)))
            if not math.isnan(own[index]) and (owners == index).any()
        ]
        columns.append(
            replace(make_column(grid, header, cells, Axis(days[0, ::step], step=step)), periods=tuple(bands))
        )
    return columns


def _strength(period: Period) -> tuple[bool, bool, int]:
    return bool(period.spans), period.name in _INNER_BANDS, -len(period.scope.days)


def _wins(period: Period, other: Period) -> bool:
    """Over "all other hours", as a sharp peak within a peak, or by holding on only some of the other's days."""
    return _strength(period)[:2] > _strength(other)[:2] or period.scope.days < other.scope.days


def _owners(grid: Grid, periods: list[Period], order: list[int]) -> Indices:
    """By [month, weekday, minute], the period that sets the price; -1 on days that the tariff does not cover."""
    owners = np.full((12, 7, DAY), -1)
    for index in order:
        period = periods[index]
        months, weekdays = (
            np.array(sorted(own or every)) - 1 for own, every in zip(period.scope, (YEAR, WEEK), strict=True)
        )
        for start, end in period.spans or [(0, DAY)]:
            minutes = np.arange(start, end) % DAY
            taken = owners[np.ix_(months, weekdays, minutes)]
            for other in np.unique(taken[taken >= 0]).tolist():
                if periods[other].row != period.row and not _wins(period, periods[other]):
                    clock = clock_text(int(minutes[(taken == other).any(axis=(0, 1)).argmax()]))
                    text = tr(
                        "{place}: the tariff has two prices for {clock}. Name the months of each, such as Jul-Sep.",
                        place=grid.place(period.row, period.column),
                        clock=clock,
                    )
                    raise InputError(text)
            owners[np.ix_(months, weekdays, minutes)] = index
    gaps = (owners < 0) & (owners >= 0).any(axis=2, keepdims=True)
    if gaps.any():
        place, clock = grid.place(periods[0].row, periods[0].column), clock_text(int(gaps.argmax()) % DAY)
        raise InputError(tr("{place}: the tariff has no price for {clock}.", place=place, clock=clock))
    return owners


def _band(period: Period, price: float, owned: np.typing.NDArray[np.bool_] | None) -> Band:
    spans = period.spans or [(0, DAY)]
    if owned is not None and (not period.spans or owned.sum() < sum(end - start for start, end in spans)):
        spans = [(run.start, run.stop) for run in runs_of(owned)]
    hours = tuple(f"{clock_text(start)}-{clock_text(end - DAY if end > DAY else end)}" for start, end in spans)
    months, weekdays = (tuple(sorted(part)) if part else None for part in period.scope)
    return Band(price, hours, months, period.name, weekdays)
