"""Find the periods of a tariff in words, and the days on which each holds."""

import re
from dataclasses import dataclass, replace

import numpy as np

from engine.errors import InputError
from engine.sheets.grid import NUMBER, STAMP, TEXT, Grid
from engine.sheets.stamps import NO_YEAR, plain_text
from engine.sheets.tariff_words import (
    OTHER_MONTHS,
    YEAR,
    Scope,
    Span,
    band_in,
    clauses,
    has_unplaced_days,
    scope_in,
    seasons_in,
    spans_in,
)
from engine.time.clock import clock_text
from resources.translations import tr

_REST = re.compile(r"其[余他它](?!的?[月季])|剩余|\b(?:all other|other (?:hours|times)|remaining|rest of|otherwise)")
_SCOPE_HEADER = re.compile(r"(?:适用|执行)?(?:月份?|季节)|months?|seasons?")


@dataclass(frozen=True)
class Period:
    row: int
    column: int  # of its hours
    spans: list[Span]  # empty for "all other hours"
    words: str = ""
    scope: Scope = Scope()  # noqa: RUF009
    name: str | None = None


def find_periods(grid: Grid) -> list[Period]:
    periods = []
    for row in range(grid.height):
        if not any(grid.kinds[grid.merged_origin(row, column)[::-1]] == NUMBER for column in range(grid.width)):
            continue
        texts = {at: grid.text(row, at) for at in range(grid.width) if grid.kinds[at, row] in (TEXT, STAMP)}
        if _is_row_of_a_series(grid, row):
            continue
        worded = [column for column, text in texts.items() if spans_in(text)]
        worded = [column for column in worded if re.search("[:：时点]", texts[column])] or worded
        clocks = [column for column in texts if grid.kinds[column, row] == STAMP]
        if worded:
            parts = [(column, part) for column in worded for part in clauses(texts[column])]
            periods += [Period(row, column, spans, part) for column, part in parts if (spans := spans_in(part))]
        elif len(clocks) == 2 and NUMBER not in grid.kinds[clocks[0] : clocks[1], row]:
            edges = [stamp.minute or 0 for at in clocks if (stamp := grid.stamps(at, np.array([row]))[0])]
            periods.append(Period(row, clocks[0], spans_in("-".join(map(clock_text, edges)))))
        elif rest := [column for column, text in texts.items() if _REST.search(text.lower())]:
            periods.append(Period(row, rest[-1], [], texts[rest[-1]]))
    return periods


def scope_columns(grid: Grid, periods: list[Period]) -> list[int]:
    """Those headed "months" or "season"."""
    above = range(periods[0].row)
    return [at for at in range(grid.width) if any(_SCOPE_HEADER.fullmatch(plain_text(grid.text(r, at))) for r in above)]


def with_scopes(grid: Grid, periods: list[Period]) -> list[Period]:
    """The nearest words count: its own cell, its row, its column's header, then a heading above it."""
    lines = [" ; ".join(grid.text(row, at) for at in range(grid.width)) for row in range(grid.height)]
    seasons = seasons_in(" ; ".join(lines))
    rows = {period.row for period in periods}
    headings = {
        row: scope
        for row in range(periods[-1].row)
        if row not in rows
        and grid.kinds[:, row].astype(bool).sum() == 1
        and any(scope := scope_in(lines[row], seasons))
    }
    if not any(row > periods[0].row for row in headings):
        headings = {}  # a title such as "Prices in July" says when it was issued
    listing = scope_columns(grid, periods)
    top = periods[0].row - 1
    has_header = top >= 0 and grid.kinds[:, top].astype(bool).sum() > 1
    scoped = []
    for period in periods:
        hours = {other.column for other in periods if other.row == period.row}
        beside = [_text(grid, period.row, at, at in listing) for at in range(grid.width) if at not in hours]
        header = grid.text(top, period.column) if has_header else ""
        scope = Scope()
        for text in (period.words, *beside, header):
            scope = scope.or_else(scope_in(text, seasons))
        scope = scope.or_else(headings.get(max((row for row in headings if row < period.row), default=-1), Scope()))
        if has_unplaced_days(" ; ".join((period.words, *beside, header)), scope):
            place = grid.place(period.row, period.column)
            raise InputError(
                tr("{place}: name the whole months in which this price holds, such as Jul-Sep.", place=place)
            )
        name = next(filter(None, map(band_in, (grid.text(period.row, period.column), *reversed(beside)))), None)
        scoped.append(replace(period, scope=scope, name=name))
    return [_in_other_months(period, scoped) for period in scoped]


def _text(grid: Grid, row: int, column: int, lists_months: bool) -> str:
    """In a column of months, an empty cell repeats the one above, and bare numbers are months."""
    text = grid.text(*grid.merged_origin(row, column))
    while lists_months and not text and row:
        row -= 1
        text = grid.text(row, column)
    return f"{text}月" if lists_months and text[-1:].isdigit() else text


def _in_other_months(period: Period, periods: list[Period]) -> Period:
    if period.scope.months != OTHER_MONTHS:
        return period
    named = [other for other in periods if other.scope.months and other.scope.months != OTHER_MONTHS]
    alike = [other for other in named if other.name == period.name] or named
    months = YEAR.difference(*(other.scope.months or () for other in alike))
    return replace(period, scope=period.scope._replace(months=months))


def _is_row_of_a_series(grid: Grid, row: int) -> bool:
    """Dates such as 1-13 look like ranges of hours."""
    stamps = [stamp for at in range(grid.width) if (stamp := grid.stamps(at, np.array([row]))[0])]
    is_dated = any(day and (day.third != NO_YEAR or minute is not None) for day, minute, _, _ in stamps)
    clocks = sum(stamp.minute is not None and stamp.until is None for stamp in stamps)
    return is_dated or clocks == 1 or int((grid.kinds[:, row] == NUMBER).sum()) >= 24
