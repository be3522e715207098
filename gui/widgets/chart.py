"""A chart over the plan's time, with a heading and a legend."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QWheelEvent
from PySide6.QtWidgets import QFrame, QToolButton, QWidget

from engine.arrays import Floats
from engine.reports.view import Trace
from engine.time.timeline import Timeline
from engine.units import number_text
from gui.theme import shades
from gui.widgets.basics import column, label, panel
from gui.widgets.flow import FlowLayout
from gui.widgets.time_axis import TimeAxis
from resources.translations import tr

AXIS_WIDTH = 76  # the same for all, so that stacked charts line up


class NumberAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, hideOverlappingLabels=False)

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        decimals = next((digits for digits in range(6) if abs(round(spacing, digits) - spacing) < 1e-9), 6)
        return [number_text(value, decimals) for value in values]


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """In the theme's colours. The wheel scrolls the page, and zooms with Ctrl."""

    def __init__(self, axes: dict[str, Any]) -> None:
        super().__init__(background=shades().paper, axisItems=axes, enableMenu=False)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(shades().line)
            self.getAxis(side).setTextPen(shades().muted)
        self.hideButtons()
        self.getPlotItem().setContentsMargins(0, 6, 14, 0)

    def sizeHint(self) -> QSize:
        return QSize(300, self.minimumHeight())  # pyqtgraph's own would crowd out its neighbours

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            event.ignore()


def swatch(colour: str, shape: str = "area") -> QIcon:
    picture = QPixmap(32, 32)
    picture.fill(Qt.GlobalColor.transparent)
    painter = QPainter(picture)
    parts = {"area": [(4, 4, 24, 24)], "line": [(0, 13, 32, 6)], "dashes": [(0, 13, 12, 6), (20, 13, 12, 6)]}
    for part in parts[shape]:
        painter.fillRect(*part, QColor(colour))
    painter.end()
    return QIcon(picture)


class TimeChart(QFrame):
    """Areas are stacked, above and below zero. Lines hold each step's value; levels join the steps' ends."""

    def __init__(self, heading: str = "", height: int = 220) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.heading = label(heading, "heading")
        self._time = TimeAxis()
        self.plot = Plot({"bottom": self._time, "left": NumberAxis("left")})
        self.plot.setMinimumHeight(height)
        self.plot.getAxis("left").setWidth(AXIS_WIDTH)
        self.plot.showGrid(x=False, y=True, alpha=0.5)
        self.plot.setMouseEnabled(x=True, y=False)
        self._legend = QWidget()
        self._layout = column(self.heading, self._legend, self.plot, margin=10, spacing=2)
        self._layout.setStretchFactor(self.plot, 1)
        self.setLayout(self._layout)
        self.traces: dict[str, list[Trace]] = {}
        self._hidden: set[str] = set()
        self._edges: Floats = np.zeros(1)

    def show_traces(
        self,
        timeline: Timeline,
        unit: str,
        *,
        areas: Sequence[Trace] = (),
        lines: Sequence[Trace] = (),
        dashes: Sequence[Trace] = (),
        levels: Sequence[Trace] = (),
    ) -> None:
        self.traces = {"areas": list(areas), "lines": list(lines), "dashes": list(dashes), "levels": list(levels)}
        self._hidden = set()
        self._edges = np.linspace(0, len(timeline) * timeline.step_hours, len(timeline) + 1)
        self._cycles = timeline.cycles
        self._time.follow(timeline)
        self.plot.setLabel("left", html.escape(unit))
        self.plot.setLimits(xMin=0, xMax=self._edges[-1], minXRange=timeline.step_hours)
        self.plot.setXRange(0, self._edges[-1], padding=0)
        self._make_legend()
        self._draw()

    def _make_legend(self) -> None:
        shapes = {"areas": "area", "lines": "line", "dashes": "dashes", "levels": "line"}
        keys = [self._key(trace, shapes[kind]) for kind, traces in self.traces.items() for trace in traces]
        legend = panel(FlowLayout(keys, 4, 0))
        self._layout.replaceWidget(self._legend, legend)
        self._legend.hide()
        self._legend.deleteLater()
        self._legend = legend
        legend.setVisible(bool(keys))

    def _key(self, trace: Trace, shape: str) -> QWidget:
        key = QToolButton()
        key.setText(trace.label.replace("&", "&&"))
        key.setIcon(swatch(trace.colour, shape))
        key.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        key.setAutoRaise(True)
        key.setToolTip(tr("Click to hide or show"))

        def toggle() -> None:
            self._hidden ^= {trace.label}
            key.setIcon(swatch(shades().line if trace.label in self._hidden else trace.colour, shape))
            self._draw()

        key.clicked.connect(toggle)
        return key

    def _draw(self) -> None:
        self.plot.clear()
        shown = {kind: [t for t in traces if t.label not in self._hidden] for kind, traces in self.traces.items()}
        drawn = [np.zeros(1), *self._stack(shown["areas"])]
        for kind, style in (("lines", Qt.PenStyle.SolidLine), ("dashes", Qt.PenStyle.DashLine)):
            for trace in shown[kind]:
                pen = pg.mkPen(trace.colour, width=2, style=style)
                self.plot.addItem(pg.PlotCurveItem(self._edges, trace.values, stepMode="center", pen=pen))
        joined = np.ones(len(self._edges) - 1, dtype=bool)
        joined[[cycle[-1] for cycle in self._cycles]] = False
        for trace in shown["levels"]:
            pen = pg.mkPen(trace.colour, width=2)
            self.plot.addItem(pg.PlotCurveItem(self._edges[1:], trace.values, pen=pen, connect=joined, antialias=True))
        for cycle in self._cycles[1:]:
            self.plot.addItem(pg.InfiniteLine(self._edges[cycle.start], pen=shades().muted))
        drawn += [trace.values for kind in ("lines", "dashes", "levels") for trace in shown[kind]]
        low, high = min(values.min() for values in drawn), max(values.max() for values in drawn)
        self.plot.setYRange(low, high if high > low else 1, padding=0.06)

    def _stack(self, traces: list[Trace]) -> list[Floats]:
        """Each layer is filled down to zero, under the layers before it: far faster than filling between curves."""
        tops = []
        for part in (np.maximum, np.minimum):
            top = np.zeros(len(self._edges) - 1)
            for depth, trace in enumerate(traces):
                if (layer := part(trace.values, 0)).any():
                    tops.append(top := top + layer)
                    area = pg.PlotCurveItem(
                        self._edges, top, stepMode="center", fillLevel=0, brush=trace.colour, pen=None
                    )
                    area.setZValue(-depth - 1)
                    self.plot.addItem(area)
        if traces:
            self.plot.addItem(pg.InfiniteLine(0, angle=0, pen=shades().text))
        return tops
