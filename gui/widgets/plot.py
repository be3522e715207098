"""pyqtgraph in the theme's colours."""

import html
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QWheelEvent
from PySide6.QtWidgets import QGraphicsGridLayout, QSizePolicy

from engine.units import number_text
from gui.theme import shades

TOP_MARGIN = 6
VIEW_CELL, AXIS_CELLS = (2, 1), {"left": (2, 0), "bottom": (3, 1)}  # where pyqtgraph's colour bar expects them
OF_THE_VIEW = (
    *("setRange", "setXRange", "setYRange", "setLimits", "viewRange", "viewRect"),
    *("setMouseEnabled", "disableAutoRange", "enableAutoRange", "invertY"),
)


class NumberAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, hideOverlappingLabels=False)

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        decimals = next((digits for digits in range(6) if abs(round(spacing, digits) - spacing) < 1e-9), 6)
        clearance = "  " * (self.orientation == "left")  # or the widest touches the axis's title
        return [clearance + number_text(value, decimals) for value in values]

    def boundingRect(self) -> QRectF:
        """A number that sticks out of it is left out, as that of the topmost grid line would be."""
        bounds: QRectF = super().boundingRect()
        return bounds.adjusted(-10, -TOP_MARGIN - 2, 0, 0) if self.orientation == "left" else bounds


class _Frame(pg.GraphicsWidget):  # type: ignore[misc]
    def __init__(self, axes: dict[str, Any]) -> None:
        super().__init__()
        self.items: list[Any] = []
        self.box = pg.ViewBox(self, enableMenu=False)
        self.axes = {side: axes.get(side) or pg.AxisItem(side) for side in AXIS_CELLS}
        self.layout = grid = QGraphicsGridLayout(self)
        grid.setContentsMargins(1, 1, 1, 1)
        grid.setSpacing(0)
        grid.addItem(self.box, *VIEW_CELL)
        grid.setRowStretchFactor(VIEW_CELL[0], 100)
        grid.setColumnStretchFactor(VIEW_CELL[1], 100)
        for side, axis in self.axes.items():
            axis.linkToView(self.box)
            axis.setZValue(0.5)  # its grid lies over what is drawn
            axis.setPen(shades().line)
            axis.setTextPen(shades().muted)
            grid.addItem(axis, *AXIS_CELLS[side])
        self.setContentsMargins(0, TOP_MARGIN, 14, 0)


class Plot(pg.GraphicsView):  # type: ignore[misc]
    """Two axes around a view, under the names of pyqtgraph's `PlotWidget`. The wheel scrolls the page; Ctrl zooms.

    `PlotWidget` itself builds sixty widgets for a menu that is never shown, which are slow to make and to collect.
    """

    def __init__(self, axes: dict[str, Any]) -> None:
        super().__init__(background=shades().paper)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._frame = frame = _Frame(axes)
        self.setCentralItem(frame)
        for name in OF_THE_VIEW:
            setattr(self, name, getattr(frame.box, name))

    def getPlotItem(self) -> _Frame:
        return self._frame

    def getViewBox(self) -> Any:
        return self._frame.box

    def getAxis(self, side: str) -> Any:
        return self._frame.axes[side]

    def setLabel(self, side: str, markup: str) -> None:
        self.getAxis(side).setLabel(markup)

    def showGrid(self, *, x: bool = False, y: bool = False, alpha: float) -> None:
        for side, is_shown in (("bottom", x), ("left", y)):
            self.getAxis(side).setGrid(is_shown and int(255 * alpha))

    def addItem(self, item: Any, *, ignoreBounds: bool = False) -> None:
        self._frame.items.append(item)
        self._frame.box.addItem(item, ignoreBounds)

    def plot(self, *values: Any, **style: Any) -> Any:
        self.addItem(curve := pg.PlotDataItem(*values, **style))
        return curve

    def listDataItems(self) -> list[Any]:
        return [item for item in self._frame.items if hasattr(item, "implements") and item.implements("plotData")]

    def clear(self) -> None:
        while self._frame.items:
            self._frame.box.removeItem(self._frame.items.pop())

    def sizeHint(self) -> QSize:
        return QSize(300, self.minimumHeight())  # pyqtgraph's own would crowd out its neighbours

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            event.ignore()


def still_plot(height: int, bottom: str, left: str) -> Plot:
    """One that is not zoomed or dragged, with its axes' titles."""
    plot = Plot({side: NumberAxis(side) for side in ("left", "bottom")})
    plot.setFixedHeight(height)
    plot.getAxis("left").setTickDensity(1.8)  # or a low plot may have no number at all
    plot.setMouseEnabled(x=False, y=False)
    for side, text in (("bottom", bottom), ("left", left)):
        if text:
            plot.setLabel(side, html.escape(text))
    return plot


def pen(colour: str, shape: str) -> Any:
    """For a line with this shape in its legend."""
    return pg.mkPen(colour, width=2, style=Qt.PenStyle.DashLine if shape == "dashes" else Qt.PenStyle.SolidLine)


def dots(plot: Plot, points: Sequence[tuple[float, float]], colour: str, size: int, symbol: str = "o") -> None:
    plot.addItem(pg.ScatterPlotItem(pos=points, brush=colour, pen=pg.mkPen(None), size=size, symbol=symbol))


def swatch(colour: str, shape: str = "area") -> QIcon:
    picture = QPixmap(32, 32)
    picture.fill(Qt.GlobalColor.transparent)
    painter = QPainter(picture)
    parts = {"area": [(4, 4, 24, 24)], "line": [(0, 13, 28, 6)], "dashes": [(0, 13, 10, 6), (18, 13, 10, 6)]}
    for part in parts[shape]:
        painter.fillRect(*part, QColor(colour))
    painter.end()
    return QIcon(picture)
