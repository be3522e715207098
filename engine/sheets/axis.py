"""Place stamped rows on equal steps of real time."""

from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.sheets.clock_changes import clock_jumps, skipped_hour
from engine.sheets.disorder import TimeFault, gap_faults, repaired, time_faults
from engine.sheets.grid import Grid, Indices
from engine.sheets.moments import Moments
from engine.sheets.stamps import DAY
from engine.sheets.wall import as_meant
from engine.sheets.zones import ask_zone, standard_offset, zone_offsets
from resources.translations import tr


@dataclass(frozen=True)
class Axis:
    sources: Indices  # for each step, the row that fills it, or -1
    start: datetime | None = None
    step: int | None = None
    clock_changes: tuple[tuple[int, int], ...] = ()
    fault: str | None = None
    faults: tuple[TimeFault, ...] = ()
    repairs: tuple[str, ...] = ()
    utc_offset: int | None = None
    averaged: tuple[Indices, Indices] | None = None  # rows and their steps, where those of one step are averaged
    stamps_end: bool = False

    def placed(self, written: Floats) -> Floats:
        if self.averaged is None:
            return np.append(written, np.nan)[self.sources]
        rows, steps = self.averaged
        known = ~np.isnan(written[rows])
        totals = np.bincount(steps[known], written[rows][known], len(self.sources))
        with np.errstate(invalid="ignore"):
            return np.asarray(totals / np.bincount(steps[known], minlength=len(self.sources)))


def untimed_axis(grid: Grid, count: int) -> Axis:
    date, step = grid.first_day, grid.hints.step_minutes
    return Axis(np.arange(count), datetime.combine(date, time()) if date and step else None, step)


def make_axis(grid: Grid, moments: Moments, blank: NDArray[np.bool_]) -> Axis:
    """`blank` marks the rows that have no value in any series."""
    hints, moments = grid.hints, as_meant(grid, moments)
    rows, wall = _oldest_first(grid, moments)
    if moments.days is None and grid.first_day:
        wall, moments = wall + grid.first_day.toordinal() * DAY, replace(moments, dated=True)
    step = moments.step or _usual_step(np.sort(wall) if hints.sort else wall) or hints.step_minutes
    if step is None:
        return _unplaced(grid, moments, rows, wall, None, time_faults(grid, moments, rows, wall, 1))
    rows, wall, repairs = repaired(grid, moments, rows, wall, step)
    if ends := _stamps_end(grid, moments, rows, wall, step):
        wall = wall - step
    keep = ~_closing_stamp(grid, moments, rows, wall, step)
    if moments.dated and step <= 60 and moments.offsets is None:
        keep &= ~skipped_hour(wall, blank[rows], step)
    rows, wall = rows[keep], wall[keep]
    offsets = None if moments.offsets is None else moments.offsets[rows]
    if offsets is not None and moments.dated and hints.timezone:
        utc = wall - offsets
        offsets = zone_offsets(utc, hints.timezone)
        wall = utc + offsets
    shifts = np.cumsum(_jumps(moments, offsets, wall, step))
    order = np.argsort(wall - shifts, kind="stable") if hints.sort else np.arange(len(rows))
    rows, wall, shifts = rows[order], wall[order], shifts[order]
    faults = time_faults(grid, moments, rows, wall - shifts, step)
    if faults or moments.fault:
        return _unplaced(grid, moments, rows, wall, step, faults)
    steps = (wall - shifts - wall[0] + shifts[0]) // step
    axis = _placed(grid, moments, rows, steps, np.diff(shifts, prepend=shifts[0]))
    axis = replace(axis, start=_start(moments, wall), step=step, stamps_end=ends, repairs=(*repairs, *axis.repairs))
    grid.warn_of_faults(*axis.repairs)
    place = grid.place(*moments.position(int(rows[0])))
    if not moments.dated and wall[0] % DAY:
        clock = "{:02}:{:02}".format(*divmod(int(wall[0]) % DAY, 60))
        grid.warnings.append(tr("{place}: the values begin at {clock}, not at midnight.", place=place, clock=clock))
    return axis if offsets is None else _zoned(grid, axis, int(offsets[0]), place)


def _unplaced(
    grid: Grid, moments: Moments, rows: Indices, wall: Indices, step: int | None, faults: list[TimeFault]
) -> Axis:
    firsts = {fault.kind: fault.text for fault, _ in reversed(faults)}
    texts = [*filter(None, [moments.fault]), *reversed(firsts.values())]
    grid.warnings.extend(filter(None, [moments.fault]))
    grid.warn_of_faults(*reversed(firsts.values()))
    return Axis(rows, _start(moments, wall), step, fault=texts[0] if texts else None, faults=tuple(faults))


