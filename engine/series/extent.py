"""All of a series' values, each with its time, whatever the plan covers."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Ints
from engine.errors import InputError
from engine.hub.model import Hub
from engine.hub.sampling import sample, stretches
from engine.hub.series import Series
from engine.tariffs.uses import chain
from engine.time.clock import DAY, clock_text
from engine.time.timeline import Timeline, moment_of
from resources.translations import tr

LARGEST = 1e30


@dataclass(frozen=True, eq=False)
class Extent:
    values: Floats  # NaN where blank
    step: int
    starts: Ints  # by the wall clock; without dates, from the first day's midnight
    dated: bool

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def drawn(self) -> Floats:
        """Blank also where a value is so large that sums and plots would overflow."""
        return np.where(np.abs(self.values) < LARGEST, self.values, np.nan)

    @cached_property
    def known(self) -> Floats:
        return self.values[~np.isnan(self.drawn)]

    @property
    def total(self) -> float:
        """The values times their hours: kWh where they are kW."""
        return float(self.known.sum()) * self.step / 60

    def day_text(self, day: int, *, year: bool = True) -> str:
        if not self.dated:
            return tr("Day {number}", number=day + 1)
        return f"{moment_of(day * DAY):%Y-%m-%d}"[0 if year else 5 :]

    def time_text(self, index: int) -> str:
        day, minute = divmod(int(self.starts[index]), DAY)
        return f"{self.day_text(day)} {clock_text(minute)}"

    def within(self, timeline: Timeline) -> range | None:
        """The values that the plan uses, where those are some but not all."""
        if not self.dated or timeline.typical:
            return None
        used = np.flatnonzero(
            (self.starts + self.step > timeline.starts[0]) & (self.starts <= timeline.minutes[-1, -1])
        )
        return range(used[0], used[-1] + 1) if 0 < len(used) < len(self) else None

    def by_day(self) -> tuple[int, Floats]:
        """The first day, and the values by [day, part of the day]. An hour that comes twice is averaged."""
        part = int(np.gcd.reduce([60, self.step, *np.unique(self.starts % 60)]))
        first, repeats = int(self.starts.min()) // DAY, self.step // part
        places = np.add.outer((self.starts - first * DAY) // part, np.arange(repeats)).ravel()
        size = -(-(int(places.max()) + 1) * part // DAY) * DAY // part
        with np.errstate(invalid="ignore"):
            means = np.bincount(places, np.repeat(self.drawn, repeats), size) / np.bincount(places, minlength=size)
        return first, means.reshape(-1, DAY // part)


def extent_of(hub: Hub, name: str, timeline: Timeline | None) -> Extent | None:
    """With scale and offset. None where the series is too faulty to have values."""
    *derived, root = (hub.series[link] for link in chain(hub, name))
    extent = own_extent(root, timeline)
    for series in reversed(derived):
        extent = extent and replace(extent, values=extent.values * series.scale + series.offset)
    return extent


@np.errstate(over="ignore", invalid="ignore")
def own_extent(series: Series, timeline: Timeline | None) -> Extent | None:
    """Periods have no end, so they are shown over the plan."""
    if any(series.problems()):
        return None
    if series.periods is not None and timeline:
        try:
            values = sample(series, timeline)
        except InputError:
            return None
    elif series.values:
        values = series.values.array
    else:
        return None
    values = values * series.scale + series.offset
    step = series.step_minutes or (timeline.step_minutes if timeline else 60)
    if series.start:
        starts = np.concatenate([start + np.arange(len(part)) * step for part, start in stretches(series)])
        return Extent(values, step, starts, dated=True)
    if timeline and not timeline.typical and len(values) * step == timeline.minutes.size:
        return Extent(values, step, timeline.minutes.ravel()[::step], dated=True)
    return Extent(values, step, np.arange(len(values)) * step, dated=False)
