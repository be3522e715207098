"""Find the columns of a table that tell the time, and read them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from engine.errors import InputError
from engine.sheets.clock_changes import may_change, numbered_minutes
from engine.sheets.counters import STEPS, Clock, Floats, counts_up, numeric_clock, numeric_stamps, step_numbers
from engine.sheets.dates import down_column, resolve_days
from engine.sheets.grid import EMPTY, STAMP, Grid, Indices
from engine.sheets.headers import Header
from engine.sheets.moments import Moments
from engine.sheets.numerals import loose_floats
from engine.sheets.stamps import DAY, Day, Stamp, full_year, parse_day
from engine.sheets.tables import Table, warn_of_untimed
from engine.sheets.words import Role, is_bookkeeping, names_ends, role_of
from resources.translations import tr

T = TypeVar("T")
_USUAL_PARTS: dict[int, tuple[Role, ...]] = {
    1: ("time",),
    2: ("hour", "minute"),
    3: ("month", "day", "hour"),
    4: ("year", "month", "day", "hour"),
    5: ("year", "month", "day", "hour", "minute"),
}


@dataclass
class TimeColumns:
    """The candidates in a table, each with one entry for every row."""

    grid: Grid
    rows: Indices
    names: dict[int, str]
    stamps: dict[int, list[Stamp | None]] = field(default_factory=dict)
    counters: dict[int, tuple[Role, Floats]] = field(default_factory=dict)
    used: set[int] = field(default_factory=set)  # the columns that are no series

    def days(self) -> tuple[int, list[Day | None]] | None:
        """The column that gives the dates, and those dates. An empty cell repeats the one above."""
        dated = [column for column, stamps in self.stamps.items() if _mostly([s.day for s in stamps[:999] if s])]
        if dated:
            # A time of day may come with a date that never changes, and means nothing.
            moving = (
                [column for column in dated if len({s.day for s in self.stamps[column] if s}) > 1] if dated[1:] else []
            )
            column = self._best(moving or dated)
            return column, self._filled(column, [stamp.day if stamp else None for stamp in self.stamps[column]])
        month, day, year = self.counter("month"), self.counter("day"), self.counter("year")
        if month is None or day is None:
            return None
        self.used |= {month, day} if year is None else {month, day, year}
        years = [0] * len(self.rows) if year is None else self._whole_numbers(year)
        parts = zip(years, self._whole_numbers(month), self._whole_numbers(day), strict=True)
        return day, [
            None if y is None or m is None or d is None else Day(y and full_year(y), m, d) for y, m, d in parts
        ]

    def clock_column(self, date_column: int | None) -> int | None:
        """The stamps that give the time of day; a date's constant 00:00 does not."""
        varied = [column for column, stamps in self.stamps.items() if _varies(stamps)]
        if date_column in varied:
            return date_column
        return self._best(varied) if varied else None

    def counter(self, role: Role) -> int | None:
        return next((column for column, (own, _) in self.counters.items() if own == role), None)

    def _best(self, columns: list[int]) -> int:
        """The finest stamps; among like ones, local before UTC and starts before ends."""
        if len(columns) == 1:
            return columns[0]
        variety = {column: len(set(self.stamps[column])) for column in columns}
        fine = [column for column in columns if variety[column] >= 0.9 * max(variety.values())]
        names = {column: self.names[column].lower() for column in fine}
        ranks = {at: ("utc" in name, "local" not in name, bool(names_ends(name))) for at, name in names.items()}
        best = min(fine, key=ranks.__getitem__)
        for other in fine:
            if ranks[other] == ranks[best] and _disagree(self.stamps[best][0], self.stamps[other][0]):
                place = self.grid.place(int(self.rows[0]), best)
                text = tr('{place}: the times were taken from "{name}", not from "{other}".')
                self.grid.warnings.append(text.format(place=place, name=self.names[best], other=self.names[other]))
        return best

    def _whole_numbers(self, column: int) -> list[int | None]:
        return self._filled(column, [int(v) if 0 <= v < 9999 else None for v in self.counters[column][1].tolist()])

    def _filled(self, column: int, parts: list[T | None]) -> list[T | None]:
        for index in np.flatnonzero(self.grid.kinds[column, self.rows[1:]] == EMPTY).tolist():
            parts[index + 1] = parts[index]
        return parts


