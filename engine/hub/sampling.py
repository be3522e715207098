"""From a series to one value for each step of the horizon."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, Ints, runs_of
from engine.errors import InputError
from engine.hub.series import Period, Series
from engine.time.clock import DAY, clock_text, minutes_covered
from engine.time.timeline import Timeline, minute_of, moment_of, month_numbers
from engine.units import listed, number_text
from resources.translations import tr


@lru_cache(maxsize=64)  # each edit reviews the hub again, and most leave its series alone
def sample(series: Series, timeline: Timeline) -> Floats:
    """The values of a tariff or a list, before scale and offset. They are shared, and must not be changed."""
    if series.periods is not None:
        return _price(series.periods, timeline)
    assert series.values is not None
    values = series.values.array
    if series.start is not None:
        values = _mean(values[_match_by_time(series, timeline)])
    elif series.step_minutes is not None:
        values = _take_in_order(values, series.step_minutes, timeline)
    elif len(values) != len(timeline):
        raise InputError(
            tr("It has {count} values, but the plan has {steps} steps.", count=len(values), steps=len(timeline))
        )
    if blanks := runs_of(~np.isfinite(values)):
        raise InputError(tr("It has no value {when}.", when=timeline.span_text(blanks[0])))
    return values


def _mean(parts: Floats) -> Floats:
    """Of each row; taken about its first value, so that a row of equal values gives exactly that value."""
    with np.errstate(invalid="ignore"):
        return np.asarray(parts[:, 0] + (parts - parts[:, :1]).mean(axis=1))


def price_table(periods: tuple[Period, ...]) -> Floats:
    """The price by [month, weekday, minute of the day], each from 0; NaN where no period covers it."""
    table = np.full((12, 7, DAY), np.nan)
    for period in periods:
        months = np.arange(12) if period.months is None else np.array(period.months, dtype=int) - 1
        weekdays = np.arange(7) if period.weekdays is None else np.array(period.weekdays, dtype=int) - 1
        table[np.ix_(months, weekdays, minutes_covered(period.hours))] = period.price
    return table


def _telling_minutes(timeline: Timeline, changes: ArrayLike) -> Ints:
    """The minutes of each step; only the first where no step spans one of `changes`. A year has half a million."""
    step, starts = timeline.step_minutes, timeline.starts
    spans = np.mod(changes, step).any() or (starts % step).any() or (timeline.minutes[:, -1] - starts != step - 1).any()
    return timeline.minutes if spans else timeline.minutes[:, :1]


def _price(periods: tuple[Period, ...], timeline: Timeline) -> Floats:
    edges = [run.start for p in periods for side in (True, False) for run in runs_of(minutes_covered(p.hours) == side)]
    telling = _telling_minutes(timeline, edges)
    days, minutes = np.divmod(telling, DAY)
    first = int(days.min())
    months = month_numbers(np.arange(first, days.max() + 1) * DAY) % 12
    prices = price_table(periods)[months[days - first], (days + 3) % 7, minutes]  # 1970 began on a Thursday
    if np.isnan(prices).any():
        unpriced = timeline.minutes[np.broadcast_to(np.isnan(prices), timeline.minutes.shape)]
        day = int(unpriced[0]) // DAY
        gaps = runs_of(np.isin(np.arange(DAY) + day * DAY, unpriced))
        spans = listed([f"{clock_text(gap.start)}-{clock_text(gap.stop)}" for gap in gaps])
        raise InputError(tr("No period prices {spans} on {date}.", spans=spans, date=moment_of(day * DAY).date()))
    return _mean(prices)


def _take_in_order(values: Floats, step: int, timeline: Timeline) -> Floats:
    if len(values) * step != timeline.minutes.size:
        raise InputError(
            tr(
                "It has no dates and covers {hours} h, but the plan covers {needed} h.",
                hours=number_text(len(values) * step / 60),
                needed=number_text(timeline.minutes.size / 60),
            )
        )
    return _mean(np.repeat(values, step // math.gcd(step, timeline.step_minutes)).reshape(len(timeline), -1))


def stretches(series: Series) -> list[tuple[range, int]]:
    """A dated series between its clock changes: the indices of each stretch, and its wall-clock start."""
    assert series.values is not None and series.start and series.step_minutes
    edges = [0, *(index for index, _ in series.clock_changes), len(series.values)]
    shifts = np.cumsum([0, *(jump for _, jump in series.clock_changes)])
    return [
        (range(first, stop), minute_of(series.start) + first * series.step_minutes + int(shift))
        for first, stop, shift in zip(edges, edges[1:], shifts, strict=False)
    ]


def span_of(series: Series) -> range:
    """The wall-clock minutes from a dated series' start to its end."""
    parts = stretches(series)
    return range(parts[0][1], parts[-1][1] + len(parts[-1][0]) * (series.step_minutes or 0))


def _match_by_time(series: Series, timeline: Timeline) -> Ints:
    """For each minute, the value whose wall clock holds it. A doubled hour takes its second values second."""
    assert series.step_minutes
    telling = _telling_minutes(timeline, [series.step_minutes, *(start for _, start in stretches(series))])
    minutes = telling.ravel()
    again = (minutes < np.maximum.accumulate(minutes)) | (np.diff(np.maximum.accumulate(minutes), prepend=-1) == 0)
    again &= not timeline.typical
    found = np.full(len(minutes), -1)
    for indices, start in stretches(series):
        offsets = (minutes - start) // series.step_minutes
        hit = (offsets >= 0) & (offsets < len(indices)) & ((found < 0) | again)
        found[hit] = indices.start + offsets[hit]
    if (found < 0).any():
        missing = int(minutes[np.argmax(found < 0)])
        first, end = span_of(series).start, span_of(series).stop
        times = {"when": missing, "first": first, "end": end}
        texts = {key: f"{moment_of(minute):%Y-%m-%d %H:%M}" for key, minute in times.items()}
        if first <= missing < end:
            raise InputError(tr("Its clock skips {when}. Set the plan's time zone to that of the data.", **texts))
        raise InputError(tr("It has no value for {when}: it runs from {first} to {end}.", **texts))
    return found.reshape(telling.shape)
