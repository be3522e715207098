"""Place stamped rows on equal steps of real time."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from engine.sheets.clock_changes import clock_jumps, skipped_hour
from engine.sheets.dates import Position
from engine.sheets.grid import Grid, Indices
from engine.sheets.stamps import DAY
from resources.translations import tr

_MOST_STEPS_ADDED = 110_000  # a year of 5-minute steps


@dataclass(frozen=True)
class Moments:
    """When each row is, as written."""

    minutes: Indices
    position: Position
    days: Indices | None = None  # ordinals
    dated: bool = False  # the days have a real year
    ends: bool | None = None  # stamps name the ends of their intervals; None where nothing says
    step: int | None = None  # where the file states it
    offsets: Indices | None = None  # from UTC
    fault: str | None = None


@dataclass(frozen=True)
class Axis:
    sources: Indices  # for each step, the row that fills it, or -1
    start: datetime | None = None
    step: int | None = None
    clock_changes: tuple[tuple[int, int], ...] = ()
    fault: str | None = None


def make_axis(grid: Grid, moments: Moments, blank: NDArray[np.bool_]) -> Axis:
    """`blank` marks the rows that have no value in any series."""
    rows, wall = _oldest_first(grid, moments)
    step = moments.step or _usual_step(wall)
    if step is None:
        fault = _time_fault(grid, moments, rows, wall, 1)
        return Axis(rows, _start(moments, wall), fault=fault)
    if _stamps_end(grid, moments, rows, wall, step):
        wall = wall - step
    keep = ~_closing_stamp(grid, moments, rows, wall, step)
    if moments.dated and step <= 60 and moments.offsets is None:
        keep &= ~skipped_hour(wall, blank[rows], step)
    rows, wall = rows[keep], wall[keep]
    jumps = _jumps(moments, rows, wall, step)
    real = wall - np.cumsum(jumps)
    if fault := _time_fault(grid, moments, rows, real, step):
        return Axis(rows, _start(moments, wall), step, fault=fault)
    steps = (real - real[0]) // step
    sources = np.full(steps[-1] + 1, -1)
    sources[steps] = rows
    _warn(grid, moments, rows, steps, jumps)
    if not moments.dated and wall[0] % DAY:
        clock = "{:02}:{:02}".format(*divmod(int(wall[0]) % DAY, 60))
        place = grid.place(*moments.position(int(rows[0])))
        grid.warnings.append(tr("{place}: the values begin at {clock}, not at midnight.", place=place, clock=clock))
    changes = tuple((int(steps[index]), int(jumps[index])) for index in np.flatnonzero(jumps))
    return Axis(sources, _start(moments, wall), step, changes)


def _oldest_first(grid: Grid, moments: Moments) -> tuple[Indices, Indices]:
    """The rows in order of time, if the file lists the newest first, and their minutes on one scale."""
    rows, minutes, days = np.arange(len(moments.minutes)), moments.minutes, moments.days
    wall = minutes if days is None else days * DAY + minutes
    backwards = np.diff(wall) < 0
    if len(rows) > 2 and backwards.mean() > 0.8:
        rows = rows[::-1]
    elif days is not None and days[0] > days[-1] and (np.diff(days) <= 0).all() and len(np.unique(days)) > 2:
        rows = np.argsort(days, kind="stable")
    if rows[0]:
        place = grid.place(*moments.position(0))
        grid.warnings.append(tr("{place}: the newest values come first, and were put in order of time.", place=place))
    minutes, wall = minutes[rows], wall[rows]
    if days is None:
        return rows, wall + DAY * np.cumsum(np.diff(wall, prepend=wall[0]) <= -DAY // 2)
    # A day's last interval may end at "00:00" under the date of that same day.
    return rows, wall + DAY * ((minutes == 0) & (np.diff(wall, prepend=wall[0]) <= 60 - DAY) & _same_day(days[rows]))


def _same_day(days: Indices) -> NDArray[np.bool_]:
    return np.asarray(np.diff(days, prepend=0) == 0)


def _usual_step(wall: Indices) -> int | None:
    differences = np.diff(wall)
    lengths, counts = np.unique(differences[differences > 0], return_counts=True)
    return int(lengths[counts.argmax()]) if lengths.size else None


def _stamps_end(grid: Grid, moments: Moments, rows: Indices, wall: Indices, step: int) -> bool:
    for stated in (grid.hints.stamps_end, moments.ends):
        if stated is not None:
            return stated
    if step >= DAY or wall[0] % DAY == 0:
        return False
    if (moments.minutes == DAY).any() and not (moments.minutes == 0).any():
        return True
    if wall[0] % DAY != step:
        return False
    if wall[-1] % DAY == 0:
        return True
    if moments.dated:
        place = grid.place(*moments.position(int(rows[0])))
        text = tr('{place}: times were read as starts of intervals. If they are ends, head them "End".', place=place)
        grid.warnings.append(text)
    return False


def _closing_stamp(grid: Grid, moments: Moments, rows: Indices, wall: Indices, step: int) -> NDArray[np.bool_]:
    """A curve from 00:00 to 24:00 has one point more than the day has intervals."""
    closing = np.zeros(len(rows), dtype=bool)
    if step < DAY and wall[0] % DAY == 0 and wall[-1] % DAY == 0 and len(rows) > 2:
        closing[-1] = moments.minutes[rows[-1]] == DAY or moments.days is None
        closing[:-1] = (moments.minutes[rows[:-1]] == DAY) & (np.diff(wall) == 0)
    if closing.any():
        place = grid.place(*moments.position(int(rows[closing.argmax()])))
        grid.warnings.append(tr("{place}: 24:00 closes a day that began at 00:00, and was left out.", place=place))
    return closing


def _jumps(moments: Moments, rows: Indices, wall: Indices, step: int) -> Indices:
    if moments.offsets is not None:
        return np.diff(moments.offsets[rows], prepend=moments.offsets[rows[0]])
    return clock_jumps(wall, step) if moments.dated and step <= 60 else np.zeros_like(wall)


def _start(moments: Moments, wall: Indices) -> datetime | None:
    return datetime.min + timedelta(minutes=int(wall[0]) - DAY) if moments.dated else None


def _time_fault(grid: Grid, moments: Moments, rows: Indices, real: Indices, step: int) -> str | None:
    """Warn of each kind of fault, and return the first."""
    differences = np.diff(real)

    def names(index: np.intp) -> dict[str, object]:
        cell = moments.position(int(rows[index + 1]))
        return {"place": grid.place(*cell), "text": grid.text(*cell)}

    faults = [moments.fault] if moments.fault else []
    if (found := differences < 0).any():
        faults.append(tr('{place}: time runs backwards at "{text}". Sort the rows by time.', **names(found.argmax())))
    if (found := differences == 0).any():
        faults.append(tr('{place}: the time "{text}" occurs twice. Keep one of the rows.', **names(found.argmax())))
    if (found := differences % step != 0).any():
        faults.append(tr('{place}: "{text}" is off the {step}-minute steps.', step=step, **names(found.argmax())))
    if not faults and (real[-1] - real[0]) // step > 4 * len(rows) + _MOST_STEPS_ADDED:
        faults.append(tr('{place}: "{text}" is far from the time before it.', **names(differences.argmax())))
    grid.warnings.extend(faults)
    return faults[0] if faults else None


def _warn(grid: Grid, moments: Moments, rows: Indices, steps: Indices, jumps: Indices) -> None:
    def place(index: int | np.intp) -> str:
        return grid.place(*moments.position(int(rows[index])))

    if missing := int(steps[-1]) + 1 - len(rows):
        first = place((np.diff(steps) > 1).argmax() + 1)
        grid.warnings.append(
            tr("{place}: steps before this are missing, and are blank ({count} in all).", place=first, count=missing)
        )
    for index in np.flatnonzero(jumps)[:20]:
        text = tr("{place}: read as a clock change of {jump} minutes.", place=place(index), jump=f"{jumps[index]:+}")
        grid.warnings.append(text)
    if moments.offsets is not None and not moments.offsets.any():
        grid.warnings.append(tr("{place}: the times are in UTC, and were not moved to local time.", place=place(0)))
