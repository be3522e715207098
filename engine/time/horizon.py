"""The `[time]` table: one run of steps, or typical days."""

import datetime as dt
from collections.abc import Iterator
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import BeforeValidator

from engine.errors import Problem
from engine.fields import MONTH, POSITIVE, REQUIRED, Number, Range, Record, Whole, declare, fault
from engine.time.clock import DAY
from engine.units import Unit
from resources.translations import tr

STEP_CHOICES = (5, 10, 15, 20, 30, 60)
MOST_STEPS = 250_000


def _local_time(value: object) -> dt.datetime:
    try:
        moment = dt.datetime.fromisoformat(value if isinstance(value, str) else value.isoformat())  # type: ignore[attr-defined]
    except (ValueError, AttributeError):
        raise ValueError(tr("This must be a date and time, such as 2026-01-15T00:00:00.")) from None
    if moment.tzinfo is not None:
        raise ValueError(tr("Write the local time with no offset, and name the time zone apart."))
    if moment.second or moment.microsecond or not 1900 <= moment.year <= 2200:
        raise ValueError(tr("This must be a whole minute in the years 1900 to 2200."))
    return moment


LocalTime = Annotated[dt.datetime, BeforeValidator(_local_time)]
Date = Annotated[dt.date, BeforeValidator(_local_time)]


class TypicalDay(Record):
    date: Date = declare(REQUIRED, "Date", "The date that sets this day's tariffs and season.")
    weight: Number = declare(1, "Counts as", "How many days this one stands for.", Unit.DAYS, POSITIVE)
    months: tuple[Whole, ...] | None = declare(
        None, "Months", "The months in which such a day occurs; a demand charge needs them.", within=MONTH
    )


class Horizon(Record):
    step_minutes: Whole = declare(REQUIRED, "Step", "The length of a step: 5, 10, 15, 20, 30 or 60.", Unit.MINUTES)
    start: LocalTime | None = declare(None, "Start", "The local start of the first step.")
    steps: Whole | None = declare(
        None,
        "Steps",
        "How many steps are planned: a day is 24 hours, or 96 quarter hours.",
        within=Range(1, MOST_STEPS),
    )
    now: LocalTime | None = declare(
        None, "State taken at", "When levels and outputs were read. The steps before it are past, and not planned."
    )
    timezone: str | None = declare(
        None, "Time zone", "An IANA name such as Europe/Berlin. It matters only where the clocks change."
    )
    days: tuple[TypicalDay, ...] | None = declare(
        None, "Typical days", "Days that stand for a year, instead of a start and steps. Each is a cycle of its own."
    )

    def conflicts(self) -> Iterator[Problem]:
        if self.step_minutes not in STEP_CHOICES:
            yield fault("step_minutes", tr("A step must be 5, 10, 15, 20, 30 or 60 minutes."))
        elif len(self.days or ()) * DAY // self.step_minutes > MOST_STEPS:
            yield fault("days", tr("These days hold more than {most} steps.", most=f"{MOST_STEPS:,}"))
        if self.days and (self.start or self.steps):
            yield fault("days", tr("Give either typical days, or a start and steps, not both."))
        elif not self.days:
            for key in ("start", "steps"):
                if self.get(key) is None:
                    yield fault(key, tr("Give a start and a number of steps, or typical days."))
        yield from self._zone_problems()

    def _zone_problems(self) -> Iterator[Problem]:
        if self.timezone is None:
            return
        try:
            zone = ZoneInfo(self.timezone)
        except (KeyError, ValueError, OSError):
            yield fault("timezone", tr("“{name}” is not a time zone. Write it like Asia/Shanghai.", name=self.timezone))
            return
        if self.start:
            reread = self.start.replace(tzinfo=zone).astimezone(dt.UTC).astimezone(zone)
            if reread.replace(tzinfo=None) != self.start:
                yield fault("start", tr("This time does not exist: the clocks go forward over it."))
