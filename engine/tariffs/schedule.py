"""A tariff as the band of every minute of the year's weeks, and back to a few periods."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from engine.arrays import Ints, Mask, runs_of
from engine.hub.series import Period
from engine.tariffs.bands import DEEP_VALLEY, FLAT, PEAK, SHARP, VALLEY, Band
from engine.time.clock import DAY, clock_text, minutes_covered
from engine.time.timeline import month_numbers

GAP = -1
Days = tuple[int, ...]  # from 1, Monday
WEEK: Days = (1, 2, 3, 4, 5, 6, 7)
MONTHS = tuple(range(1, 13))
# The ways to divide a week, coarsest first.
ALIKE, WEEKENDS_APART, DAYS_APART = DIVISIONS = ((WEEK,), (WEEK[:5], WEEK[5:]), tuple((day,) for day in WEEK))
CELL_MINUTES = (60, 30, 15, 5)
_USUAL_DAYS = 3  # how many of the commonest days are tried as the rule that the others are exceptions to
_KINDS_BY_PRICE = {
    2: (VALLEY, PEAK),
    3: (VALLEY, FLAT, PEAK),
    4: (VALLEY, FLAT, PEAK, SHARP),
    5: (DEEP_VALLEY, VALLEY, FLAT, PEAK, SHARP),
}


@dataclass(frozen=True, eq=False)
class Schedule:
    bands: tuple[Band, ...]
    table: Ints  # [month, weekday, minute of the day], each from 0: an index of `bands`, or GAP

    @cached_property
    def used(self) -> list[Band]:
        """Those that price some minute, dearest first."""
        counts = np.bincount(self.table.ravel() + 1, minlength=len(self.bands) + 1)[1:]
        return sorted((band for band, n in zip(self.bands, counts, strict=True) if n), key=lambda band: -band.price)

    def at(self, minutes: Ints) -> Ints:
        """The band of each wall-clock minute of a timeline."""
        days, clock = np.divmod(minutes, DAY)
        first, last = (days.min(), days.max()) if days.size else (0, 0)
        each = np.arange(first, last + 1)  # a calendar is slow, and a year has half a million minutes
        rows = month_numbers(each * DAY) % 12 * 7 + (each + 3) % 7  # 1970 began on a Thursday
        return np.asarray(self.table.reshape(-1, DAY)[rows[days - first], clock])

    def patterns(self, month: int, days: Days, minutes: range = range(DAY)) -> list[tuple[Days, Ints]]:
        """The different days among these, each with its band for every minute."""
        alike: dict[bytes, list[int]] = defaultdict(list)
        week = self.table[month - 1, :, minutes.start : minutes.stop]
        for day in days:
            alike[week[day - 1].tobytes()].append(day)
        return [(tuple(same), week[same[0] - 1]) for same in alike.values()]

    def division(self) -> tuple[Days, ...]:
        """The coarsest that shows every difference between the days of the week."""
        return next(
            groups for groups in DIVISIONS if all(len(self.patterns(m, days)) == 1 for days in groups for m in MONTHS)
        )

    def cell_minutes(self) -> int:
        """The longest cell that no change of band falls within, or else the shortest."""
        edges = np.flatnonzero(np.diff(self.table).any(axis=(0, 1))) + 1
        return next((minutes for minutes in CELL_MINUTES if not (edges % minutes).any()), CELL_MINUTES[-1])

    def painted(self, band: Band, rows: Iterable[tuple[int, Days]], minutes: range) -> "Schedule":
        """`rows` are months, each with its days of the week."""
        bands = self.bands if band in self.bands else (*self.bands, band)
        table = self.table.copy()
        for month, days in rows:
            table[month - 1, np.array(days) - 1, minutes.start : minutes.stop] = bands.index(band)
        return Schedule(bands, table)

    def periods(self) -> tuple[Period, ...]:
        """Periods that never overlap; or, where that takes fewer, a usual day and then the exceptions to it."""
        writings = [tuple(self._periods_of(self.table))]
        for day in self._usual_days():
            usual = np.broadcast_to(day, self.table.shape)
            differs = self.table != usual
            if differs.any() and (self.table[differs] != GAP).all():  # no later period can take a price away
                writings.append((*self._periods_of(usual), *self._periods_of(np.where(differs, self.table, GAP))))
        return min(writings, key=len)

    def _usual_days(self) -> list[Ints]:
        """First the band that each minute is most often in, which reads best; then the commonest whole days."""
        counts = Counter(day.tobytes() for day in self.table.reshape(-1, DAY))
        votes = np.zeros((len(self.bands) + 1, DAY), dtype=int)
        for day, count in counts.items():
            votes[np.frombuffer(day, self.table.dtype) - GAP, np.arange(DAY)] += count
        days = [(votes.argmax(axis=0) + GAP).tobytes(), *(day for day, _ in counts.most_common(_USUAL_DAYS))]
        return [np.frombuffer(day, self.table.dtype) for day in dict.fromkeys(days)]

    def _periods_of(self, table: Ints) -> Iterator[Period]:
        days = table.reshape(-1, DAY)
        edges = np.array([0, *(np.flatnonzero(np.diff(days).any(axis=0)) + 1), DAY])
        pieces = days[:, edges[:-1]]  # [month × weekday, piece of the day in which no band changes]
        for index in sorted(set(np.unique(pieces).tolist()) - {GAP}, key=lambda at: (-self.bands[at].price, at)):
            band, held = self.bands[index], pieces == index
            # Either the days that have the same hours make a period, or the hours that are on the same days do.
            by_days = [(hours, *block) for dates, hours in _alike(held) for block in _blocks(dates.tobytes())]
            by_hours = [(hours, *block) for hours, dates in _alike(held.T) for block in _blocks(dates.tobytes())]
            for hours, months, weekdays in min(by_days, by_hours, key=len):
                written = {
                    "name": band.name,
                    "price": band.price,
                    "hours": spans_of(np.repeat(hours, np.diff(edges))),
                    "months": None if months == MONTHS else months,
                    "weekdays": None if weekdays == WEEK else weekdays,
                }
                yield Period.model_validate({key: value for key, value in written.items() if value is not None})


def _alike(held: Mask) -> Iterator[tuple[Mask, Mask]]:
    """Each different row that is not empty: which rows are like it, and the row."""
    for row in {row.tobytes(): row for row in held}.values():
        if row.any():
            yield (held == row).all(axis=1), row


def stretches(bands: Ints) -> list[tuple[range, int]]:
    """Each run of minutes that are in one band."""
    edges = [0, *(np.flatnonzero(np.diff(bands)) + 1).tolist(), len(bands)]
    return [(range(start, stop), int(bands[start])) for start, stop in pairwise(edges)]


def spans_of(minutes: Mask) -> tuple[str, ...] | None:
    """None for the whole day. The two ends of a night are one span, as notices write it."""
    if minutes.all():
        return None
    spans = [(run.start, run.stop) for run in runs_of(minutes)]
    if minutes[0] and minutes[-1]:
        spans = [*spans[1:-1], (spans[-1][0], spans[0][1])]
    return tuple(f"{clock_text(start)}-{clock_text(end)}" for start, end in spans)


@lru_cache(maxsize=256)  # each way of writing a tariff meets the same few
def _blocks(chosen: bytes) -> list[tuple[tuple[int, ...], Days]]:
    """A mask of the twelve months' seven days, as few blocks of months × weekdays."""
    dates = [(at // 7 + 1, at % 7 + 1) for at in np.flatnonzero(np.frombuffer(chosen, bool)).tolist()]

    def grouped(pairs: Iterable[tuple[int, int]]) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
        seconds, firsts = defaultdict(list), defaultdict(list)
        for first, second in sorted(pairs):
            seconds[first].append(second)
        for first, same in seconds.items():
            firsts[tuple(same)].append(first)
        return [(tuple(first), second) for second, first in firsts.items()]

    by_weekday = [(months, days) for days, months in grouped((day, month) for month, day in dates)]
    return min(grouped(dates), by_weekday, key=len)


def band_of(period: Period) -> Band:
    return Band(period.name or None, period.price)


@lru_cache(maxsize=8)
def schedule_of(periods: tuple[Period, ...]) -> Schedule:
    """The periods must be free of problems."""
    bands = tuple(dict.fromkeys(map(band_of, periods)))
    table = np.full((12, 7, DAY), GAP)
    for period in periods:
        months = np.array(MONTHS if period.months is None else period.months, dtype=int) - 1
        weekdays = np.array(WEEK if period.weekdays is None else period.weekdays, dtype=int) - 1
        for run in runs_of(minutes_covered(period.hours)):
            table[months[:, None], weekdays, run.start : run.stop] = bands.index(band_of(period))
    table.flags.writeable = False
    return Schedule(bands, table)


def with_band(periods: Sequence[Period], old: Band, new: Band) -> tuple[Period, ...]:
    """With a band renamed or repriced. The periods stay as they were written."""
    return tuple(p.changed(name=new.name, price=new.price) if band_of(p) == old else p for p in periods)


def named_by_price(periods: Sequence[Period]) -> tuple[Period, ...] | None:
    """With the usual names, from valley to sharp. None unless there are two to five prices, and none has a name."""
    prices = sorted({period.price for period in periods})
    if len(prices) not in _KINDS_BY_PRICE or any(period.name for period in periods):
        return None
    return tuple(p.changed(name=_KINDS_BY_PRICE[len(prices)][prices.index(p.price)].label) for p in periods)
