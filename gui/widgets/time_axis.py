"""The time axis of charts. Its coordinate is hours since the start, so steps are equal through a clock change."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from engine.time.clock import DAY
from engine.time.timeline import Timeline, moment_of, month_numbers
from engine.units import number_text
from resources.translations import tr

TICK_MINUTES = (5, 15, 30, 60, 120, 180, 360, 720, DAY, 2 * DAY, 7 * DAY, 14 * DAY)
TICK_PIXELS = 64
LAST_LABEL = 0.1  # of TICK_PIXELS: a label nearer the right edge would be cut off


class TimeAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("bottom")
        self._timeline: Timeline | None = None
        self.setStyle(hideOverlappingLabels=TICK_PIXELS // 2)  # room to overhang, for the label at the very start

    def follow(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self.name(1)
        self.picture = None

    def name(self, steps: int, *, stacked: bool = False) -> None:
        """So many steps are drawn as one. It says so, or their peak would be taken for a steady value."""
        assert self._timeline
        text = tr("Typical days") if self._timeline.typical else tr("Time")
        facts = {"axis": text, "hours": number_text(steps * self._timeline.step_hours)}
        if steps > 1 and stacked:
            text = tr("{axis} (a bar is the peak of {hours} h, shared by energy; zoom in for steps)", **facts)
        elif steps > 1:
            text = tr("{axis} (lowest to highest of each {hours} h; zoom in for steps)", **facts)
        if text != self.labelText:
            self.setLabel(text)
            self.resizeEvent()  # nothing else centres a text of another length

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        if self._timeline is None or high <= low:
            return []
        timeline = self._timeline
        needed = (high - low) * 60 * TICK_PIXELS / max(pixels, 1)
        first, last = (int(np.clip(hours * 60, 0, timeline.minutes.size - 1)) for hours in (low, high))
        spacing = next((choice for choice in TICK_MINUTES if choice >= needed), None)
        stride = 5 if timeline.starts[0] % 5 == 0 else 1  # every tick is on five minutes, and a year has many
        first += -first % stride
        minutes = timeline.minutes.ravel()[first : last + 1 : stride]
        if timeline.typical and needed > DAY:
            ticks = np.flatnonzero(minutes % DAY == 0)[:: int(needed // DAY) + 1]
        elif spacing:
            ticks = np.flatnonzero(minutes % spacing == 0)
        else:
            midnights = np.flatnonzero(minutes % DAY == 0)
            months = month_numbers(minutes[midnights])
            are_firsts = months != month_numbers(minutes[midnights] - 1)
            ticks = midnights[are_firsts & (months % (int(needed // (30 * DAY)) + 1) == 0)]
        hours = (first + ticks * stride) / 60
        clear = (hours >= low) & (hours <= high - needed / 60 * LAST_LABEL)
        return [((spacing or 30 * DAY) / 60, hours[clear].tolist())]

    def tickStrings(self, values: list[float], scale: float, spacing: Any) -> list[str]:
        assert self._timeline
        minutes = [int(self._timeline.minutes.ravel()[round(hours * 60)]) for hours in values]
        dated = len(self._timeline.days) > 1
        texts = [f"{moment_of(m):%m-%d}" if dated and m % DAY == 0 else f"{moment_of(m):%H:%M}" for m in minutes]
        if dated and minutes and all(minute % DAY for minute in minutes):  # zoomed in, with no midnight to tell the day
            middle = len(texts) // 2
            texts[middle] = f"{moment_of(minutes[middle]):%m-%d %H:%M}"
        return texts
