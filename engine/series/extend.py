"""Extend a dated series by a later file."""

import math

import numpy as np

from engine.arrays import Floats, Ints
from engine.errors import InputError
from engine.hub.sampling import stretches
from engine.hub.series import Series
from engine.time.timeline import minute_of, moment_of
from resources.translations import tr

_MOST_BLANKS = 110_000  # a year of 5-minute steps


def extended(old: Series, new: Series) -> Series:
    """Both in one, at a step that divides both of theirs. `new` wins wherever it has a value; a gap stays blank.

    The scale and offset of `old` stay, and so apply to the new values too.
    """
    for series, cause in (
        (old, tr("The series has no dates, so it cannot be extended. Replace it instead.")),
        (new, tr("The new values have no dates. Give them a date, or replace the series instead.")),
    ):
        if not (series.values and series.start and series.step_minutes):
            raise InputError(cause)
    assert old.start and new.start and old.step_minutes and new.step_minutes
    step = math.gcd(old.step_minutes, new.step_minutes)
    if (minute_of(new.start) - minute_of(old.start)) % step:
        times = {"old": f"{old.start:%H:%M}", "new": f"{new.start:%H:%M}"}
        raise InputError(tr("The steps do not line up: the series starts at {old}, the new values at {new}.", **times))
    first = minute_of(min(old.start, new.start))
    changes = _clock_changes(old, new, step)
    at_old, at_new = (_elapsed(minute_of(start), first, changes) // step for start in (old.start, new.start))
    before, after = _held(old, step), _held(new, step) * new.scale + new.offset
    count = max(at_old + len(before), at_new + len(after))
    if count - len(before) - len(after) > _MOST_BLANKS:
        dates = {"old": old.start.date(), "new": new.start.date()}
        raise InputError(tr("The series starts on {old} and the new values on {new}: too far apart to join.", **dates))
    values = np.full(count, np.nan)
    values[at_old : at_old + len(before)] = before
    np.copyto(values[at_new : at_new + len(after)], after, where=~np.isnan(after))
    indices = tuple((_elapsed(wall - 1, first, changes) // step + 1, jump) for wall, jump in changes)
    return old.changed(
        values=values,
        step_minutes=step,
        start=moment_of(first),
        clock_changes=indices or None,
        origin=new.origin or old.origin,
    )


def _held(series: Series, step: int) -> Floats:
    assert series.values and series.step_minutes
    return np.repeat(series.values.array, series.step_minutes // step)


def _elapsed(wall: int, first: int, changes: list[tuple[int, int]]) -> int:
    """The real minutes from `first` until the clock first shows `wall`."""
    return wall - first - sum(jump for at, jump in changes if at <= wall)


def _edges(series: Series) -> Ints:
    """The wall clock at the start, just before each change, and at the end."""
    assert series.step_minutes
    parts = stretches(series)
    return np.array([parts[0][1], *(start + len(indices) * series.step_minutes for indices, start in parts)])


def _clock_changes(old: Series, new: Series, step: int) -> list[tuple[int, int]]:
    """The time that the clock was about to show at each change, and its jump. Both series must agree on them."""
    own = [
        {(int(wall), jump) for wall, (_, jump) in zip(_edges(series)[1:], series.clock_changes, strict=False)}
        for series in (old, new)
    ]
    changes = sorted(own[0] | own[1])
    for series, known in zip((old, new), own, strict=True):
        edges = _edges(series)
        for wall, jump in changes:
            if jump % step or ((wall, jump) not in known and edges[0] < wall + max(jump, 0) and wall < edges[-1]):
                date = moment_of(wall).date()
                raise InputError(tr("The series and the new values disagree on the clock change of {date}.", date=date))
    return changes
