"""pyqtgraph in the theme's colours."""

import html
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QWheelEvent

from engine.units import number_text
from gui.theme import shades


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
    parts = {"area": [(4, 4, 24, 24)], "line": [(0, 13, 32, 6)], "dashes": [(0, 13, 12, 6), (20, 13, 12, 6)]}
    for part in parts[shape]:
        painter.fillRect(*part, QColor(colour))
    painter.end()
    return QIcon(picture)
