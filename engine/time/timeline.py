"""The steps of a horizon, with the wall clock and calendar of each."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property, lru_cache
from zoneinfo import ZoneInfo

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.time.clock import DAY, clock_text
from engine.time.horizon import Horizon
from resources.translations import tr

EPOCH = dt.datetime(1970, 1, 1)


def minute_of(moment: dt.datetime) -> int:
    return (moment - EPOCH) // dt.timedelta(minutes=1)


def moment_of(minute: int) -> dt.datetime:
    return EPOCH + dt.timedelta(minutes=int(minute))


def month_numbers(minutes: Ints) -> Ints:
    """Months since January 1970."""
    return minutes.astype("datetime64[m]").astype("datetime64[M]").astype(np.int64)


@dataclass(frozen=True, eq=False)
class Timeline:
    """Wall-clock times are minutes since 1970 as the local clock shows them, so they skip and repeat with it."""

    minutes: Ints  # [step, minute of the step]
    weights: Floats  # how often each step counts
    cycles: tuple[range, ...]  # the whole run, or each typical day
    typical_months: tuple[tuple[int, ...], ...] | None = None  # for each typical day, the months that it occurs in
    month_weight: float = 1  # how often each month's charges count
    sequence: tuple[int, ...] | None = None  # the typical day that stands for each real day, where that is known

    def __len__(self) -> int:
        return len(self.minutes)

    @property
    def typical(self) -> bool:
        return self.typical_months is not None

    @property
    def step_minutes(self) -> int:
        return int(self.minutes.shape[1])

    @property
    def step_hours(self) -> float:
        return self.step_minutes / 60

    @property
    def starts(self) -> Ints:
        return self.minutes[:, 0]

    @cached_property
    def hours_counted(self) -> Floats:
        """What turns each step's kW into the kWh that it counts for."""
        return self.weights * self.step_hours

    @cached_property
    def months(self) -> Ints:
        return month_numbers(self.starts) % 12 + 1

    @cached_property
    def days(self) -> tuple[range, ...]:
        if self.typical:
            return self.cycles
        edges = [0, *(np.flatnonzero(np.diff(self.starts // DAY)) + 1), len(self)]
        return tuple(map(range, edges, edges[1:]))

    @cached_property
    def billing_months(self) -> dict[int, Ints]:
        """The steps that can set each month's peak. Keys rise by one a month."""
        if self.typical_months is None:
            numbers = month_numbers(self.starts)
            return {int(number): np.flatnonzero(numbers == number) for number in np.unique(numbers)}
        days = list(zip(self.cycles, self.typical_months, strict=True))
        steps = {month: [step for day, months in days if month in months for step in day] for month in range(1, 13)}
        return {month: np.array(found) for month, found in steps.items() if found}

    def in_months(self, months: tuple[int, ...] | None) -> Mask:
        return np.full(len(self), True) if months is None else np.isin(self.months, months)

    def energy(self, kw: Floats) -> float:
        """In kWh, with typical days weighted."""
        return float(kw @ self.hours_counted)

    def part(self, steps: range) -> "Timeline":
        """Of a run of steps; typical days cannot be cut."""
        cut = slice(steps.start, steps.stop)
        return Timeline(self.minutes[cut], self.weights[cut], (range(len(steps)),))

    def steps_before(self, moment: dt.datetime) -> int:
        """How many steps are over by then. An hour that comes twice is taken the first time."""
        ends = np.maximum.accumulate(self.minutes[:, -1]) + 1
        return int(np.searchsorted(ends, minute_of(moment), side="right"))

    def holds(self, moment: dt.datetime) -> bool:
        return not self.typical and minute_of(moment) >= self.starts[0] and self.steps_before(moment) < len(self)

    def leads_to(self, moment: dt.datetime) -> bool:
        """Whether a plan on these steps tells the state at that moment."""
        return not self.typical and self.steps_before(moment) > 0 and minute_of(moment) <= self.minutes[-1, -1] + 1

    def moment(self, step: int) -> dt.datetime:
        return moment_of(self.starts[step])

    def moment_text(self, step: int) -> str:
        """The start of a step, with its date where the horizon has several."""
        return f"{self.moment(step):%Y-%m-%d %H:%M}" if len(self.days) > 1 else f"{self.moment(step):%H:%M}"

    def span_text(self, steps: range) -> str:
        end = int(self.minutes[steps[-1], -1]) + 1
        since_midnight = end - int(self.starts[steps[0]]) // DAY * DAY
        until = clock_text(since_midnight) if since_midnight <= DAY else f"{moment_of(end):%Y-%m-%d %H:%M}"
        return tr("from {start} to {end}", start=self.moment_text(steps[0]), end=until)


def timeline_of(horizon: Horizon) -> Timeline:
    """The horizon must be free of problems. A new present state keeps the timeline, and so what is sampled on it."""
    return _timeline_of(horizon.changed(now=None) if horizon.now else horizon)


@lru_cache(maxsize=4)
def _timeline_of(horizon: Horizon) -> Timeline:
    step = horizon.step_minutes
    if horizon.days:
        midnights = [minute_of(dt.datetime.combine(day.date, dt.time())) for day in horizon.days]
        count = DAY // step
        return Timeline(
            np.add.outer(midnights, np.arange(DAY)).reshape(-1, step),
            np.repeat([float(day.weight) for day in horizon.days], count),
            tuple(range(index * count, (index + 1) * count) for index in range(len(horizon.days))),
            tuple(day.months or () for day in horizon.days),
        )
    assert horizon.start and horizon.steps
    minutes = np.arange(first := minute_of(horizon.start), first + horizon.steps * step)
    if horizon.timezone:
        for elapsed, jump in _clock_changes(horizon.start, len(minutes), ZoneInfo(horizon.timezone)):
            minutes[elapsed:] += jump
    return Timeline(minutes.reshape(-1, step), np.ones(horizon.steps), (range(horizon.steps),))


def _clock_changes(start: dt.datetime, length: int, zone: ZoneInfo) -> list[tuple[int, int]]:
    """Each change within `length` minutes: the real minutes until it, and the minutes that the clock jumps."""
    origin = start.replace(tzinfo=zone).astimezone(dt.UTC)

    def offset(elapsed: int) -> int:
        ahead = (origin + dt.timedelta(minutes=elapsed)).astimezone(zone).utcoffset() or dt.timedelta()
        return ahead // dt.timedelta(minutes=1)

    changes = []
    for day in range(0, length, DAY):
        before, after = offset(day), offset(day + DAY)
        if before != after:
            passed = [offset(minute) != before for minute in range(day, day + DAY + 1)]
            changes.append((day + passed.index(True), after - before))
    return changes
