"""The cumulative cash flow, and bars for the parts of the saving and for the tornado."""

import html
from collections.abc import Callable, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.display import Shown
from engine.finance.cash_flows import CashFlows
from engine.reports.payback.tables import DISCOUNTED, PLAIN, Table, cell_text
from engine.units import number_text
from gui.theme import shades
from gui.widgets.plot import NumberAxis, Plot
from resources.translations import tr

GAP = 8
MIDDLE = Qt.AlignmentFlag.AlignVCenter


class TotalsPlot(Plot):
    def __init__(self) -> None:
        super().__init__({"left": NumberAxis("left"), "bottom": NumberAxis("bottom")})
        self.setMinimumHeight(240)
        self.setMouseEnabled(False, False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName(tr("Cumulative cash flow"))
        self.setLabel("bottom", tr("Year"))
        self.getAxis("left").setStyle(maxTickLevel=1, maxTextLevel=1)
        self.addItem(pg.InfiniteLine(0, 0, pen=pg.mkPen(shades().muted)))
        legend = pg.LegendItem(offset=(12, 4), labelTextColor=shades().text)
        legend.setParentItem(self.getViewBox())
        self._bars = pg.BarGraphItem(x=[0], height=[0], width=0.6, brush=shades().line, pen=pg.mkPen(None))
        self.addItem(self._bars)
        legend.addItem(self._bars, tr("Net cash flow"))
        self.curves, self.marks, self.notes = [], [], []
        for name, colour, style in (
            (tr("Running total"), PLAIN, Qt.PenStyle.SolidLine),
            (tr("Discounted total"), DISCOUNTED, Qt.PenStyle.DashLine),
        ):
            self.curves.append(self.plot(pen=pg.mkPen(colour, width=2.5, style=style), antialias=True))
            legend.addItem(self.curves[-1], name)
            self.marks.append(pg.ScatterPlotItem(size=11, brush=colour, pen=shades().paper, antialias=True))
            self.notes.append(pg.TextItem(color=shades().text, fill=shades().paper, border=colour))
            self.notes[-1].setZValue(1)  # over the other curve too
            self.addItem(self.marks[-1])
            self.addItem(self.notes[-1], ignoreBounds=True)

    def show_flows(self, flows: CashFlows, money: Shown) -> None:
        life = flows.terms.years
        self.getAxis("left").setLabel(html.escape(money.label))
        self.getAxis("bottom").setTicks([[(year, str(year)) for year in range(0, life + 1, -(-life // 20))]])
        self._bars.setOpts(x=flows.years, height=flows.net * money.factor)
        lines = ((flows.net, flows.simple_payback), (flows.discounted, flows.discounted_payback))
        for index, (yearly, paid) in enumerate(lines):
            self.curves[index].setData(flows.years, np.cumsum(yearly) * money.factor)
            self.marks[index].setData(*([[], []] if paid is None else [[paid], [0]]))
            self.notes[index].setVisible(paid is not None)
            if paid is not None:
                self.notes[index].setText(tr("Break-even: {years} years", years=number_text(paid, 1)))
                # A rising curve leaves room above on the left and below on the right, as far as the edges allow.
                across = max(1 - 4 * (1 - paid / life), 0) if index else min(4 * paid / life, 1)
                self.notes[index].setAnchor((across, -0.5 if index else 1.5))
                self.notes[index].setPos(paid, 0)
        shown = np.concatenate([[0], flows.net, np.cumsum(flows.net), np.cumsum(flows.discounted)]) * money.factor
        room = 0.14 * (np.ptp(shown) or 1)
        self.setRange(xRange=(-0.5, life + 0.5), yRange=(min(shown.min(), -room), max(shown.max(), room)), padding=0.03)


class Bars(QWidget):
    """A table's rows, with a bar from zero for each number. Several numbers of a row get a legend."""

    def __init__(self, colour: Callable[[int, float], str]) -> None:
        """`colour` is told a number's column and its value."""
        super().__init__()
        self._colour = colour
        self.table: Table | None = None

    @property
    def _line(self) -> int:
        return self.fontMetrics().height() + 10

    def show_table(self, table: Table) -> None:
        self.table = table
        self.setAccessibleName(table.heading)
        self.setAccessibleDescription("; ".join(" ".join(row) for row in table.texts()))
        self.setFixedHeight((len(table.rows) + 1) * self._line)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.table is None or not self.table.rows:
            return
        table, width_of, line = self.table, self.fontMetrics().horizontalAdvance, self._line
        values = [[float(value or 0) for value in row[1:]] for row in table.rows]
        names = max(width_of(str(row[0])) for row in table.rows) + 2 * GAP
        texts = max(width_of(text) for row in table.texts() for text in row[1:]) + GAP
        low, high = min(0, *map(min, values)), max(0, *map(max, values))
        scale = max(self.width() - names - texts * (1 + (low < 0)), 1) / (high - low or 1)
        zero = names + texts * (low < 0) - low * scale
        with QPainter(self) as painter:
            painter.setPen(QColor(shades().muted))
            self._paint_head(painter, table.columns)
            painter.setPen(QColor(shades().text))
            for index, numbers in enumerate(values):
                top, is_total = (index + 1) * line, table.has_total and index == len(values) - 1
                painter.drawText(QRectF(0, top, names, line), MIDDLE, str(table.rows[index][0]))
                for place, value in enumerate(numbers):
                    bar = QRectF(zero, top + 4, value * scale, line - 8).normalized()
                    painter.fillRect(bar, QColor(PLAIN if is_total else self._colour(place, value)))
                    left, side = (
                        (bar.left() - texts - 4, Qt.AlignmentFlag.AlignRight)
                        if value < 0
                        else (bar.right() + 4, Qt.AlignmentFlag.AlignLeft)
                    )
                    painter.drawText(QRectF(left, top, texts, line), MIDDLE | side, cell_text(value, table.decimals[1]))
            painter.fillRect(QRectF(zero - 0.5, line, 1, len(values) * line), QColor(shades().muted))

    def _paint_head(self, painter: QPainter, columns: Sequence[str]) -> None:
        has_legend, left, line = len(columns) > 2, 0, self._line
        for place, text in enumerate(columns if has_legend else columns[1:], -1):
            if place >= 0:
                painter.fillRect(QRectF(left, line / 2 - 5, 10, 10), QColor(self._colour(place, 0)))
                left += 14
            painter.drawText(QRectF(left, 0, self.width(), line), MIDDLE, text)
            left += self.fontMetrics().horizontalAdvance(text) + 2 * GAP
