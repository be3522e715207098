"""A sheet for each carrier's network: the loading of its links, and the state of its buses."""

from dataclasses import replace

from engine.hub.model import carrier_label
from engine.reports.excel.book import Book
from engine.reports.excel.charts import line_chart
from engine.reports.excel.schedules import place_beside
from engine.reports.excel.steps import StepTable, heading, write_steps
from engine.reports.excel.thinning import ChartData
from engine.reports.networks.view import NetworkView
from resources.translations import tr


def write_networks(book: Book, network: NetworkView, data: ChartData) -> None:
    view, sentence = network.view, network.sentence()
    for carrier in view.hub.carriers():
        if not (charts := network.charts_of(carrier)):
            continue
        subject = tr("{carrier} network", carrier=carrier_label(carrier))
        every = [replace(trace, label=f"{trace.label}\n{chart.what}") for chart in charts for trace in chart.traces]
        table = write_steps(book.page(subject), view.timeline, every, heading(view.inputs, subject), sentence)
        drawn, column = [], table.first_column
        for chart in charts:
            plot = data.plot(StepTable(table.page, table.rows, column), chart.traces)
            drawn.append(line_chart(plot, chart.heading, chart.unit))
            column += len(chart.traces)
        place_beside(table, drawn)
