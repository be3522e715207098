"""The chosen column over time, with its repairs and the plan's place in it."""

import html
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy, QWidget

from engine.arrays import Floats, Ints, Mask, runs_of
from engine.display import Shown
from engine.hub.importing.mending import Mended, planned_steps
from engine.sheets.epw import shown_name
from engine.time.clock import DAY, clock_text
from engine.time.timeline import Timeline, moment_of, month_numbers
from gui.theme import shades
from gui.widgets.basics import column, label, panel, row
from gui.widgets.plot import NumberAxis, Plot, swatch
from resources.translations import tr

_SPACINGS = (5, 15, 30, 60, 120, 180, 360, 720, *(days * DAY for days in (1, 2, 7, 14, 28, 56, 112, 364, 728, 1820)))
_MONTH = 28 * DAY
_TICK_PIXELS = 70
_MOST_POINTS = 3000  # more are thinned to their highs and lows
_FEW_POINTS = 300
_MOST_MARKS = 60
REPAIRED = "#E69F00"


class _WallAxis(NumberAxis):
    """Its coordinate is the value's index, so steps are equal through a clock change."""

    def __init__(self) -> None:
        super().__init__("bottom")
        self.minutes: Ints | None = None
        self.step, self.dated = 60, False

    def boundingRect(self) -> QRectF:
        return QRectF(super().boundingRect().adjusted(-40, 0, 40, 0))  # or the label at the very start is dropped

    def tickValues(self, low: float, high: float, pixels: float) -> Any:
        if self.minutes is None:
            return super().tickValues(low, high, pixels)
        needed = max((high - low) * self.step * _TICK_PIXELS / max(pixels, 1), self.step)
        spacing = next((choice for choice in _SPACINGS if choice >= needed), _SPACINGS[-1])
        first = max(int(np.ceil(low)), 0)
        ticks = first + np.flatnonzero(self.minutes[first : max(int(high) + 1, 0)] % spacing < self.step)
        if spacing >= _MONTH and self.dated:
            spacing, ticks = self._months(first, max(int(high) + 1, 0), needed)
        return [(spacing, ticks[:100].tolist())]

    def _months(self, first: int, stop: int, needed: float) -> tuple[int, Ints]:
        assert self.minutes is not None
        every = next((count for count in (1, 2, 3, 6, 12, 24) if count * 30 * DAY >= needed), 60)
        days = first + np.flatnonzero(self.minutes[first:stop] % DAY < self.step)
        months = month_numbers(self.minutes[days])
        return every * _MONTH, days[(months != month_numbers(self.minutes[days] - DAY)) & (months % every == 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.minutes is None:
            return super().tickStrings(values, scale, spacing)
        return [self._text(int(self.minutes[int(index)]), spacing) for index in values]

    def _text(self, minute: int, spacing: float) -> str:
        if minute % DAY and spacing < DAY:
            return clock_text(minute % DAY)
        if self.dated:
            return f"{moment_of(minute):%Y-%m}" if spacing >= _MONTH else f"{moment_of(minute):%m-%d}"
        assert self.minutes is not None
        return tr("day {day}", day=minute // DAY + 1) if self.minutes[-1] > DAY else clock_text(minute)


def outline(values: Floats, first: int, stop: int) -> tuple[Floats, Floats]:
    """The corners of the steps from `first` to `stop`; of many, those of their highs and lows."""
    starts = np.arange(first, stop, max((stop - first) // _MOST_POINTS, 1))
    lows, highs = (extreme.reduceat(values[:stop], starts) for extreme in (np.fmin, np.fmax))
    ends = np.append(starts[1:], stop)
    return np.column_stack([starts, ends]).ravel().astype(float), np.column_stack([lows, highs]).ravel()


class ColumnPlot(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.heading, self.detail = label(role="heading"), label(role="muted", wrap=True)
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._axis = _WallAxis()
        self.plot = Plot({"left": NumberAxis("left"), "bottom": self._axis})
        self.plot.setMinimumHeight(110)
        self.plot.getPlotItem().setContentsMargins(0, 8, 36, 0)
        self.plot.setMouseEnabled(x=True, y=False)
        self.plot.showGrid(x=False, y=True, alpha=0.4)
        self.plot.getViewBox().sigXRangeChanged.connect(self._draw)
        self._keys = {
            "plan": _key(tr("The plan's time"), shades().tint, "area"),
            "fault": _key(tr("Fault"), shades().error, "line"),
            "repaired": _key(tr("Repaired"), REPAIRED, "line"),
        }
        self.mended: Mended | None = None
        self._lines: dict[str, Floats] = {}
        self.curves = {
            name: pg.PlotCurveItem(pen=pg.mkPen(colour, width=width), connect="finite")
            for name, colour, width in (
                ("sound", shades().accent, 2),
                ("fault", shades().error, 2),
                ("repaired", REPAIRED, 2),
            )
        }
        top = row(self.heading, *self._keys.values())
        top.setStretchFactor(self.heading, 1)
        layout = column(top, self.detail, self.plot, margin=8, spacing=0)
        layout.setStretchFactor(self.plot, 1)
        self.setLayout(layout)

    def show_column(self, mended: Mended | None, unit: Shown, detail: str, timeline: Timeline | None) -> None:
        before, self.mended, self._lines = self.mended, mended, {}
        self.plot.clear()
        self.heading.setText(shown_name(mended.column.name) if mended else "")
        self.detail.setText(detail)
        self.plot.setVisible(mended is not None)
        shown = self._add_items(mended, timeline) if mended else set()
        self._lines = {name: values * unit.factor for name, values in self._lines.items()}
        for name, key in self._keys.items():
            key.setVisible(name in shown)
        if mended is None:
            return
        timed = bool(mended.column.step_minutes) and not mended.column.fault
        self._axis.minutes = np.append(mended.minutes, mended.minutes[-1] + mended.step) if timed else None
        self._axis.step, self._axis.dated, self._axis.picture = mended.step, bool(mended.column.start), None
        self.plot.setLabel("left", html.escape(unit.label))
        self.plot.setLabel("bottom", tr("Time") if timed else tr("Row of data"))
        self.plot.setLimits(xMin=0, xMax=len(mended.after), minXRange=min(4, len(mended.after)))
        if before is None or (before.column.name, len(before.after)) != (mended.column.name, len(mended.after)):
            self.plot.setXRange(0, len(mended.after), padding=0)
        self._draw()

    def _add_items(self, mended: Mended, timeline: Timeline | None) -> set[str]:
        """Returns the keys that the legend needs."""
        faulty = np.zeros(len(mended.after), dtype=bool)
        for run in (run for flaw in mended.flaws for run in flaw.runs):
            faulty[run.start : run.stop] = True
        changed = faulty & np.isfinite(mended.after) & (mended.after != mended.before)
        self._lines = {
            "sound": mended.after,
            "fault": np.where(faulty & ~changed, mended.before, np.nan),
            "repaired": np.where(changed, mended.after, np.nan),
        }
        planned = planned_steps(mended, timeline if mended.column.start and not mended.column.fault else None)
        planned &= not planned.all()  # then it tells nothing
        self._shade(planned, QColor(shades().tint), -20)
        for mask, colour in ((faulty & ~changed, shades().error), (changed, REPAIRED)):
            faint = QColor(colour)
            faint.setAlpha(45)
            self._shade(mask, faint, -10)
        for curve in self.curves.values():
            self.plot.addItem(curve)
        return {
            key for key, mask in (("plan", planned), ("fault", faulty & ~changed), ("repaired", changed)) if mask.any()
        }

    def _shade(self, mask: Mask, colour: QColor, depth: int) -> None:
        if runs := runs_of(mask)[:_MOST_MARKS]:
            starts, stops = [run.start for run in runs], [run.stop for run in runs]
            bars = pg.BarGraphItem(x0=starts, x1=stops, y0=0, y1=1, brush=colour, pen=pg.mkPen(colour))
            bars.setZValue(depth)
            self.plot.addItem(bars, ignoreBounds=True)

    def zoom_to(self, run: range) -> None:
        if self.mended:
            margin = max(DAY // self.mended.step, len(run))
            self.plot.setXRange(max(run.start - margin, 0), min(run.stop + margin, len(self.mended.after)), padding=0)

    def _draw(self) -> None:
        """Only what is in view, so that ten years draw as fast as a day."""
        if not self._lines:
            return
        count, (left, right) = len(self._lines["sound"]), self.plot.viewRange()[0]
        first = min(max(int(left), 0), count - 1)
        stop = max(min(int(right) + 1, count), first + 1)
        for name, values in self._lines.items():
            self.curves[name].setData(*outline(values, first, stop), connect="finite")
        self.curves["sound"].setPen(shades().accent, width=2 if stop - first <= _FEW_POINTS else 1)  # wide is slow
        drawn = self.curves["sound"].getData()[1]
        low, high = float(np.nanmin(drawn, initial=0)), float(np.nanmax(drawn, initial=0))
        self.plot.setYRange(low, high if high > low else 1, padding=0.06)
        bottom, top = self.plot.viewRange()[1]
        for bars in (item for item in self.plot.getPlotItem().items if isinstance(item, pg.BarGraphItem)):
            bars.setOpts(y0=bottom, y1=top)


def _key(text: str, colour: str, shape: str) -> QWidget:
    square = QLabel()
    square.setPixmap(swatch(colour, shape).pixmap(16, 16))
    return panel(row(square, label(text, "muted"), spacing=3))
