"""All of a series' values: as a line, and as a heat map of day and hour."""

import html
from functools import cached_property
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QSizePolicy

from engine.display import Shown
from engine.series.extent import Extent
from engine.series.weather import PowerCurve
from engine.time.clock import DAY
from gui.data.axes import ClockAxis, DayAxis, ExtentAxis
from gui.data.wording import value_text
from gui.theme import shades
from gui.widgets.basics import column, label, row, tip
from gui.widgets.plot import NumberAxis, Plot
from resources.translations import tr

_AXIS_WIDTH = 66
_VIRIDIS = ["#440154", "#3B528B", "#21918C", "#5EC962", "#FDE725"]  # safe for colour-blind eyes
_MOST_POINTS = 1200  # beyond these, each stroke stands for the range of several values


class _Card(QFrame):
    """A plot that reads out the value under the pointer, and tells of a click on one."""

    picked = Signal(int)

    def __init__(self, heading: str, axes: dict[str, Any]) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.extent: Extent | None = None
        self._unit = Shown("")
        self.heading, self.readout = label(heading, "heading"), label(role="muted")
        self.readout.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.plot = Plot(axes)
        self.plot.setMinimumHeight(110)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.getAxis("left").setWidth(_AXIS_WIDTH)
        self.plot.setMouseEnabled(x=True, y=False)
        self.plot.disableAutoRange()
        self.plot.scene().sigMouseMoved.connect(self._point)
        self.plot.scene().sigMouseClicked.connect(self._click)
        self.heading.setToolTip(tip(tr("Ctrl and the wheel zoom, dragging moves, and a double click shows all.")))
        top = row(self.heading, self.readout)
        top.setStretchFactor(self.readout, 1)
        self._layout = column(top, self.plot, margin=10, spacing=2)
        self._layout.setStretchFactor(self.plot, 1)
        self.setLayout(self._layout)
        self._span = (0.0, 0.0)

    def _index_at(self, x: float, y: float) -> int | None:
        raise NotImplementedError

    def _fit(self, low: float, high: float, least: float) -> None:
        """The zoom stays while the values are only edited."""
        if self._span != (low, high):
            self._span = (low, high)
            self.plot.setLimits(xMin=low, xMax=high, minXRange=min(least, high - low))
            self.plot.setXRange(low, high, padding=0)

    def _under(self, position: QPointF) -> int | None:
        box = self.plot.getViewBox()
        if self.extent is None or not box.sceneBoundingRect().contains(position):
            return None
        point = box.mapSceneToView(position)
        return self._index_at(point.x(), point.y())

    def _point(self, position: QPointF) -> None:
        index = self._under(position)
        if index is None or self.extent is None:
            self.readout.clear()
        else:
            self.readout.setText(
                f"{self.extent.time_text(index)}   {value_text(self.extent.values[index], self._unit)}"
            )

    def _click(self, event: Any) -> None:
        if event.double():
            self.plot.setXRange(*self._span, padding=0)
        elif (index := self._under(event.scenePos())) is not None:
            self.picked.emit(index)

    def leaveEvent(self, event: QEvent) -> None:
        self.readout.clear()


class LinePlot(_Card):
    """Its coordinate is the index of a value."""

    def __init__(self, heading: str) -> None:
        self._time = ExtentAxis()
        super().__init__(heading, {"bottom": self._time, "left": NumberAxis("left")})
        self.plot.showGrid(x=False, y=True, alpha=0.5)
        self.curve = pg.PlotCurveItem()
        self._planned = _band(shades().warning, 50)
        self._blanks = pg.PlotCurveItem(pen=pg.mkPen(shades().error, width=4), connect="pairs")
        self._cursor = pg.InfiniteLine(pen=pg.mkPen(shades().muted, style=Qt.PenStyle.DashLine))
        for item in (self._planned, self.curve, self._blanks, self._cursor):
            self.plot.addItem(item, ignoreBounds=True)
        self._cursor.hide()
        self._floor = 0.0
        self.plot.getViewBox().sigXRangeChanged.connect(self._draw)

    def show_extent(self, extent: Extent, unit: Shown, planned: range | None = None) -> None:
        """`planned` is the values that the plan uses, where those are not all."""
        self.extent, self._unit = extent, unit
        self._time.follow(extent)
        self.plot.setLabel("left", html.escape(unit.label or tr("Value")))
        self._planned.setVisible(bool(planned))
        if planned:
            self._planned.setRegion((planned.start, planned.stop))
        shown = np.append(extent.known * unit.factor, 0)
        self._floor = float(shown.min())
        self.plot.setYRange(self._floor, shown.max() if shown.any() else 1, padding=0.06)
        self._fit(0, len(extent), 4)
        self._draw()

    def show_cursor(self, index: int) -> None:
        self._cursor.setVisible(index >= 0)
        self._cursor.setPos(index + 0.5)

    def _index_at(self, x: float, y: float) -> int | None:
        return int(x) if self.extent and 0 <= x < len(self.extent) else None

    def _draw(self) -> None:
        if self.extent is None:
            return
        low, high = self.plot.getViewBox().viewRange()[0]
        first, stop = int(np.clip(low, 0, len(self.extent) - 1)), min(int(high) + 1, len(self.extent))
        values = self.extent.drawn[first:stop] * self._unit.factor
        each = 1 if len(values) <= _MOST_POINTS else 2 * len(values) // _MOST_POINTS + 1
        groups = np.arange(0, len(values), each)
        lows, highs = np.fmin.reduceat(values, groups), np.fmax.reduceat(values, groups)
        xs = first + np.column_stack((groups, groups + each))
        pen = pg.mkPen(shades().accent, width=2 if len(values) <= 400 else 1)
        self.curve.setData(xs.ravel(), np.column_stack((lows, highs)).ravel(), pen=pen, connect="finite")
        holes = xs[np.logical_or.reduceat(np.isnan(values), groups)].ravel()
        self._blanks.setData(holes, np.full(len(holes), self._floor), connect="pairs")


