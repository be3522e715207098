"""A chart that is redrawn as its points come in."""

import html
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from engine.arrays import Floats
from engine.reports.uncertainty.summary import Chart
from gui.theme import shades
from gui.widgets.basics import say
from gui.widgets.cards import Card, Key, legend
from gui.widgets.plot import still_plot
from resources.translations import tr

HEIGHT, BAR_HEIGHT, NAME_WIDTH = 230, 32, 170
SYMBOLS = "osdtph"  # lines may lie on each other


class LiveChart(Card):
    picked = Signal(float)  # a place along its lines

    def __init__(self) -> None:
        super().__init__("", lambda: self.chart.table.values())
        self.plot = still_plot(HEIGHT, "", "")
        self._keys: list[Key] = []
        self._legend = legend([])
        self._marker = pg.InfiniteLine(pen=pg.mkPen(shades().accent, style=Qt.PenStyle.DashLine))
        self.body.addWidget(self._legend)
        self.body.addWidget(self.plot)
        self.plot.scene().sigMouseClicked.connect(self._click)

    def show_chart(self, chart: Chart) -> None:
        if chart == getattr(self, "chart", None):
            return
        self.chart, table = chart, chart.table
        self.heading.setText(table.heading)
        self.plot.setAccessibleName(table.heading)
        shape = "area" if chart.has_bars else "line"
        keys = [(text, colour, shape) for text, colour in zip(table.headers[1:], chart.colours, strict=True)]
        if keys != self._keys:
            old, self._keys, self._legend = self._legend, keys, legend(keys)
            self.body.replaceWidget(old, self._legend)
            old.hide()
            old.deleteLater()
        self.plot.clear()
        numbers = np.array([[np.nan if isinstance(cell, str) else cell.value for cell in row] for row in table.rows])
        (self._draw_bars if chart.has_bars else self._draw_lines)(numbers)
        say(self.note, tr("A cross marks where there is no plan.") * bool(chart.failed))

    def _draw_lines(self, numbers: Floats) -> None:
        chart, plot = self.chart, self.plot
        plot.setLabel("bottom", html.escape(chart.table.headers[0]))
        plot.setLabel("left", html.escape(chart.value_title))
        for at, colour in enumerate(chart.colours):
            if np.isfinite(values := numbers[:, at + 1]).any():
                looks = {
                    "symbol": SYMBOLS[at % len(SYMBOLS)],
                    "symbolSize": 7,
                    "symbolBrush": colour,
                    "symbolPen": None,
                }
                plot.plot(
                    numbers[:, 0], values, pen=pg.mkPen(colour, width=2), connect="finite", antialias=True, **looks
                )
        low, high = np.nanmin(numbers[:, 1:]), np.nanmax(numbers[:, 1:])
        room = max((high - low) * 0.1, abs(high) * 1e-3) or 1
        if chart.failed:
            crosses = {"symbol": "x", "symbolSize": 12, "symbolBrush": shades().error, "symbolPen": None}
            plot.plot(list(chart.failed), [high] * len(chart.failed), pen=None, **crosses)
        plot.addItem(self._marker, ignoreBounds=True)
        plot.setYRange(low - room, high + room, padding=0)
        plot.setXRange(*(chart.span or (numbers[0, 0], numbers[-1, 0])), padding=0.03)

    def _draw_bars(self, numbers: Floats) -> None:
        chart, plot, lines = self.chart, self.plot, -np.arange(len(numbers))
        plot.setFixedHeight(BAR_HEIGHT * len(numbers) + 60)
        plot.setLabel("bottom", html.escape(chart.value_title))
        for at, colour in enumerate(chart.colours):
            widths = np.nan_to_num(numbers[:, at + 1])
            plot.addItem(
                pg.BarGraphItem(x0=0, width=widths, y=lines + 0.19 - 0.38 * at, height=0.36, brush=colour, pen=colour)
            )
        plot.addItem(pg.InfiniteLine(0, pen=shades().muted))
        elide = self.fontMetrics().elidedText
        names = [elide(str(row[0]), Qt.TextElideMode.ElideRight, NAME_WIDTH) for row in chart.table.rows]
        plot.getAxis("left").setTicks([list(zip(lines.tolist(), names, strict=True))])
        plot.getAxis("left").setWidth(max(map(self.fontMetrics().horizontalAdvance, names)) + 16)
        plot.getAxis("bottom").setTickDensity(0.7)
        reach = float(np.abs(np.nan_to_num(numbers)).max()) or 1
        plot.setRange(xRange=(-1.2 * reach, 1.2 * reach), yRange=(lines[-1] - 0.6, 0.6), padding=0)

    def mark(self, place: float | None) -> None:
        self._marker.setVisible(place is not None)
        self._marker.setValue(place or 0)

    def _click(self, event: Any) -> None:
        if not self.chart.has_bars:
            self.picked.emit(self.plot.getViewBox().mapSceneToView(event.scenePos()).x())
