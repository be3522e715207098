"""The faults in one column's values, and its series after the repairs that were chosen."""

import datetime as dt
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Ints, Mask, runs_of
from engine.hub.importing.columns import series_with, wall_minutes
from engine.hub.importing.draft import Method, Use
from engine.hub.repairs import Nature, from_like_days, interpolated, spikes
from engine.hub.series import Series
from engine.sheets import Column
from engine.sheets.view import address
from engine.time.clock import DAY, clock_text
from engine.time.timeline import Timeline, moment_of
from resources.translations import later, tr

KINDS = {
    "backwards": later("Time runs backwards"),
    "duplicate": later("Repeated times"),
    "off-step": later("Times off the steps"),
    "far": later("A time far from the others"),
    "gap": later("Missing rows"),
    "blank": later("Empty cells"),
    "text": later("Text among the numbers"),
    "code": later("Codes for “no value”"),
    "spike": later("Spikes"),
    "negative": later("Values below zero"),
    "short": later("Too short for the plan"),
}
METHODS: dict[Method, str] = {
    "interpolate": later("Interpolate"),
    "like_day": later("Copy a like day"),
    "zero": later("Set to zero"),
    "leave": later("Leave as is"),
}
_CODES_FOR_MISSING = (-999, -9999, -99999)
_MOST_RECORDED = 5  # cells named in the record of one repair


@dataclass(frozen=True)
class Setting:
    """What a column is judged against."""

    nature: Nature
    lowest: float
    step: int  # the plan's
    timeline: Timeline | None  # None where the values need not cover the plan
    history: Series | None = None  # the series that it extends
    last: bool = True  # no later file continues it


@dataclass(frozen=True, eq=False)
class Flaw:
    """All faults of one kind."""

    kind: str
    runs: list[range]  # of the indices of `Mended.before`
    methods: list[Method]  # those that can mend them all
    method: Method | None
    in_plan: bool


