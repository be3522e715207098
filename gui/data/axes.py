"""Axes for a series' own times, which may lie outside the plan or have no dates."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF

from engine.arrays import Ints
from engine.series.extent import Extent
from engine.time.clock import DAY, clock_text
from engine.time.timeline import month_numbers
from resources.translations import tr

_PIXELS = 62  # between labels, at least
_MINUTES = (5, 15, 30, 60, 120, 180, 360, 720, DAY, 2 * DAY, 7 * DAY, 14 * DAY)
_MONTHS = (1, 2, 3, 6, 12, 24, 60)
Ticks = list[tuple[float, list[float]]]


class _TimesAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("bottom")
        self.extent: Extent | None = None
        self.enableAutoSIPrefix(False)
        self.setStyle(hideOverlappingLabels=False, tickTextOffset=7)

    def boundingRect(self) -> QRectF:
        """With room for a label at either end, which would else be dropped."""
        return QRectF(super().boundingRect()).adjusted(-_PIXELS / 2, 0, _PIXELS / 2, 0)

    def follow(self, extent: Extent) -> None:
        self.extent, self.picture = extent, None
        first, last = (extent.day_text(int(minute) // DAY) for minute in extent.starts[[0, -1]])
        self.setLabel(first if first == last else tr("{first} to {last}", first=first, last=last))
        self.update()

    def _round(self, minutes: Ints, step: int, pixels: float) -> tuple[int, Ints]:
        """The spacing of ticks in minutes, and which of these moments get one."""
        assert self.extent
        needed = max(len(minutes) * step * _PIXELS / max(pixels, 1), step)
        spacing = next((choice for choice in _MINUTES if choice >= needed), None)
        if spacing or not self.extent.dated:
            spacing = spacing or int(needed // (30 * DAY) + 1) * 30 * DAY
            return spacing, np.flatnonzero(minutes % spacing < step)
        count = next((choice for choice in _MONTHS if choice * 31 * DAY >= needed), _MONTHS[-1])
        midnights = np.flatnonzero(minutes % DAY < step)
        months = month_numbers(minutes[midnights])
        return count * 31 * DAY, midnights[(months != month_numbers(minutes[midnights] - step)) & (months % count == 0)]

    def _text(self, minute: int, spacing: float) -> str:
        assert self.extent
        day, clock = divmod(minute, DAY)
        if spacing >= 31 * DAY and self.extent.dated:
            return self.extent.day_text(day)[:7]
        is_one_day = len(self.extent) * self.extent.step <= DAY + 60
        return clock_text(clock) if spacing < DAY and (clock or is_one_day) else self.extent.day_text(day, year=False)


class ExtentAxis(_TimesAxis):
    """Its coordinate is the index of a value."""

    def tickValues(self, low: float, high: float, pixels: float) -> Ticks:
        if not self.extent or high <= low:
            return []
        first = max(0, int(np.ceil(low)))
        spacing, found = self._round(self.extent.starts[first : int(high) + 1], self.extent.step, pixels)
        return [(spacing, (first + found).tolist())]

    def tickStrings(self, values: list[float], scale: float, spacing: Any) -> list[str]:
        assert self.extent
        return [self._text(int(self.extent.starts[int(index)]), spacing) for index in values]


class DayAxis(_TimesAxis):
    """Its coordinate is days, each labelled at its middle."""

    def tickValues(self, low: float, high: float, pixels: float) -> Ticks:
        if not self.extent or high <= low:
            return []
        days = np.arange(round(low), round(high))
        spacing, found = self._round(days * DAY, DAY, pixels)
        return [(spacing, (days[found] + 0.5).tolist())]

    def tickStrings(self, values: list[float], scale: float, spacing: Any) -> list[str]:
        return [self._text(int(np.floor(day)) * DAY, spacing) for day in values]


class ClockAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(hideOverlappingLabels=False)
        self.setTicks([[(minute, clock_text(minute)) for minute in range(0, DAY + 1, 360)]])