def time_columns(grid: Grid, table: Table, headers: dict[int, Header]) -> TimeColumns:
    found = TimeColumns(grid, table.rows, {column: header.name for column, header in headers.items()})
    chosen = grid.layout.time_columns
    for column in table.stamps:
        if chosen is None or column in chosen:
            found.stamps[column] = _stamps(grid, column, table.rows)
    if chosen is not None:
        _add_chosen(found, [column for column in table.numbers if column in chosen], headers)
        return found
    for column in numbered_labels(grid, table, headers):
        numbers = step_numbers([grid.columns[column][row] for row in table.rows.tolist()])
        found.counters[column] = role_of(headers[column].name) or "time", numbers
    for column in table.numbers:
        role = role_of(headers[column].name) if headers[column].written else None
        is_first = column == table.columns[0]
        if role is None and not is_first:
            continue
        values = step_numbers([grid.columns[column][row] for row in table.rows.tolist()])
        if role or (not headers[column].unit and len(table.numbers) > 1):
            if stamps := numeric_stamps(values, role in ("time", "day")):
                found.stamps[column] = stamps
            elif role and role != "index":
                found.counters[column] = role, values
        if (role or not headers[column].written) and counts_up(values) and len(table.numbers) > 1:
            found.used.add(column)
    found.used |= set(found.stamps)
    meant = {column: stamps for column, stamps in found.stamps.items() if not is_bookkeeping(headers[column].name)}
    found.stamps = meant or found.stamps
    return found


def numbered_labels(grid: Grid, table: Table, headers: dict[int, Header]) -> list[int]:
    """The columns of text that number the steps, as HE01 and 第1时段 do."""
    return [
        column
        for column in table.labels
        if role_of(headers[column].name) in ("time", "hour")
        and not np.isnan(step_numbers([grid.columns[column][row] for row in table.rows[:24].tolist()])).any()
    ]


def _add_chosen(found: TimeColumns, columns: list[int], headers: dict[int, Header]) -> None:
    """Numbers that the user calls time. Where no header tells their parts, these run from the largest."""
    numbers = {at: loose_floats([found.grid.columns[at][row] for row in found.rows.tolist()]) for at in columns}
    for column in columns:
        if stamps := numeric_stamps(numbers[column], True):
            found.stamps[column] = stamps
    counters = [column for column in columns if column not in found.stamps]
    for column, usual in zip(counters, _USUAL_PARTS.get(len(counters), ()), strict=False):
        role = role_of(headers[column].name) if headers[column].written else None
        found.counters[column] = usual if role in (None, "index") else role, numbers[column]
    found.used |= {*columns, *found.stamps}


def read_moments(found: TimeColumns) -> tuple[Indices, Moments | None]:
    """The rows that have a time, and when they are. Without times, all rows."""
    grid = found.grid
    date_column, written_days = found.days() or (None, None)
    clock_column = found.clock_column(date_column)
    counter = None if clock_column is not None else _clock_counter(found)
    lead = next((column for column in (clock_column, counter, date_column) if column is not None), None)
    if lead is None:
        if (chosen := grid.layout.time_columns) and not grid.hints.step_minutes:
            raise InputError(tr("{place}: the times cannot be read.", place=grid.place(int(found.rows[0]), chosen[0])))
        return found.rows, None
    readable = _readable(found, written_days, clock_column, counter)
    if not readable.any():
        raise InputError(tr("{place}: the times cannot be read.", place=grid.place(int(found.rows[0]), lead)))
    if not readable.all():
        warn_of_untimed(grid, found.rows[~readable].tolist(), lead)
    rows, kept = found.rows[readable], np.flatnonzero(readable).tolist()
    days, dated = None, False
    if written_days is not None and date_column is not None:
        known = [day for index in kept if (day := written_days[index])]
        days, dated = resolve_days(grid, known, down_column(rows, date_column))
    moments = Moments(np.zeros_like(rows), down_column(rows, lead), days, dated, names_ends(found.names[lead]))
    if re.search(r"(utc|gmt)(?! ?[-+])", found.names[lead].lower()):
        moments = replace(moments, offsets=np.zeros_like(rows))
    if clock_column is not None:
        return rows, with_stamps(moments, [stamp for index in kept if (stamp := found.stamps[clock_column][index])])
    if counter is not None and (clock := _counted_clock(found, counter, kept, days)):
        ends = moments.ends if clock.ends is None else clock.ends
        return rows, replace(moments, minutes=clock.minutes, ends=ends, step=clock.step)
    return rows, None if days is None else _spread_over_days(grid, moments, days)


def with_stamps(moments: Moments, stamps: Sequence[Stamp]) -> Moments:
    _, minutes, untils, offsets = zip(*stamps, strict=True)
    moments = replace(moments, minutes=np.array([minute or 0 for minute in minutes]))
    if None not in offsets:
        return replace(moments, offsets=np.array(offsets))
    if None not in untils:
        # A range may name its last minute, as in 00:00-00:59.
        length = int(np.median((np.array(untils) - moments.minutes) % DAY))
        return replace(moments, ends=False, step=length + (length % 5 == 4) or None)
    return moments


