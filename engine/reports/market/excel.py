"""The Excel report of a simulated year, of the sizes searched against it, or of the number of customers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from openpyxl.chart import LineChart, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.utils import get_column_letter

from engine.display import DisplayUnits
from engine.files import replacing
from engine.hub.model import Hub
from engine.reports.excel.blocks import place_chart, rows_under, turn_page, write_figure, write_table
from engine.reports.excel.book import LEAD, NOTE, TITLE, Book, Page
from engine.reports.excel.charts import POINT, Curve, Plot, cell_range, line_chart, solid_fill
from engine.reports.excel.drawn import Drawn, bar_chart, scatter_chart
from engine.reports.excel.inputs import write_inputs
from engine.reports.excel.steps import heading, write_steps
from engine.reports.excel.summary import NOTICE
from engine.reports.market.answer import Answer, Chart
from engine.reports.market.day import DaysView, StepChart
from engine.reports.market.designs import customers_answer, sizing_answer
from engine.reports.market.view import MarketView, policy_label
from engine.reports.view import Trace
from engine.studies.market_result import Customers, Market, MarketSizing
from engine.studies.result import Result
from resources.translations import tr

MOST_ROWS_IN_A_PAIR = 5  # of charts that share a printed page with their numbers
DAY_CHART_CM, DAY_CHART_ROWS = (16.0, 8.0), 16


def write_report(path: Path, hub: Hub, result: Result, *, name: str = "", units: DisplayUnits | None = None) -> None:
    """`name` is the run's. Raises WriteError, and leaves the file as it was."""
    units = units or DisplayUnits()

    def title(subject: str) -> str:
        return " · ".join(filter(None, (hub.name, subject, name)))

    with replacing(path) as draft, Book() as book:
        if isinstance(result, MarketSizing):
            _write_answer(book, tr("Summary"), title(tr("Sizing for two markets")), sizing_answer(hub, result, units))
        elif isinstance(result, Customers):
            _write_answer(book, tr("Summary"), title(tr("Outside customers")), customers_answer(hub, result, units))
        else:
            assert isinstance(result, Market)
            _write_year(book, MarketView(hub, result, units), title(tr("Two markets")))
        write_inputs(book, hub)
        book.save(draft)


def _write_year(book: Book, view: MarketView, title: str) -> None:
    _write_answer(book, tr("Summary"), title, view.summary())
    for policy in view.outcomes:
        _write_answer(book, f"{tr('Accounts')} · {policy_label(policy)}", title, view.accounts(policy))
    if view.outcomes:
        policy = next(iter(view.finished or view.outcomes))
        days, subject = DaysView(view, policy), policy_label(policy)
        for label, day in list(days.notable.items())[:1]:
            _write_day(book.page(label), days, day, f"{title} · {subject} · {days.dates[day]}")
        traces = _named(days.charts(days.steps))
        note = tr("A step is labelled by its start. Stored energy is that at its end.")
        write_steps(
            book.page(tr("All steps")), days.timeline.part(days.steps), traces, heading(view.inputs, subject), note
        )


def _write_answer(book: Book, sheet: str, title: str, answer: Answer) -> None:
    """Charts go on a sheet of their own, each above its numbers."""
    page, across = book.page(sheet), max([5, *(len(table.headers) for table in answer.tables)])
    first = 12 if answer.tables and answer.tables[0].holds_numbers(0) else 34
    page.lay_out([first, *[20 if across < 10 else 13] * (across - 1)], landscape=across > 6)
    page.paragraph(title, TITLE)
    page.paragraph(answer.headline, LEAD)
    for text in answer.cautions:
        page.paragraph(text, NOTICE)
    page.row()
    for figure in answer.figures:
        write_figure(page, figure)
    page.row()
    for table in answer.tables:
        write_table(page, table)
    for text in answer.remarks:
        page.paragraph(text, NOTE)
    if charts := [chart for chart in answer.charts if chart.places]:
        _write_charts(book.page(tr("Charts")), charts)


def _write_charts(page: Page, charts: Sequence[Chart]) -> None:
    across = max(len(chart.drawn) for chart in charts) + 1
    page.lay_out([100 / across] * across)
    in_pairs = all(len(chart.places) <= MOST_ROWS_IN_A_PAIR for chart in charts)
    height = 7.0 if in_pairs else 11.5
    for at, chart in enumerate(charts):
        if at and not (in_pairs and at % 2):
            turn_page(page)
        first = page.rows + rows_under(height) + 3  # below the table's heading and its headers
        place_chart(page, _native(page, chart, range(first, first + len(chart.places))), height)
        write_table(page, chart.table())


def _native(page: Page, chart: Chart, rows: range) -> Any:
    titles = chart.heading, chart.across, chart.up
    drawn = [
        Drawn(one.label, one.colour, rows, at, dot=5 * (one.shape == "line")) for at, one in enumerate(chart.drawn, 2)
    ]
    if not chart.is_named:
        native = scatter_chart(page, drawn, titles)
        if chart.from_zero and all((value or 0) >= 0 for one in chart.drawn for value in one.values):
            native.y_axis.scaling.min = 0
        native.x_axis.majorUnit = max(len(range(int(chart.places[0]), int(chart.places[-1]))) // 10, 1)
        return native
    bars = [each for each, one in zip(drawn, chart.drawn, strict=True) if one.shape == "area"]
    native = bar_chart(page, bars, titles)
    for limit in drawn[len(bars) :]:
        line: Any = LineChart()
        line.series.append(series := Series(cell_range(page, limit.column, rows), title=limit.label))
        stroke = LineProperties(solidFill=limit.colour[1:], w=2 * POINT, prstDash="dash")
        series.graphicalProperties, series.smooth = GraphicalProperties(ln=stroke), False
        series.marker.symbol = "none" if len(rows) > 1 else "dash"  # a single month makes no line
        series.marker.size, series.marker.graphicalProperties = 24, solid_fill(limit.colour)
        native += line
    return native


def _named(charts: Sequence[StepChart]) -> list[Trace]:
    """For the columns of a table, where no heading stands over them."""
    counts = Counter(trace.label for chart in charts for trace in chart.traces)
    return [
        replace(trace, label=f"{chart.heading}\n{trace.label}")
        if len(chart.solid) == 1 or counts[trace.label] > 1
        else trace
        for chart in charts
        for trace in chart.traces
    ]


def _write_day(page: Page, days: DaysView, day: int, title: str) -> None:
    steps = days.days[day]
    charts, timeline = days.charts(steps), days.timeline.part(steps)
    note = " ".join(filter(None, (days.sentence(day), days.caution(day))))
    table = write_steps(page, timeline, _named(charts), title, note)
    turn_page(page)
    column, middle = table.first_column, get_column_letter(len(page.widths) // 2 + 2)
    for at, chart in enumerate(charts):
        curves = [
            Curve(column + place, trace.label, trace.colour, dashed=place >= len(chart.solid))
            for place, trace in enumerate(chart.traces)
        ]
        column += len(curves)
        plot = Plot(page, table.rows, curves, tr("Start of step"), "hh:mm", max(len(steps) // 12, 1))
        native = line_chart(plot, chart.heading, chart.traces[0].unit)
        native.width, native.height = DAY_CHART_CM
        page.sheet.add_chart(native, f"{middle if at % 2 else 'A'}{page.rows + 2 + at // 2 * DAY_CHART_ROWS}")
