"""The charts of a plan."""

from collections.abc import Iterator

import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from engine.hub.model import carrier_label
from engine.reports.table import Amount, Entry, Table
from engine.reports.view import PlanView, Trace
from engine.reports.wording import with_unit
from engine.units import number_text
from gui.theme import shades
from gui.widgets.cards import ChartCard
from gui.widgets.chart import TimeChart
from gui.widgets.plot import Plot, still_plot
from gui.widgets.time_link import TimeLink
from resources import colours
from resources.translations import tr

BAR_HEIGHT = 30


def energy_traces(view: PlanView) -> Iterator[tuple[str, str, list[Trace]]]:
    """A heading, a kind of trace and the traces: of each carrier's balance, then of the stores' levels."""
    for carrier in view.hub.carriers():
        if balance := view.balance(carrier):
            yield tr("{carrier}: supply above zero, use below", carrier=carrier_label(carrier)), "areas", balance
    if levels := view.levels():
        yield tr("Store levels"), "levels", levels


def time_charts(view: PlanView) -> list[TimeChart]:
    """A balance for each carrier, the stores' levels, and each carrier's prices, on one time axis."""
    charts, link = [], TimeLink()

    def chart(heading: str, height: int) -> TimeChart:
        charts.append(TimeChart(heading, height, link=link, lazy=True))
        return charts[-1]

    for heading, kind, traces in energy_traces(view):
        chart(heading, 250 if kind == "areas" else 180).show_traces(view.timeline, traces[0].unit, **{kind: traces})
    for carrier in filter(view.balance, view.hub.carriers()):
        heading = tr("{carrier}: prices, and the cost of one more kWh", carrier=carrier_label(carrier))
        lines, dashes = view.tariffs(carrier), view.marginal_prices(carrier)
        chart(heading, 170).show_traces(view.timeline, view.price_unit, lines=lines, dashes=dashes)
    return charts


def cost_chart(view: PlanView) -> ChartCard:
    costs = view.costs()
    names, amounts = [account.label for account, _ in costs], [amount for _, amount in costs]

    def draw(height: int) -> Plot:
        plot = still_plot(height, tr("{money}; revenue is negative", money=view.money), "")
        plot.invertY(True)
        plot.getAxis("left").setTicks([list(enumerate(names))])
        plot.getAxis("left").setWidth(150)
        for at, amount in enumerate(amounts):
            brush = colours.COST if amount > 0 else colours.REVENUE
            plot.addItem(pg.BarGraphItem(x0=0, y=[at], width=[amount], height=0.6, brush=brush, pen=pg.mkPen(None)))
            text = pg.TextItem(number_text(amount, 2), color=shades().text, anchor=(0, 0.5))
            text.setPos(max(amount, 0), at)
            plot.addItem(text)
        low, high = min([0, *amounts]), max([0, *amounts])
        plot.setRange(xRange=(low, high + 0.18 * (high - low or 1)), yRange=(-0.6, len(amounts) - 0.4), padding=0)
        return plot

    rows: list[list[Entry]] = [[account.label, Amount(amount, 2)] for account, amount in costs]
    table = Table(tr("Cost by kind"), [tr("Kind"), with_unit(tr("Cost"), view.money)], rows)
    return ChartCard(table.heading, table, [], 60 + BAR_HEIGHT * max(len(costs), 1), draw)


def all_charts(view: PlanView) -> list[QWidget]:
    return [*time_charts(view), cost_chart(view)]
