"""Changes to a whole series. Each returns a new one, or raises InputError."""

import calendar
import datetime as dt
import math
from typing import Literal
from zoneinfo import ZoneInfo

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.hub.series import Series
from engine.series.extent import LARGEST, Extent
from engine.time.clock import DAY
from engine.time.horizon import Horizon
from engine.time.timeline import minute_of, moment_of, timeline_of
from resources.translations import tr

Goal = Literal["factor", "add", "mean", "peak", "total"]
_LEAP_DAY = 59  # days before it in the year


def with_values(series: Series, extent: Extent, values: Floats) -> Series:
    """`values` are final, so scale and offset go. Periods become a list that covers the plan."""
    listed = series.changed(values=values, periods=None, of=None, scale=None, offset=None)
    return listed if series.values else listed.changed(step_minutes=extent.step, origin=None)


def scaled(series: Series, extent: Extent, goal: Goal, amount: float) -> Series:
    """A mean, a peak or a total is reached by one factor, so the shape stays."""
    factor, added = (1.0, amount) if goal == "add" else (_factor(extent, goal, amount), 0.0)
    with np.errstate(over="ignore"):
        values = extent.values * factor + added
    if (np.abs(values) >= LARGEST).any():
        raise InputError(tr("This number is too large."))
    if series.values:
        return with_values(series, extent, values)
    return series.changed(scale=series.scale * factor, offset=series.offset * factor + added)


def _factor(extent: Extent, goal: Goal, amount: float) -> float:
    if goal == "factor":
        return amount
    known = extent.known
    if not known.any():
        raise InputError(tr("All its values are 0 or blank, so no factor can change them. Add an amount instead."))
    present = {"mean": float(known.mean()), "peak": float(known.max()), "total": extent.total}[goal]
    if abs(present) < 1e-9 * np.abs(known).max() or amount * present < 0:
        raise InputError(tr("No positive factor gets there from the present values. Add an amount instead."))
    return amount / present


def resampled(series: Series, extent: Extent, step: int) -> Series:
    """Longer steps are held and shorter ones averaged. A new step that the ends fill only in part is left out."""
    part = math.gcd(step, extent.step)
    lead = -minute_of(series.start) % step if series.start and step > extent.step else 0
    lead = 0 if lead % part else lead  # steps that are off the clock stay so
    fine = np.repeat(extent.drawn, extent.step // part)[lead // part :]
    count = len(fine) * part // step
    if not count:
        raise InputError(tr("The series is shorter than one such step."))
    changes = [(index * extent.step - lead, jump) for index, jump in series.clock_changes]
    if any(minute % step or not 0 < minute < count * step for minute, _ in changes):
        raise InputError(tr("A clock change falls within such a step. Choose a shorter one."))
    parts = fine[: count * step // part].reshape(count, -1)
    return with_values(series, extent, parts[:, 0] + (parts - parts[:, :1]).mean(axis=1)).changed(
        step_minutes=step,
        start=series.start and series.start + dt.timedelta(minutes=lead),
        clock_changes=tuple((minute // step, jump) for minute, jump in changes) or None,
    )


def starting_at(series: Series, step: int, start: dt.datetime, timezone: str | None) -> Series:
    """The same values from another time on, in equal steps of real time through the zone's clock changes."""
    assert series.values
    days = len(series.values) * step // DAY + 1
    horizon = Horizon(step_minutes=60, start=start, steps=days * 24, timezone=timezone)
    changes = []
    if timezone:
        if problem := next(horizon.problems(), None):
            raise InputError(problem.text)
        jumps = np.diff(timeline_of(horizon).minutes.ravel()) - 1
        changes = [(-(-(int(at) + 1) // step), int(jumps[at])) for at in np.flatnonzero(jumps)]
    inside = tuple(change for change in changes if change[0] < len(series.values) and step <= 60)
    return series.changed(start=start, step_minutes=step, clock_changes=inside or None)


def is_whole_year(series: Series) -> bool:
    """From 1 January to 31 December; undated values are taken to be."""
    minutes = len(series.values or ()) * (step := series.step_minutes or 0)
    starts_year = not series.start or series.start == dt.datetime(series.start.year, 1, 1)
    return minutes in (365 * DAY, 366 * DAY) and not DAY % step and starts_year


def as_typical_year(series: Series, horizon: Horizon) -> Series:
    """A whole year in standard time, laid on the years of the plan. 29 February repeats the 28th, or is dropped."""
    assert series.values and series.step_minutes
    step, minutes = series.step_minutes, timeline_of(horizon).minutes
    days = series.values.array.reshape(-1, DAY // step)
    common = np.delete(days, _LEAP_DAY, axis=0) if len(days) == 366 else days
    leap = days if len(days) == 366 else np.insert(days, _LEAP_DAY, days[_LEAP_DAY - 1], axis=0)
    years = range(moment_of(minutes.min()).year, moment_of(minutes.max()).year + 1)
    values = np.concatenate([leap if calendar.isleap(year) else common for year in years]).ravel()
    start = dt.datetime(years[0], 1, 1)
    if horizon.timezone and (ahead := start.replace(tzinfo=ZoneInfo(horizon.timezone)).dst()):
        values = np.roll(values, ahead // dt.timedelta(minutes=step))  # the southern year begins in summer time
    return starting_at(series.changed(values=values), step, start, horizon.timezone)
