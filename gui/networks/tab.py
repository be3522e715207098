"""A sentence on the links of a plan, then each carrier's charts on one time axis."""

from engine.reports.networks.view import NetworkView
from engine.reports.view import PlanView
from gui.widgets.basics import Scroller, column, label, panel
from gui.widgets.chart import TimeChart
from gui.widgets.time_link import TimeLink
from resources.translations import tr


class NetworksTab(Scroller):
    def __init__(self, view: PlanView) -> None:
        super().__init__()
        network, link = NetworkView(view), TimeLink()
        self.sentence = label(network.sentence(), "heading", wrap=True)
        self.charts = []
        for chart in network.charts():
            self.charts.append(TimeChart(chart.heading, 170, link=link, lazy=True))
            self.charts[-1].show_traces(view.timeline, chart.unit, lines=chart.traces)
        note = tr(
            "Loading is a link's flow as a share of its limit. A node's price is the cost of one more kWh there; "
            "prices part where the network holds energy back."
        )
        layout = column(self.sentence, label(note, "muted", wrap=True), *self.charts, None)
        layout.setContentsMargins(0, 0, 8, 8)
        self.setWidget(panel(layout))
