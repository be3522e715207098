"""The time axis of charts. Its coordinate is hours since the start, so steps are equal through a clock change."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from engine.time.clock import DAY
from engine.time.timeline import Timeline, moment_of
from resources.translations import tr

TICK_MINUTES = (5, 15, 30, 60, 120, 180, 360, 720, DAY, 2 * DAY, 7 * DAY, 14 * DAY)
TICK_PIXELS = 56


class TimeAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("bottom")
        self._timeline: Timeline | None = None
        self.setStyle(hideOverlappingLabels=False)  # or the label at the very start is dropped

    def follow(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self.setLabel(tr("Typical days") if timeline.typical else tr("Time"))
        self.picture = None

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        if self._timeline is None or high <= low:
            return []
        timeline = self._timeline
        needed = (high - low) * 60 * TICK_PIXELS / max(pixels, 1)
        first, last = (int(np.clip(hours * 60, 0, timeline.minutes.size - 1)) for hours in (low, high))
        minutes = timeline.minutes.ravel()[first : last + 1]
        spacing = next((choice for choice in TICK_MINUTES if choice >= needed), None)
        if timeline.typical and needed > DAY:
            ticks = np.flatnonzero(minutes % DAY == 0)[:: int(needed // DAY) + 1]
        elif spacing:
            ticks = np.flatnonzero(minutes % spacing == 0)
        else:
            midnights = np.flatnonzero(minutes % DAY == 0)
            firsts = [index for index in midnights if moment_of(minutes[index]).day == 1]
            ticks = np.array(firsts[:: int(needed // (30 * DAY)) + 1], dtype=int)
        return [((spacing or 30 * DAY) / 60, ((first + ticks) / 60).tolist())]

    def tickStrings(self, values: list[float], scale: float, spacing: Any) -> list[str]:
        assert self._timeline
        minutes = [int(self._timeline.minutes.ravel()[round(hours * 60)]) for hours in values]
        dated = len(self._timeline.days) > 1
        return [f"{moment_of(m):%m-%d}" if dated and m % DAY == 0 else f"{moment_of(m):%H:%M}" for m in minutes]