def _placed(grid: Grid, moments: Moments, rows: Indices, steps: Indices, jumps: Indices) -> Axis:
    def place(index: int | np.intp) -> str:
        return grid.place(*moments.position(int(rows[index])))

    rule = grid.hints.duplicates
    again = np.diff(steps, prepend=-1) == 0
    counted = np.diff(steps, append=-1) != 0 if rule == "last" else ~again
    sources = np.full(steps[-1] + 1, -1)
    sources[steps[counted]] = rows[counted]
    for index in np.flatnonzero(jumps)[:20]:
        text = tr("{place}: read as a clock change of {jump} minutes.", place=place(index), jump=f"{jumps[index]:+}")
        grid.warnings.append(text)
    changes = tuple((int(steps[index]), int(jumps[index])) for index in np.flatnonzero(jumps))
    axis = Axis(sources, clock_changes=changes, faults=tuple(gap_faults(grid, moments, sources)))
    if not again.any():
        return axis
    names = {"place": place(again.argmax()), "count": int(again.sum())}
    if rule == "mean":
        text = tr("{place}: values of the same time were averaged ({count} in all).", **names)
        return replace(axis, averaged=(rows, steps), repairs=(text,))
    if rule == "last":
        return replace(axis, repairs=(tr("{place}: of repeated times, the last was kept ({count} in all).", **names),))
    return replace(axis, repairs=(tr("{place}: of repeated times, the first was kept ({count} in all).", **names),))


def _zoned(grid: Grid, axis: Axis, offset: int, place: str) -> Axis:
    """Say what became of stamps that carry an offset from UTC."""
    zone = grid.hints.timezone
    if zone and not axis.start and axis.step:
        # A typical year or day is a cycle: its last hours in UTC are the first ones further east.
        turn, rest = divmod(standard_offset(zone) - offset, axis.step)
        if rest or len(axis.sources) * axis.step % DAY or axis.faults or axis.averaged:
            zone = None
        else:
            axis, offset = replace(axis, sources=np.roll(axis.sources, turn)), standard_offset(zone)
    if zone:
        grid.warnings.append(tr("{place}: the times are given in the time zone {zone}.", place=place, zone=zone))
    else:
        ask_zone(grid, place, offset)
    return replace(axis, utc_offset=offset)


def _oldest_first(grid: Grid, moments: Moments) -> tuple[Indices, Indices]:
    """The rows in order of time, if the file lists the newest first, and their minutes on one scale."""
    rows, minutes, days = np.arange(len(moments.minutes)), moments.minutes, moments.days
    wall = minutes if days is None else days * DAY + minutes
    backwards = np.diff(wall) < 0
    if len(rows) > 2 and backwards.mean() > 0.8:
        rows = rows[::-1] if days is None else rows[::-1][np.argsort(days[::-1], kind="stable")]
    elif days is not None and days[0] > days[-1] and (np.diff(days) <= 0).all() and len(np.unique(days)) > 2:
        rows = np.argsort(days, kind="stable")
    if rows[0]:
        place = grid.place(*moments.position(0))
        grid.warnings.append(tr("{place}: the newest values come first, and were put in order of time.", place=place))
    minutes, wall = minutes[rows], wall[rows]
    if days is None:
        return rows, wall + DAY * np.cumsum(np.diff(wall, prepend=wall[0]) <= -DAY // 2)
    # A day's last interval may end at "00:00" under the date of that same day.
    closes_day = (np.diff(days[rows], prepend=0) == 0) & (np.diff(days[rows], append=0) != 0)
    return rows, wall + DAY * ((minutes == 0) & (np.diff(wall, prepend=wall[0]) <= 60 - DAY) & closes_day)


def _usual_step(wall: Indices) -> int | None:
    differences = np.diff(wall)
    lengths, counts = np.unique(differences[differences > 0], return_counts=True)
    return int(lengths[counts.argmax()]) if lengths.size else None


def _stamps_end(grid: Grid, moments: Moments, rows: Indices, wall: Indices, step: int) -> bool:
    for stated in (grid.hints.stamps_end, moments.ends):
        if stated is not None:
            return stated
    if step >= DAY or wall.min() % DAY == 0:
        return False
    if (moments.minutes == DAY).any() and not (moments.minutes == 0).any():
        return True
    if wall.min() % DAY != step:
        return False
    if wall.max() % DAY == 0:
        return True
    if moments.dated:
        place = grid.place(*moments.position(int(rows[0])))
        text = tr('{place}: times were read as starts of intervals. If they are ends, head them "End".', place=place)
        answers = grid.answers({tr("Its start"): {"stamps_end": False}, tr("Its end"): {"stamps_end": True}})
        grid.ask(text, tr("Does each time name the start of its interval, or its end?"), answers, 0)
    return False


def _closing_stamp(grid: Grid, moments: Moments, rows: Indices, wall: Indices, step: int) -> NDArray[np.bool_]:
    """A curve from 00:00 to 24:00 has one point more than the day has intervals."""
    closing = np.zeros(len(rows), dtype=bool)
    if step < DAY and wall[0] % DAY == 0 and wall[-1] % DAY == 0 and len(rows) > 2:
        closing[-1] = (moments.minutes[rows[-1]] == DAY or moments.days is None) and not grid.hints.readings
        closing[:-1] = (moments.minutes[rows[:-1]] == DAY) & (np.diff(wall) == 0)
    if closing.any():
        place = grid.place(*moments.position(int(rows[closing.argmax()])))
        grid.warnings.append(tr("{place}: 24:00 closes a day that began at 00:00, and was left out.", place=place))
    return closing


def _jumps(moments: Moments, offsets: Indices | None, wall: Indices, step: int) -> Indices:
    if offsets is not None:
        return np.diff(offsets, prepend=offsets[0])
    return clock_jumps(wall, step) if moments.dated and step <= 60 else np.zeros_like(wall)


def _start(moments: Moments, wall: Indices) -> datetime | None:
    return datetime.min + timedelta(minutes=int(wall[0]) - DAY) if moments.dated else None