class HeatMap(_Card):
    def __init__(self) -> None:
        self._days = DayAxis()
        super().__init__(tr("By day and hour"), {"bottom": self._days, "left": ClockAxis("left")})
        self.plot.setLabel("left", tr("Time of day"))
        self.plot.setYRange(0, DAY, padding=0)
        self.image = pg.ImageItem(axisOrder="col-major")
        self.plot.addItem(self.image)

    @cached_property
    def scale(self) -> Any:
        """Made apart, as it takes as long as the plot."""
        scale = pg.ColorBarItem(width=12, colorMap=pg.ColorMap(None, _VIRIDIS), interactive=False, pen=shades().line)
        scale.setAxisItems({"right": (axis := NumberAxis("right"))})
        scale.axis = axis
        axis.unlinkFromView()
        axis.setPen(shades().line)
        axis.setTextPen(shades().muted)
        axis.setWidth(_AXIS_WIDTH)
        scale.setImageItem(self.image, insert_in=self.plot.getPlotItem())
        return scale

    def show_extent(self, extent: Extent, unit: Shown) -> None:
        self.extent, self._unit = extent, unit
        first, table = extent.by_day()
        self._days.follow(extent)
        known = extent.known * unit.factor if extent.known.size else np.zeros(1)
        low, high = float(known.min()), float(known.max())
        levels = (low, high if high > low else low + max(1, abs(low)))
        self.image.setImage(table * unit.factor, levels=levels)
        self.image.setRect(QRectF(first, 0, len(table), DAY))
        self.scale.setLevels(levels)
        self.scale.axis.setLabel(html.escape(unit.label or tr("Value")))
        self._fit(first, first + len(table), 1)

    def _index_at(self, x: float, y: float) -> int | None:
        assert self.extent
        since = int(x) * DAY + int(y) - self.extent.starts
        inside = (since >= 0) & (since < self.extent.step)
        return int(inside.argmax()) if inside.any() else None


class CurvePlot(QFrame):
    """A turbine's power curve."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.plot = Plot({"bottom": NumberAxis("bottom"), "left": NumberAxis("left")})
        self.plot.setFixedHeight(130)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.setMouseEnabled(x=False, y=False)
        self.plot.getAxis("left").setWidth(_AXIS_WIDTH)
        self.plot.setLabel("left", "kW")
        self.plot.setLabel("bottom", tr("Wind speed at the hub (m/s)"))
        self._curve = pg.PlotCurveItem(pen=pg.mkPen(shades().accent, width=2), antialias=True)
        self.plot.addItem(self._curve)
        self.setLayout(column(label(tr("Power curve"), "heading"), self.plot, margin=10, spacing=2))

    def show_curve(self, curve: PowerCurve) -> None:
        first, last = curve[0][0], curve[-1][0]
        self._curve.setData(*np.array([(0, 0), (first, 0), *curve, (last, 0), (last + 2, 0)]).T)


def _band(colour: str, alpha: int) -> Any:
    faint = QColor(colour)
    faint.setAlpha(alpha)
    return pg.LinearRegionItem(movable=False, brush=faint, pen=pg.mkPen(colour))
