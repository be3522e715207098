"""The charts of a plan."""

import html
from functools import cached_property

import pyqtgraph as pg
from PySide6.QtGui import QImage, QPaintEvent
from PySide6.QtWidgets import QFrame, QWidget

from engine.hub.model import carrier_label
from engine.reports.view import PlanView
from engine.reports.wording import with_unit
from engine.units import number_text
from gui.theme import shades
from gui.widgets.basics import column, label, row
from gui.widgets.chart import NumberAxis, Plot, TimeChart
from gui.widgets.exporting import ExportMenu, Rows, picture_of
from gui.widgets.time_link import TimeLink
from gui.widgets.turns import in_turn
from resources import colours
from resources.translations import tr

BAR_HEIGHT = 30


def time_charts(view: PlanView) -> list[TimeChart]:
    """A balance for each carrier, the stores' levels, and each carrier's prices, on one time axis."""
    charts, link = [], TimeLink()

    def chart(heading: str, height: int) -> TimeChart:
        charts.append(TimeChart(heading, height, link=link, lazy=True))
        return charts[-1]

    carriers = [carrier for carrier in view.hub.carriers() if view.balance(carrier)]
    for carrier in carriers:
        heading = tr("{carrier}: supply above zero, use below", carrier=carrier_label(carrier))
        chart(heading, 250).show_traces(view.timeline, "kW", areas=view.balance(carrier))
    if levels := view.levels():
        chart(tr("Store levels"), 180).show_traces(view.timeline, "kWh", levels=levels)
    for carrier in carriers:
        heading = tr("{carrier}: prices, and the cost of one more kWh", carrier=carrier_label(carrier))
        lines, dashes = view.tariffs(carrier), view.marginal_prices(carrier)
        chart(heading, 170).show_traces(view.timeline, view.price_unit, lines=lines, dashes=dashes)
    return charts


class CostChart(QFrame):
    """It is drawn when it first comes into sight."""

    def __init__(self, view: PlanView) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._view, self._costs = view, view.costs()
        self._height = 60 + BAR_HEIGHT * max(len(self._costs), 1)
        heading = label(tr("Cost by kind"), "heading")
        self.menu = ExportMenu(self, heading.text, self._picture, self._table)
        self._export = self.menu.button()
        self._layout = column(row(heading, None, self._export), margin=10, spacing=2)
        self.setLayout(self._layout)
        self.setMinimumHeight(self._height + 50)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._layout.count() == 1:
            in_turn(self, lambda: self.plot)

    @cached_property
    def plot(self) -> Plot:
        amounts, rows = [amount for _, amount in self._costs], range(len(self._costs))
        plot = Plot({"bottom": NumberAxis("bottom")})
        plot.setFixedHeight(self._height)
        plot.setMouseEnabled(x=False, y=False)
        plot.invertY(True)
        plot.setLabel("bottom", html.escape(tr("{money}; revenue is negative", money=self._view.money)))
        plot.getAxis("left").setTicks([[(at, account.label) for at, (account, _) in enumerate(self._costs)]])
        plot.getAxis("left").setWidth(150)
        if amounts:
            brushes = [colours.COST if amount > 0 else colours.REVENUE for amount in amounts]
            plot.addItem(pg.BarGraphItem(x0=0, y=list(rows), width=amounts, height=0.6, brushes=brushes, pen=None))
        for at, amount in enumerate(amounts):
            text = pg.TextItem(number_text(amount, 2), color=shades().text, anchor=(0, 0.5))
            text.setPos(max(amount, 0), at)
            plot.addItem(text)
        low, high = min([0, *amounts]), max([0, *amounts])
        plot.setRange(xRange=(low, high + 0.18 * (high - low or 1)), yRange=(-0.6, len(amounts) - 0.4), padding=0)
        self._layout.addWidget(plot)
        return plot

    def _picture(self) -> QImage:
        self.plot.show()
        return picture_of(self, [self._export])

    def _table(self) -> Rows:
        header = (tr("Kind"), with_unit(tr("Cost"), self._view.money))
        return Rows([header, *((account.label, amount) for account, amount in self._costs)])


def all_charts(view: PlanView) -> list[QWidget]:
    return [*time_charts(view), CostChart(view)]
