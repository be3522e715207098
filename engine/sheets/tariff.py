"""Read a time-of-use tariff whose hours are written in words."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from engine.errors import InputError
from engine.sheets.axis import Axis
from engine.sheets.column import Column
from engine.sheets.grid import EMPTY, NUMBER, STAMP, TEXT, Cells, Grid
from engine.sheets.headers import Header, read_headers
from engine.sheets.stamps import DASH, DAY, NO_YEAR, parse_clock, plain_text
from engine.sheets.values import make_column, numbers_in
from engine.sheets.words import role_of
from resources.translations import tr

_MOST_CELLS = 5000
_TIME = r"\d\d?(?::\d\d(?::00)?|[时点](?:\d\d?分|半)?)?(?: ?[ap]m)?"
_RANGE = re.compile(rf"(?<![\d.:/-])({_TIME}){DASH}({_TIME})(?![\d.:/]\d|\d| ?[月日号k千])")
_REST = re.compile(r"其[余他它]|剩余|\b(?:all other|other (?:hours|times)|remaining|rest of|otherwise)")
_PRICE_IN_WORDS = re.compile(r"(?<![\d.:])(\d+(?:\.\d+)?) ?([^\s\d,;()]{1,4}/(?:[km]w[·.]?h|[千兆]瓦时|度))")

Span = tuple[int, int]  # minutes of the day; the end may be past midnight


@dataclass(frozen=True)
class _Period:
    row: int
    column: int  # of its hours
    spans: list[Span]  # empty for "all other hours"


def read_tariff(grid: Grid) -> list[Column]:
    """One column for each kind of price; none if the sheet is no tariff."""
    if grid.width * grid.height > _MOST_CELLS:
        return []
    for view in (grid, grid.transposed(), _with_prices_apart(grid)):
        periods = _periods(view)
        if _is_tariff(view, periods):
            return _columns(view, periods)
    return []


def _with_prices_apart(grid: Grid) -> Grid:
    """Give prices that stand within the words, as in `峰 8:00-11:00 1.05元/kWh`, a column."""
    found = [_PRICE_IN_WORDS.findall(plain_text(" ".join(map(str, grid.row(row))))) for row in range(grid.height)]
    return replace(grid, columns=[*grid.columns, [" ".join(prices[0]) if len(prices) == 1 else "" for prices in found]])


def _spans(text: str) -> list[Span]:
    spans = []
    for pair in _RANGE.findall(plain_text(text)):
        start, end = (int(part) * 60 if part.isdigit() else parse_clock(part) for part in pair)
        if start is not None and end is not None and max(start, end) <= DAY:
            end += end % 5 == 4  # 10:59 stands for 11:00
            spans.append((start % DAY, start % DAY + ((end - start) % DAY or DAY)))
    return spans


def _periods(grid: Grid) -> list[_Period]:
    periods = []
    for row in range(grid.height):
        if not any(grid.kinds[grid.merged_origin(row, column)[::-1]] == NUMBER for column in range(grid.width)):
            continue
        texts = {at: grid.text(row, at) for at in range(grid.width) if grid.kinds[at, row] in (TEXT, STAMP)}
        if _is_row_of_a_series(grid, row):
            continue
        worded = {column: spans for column, text in texts.items() if (spans := _spans(text))}
        if any(re.search("[:：时点]", texts[column]) for column in worded):
            worded = {column: spans for column, spans in worded.items() if re.search("[:：时点]", texts[column])}
        clocks = [column for column in texts if grid.kinds[column, row] == STAMP]
        if worded:
            periods.append(_Period(row, min(worded), [span for spans in worded.values() for span in spans]))
        elif len(clocks) == 2 and NUMBER not in grid.kinds[clocks[0] : clocks[1], row]:
            edges = [stamp.minute or 0 for at in clocks if (stamp := grid.stamps(at, np.array([row]))[0])]
            periods.append(_Period(row, clocks[0], _spans("-".join(map(_clock, edges)))))
        elif rest := [column for column, text in texts.items() if _REST.search(text.lower())]:
            periods.append(_Period(row, rest[0], []))
    return periods


def _is_row_of_a_series(grid: Grid, row: int) -> bool:
    """Dates such as 1-13 look like ranges of hours."""
    stamps = [stamp for at in range(grid.width) if (stamp := grid.stamps(at, np.array([row]))[0])]
    is_dated = any(day and (day.third != NO_YEAR or minute is not None) for day, minute, _, _ in stamps)
    clocks = sum(stamp.minute is not None and stamp.until is None for stamp in stamps)
    return is_dated or clocks == 1 or int((grid.kinds[:, row] == NUMBER).sum()) >= 24


def _is_tariff(grid: Grid, periods: list[_Period]) -> bool:
    """Rows of one range each, short or all alike, are an ordinary series."""
    spans = [span for period in periods for span in period.spans]
    short = sum(len(period.spans) == 1 and period.spans[0][1] - period.spans[0][0] <= 60 for period in periods)
    valued = int((grid.kinds == NUMBER).any(axis=0).sum())
    is_whole = len(periods) > 1 or sum(end - start for start, end in spans) == DAY
    if len(spans) == len(periods) > 5 and len({end - start for start, end in spans}) == 1:
        return False
    return bool(spans) and is_whole and short < 0.8 * len(periods) and 2 * len(periods) > valued


def _columns(grid: Grid, periods: list[_Period]) -> list[Column]:
    owners = _owners(grid, periods)
    step = math.gcd(60, *(np.flatnonzero(np.diff(owners)) + 1).tolist())
    origins = {column: [grid.merged_origin(period.row, column) for period in periods] for column in range(grid.width)}
    kinds = {column: np.array([grid.kinds[at, row] for row, at in cells]) for column, cells in origins.items()}
    filled = [column for column in origins if (kinds[column] != EMPTY).any()]
    prices = [column for column in filled if (kinds[column] == NUMBER).any()]
    headers = read_headers(grid, range(periods[0].row), filled, prices)
    columns = []
    for column in prices:
        header = headers[column] if headers[column].written else Header(grid.sheet, headers[column].unit)
        if headers[column].written and role_of(header.name) == "index":
            continue
        cells = Cells(
            [grid.columns[at][row] for row, at in origins[column]], kinds[column], *np.array(origins[column]).T
        )
        listed = make_column(grid, header, cells, Axis(owners[::step], step=step))
        hours = [_hours(period, owners == index) for index, period in enumerate(periods)]
        own = numbers_in(grid, header.name, cells)[0].tolist()
        priced = tuple((price, spans) for price, spans in zip(own, hours, strict=True) if not math.isnan(price))
        columns.append(replace(listed, periods=priced))
    return columns


def _owners(grid: Grid, periods: list[_Period]) -> np.typing.NDArray[np.int64]:
    """For each minute of the day, the period that prices it."""
    owners = np.full(DAY, -1)
    for index, period in enumerate(periods):
        for start, end in period.spans:
            minutes = np.arange(start, end) % DAY
            if (taken := minutes[owners[minutes] >= 0]).size:
                raise InputError(
                    tr(
                        "{place}: the tariff has two prices for {clock}. Give each season a sheet of its own.",
                        place=grid.place(period.row, period.column),
                        clock=_clock(int(taken[0])),
                    )
                )
            owners[minutes] = index
    rest = [index for index, period in enumerate(periods) if not period.spans]
    if len(rest) == 1:
        owners[owners < 0] = rest[0]
    if (owners < 0).any():
        place, clock = grid.place(periods[0].row, periods[0].column), _clock(int(owners.argmin()))
        raise InputError(tr("{place}: the tariff has no price for {clock}.", place=place, clock=clock))
    return owners


def _hours(period: _Period, owned: np.typing.NDArray[np.bool_]) -> tuple[str, ...]:
    edges = np.flatnonzero(np.diff(owned, prepend=False, append=False)).tolist()
    spans = period.spans or zip(edges[::2], edges[1::2], strict=True)
    return tuple(f"{_clock(start)}-{_clock(end - DAY if end > DAY else end)}" for start, end in spans)


def _clock(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"
