"""The charts of a plan."""

import html

import pyqtgraph as pg
from PySide6.QtWidgets import QFrame, QWidget

from engine.hub.model import carrier_label
from engine.reports.view import PlanView
from engine.units import number_text
from gui.theme import shades
from gui.widgets.basics import column, label
from gui.widgets.chart import NumberAxis, Plot, TimeChart
from resources import colours
from resources.translations import tr

BAR_HEIGHT = 30


def time_charts(view: PlanView) -> list[TimeChart]:
    """A balance for each carrier, the stores' levels, and each carrier's prices, on one time axis."""
    charts = []

    def chart(heading: str, height: int) -> TimeChart:
        charts.append(TimeChart(heading, height))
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
    for other in charts[1:]:
        other.plot.setXLink(charts[0].plot)
    return charts


class CostChart(QFrame):
    def __init__(self, view: PlanView) -> None:
        super().__init__()
        self.setProperty("role", "card")
        costs = view.costs()
        amounts, rows = [amount for _, amount in costs], range(len(costs))
        self.plot = Plot({"bottom": NumberAxis("bottom")})
        self.plot.setFixedHeight(60 + BAR_HEIGHT * max(len(costs), 1))
        self.plot.setMouseEnabled(x=False, y=False)
        self.plot.invertY(True)
        self.plot.setLabel("bottom", html.escape(tr("{money}; revenue is negative", money=view.money)))
        self.plot.getAxis("left").setTicks([[(row, account.label) for row, (account, _) in enumerate(costs)]])
        self.plot.getAxis("left").setWidth(150)
        if costs:
            brushes = [colours.COST if amount > 0 else colours.REVENUE for amount in amounts]
            self.bars = pg.BarGraphItem(x0=0, y=list(rows), width=amounts, height=0.6, brushes=brushes, pen=None)
            self.plot.addItem(self.bars)
        for row, amount in enumerate(amounts):
            text = pg.TextItem(number_text(amount, 2), color=shades().text, anchor=(0, 0.5))
            text.setPos(max(amount, 0), row)
            self.plot.addItem(text)
        low, high = min([0, *amounts]), max([0, *amounts])
        self.plot.setRange(xRange=(low, high + 0.18 * (high - low or 1)), yRange=(-0.6, len(costs) - 0.4), padding=0)
        self.setLayout(column(label(tr("Cost by kind"), "heading"), self.plot, margin=10))


def all_charts(view: PlanView) -> list[QWidget]:
    return [*time_charts(view), CostChart(view)]
