"""Times written as plain numbers: serials, 20250131, hours 1 to 24, periods 1 to 96."""

import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.sheets.clock_changes import numbered_minutes
from engine.sheets.grid import Indices
from engine.sheets.numerals import loose_floats
from engine.sheets.stamps import DAY, Day, Stamp, parse_stamp, plain_text
from engine.sheets.words import Role

Floats = NDArray[np.float64]

_EXCEL_EPOCH, _UNIX_EPOCH = date(1899, 12, 30).toordinal(), date(1970, 1, 1).toordinal()
STEPS = (5, 10, 15, 20, 30, 60)
# Without a date, 48 may as well be two days of hours, so it is not here.
_STEP_OF_COUNT = {24: 60, 96: 15, 288: 5, 8760: 60, 8784: 60, 35040: 15, 35136: 15}
# The letter after the number marks the hour that autumn doubles.
NUMBERED = re.compile(
    r"(he|hr|hour|h|stunde|period|slot|value|时段|时刻|第|[tpqv])?[ _]?(\d{1,5}) ?(?:(h|小时|时段|点)|[abx*]|dst)?"
)


class Clock(NamedTuple):
    minutes: Indices
    ends: bool | None = None
    step: int | None = None


def numeric_stamps(values: Floats, is_named_time: bool) -> list[Stamp | None] | None:
    """Dates, with or without a time. Numbers that could be readings count only under a header of time."""
    known = values[~np.isnan(values)]
    if known.size < (1 if is_named_time else 3):
        return None
    low, high = known.min(), known.max()
    for digits in (0, 2, 4, 6):
        if low >= 19000101 * 10**digits and high < 21000000 * 10**digits and (known % 1 == 0).all():
            stamps = [None if np.isnan(value) else _packed(int(value), digits) for value in values.tolist()]
            return stamps if sum(map(bool, stamps)) == known.size else None
    steps = np.diff(known) * DAY
    ticks = known.size > 2 and round(steps[0]) in STEPS and np.mean(abs(steps - round(steps[0])) < 0.2) > 0.9
    creeps = known.size < 2 or np.median(abs(steps)) <= DAY  # unlike a "real-time load" of the same size
    if is_named_time and creeps and 100_000 < low <= high < 320_000 and (known % 1 == 0).all():
        stamps = [None if np.isnan(value) else parse_stamp(f"{value:.0f} 0:00") for value in values.tolist()]
        if sum(map(bool, stamps)) == known.size:
            return [stamp and Stamp(stamp.day) for stamp in stamps]
    if low > 20_000 and high < 80_000 and creeps and (is_named_time or ticks):
        return _from_epoch(values * DAY, _EXCEL_EPOCH, None)
    for per_second in (1, 1000):
        if is_named_time and low > 5e8 * per_second and high < 4e9 * per_second:
            return _from_epoch(values / per_second / 60, _UNIX_EPOCH, 0)
    return None


def _packed(number: int, digits: int) -> Stamp | None:
    day, clock = divmod(number * 10 ** (6 - digits), 10**6)
    year, month, day = day // 10000, day // 100 % 100, day % 100
    hour, minute = clock // 10000, clock // 100 % 100
    if not (1 <= month <= 12 and 1 <= day <= 31 and hour <= 24 and minute < 60):
        return None
    return Stamp(Day(year, month, day), hour * 60 + minute if digits else None)


def _from_epoch(minutes: Floats, epoch: int, offset: int | None) -> list[Stamp | None]:
    def stamp(total: int) -> Stamp:
        day = date.fromordinal(epoch + total // DAY)
        return Stamp(Day(day.year, day.month, day.day), total % DAY, None, offset)

    return [None if np.isnan(total) else stamp(round(total)) for total in minutes.tolist()]


def step_numbers(cells: Sequence[object]) -> Floats:
    """Plain numbers, and those in HE01, 第3时段 or 3B. NaN for all else."""
    values = loose_floats(cells).copy()
    for index in np.flatnonzero(np.isnan(values)).tolist():
        if found := NUMBERED.fullmatch(plain_text(str(cells[index]))):
            values[index] = int(found[2])
    return values


def counts_up(values: Floats) -> bool:
    """Whether the numbers only count the rows."""
    return len(values) > 2 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def numeric_clock(values: Floats, role: Role, days: Indices | None) -> Clock | None:
    """Times of day, if the numbers advance like a clock."""
    rises = abs(np.diff(values))
    if len(values) < 2 or values.min() < 0 or values.max() > 1e7 or not rises.any():
        return None
    hundredths = np.rint(values % 1 * 100)
    if values.max() <= 24 and any(set(hundredths.tolist()) == set(range(0, 60, step)) for step in (5, 10, 15, 30)):
        return Clock((values // 1 * 60 + hundredths).astype(np.int64))  # 13.45 for 13:45
    rise = float(np.median(rises[rises > 0]))
    if np.mean(np.isclose(rises[rises > 0], rise, rtol=0.05)) < 0.45:
        return None
    if rise == 1 and (values % 1 == 0).all():
        return _numbered(values.astype(np.int64), role, days)
    packed = values // 100 * 60 + values % 100
    is_packed = values.max() <= 2400 and (values % 100 < 60).all() and values.max() >= 100
    scales = [values * DAY] if rise < 0.05 else [values * 60] if rise < 1 else [packed] if is_packed else []
    if role == "minute" or values.max() in (DAY, DAY - rise):
        scales.append(values)
    for minutes in scales:
        if round(float(np.median(abs(np.diff(minutes))))) in STEPS:
            return Clock(np.rint(minutes).astype(np.int64))
    return None


def _numbered(numbers: Indices, role: Role, days: Indices | None) -> Clock | None:
    base = min(int(numbers.min()), 1)
    count = int(numbers.max()) + 1 - base
    if days is None and base == 0 and count == 25:
        return Clock(numbers * 60)  # from 0 to 24
    if role == "hour" and count <= 24 and numbers.min() > 1 and numbers.max() < 24:
        return Clock(numbers * 60)  # a part of a day, by the clock
    if role == "hour" and (days is None or count <= 25):
        step: int | None = 60
    elif days is not None or (np.diff(numbers) < 0).any():
        step = next((step for step in STEPS if count * step in (DAY, DAY + 60)), None)
    else:
        step = _STEP_OF_COUNT.get(count)
    if step is None:
        return None
    minutes = (numbers - base) * step if days is None else numbered_minutes(days, numbers - base, step)
    return Clock(minutes, False, step)
