"""A section of an answer. Its widgets stay while the answer grows."""

import html
from collections.abc import Callable
from typing import TypeVar

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QWidget

from engine.reports.payback.tables import DISCOUNTED, PLAIN, Table
from engine.reports.saving import joined
from engine.reports.sections.section import Section
from gui.theme import shades
from gui.widgets.basics import Scroller, column, label, panel, row, say
from gui.widgets.cards import FigureCard
from gui.widgets.chart import TimeChart
from gui.widgets.plot import NumberAxis, Plot
from gui.widgets.refilled import Card, Grid
from gui.widgets.time_link import TimeLink

W = TypeVar("W", bound=QWidget)

CHART_HEIGHT = 190


class CurveCard(Card):
    """A table's second column against its first."""

    def __init__(self) -> None:
        self.plot = Plot({"left": NumberAxis("left"), "bottom": NumberAxis("bottom")})
        super().__init__(self.plot)
        self.plot.setMinimumHeight(CHART_HEIGHT)
        self.plot.setMouseEnabled(False, False)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        dots = {"symbol": "o", "symbolSize": 6, "symbolBrush": PLAIN, "symbolPen": None}
        self.line = self.plot.plot(pen=pg.mkPen(PLAIN, width=2), antialias=True, **dots)
        self.mark = pg.ScatterPlotItem(size=13, brush=DISCOUNTED, pen=shades().paper, antialias=True)
        self.plot.addItem(self.mark)

    def show_curve(self, table: Table, marked: int | None) -> None:
        self.show_table(table)
        self.plot.setAccessibleName(table.heading)
        x, y = ([float(line[place] or 0) for line in table.rows] for place in (0, 1))
        self.line.setData(x, y)
        self.mark.setData(*([[], []] if marked is None else [[x[marked]], [y[marked]]]))
        for side, heading in zip(("bottom", "left"), table.columns, strict=False):
            self.plot.setLabel(side, html.escape(heading))
        self.plot.setRange(xRange=(0, max(x)), yRange=(min(y), max(*y, 0.01)), padding=0.06)


class TableCard(Card):
    def __init__(self) -> None:
        self.grid = Grid()
        super().__init__(self.grid)

    def show_table(self, table: Table, note: str = "") -> None:
        super().show_table(table, note)
        self.grid.show_table(table)


def _provide(widgets: list[W], count: int, make: Callable[[], W], layout: QBoxLayout) -> list[W]:
    for _ in range(count - len(widgets)):
        widgets.append(make())
        layout.addWidget(widgets[-1], 1)
    for index, widget in enumerate(widgets):
        widget.setVisible(index < count)
    return widgets[:count]


class Pane(Scroller):
    """`actions` stand beside the headline."""

    def __init__(self, *actions: QWidget) -> None:
        super().__init__()
        self.headline, self.remarks = label(role="headline", wrap=True), label(role="muted", wrap=True)
        self.figures: list[FigureCard] = []
        self.charts: list[TimeChart] = []
        self.curves: list[CurveCard] = []
        self.tables: list[TableCard] = []
        self._link = TimeLink()
        self._figures, self._charts, self._tables = row(), row(), column()
        head = row(self.headline, *actions)
        head.setStretchFactor(self.headline, 1)
        layout = column(head, self.remarks, self._figures, self._charts, self._tables, None)
        layout.setContentsMargins(0, 8, 4, 0)
        self.setWidget(panel(layout))

    def show_section(self, section: Section) -> None:
        self.headline.setText(section.headline)
        say(self.remarks, joined(section.remarks))
        cards = _provide(self.figures, len(section.figures), FigureCard, self._figures)
        for card, figure in zip(cards, section.figures, strict=True):
            card.show_figure(figure)
        charts = _provide(self.charts, len(section.charts), self._new_chart, self._charts)
        for chart, steps in zip(charts, section.charts, strict=True):
            chart.heading.setText(steps.heading)
            chart.plot.setAccessibleName(steps.heading)
            chart.show_traces(steps.timeline, steps.areas[0].unit, areas=steps.areas, lines=steps.lines)
        tables = list(section.tables)
        _provide(self.curves, int(section.curve is not None), CurveCard, self._charts)
        if section.curve:
            self.curves[0].show_curve(section.curve, section.marked)
            tables.append((section.curve, ""))
        for grid, table in zip(_provide(self.tables, len(tables), TableCard, self._tables), tables, strict=True):
            grid.show_table(*table)

    def _new_chart(self) -> TimeChart:
        return TimeChart(height=CHART_HEIGHT, link=self._link)