@dataclass(frozen=True, eq=False)
class Mended:
    column: Column
    step: int
    minutes: Ints  # the wall-clock start of each value; from 0 where there is no date
    before: Floats  # in the hub's units
    after: Floats
    lead: int = 0  # the values that were put before the column's first
    flaws: tuple[Flaw, ...] = ()

    def position(self, index: int) -> tuple[int, int] | None:
        """The cell of a value, or for one that has no row the nearest after it, or else the last."""
        places, at = self.column.places, min(max(index - self.lead, 0), len(self.column.values) - 1)
        return None if places is None else self.column.position(at + int((places[at:, 0] >= 0).argmax()))

    def cell(self, index: int) -> str:
        position = self.position(index)
        return f"{self.column.sheet}!{address(*position)}" if position else self.column.sheet

    @cached_property
    def kept(self) -> range:
        """Steps that were added for the plan's sake stay only if they were filled."""
        filled = np.flatnonzero(np.isfinite(self.after))
        first = min([self.lead, *filled[:1].tolist()])
        return range(first, max([self.lead + len(self.column.values), *(filled[-1:] + 1).tolist()]))

    def day(self, index: int) -> dt.date:
        return moment_of(self.minutes[index]).date()

    def when(self, run: range) -> str:
        if not self.column.step_minutes:
            return tr("value {number}", number=run.start + 1)
        first, end = int(self.minutes[run.start]), int(self.minutes[run[-1]]) + self.step
        same_day = first // DAY == (end - 1) // DAY
        return f"{self._moment(first)} – {clock_text(end - first // DAY * DAY) if same_day else self._moment(end)}"

    def _moment(self, minute: int) -> str:
        if self.column.start:
            return f"{moment_of(minute):%Y-%m-%d %H:%M}"
        clock = clock_text(minute % DAY)
        return tr("day {day}, {clock}", day=minute // DAY + 1, clock=clock) if self.minutes[-1] >= DAY else clock


def as_it_is(column: Column, values: Floats, step: int) -> Mended:
    return Mended(column, column.step_minutes or step, wall_minutes(column, len(values), step), values, values)


def mend(column: Column, values: Floats, use: Use, setting: Setting) -> Mended:
    plain = as_it_is(column, values, setting.step)
    if column.periods or column.fault:
        return plain
    history = _history(setting.history, plain.step)
    padded, short = _padded(plain, setting, history)
    behind = len(short) - len(values) - padded.lead
    masks = {kind: np.pad(mask, (padded.lead, behind)) for kind, mask in _faulty(column, values, setting).items()}
    masks = {kind: mask for kind, mask in (masks | {"short": short}).items() if mask.any()}
    if not masks:
        return plain
    sound = np.where(np.any(list(masks.values()), axis=0), np.nan, padded.before)
    donors = np.concatenate([history[0], padded.minutes]), np.concatenate([history[1], sound])
    planned = planned_steps(padded, setting.timeline)
    after, flaws = padded.before.copy(), []
    for kind, mask in masks.items():
        fills: dict[Method, Floats] = {
            "interpolate": interpolated(sound, mask)[mask],
            "like_day": from_like_days(padded.minutes[mask], *donors, plain.step, weekly=setting.nature != "weather"),
            "zero": np.zeros(int(mask.sum())),
        }
        fills = {method: fill for method, fill in fills.items() if np.isfinite(fill).all()}
        method = use.repairs.get(kind) if use.repairs.get(kind) in (*fills, "leave") else None
        runs = runs_of(mask)
        if method in fills:
            after[mask] = fills[method]
            for run in (run for run in runs if (kind, run.start) in use.spared):
                after[run.start : run.stop] = padded.before[run.start : run.stop]
        flaws.append(Flaw(kind, runs, [*fills, "leave"], method, bool((mask & planned).any())))
    return replace(padded, after=after, flaws=tuple(flaws))


def _faulty(column: Column, values: Floats, setting: Setting) -> dict[str, Mask]:
    """No value is of two kinds."""
    holes, text = np.isnan(values), np.zeros(len(values), dtype=bool)
    for fault in column.faults:
        text[fault.steps.start : fault.steps.stop] |= fault.kind == "text"
    gap = holes & (False if column.places is None else column.places[:, 0] < 0)
    code = np.isin(column.values, _CODES_FOR_MISSING)
    negative = (values < setting.lowest) & ~code
    spike = spikes(np.where(code | negative, np.nan, values), setting.nature)
    blank = holes & ~gap & ~text
    return {"gap": gap, "blank": blank, "text": text & holes, "code": code, "spike": spike, "negative": negative}


def _history(series: Series | None, step: int) -> tuple[Ints, Floats]:
    """The earlier values at the column's step, each with its wall-clock start."""
    if series is None or not (series.values and series.start and series.step_minutes):
        return np.zeros(0, dtype=np.int64), np.zeros(0)
    values, own = series.values.array, series.step_minutes
    minutes = wall_minutes(series, len(values), step)
    if own > step:
        return np.add.outer(minutes, np.arange(0, own, step)).ravel(), np.repeat(values, -(-own // step))
    starts, members = np.unique(minutes // step * step, return_inverse=True)
    return starts, np.asarray(np.bincount(members, values) / np.bincount(members), dtype=float)


def planned_steps(mended: Mended, timeline: Timeline | None) -> Mask:
    if timeline is None or not mended.column.start:
        return np.full(len(mended.minutes), timeline is not None)
    starts = np.sort(timeline.starts)
    latest = np.searchsorted(starts, mended.minutes + mended.step) - 1
    return np.asarray((latest >= 0) & (starts[latest] + timeline.step_minutes > mended.minutes))


def _padded(plain: Mended, setting: Setting, history: tuple[Ints, Floats]) -> tuple[Mended, Mask]:
    """Lengthened to the plan's ends where it covers only a part of it, and the steps that nothing has values for."""
    timeline, step, count = setting.timeline, plain.step, len(plain.before)
    lead = behind = 0
    if timeline is not None and not plain.column.start:
        behind = max((timeline.minutes.size // step) - count, 0)
    elif timeline is not None and planned_steps(plain, timeline).any():
        lead = max(-((int(timeline.minutes.min()) - int(plain.minutes[0])) // step), 0)
        behind = max((int(timeline.minutes.max()) - int(plain.minutes[-1])) // step, 0) * setting.last
    ends = plain.minutes[0] + step * np.arange(-lead, 0), plain.minutes[-1] + step * np.arange(1, behind + 1)
    minutes, before = np.concatenate([ends[0], plain.minutes, ends[1]]), np.full(lead + count + behind, np.nan)
    padded = replace(plain, minutes=minutes, before=before, after=before, lead=lead)
    before[lead : lead + count] = plain.before
    short = planned_steps(padded, timeline) & ~np.isin(minutes, history[0][np.isfinite(history[1])])
    short[lead : lead + count] = False
    return padded, short


def series_of(mended: Mended, use: Use, file: str) -> Series:
    """With a record of each repair."""
    column, first, stop = mended.column, mended.kept.start, mended.kept.stop
    moved = replace(
        column,
        start=column.start and moment_of(mended.minutes[first]),
        clock_changes=tuple((index + mended.lead - first, jump) for index, jump in column.clock_changes),
    )
    records = [*column.repairs, *filter(None, (_record(mended, flaw, use, file) for flaw in mended.flaws))]
    return series_with(moved, mended.after[first:stop], file).changed(repairs=tuple(records) or None)


def sum_of(parts: list[tuple[Mended, Use]], file: str) -> Series:
    """Of columns with the same times. A step that one of them lacks stays blank."""
    first, use = parts[0]
    if not parts[1:]:
        return series_of(first, use, file)
    column = replace(first.column, name=" + ".join(each.column.name for each, _ in parts))
    total = replace(first, column=column, after=np.sum([each.after for each, _ in parts], axis=0))
    records = (record for each, own in parts for record in series_of(each, own, file).repairs)
    return series_of(total, use, file).changed(repairs=tuple(dict.fromkeys(records)) or None)


def _record(mended: Mended, flaw: Flaw, use: Use, file: str) -> str | None:
    runs = [run for run in flaw.runs if (flaw.kind, run.start) not in use.spared]
    if flaw.method is None or flaw.method == "leave" or not runs:
        return None
    places = [f"{mended.cell(run.start)} ({mended.when(run)})" for run in runs[:_MOST_RECORDED]]
    return tr(
        "{file}: {fault} at {places}. Repair: {repair} ({count} in all).",
        file=file,
        fault=tr(KINDS[flaw.kind]),
        places=tr(", ").join(places + ["…"] * (len(runs) > _MOST_RECORDED)),
        repair=tr(METHODS[flaw.method]),
        count=sum(map(len, runs)),
    )
