"""Bars by month, or lines against a count. The plot stays while its numbers change."""

import html
import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from engine.reports.market.answer import Chart
from gui.theme import shades
from gui.widgets.cards import Card, Key, legend
from gui.widgets.plot import dots, pen, still_plot

HEIGHT = 215
LABEL_GAP = 14  # pixels


class ChartCard(Card):
    def __init__(self) -> None:
        super().__init__("", lambda: self.chart.table().values() if self.chart else [])
        self.chart: Chart | None = None
        self.plot, self._legend = still_plot(HEIGHT, "", ""), QWidget()
        self._keys: list[Key] = []
        self.plot.showGrid(y=True, alpha=0.4)
        self.plot.getAxis("left").setTickDensity(1.1)
        self.body.addWidget(self._legend)
        self.body.addWidget(self.plot)

    def show_chart(self, chart: Chart) -> None:
        if chart == self.chart:
            return
        self.chart = chart
        self.heading.setText(chart.heading)
        self.plot.setAccessibleName(chart.heading)
        for side, text in (("bottom", chart.across), ("left", chart.up)):
            self.plot.setLabel(side, html.escape(text))
        if (keys := [(one.label, one.colour, str(one.shape)) for one in chart.drawn]) != self._keys:
            self._keys = keys
            self.body.replaceWidget(self._legend, new := legend(keys))
            self._legend.hide()
            self._legend.deleteLater()
            self._legend = new
        self._draw(chart)
        self._label_places()

    def _draw(self, chart: Chart) -> None:
        plot, places = self.plot, _places(chart)
        plot.clear()
        bars = [one for one in chart.drawn if one.shape == "area"]
        for one in chart.drawn:
            values = np.array(one.values, dtype=float)
            x, y = np.array(places)[np.isfinite(values)], values[np.isfinite(values)]
            if not len(x):
                continue
            if one.shape == "area":
                width = 0.8 / len(bars)
                left = x - 0.4 + bars.index(one) * width
                plot.addItem(
                    pg.BarGraphItem(x0=left, width=width, y0=0, height=y, brush=one.colour, pen=pg.mkPen(None))
                )
            elif one.shape == "dashes":
                plot.addItem(pg.InfiniteLine(y[0], angle=0, pen=pen(one.colour, one.shape)))
            else:
                plot.addItem(pg.PlotCurveItem(x, y, pen=pen(one.colour, one.shape), antialias=True))
                size = 10 if one is chart.drawn[0] else 6  # both show where they coincide
                dots(plot, list(zip(x, y, strict=True)), one.colour, size)
        known = [value for one in chart.drawn for value in one.values if value is not None] + [0] * chart.from_zero
        low, high = min(known, default=0), max(known, default=0)
        if bars:
            plot.addItem(pg.InfiniteLine(0, angle=0, pen=shades().muted))
        spare = max(0.04 * max(abs(low), abs(high)) - (high - low), 0) / 2 or float(low == high)  # flat must look flat
        plot.setYRange(low - spare, high + spare, padding=0.07)
        plot.setXRange(min(places, default=0) - 0.55, max(places, default=0) + 0.55, padding=0)

    def _label_places(self) -> None:
        """As many as there is room for. Months of one year go without it."""
        if not (chart := self.chart) or not chart.places:
            return
        names = [str(place) for place in chart.places]
        if chart.is_named and len(names) > 6 and len({name[:-2] for name in names}) == 1:
            names = [name[-2:].lstrip("0") for name in names]
        room = max(map(self.fontMetrics().horizontalAdvance, names)) + LABEL_GAP
        every = math.ceil(room * len(names) / max(self.width() - 120, room))
        self.plot.getAxis("bottom").setTicks([list(zip(_places(chart), names, strict=True))[::every]])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._label_places()


def _places(chart: Chart) -> list[int]:
    return [at if isinstance(place, str) else place for at, place in enumerate(chart.places)]
