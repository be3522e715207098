"""Tell a change to or from summer time from a gap or a duplicate."""

from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from engine.sheets.grid import Indices
from engine.sheets.stamps import DAY

# (month, which Sunday; 0 is the last): Europe, North America now and before 2007, Australia, New Zealand.
_FORWARD = {(3, 0), (3, 2), (4, 1), (10, 1), (9, 0)}
_BACK = {(10, 0), (11, 1), (4, 1)}


@lru_cache(maxsize=4096)
def may_change(ordinal: int, jump: int) -> bool:
    """Whether clocks jump by so many minutes on this day, somewhere."""
    day = date.fromordinal(ordinal)
    if day.isoweekday() != 7 or abs(jump) != 60:
        return False
    is_last = date.fromordinal(ordinal + 7).month != day.month
    rules = _FORWARD if jump > 0 else _BACK
    return (day.month, (day.day + 6) // 7) in rules or (is_last and (day.month, 0) in rules)


def clock_jumps(wall: Indices, step: int) -> Indices:
    """For each stamp, the minutes by which the wall clock jumped just before it."""
    jumps = np.zeros_like(wall)
    surplus = np.diff(wall) - step
    seen = set()
    for index in np.flatnonzero(abs(surplus) == 60).tolist():
        ordinal, minute = divmod(int(wall[index]) + step, DAY)
        if 45 <= minute <= 240 and ordinal not in seen and may_change(ordinal, int(surplus[index])):
            jumps[index + 1] = surplus[index]
            seen.add(ordinal)
    return jumps


def skipped_hour(wall: Indices, blank: NDArray[np.bool_], step: int) -> NDArray[np.bool_]:
    """The empty rows that some files keep for the hour that spring leaves out."""
    skipped = np.zeros_like(blank)
    days, minutes = np.divmod(wall, DAY)
    night = blank & (minutes < 300)
    for ordinal in np.unique(days[night]).tolist():
        if may_change(ordinal, 60):
            rows = np.flatnonzero(night & (days == ordinal))
            if len(rows) * step == 60 and minutes[rows[0]] in (60, 120, 180) and np.ptp(rows) == len(rows) - 1:
                skipped[rows] = True
    return skipped


def numbered_minutes(days: Indices, numbers: Indices, step: int) -> Indices:
    """Wall-clock starts of intervals numbered from 0 in each day, where a day may have 23 or 25 hours."""
    minutes = numbers * step
    ordinals, counts = np.unique(days, return_counts=True)
    for ordinal, count in zip(ordinals.tolist(), counts.tolist(), strict=True):
        jump = DAY - count * step
        if may_change(ordinal, jump):
            today = days == ordinal
            if numbers[today].max() == count - 1:
                in_europe = date.fromordinal(ordinal).month == 10
                minutes[today & (minutes >= (180 if jump < 0 and in_europe else 120))] += jump
    return minutes