def _disagree(one: Stamp | None, other: Stamp | None) -> bool:
    """Two dates, or two dates with times, that are not the same."""
    if not (one and other and one.day and other.day):
        return False
    return one.day != other.day or (one.minute != other.minute and None not in (one.minute, other.minute))


def _mostly(parts: Sequence[object]) -> bool:
    return 2 * parts.count(None) < len(parts)


def _varies(stamps: list[Stamp | None]) -> bool:
    minutes = (stamp.minute or 0 for stamp in stamps if stamp)
    first = next(minutes, 0)
    return any(minute != first for minute in minutes)


def _stamps(grid: Grid, column: int, rows: Indices) -> list[Stamp | None]:
    stamps = grid.stamps(column, rows)
    if _mostly([stamp.day for stamp in stamps[:999] if stamp]):
        # Among dates, "1-2" is a date too, and a number is a serial that lost its format.
        for index in [index for index, stamp in enumerate(stamps) if not stamp or not stamp.day]:
            text = grid.text(int(rows[index]), column)
            if grid.kinds[column, rows[index]] == STAMP:
                stamps[index] = Stamp(day) if (day := parse_day(text)) else None
            elif text:
                stamps[index] = (numeric_stamps(loose_floats([text]), True) or [None])[0]
    return stamps


def _clock_counter(found: TimeColumns) -> int | None:
    """A column of numbers that advances like a clock."""
    for role in ("hour", "time", "minute"):
        for column, (own, values) in found.counters.items():
            known = values[~np.isnan(values)]
            has_dates = bool(found.stamps) or found.counter("day") is not None
            if own == role and numeric_clock(known, own, np.ones(len(known), np.int64) if has_dates else None):
                return column
    return None


def _readable(
    found: TimeColumns, days: list[Day | None] | None, clock_column: int | None, counter: int | None
) -> np.typing.NDArray[np.bool_]:
    readable = np.ones(len(found.rows), dtype=bool)
    if days is not None:
        readable &= [day is not None for day in days]
    if clock_column is not None:
        readable &= [stamp is not None for stamp in found.stamps[clock_column]]
    if counter is not None:
        readable &= ~np.isnan(found.counters[counter][1])
    return readable


def _counted_clock(found: TimeColumns, column: int, kept: list[int], days: Indices | None) -> Clock | None:
    role, values = found.counters[column]
    clock = numeric_clock(values[kept], role, days)
    if clock is None:
        return None
    found.used.add(column)
    if role == "time" and days is None and clock.step:
        if step := found.grid.hints.step_minutes:
            return Clock(clock.minutes // clock.step * step, False, step)
        if clock.step != 60:
            _ask_step(found.grid, found.grid.place(int(found.rows[0]), column), clock.step)
    for other, (own, parts) in found.counters.items():
        if role != "hour" or other == column:
            continue
        within = set(parts[kept].tolist())
        if own == "minute" and within <= set(range(0, 61, 5)):
            found.used.add(other)
            if len(within) > 1:
                return Clock(np.rint(values[kept] * 60 + parts[kept]).astype(np.int64))
        elif own == "time" and within == {1, 2, 3, 4}:  # quarters of the hour
            found.used.add(other)
            return Clock(clock.minutes + (parts[kept].astype(np.int64) - 1) * 15, False, 15)
    return clock


def _ask_step(grid: Grid, place: str, guess: int) -> None:
    cause = tr("{place}: the numbered steps were read as {step} minutes each.", place=place, step=guess)
    answers = grid.answers({tr("{step} minutes", step=step): {"step_minutes": step} for step in STEPS})
    grid.ask(cause, tr("How long is each numbered step?"), answers, STEPS.index(guess))


def _spread_over_days(grid: Grid, moments: Moments, days: Indices) -> Moments:
    """Share each day among its rows, where a date is repeated with no time of day."""
    starts = np.flatnonzero(np.diff(days, prepend=0))
    counts = np.diff(starts, append=len(days))
    usual = int(np.sort(counts)[len(counts) // 2])
    step = DAY // usual
    if usual * step != DAY or (step > 60 and usual > 1) or step % 5:
        place = grid.place(*moments.position(0))
        raise InputError(tr("{place}: a date has {count} rows. Add the time of day.", place=place, count=usual))
    fault = None
    for start, count in zip(starts.tolist(), counts.tolist(), strict=True):
        if count != usual and not fault and not may_change(int(days[start]), DAY - count * step):
            place = grid.place(*moments.position(start))
            fault = tr("{place}: a date has {count} rows. Add the time of day.", place=place, count=count)
    minutes = numbered_minutes(days, np.arange(len(days)) - np.repeat(starts, counts), step)
    return replace(moments, minutes=minutes, ends=False, step=step, fault=fault)
