"""Cluster the whole days of all series together, and keep the days that hold the peaks."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from engine.arrays import Floats, Ints
from engine.devices import Load
from engine.errors import InputError
from engine.hub.inputs import Inputs
from engine.hub.references import mentions
from engine.time.clock import DAY
from engine.time.timeline import Timeline
from engine.typical.cleaning import outliers, repaired
from engine.typical.found import Fit, FoundDays, Outlier, Reason
from engine.typical.medoids import distances_between, medoids
from engine.units import Unit
from resources.translations import tr

MOST_DAYS = 3700
CURVE_POINTS = 101
SEASON_WEIGHT = 100  # keeps the days on which a device is in service apart from those on which it is not
CLEANED = (Unit.KW, Unit.PER_UNIT)  # a price's spikes are real


class Year:
    """A run of days, ready to be boiled down."""

    def __init__(self, inputs: Inputs, count: int) -> None:
        timeline = inputs.timeline
        self._inputs, self._length = inputs, DAY // timeline.step_minutes
        self._count = count
        self._whole = np.array([len(day) == self._length for day in timeline.days])
        _refuse_unfit(timeline, count, int(self._whole.sum()))
        # A day on which the clocks change, or part of a day, is stretched to the usual length.
        self._steps = np.array([np.linspace(day.start, day[-1], self._length).round() for day in timeline.days], int)
        used = {m.name: m.about.unit for m in mentions(inputs.hub) if m.kind == "series" and m.place[0] == "devices"}
        self._clean = {name: inputs.series[name] for name in used if name in inputs.series}
        self._outliers = [found for name in self._clean if used[name] in CLEANED for found in self._repair(name)]
        self._distances = distances_between(self._features())
        self._peaks = self._peak_days()
        others = np.setdiff1d(np.arange(len(self._steps)), self._peaks)
        candidates = others[self._whole[others]]
        picked = medoids(self._distances[np.ix_(others, candidates)], count) if len(candidates) else []
        self._middles: list[int] = candidates[picked].tolist()

    def _repair(self, name: str) -> list[Outlier]:
        values, timeline = self._clean[name], self._inputs.timeline
        self._clean[name] = mended = repaired(values, wrong := outliers(values))
        steps = np.flatnonzero(wrong).tolist()
        return [Outlier(name, timeline.moment(step), float(values[step]), float(mended[step])) for step in steps]

    def _features(self) -> Floats:
        """Each series from 0 to 1. One that is only another rescaled counts once."""
        scaled = [
            ((values - values.min()) / np.ptp(values)).round(9) for values in self._clean.values() if np.ptp(values)
        ]
        distinct = {values.tobytes(): values[self._steps] for values in scaled}
        devices, timeline = self._inputs.hub.devices.values(), self._inputs.timeline
        seasons = [SEASON_WEIGHT * timeline.in_months(one.months)[self._steps[:, :1]] for one in devices if one.months]
        return np.hstack([np.zeros((len(self._steps), 1)), *distinct.values(), *seasons])

    def _peak_days(self) -> list[int]:
        cleaned, demands = replace(self._inputs, series=self._clean), dict[str, Floats]()
        for load in cleaned.hub.devices.values():
            if isinstance(load, Load):
                demands[load.bus] = demands.get(load.bus, 0) + cleaned.values(load.demand or 0)
        peaks = [np.where(self._whole, kw[self._steps].max(axis=1), 0) for kw in demands.values()]
        return sorted({int(daily.argmax()) for daily in peaks if np.ptp(daily[self._whole])})

    def day_of(self, step: int) -> int:
        return next(index for index, day in enumerate(self._inputs.timeline.days) if step in day)

    def typical(self, added: Collection[int] = ()) -> tuple[Inputs, FoundDays]:
        """The `added` days stand for themselves, as they really are."""
        reasons: dict[int, Reason] = dict.fromkeys(self._middles, "cluster")
        reasons |= dict.fromkeys(self._peaks, "peak")
        reasons |= dict.fromkeys(added, "added")
        chosen = sorted(reasons)
        stand_ins = np.array([day for day in chosen if reasons[day] == "cluster"] or chosen)
        nearest = stand_ins[self._distances[:, stand_ins].argmin(axis=1)]
        nearest[chosen] = chosen
        sequence = np.searchsorted(chosen, nearest)
        series = {}
        for name, clean in self._clean.items():
            series[name] = np.array([_typical_day(clean[self._steps[nearest == day]]) for day in chosen])
            for day in added:
                series[name][chosen.index(day)] = self._inputs.series[name][self._steps[day]]
        timeline = self._inputs.timeline
        found = FoundDays(
            self._count,
            tuple(timeline.moment(day.start).date() for day in timeline.days),
            tuple(sequence.tolist()),
            tuple(chosen),
            tuple(reasons[day] for day in chosen),
            tuple(self._outliers),
            tuple(_fit(n, v[self._steps], series[n][sequence]) for n, v in self._clean.items() if np.ptp(v)),
        )
        flat = {name: days.ravel() for name, days in series.items()}
        return replace(self._inputs, timeline=self._timeline(chosen, sequence), series=flat), found

    def _timeline(self, chosen: list[int], sequence: Ints) -> Timeline:
        real, length = self._inputs.timeline, self._length
        months = real.months[self._steps[:, 0]]
        weights = np.bincount(sequence, [real.weights[day.start : day.stop].sum() / length for day in real.days])
        midnights = real.starts[self._steps[chosen, 0]] // DAY * DAY
        return Timeline(
            np.add.outer(midnights, np.arange(DAY)).reshape(-1, real.step_minutes),
            np.repeat(weights, length),
            tuple(range(index * length, (index + 1) * length) for index in range(len(chosen))),
            tuple(tuple(np.unique(months[sequence == index]).tolist()) for index in range(len(chosen))),
            month_weight=12 / len(np.unique(months)),
            sequence=tuple(sequence.tolist()),
        )


def _refuse_unfit(timeline: Timeline, count: int, whole_days: int) -> None:
    if timeline.typical:
        raise InputError(tr("The plan is made of typical days already. Finding them needs a run of real days."))
    if not 1 <= count <= whole_days:
        text = tr("{count} typical days cannot be found in {days} whole days of data.", count=count, days=whole_days)
        raise InputError(text)
    if whole_days > MOST_DAYS:
        raise InputError(tr("Typical days can be found in at most {most} days of data.", most=f"{MOST_DAYS:,}"))


def _typical_day(members: Floats) -> Floats:
    """The members' duration curve, in the order of their mean day.

    That keeps both their energy and their spread. The mean day alone is too smooth, and the middle one too particular.
    """
    day = np.empty(members.shape[1])
    day[np.argsort(members.mean(axis=0), kind="stable")] = (
        np.sort(members, axis=None).reshape(len(day), -1).mean(axis=1)
    )
    return day


def _fit(name: str, real: Floats, typical: Floats) -> Fit:
    def error(one: Floats, other: Floats) -> float:
        return float(np.sqrt(np.mean((one - other) ** 2)) / np.ptp(real))

    shares = np.linspace(1, 0, CURVE_POINTS)
    sorted_error = error(np.sort(real, axis=None), np.sort(typical, axis=None))
    return Fit(name, error(real, typical), sorted_error, np.quantile(real, shares), np.quantile(typical, shares))
