"""The `[series.NAME]` tables: values, a sheet's column, a time-of-use tariff, or another series rescaled."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import PlainValidator

from engine.arrays import Numbers
from engine.errors import Problem
from engine.fields import MONTH, REQUIRED, Flag, Number, Range, Record, Whole, declare, fault, refuse_huge
from engine.time.clock import DAY, hours_problems
from engine.time.horizon import LocalTime
from engine.units import Unit
from resources.translations import tr

HINT_KEYS = ("day_first", "decimal", "stamps_end")
SHEET_KEYS = ("column", "sheet", *HINT_KEYS)  # they say how `file` is read


def _numbers(values: object) -> Numbers:
    if isinstance(values, Numbers):
        return values
    if isinstance(values, np.ndarray):
        return Numbers.of(values)
    if not isinstance(values, list | tuple):
        raise ValueError(tr("This must be a list of numbers."))
    if set(map(type, values)) == {float}:  # as a rule, and this spares a year of them a call each
        return Numbers.of(values)
    for place, value in enumerate(values, 1):
        if type(value) not in (int, float):
            raise ValueError(tr("Value {place}, “{value}”, is not a number.", place=place, value=_shown(value)))
        refuse_huge(value)
    return Numbers.of(values)


def _shown(value: object) -> str:
    return "…" if isinstance(value, list | dict) else str(value)[:40]


class Period(Record):
    name: str | None = declare(None, "Name", "Such as sharp, peak, flat or valley. The bill adds up periods by name.")
    price: Number = declare(REQUIRED, "Price", "The price in this period.", Unit.PER_KWH)
    hours: tuple[str, ...] | None = declare(None, "Hours", "Spans such as 08:00-11:00; all day if empty.")
    months: tuple[Whole, ...] | None = declare(None, "Months", "From 1 to 12; all year if empty.", within=MONTH)
    weekdays: tuple[Whole, ...] | None = declare(
        None, "Weekdays", "From 1 (Monday) to 7; all week if empty.", within=Range(1, 7)
    )

    def conflicts(self) -> Iterator[Problem]:
        return hours_problems(self.hours)


class Series(Record):
    values: Annotated[Numbers, PlainValidator(_numbers)] | None = declare(
        None, "Values", "One for each step, unless they have a step of their own."
    )
    step_minutes: Whole | None = declare(
        None,
        "Step",
        "The values' own step. Longer steps are held, shorter ones averaged.",
        Unit.MINUTES,
        Range(1, 31 * DAY),
    )
    start: LocalTime | None = declare(
        None, "Start", "The first value's local start. With it, values are matched to the plan by time."
    )
    clock_changes: tuple[tuple[Whole, Whole], ...] = declare(
        (),
        "Clock changes",
        "Pairs: the index of the first value after a change, and the minutes that the clock jumped.",
    )
    origin: str | None = declare(None, "Imported from", "The file and column that the values came from.")
    repairs: tuple[str, ...] = declare((), "Repairs", "What was done to faults in the data when it was imported.")
    file: str | None = declare(None, "File", "A sheet, relative to the hub file. Its values are copied in on opening.")
    column: str | None = declare(None, "Column", "Its header as written, with its unit.")
    sheet: str | None = declare(None, "Sheet", "Needed where several sheets have that column.")
    day_first: Flag | None = declare(None, "Day first", "Where the sheet leaves it open: whether 03/04 is 3 April.")
    decimal: Literal[".", ","] | None = declare(None, "Decimal mark", "Where the sheet leaves it open.")
    stamps_end: Flag | None = declare(
        None, "Times are ends", "Where the sheet leaves it open: whether a time names the end of its interval."
    )
    periods: tuple[Period, ...] | None = declare(
        None, "Periods", "A time-of-use tariff. Where periods overlap, the later one wins."
    )
    of: str | None = declare(None, "Based on", "Another series.", names="series")
    scale: Number = declare(1, "Multiply by", "Each value is multiplied by this.")
    offset: Number = declare(0, "Then add", "This is added after multiplying.")

    def conflicts(self) -> Iterator[Problem]:
        if sum(self.get(key) is not None for key in ("values", "file", "periods", "of")) != 1:
            yield Problem((), tr("A series needs exactly one of: values, file, periods, of."))
        needs = {
            "file": "column",
            **dict.fromkeys(SHEET_KEYS, "file"),
            "step_minutes": "values",
            "start": "step_minutes",
            "clock_changes": "start",
        }
        for key, other in needs.items():
            if self.get(key) not in (None, ()) and self.get(other) is None:
                yield fault(key, tr("This needs “{key}” beside it.", key=other))
        changes = [0, *(index for index, _ in self.clock_changes), len(self.values or ())]
        if self.clock_changes and (np.diff(changes) <= 0).any():
            yield fault("clock_changes", tr("The changes must be in order, and lie within the values."))
        elif any(abs(jump) > DAY for _, jump in self.clock_changes):
            yield fault("clock_changes", tr("A clock cannot jump by more than a day."))
