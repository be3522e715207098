"""Settle the dates of a whole column: day or month first, and whether they belong to one calendar."""

from calendar import monthrange
from collections.abc import Callable, Sequence
from datetime import date
from itertools import pairwise

import numpy as np

from engine.errors import InputError
from engine.sheets.grid import Grid, Indices
from engine.sheets.hints import Hints
from engine.sheets.stamps import NO_YEAR, Day, full_year
from resources.translations import tr

_ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}

Position = Callable[[int], tuple[int, int]]  # the row and column of the n-th cell


def down_column(rows: Indices, column: int) -> Position:
    return lambda index: (int(rows[index]), column)


def resolve_days(grid: Grid, days: Sequence[Day], position: Position) -> tuple[Indices, bool]:
    """The ordinal of each day, and whether the year is real."""
    distinct = list(dict.fromkeys(days))
    first_open = next((day for day in distinct if not day.sure), None)
    orders = _orders(first_open, grid.hints)
    readings = [[_in_order(day, order) for day in distinct] for order in orders]
    valid = list(dict.fromkeys(tuple(reading) for reading in readings if all(map(_exists, reading))))
    if not valid:
        bad = max(next(index for index, day in enumerate(reading) if not _exists(day)) for reading in readings)
        row, column = position(days.index(distinct[bad]))
        text = tr('{place}: "{text}" is not a valid date.', place=grid.place(row, column), text=grid.text(row, column))
        raise InputError(text)
    year = grid.hints.year or (grid.first_day.year if grid.first_day else None)
    options = [_ordinals(reading) for reading in valid]
    if first_open and len(options) > 1:
        orders = [orders[readings.index(list(reading))] for reading in valid]
        options = [_likeliest(grid, options, orders, position(days.index(first_open)))]
    ordinals, dated = options[0]
    if year and not dated:
        ordinals, dated = _in_year(grid, ordinals, year), True
    lookup = dict(zip(distinct, ordinals, strict=True))
    return np.fromiter(map(lookup.__getitem__, days), np.int64, len(days)), dated


def _orders(first_open: Day | None, hints: Hints) -> list[str]:
    has_short_year = first_open is not None and 0 <= first_open.third < 100
    if has_short_year and hints.year_first:
        return ["ymd"]
    if first_open is None or hints.day_first is not None:
        return ["dmy" if hints.day_first else "mdy"]
    return list(_ORDERS) if has_short_year and hints.year_first is None else ["dmy", "mdy"]


def _in_order(day: Day, order: str) -> Day:
    if day.sure:
        return day
    year, month, number = (day[index] for index in _ORDERS[order])
    return Day(0 if year == NO_YEAR else full_year(year), month, number)


def _exists(day: Day) -> bool:
    year, month, number, _ = day
    return 0 <= year < 9999 and 1 <= month <= 12 and 1 <= number <= monthrange(year or 2004, month)[1]


def _ordinals(days: Sequence[Day]) -> tuple[list[int], bool]:
    if all(day.first for day in days) and not _is_typical_year(days):
        return [date(*day[:3]).toordinal() for day in days], True
    # Stand-in years, of which the one with a 29 February is a leap year.
    turns = np.cumsum([0] + [earlier.second - later.second > 6 for earlier, later in pairwise(days)]).tolist()
    leap_turn = next((turn for turn, day in zip(turns, days, strict=True) if day[1:3] == (2, 29)), -1)
    firsts = [date(2004 + turn - leap_turn, day.second, 1) for turn, day in zip(turns, days, strict=True)]
    return [first.toordinal() + day.third - 1 for first, day in zip(firsts, days, strict=True)], False


def _in_year(grid: Grid, stand_ins: list[int], year: int) -> list[int]:
    days = list(map(date.fromordinal, stand_ins))
    try:
        return [day.replace(year=year + day.year - min(days[0], days[-1]).year).toordinal() for day in days]
    except ValueError:
        raise InputError(tr("{sheet}: not all of its dates exist in {year}.", sheet=grid.label, year=year)) from None


def _is_typical_year(days: Sequence[Day]) -> bool:
    """Weather files join months from different years."""
    jumps = [(earlier, later) for earlier, later in pairwise(days) if earlier.first != later.first]
    return len(jumps) > 1 and all(later.second == earlier.second + 1 and later.third == 1 for earlier, later in jumps)


def _likeliest(
    grid: Grid, options: list[tuple[list[int], bool]], orders: list[str], cell: tuple[int, int]
) -> tuple[list[int], bool]:
    """Take the only reading in which the days follow one another."""
    running = [option for option in options if len(option[0]) > 1 and np.mean(abs(np.diff(option[0])) == 1) >= 0.5]
    names = {"place": grid.place(*cell), "text": grid.text(*cell)}
    question = tr('Which comes first in "{text}", the day or the month?', text=names["text"])
    answers = grid.answers({tr("The day"): {"day_first": True}, tr("The month"): {"day_first": False}})
    if len(running) != 1 and "ymd" in orders:
        return _ask_of_year(grid, options, orders, names)
    if len(running) != 1:
        cause = tr('{place}: day and month cannot be told apart in "{text}". Write 2025-01-31.', **names)
        raise grid.ask(cause, question, answers)
    first = date.fromordinal(running[0][0][0])
    cause = tr(
        '{place}: dates such as "{text}" were read as days in a row, from day {day} of month {month}.',
        day=first.day,
        month=first.month,
        **names,
    )
    if (order := orders[options.index(running[0])]) == "ymd":
        grid.warnings.append(cause)
    else:
        grid.ask(cause, question, answers, 0 if order == "dmy" else 1)
    return running[0]


def _ask_of_year(
    grid: Grid, options: list[tuple[list[int], bool]], orders: list[str], names: dict[str, str]
) -> tuple[list[int], bool]:
    """Six digits in a row begin with the year as a rule, so only they are guessed."""
    hints = {"dmy": {"day_first": True}, "mdy": {"day_first": False}, "ymd": {"year_first": True}}
    firsts = [str(date.fromordinal(ordinals[0])) for ordinals, _ in options]
    answers = grid.answers({first: hints[order] for first, order in zip(firsts, orders, strict=True)})
    question, guess = tr('Which date is "{text}"?', text=names["text"]), orders.index("ymd")
    if not names["text"][:6].isdigit():
        cause = tr('{place}: year, month and day cannot be told apart in "{text}". Write 2025-01-31.', **names)
        raise grid.ask(cause, question, answers)
    cause = tr('{place}: "{text}" was read as {date}.', date=firsts[guess], **names)
    grid.ask(cause, question, answers, list(dict.fromkeys(firsts)).index(firsts[guess]))
    return options[guess]
