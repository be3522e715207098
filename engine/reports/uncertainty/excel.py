"""A study of uncertainty as a workbook: its answer with charts, and the numbers behind those."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from engine.display import DisplayUnits
from engine.files import replacing
from engine.hub.model import Hub
from engine.reports.excel.blocks import place_chart, turn_page, write_table
from engine.reports.excel.book import LEAD, NOTE, TITLE, Book, Page
from engine.reports.excel.drawn import Drawn, bar_chart, scatter_chart
from engine.reports.excel.inputs import write_inputs
from engine.reports.excel.summary import NOTICE
from engine.reports.table import Table
from engine.reports.uncertainty.summary import Chart
from engine.reports.uncertainty.view import summary_of
from engine.studies.result import Result
from resources.translations import tr

CHART_CM = 8.0


def write_report(path: Path, hub: Hub, result: Result, *, name: str = "", units: DisplayUnits | None = None) -> None:
    """Raises WriteError, and leaves the file as it was."""
    summary = summary_of(hub, result, units)
    with replacing(path) as draft, Book() as book:
        page = book.page(summary.heading)
        page.lay_out(_widths(list(summary.tables)))
        page.paragraph(" · ".join(filter(None, (hub.name, summary.heading, name))), TITLE)
        page.paragraph(summary.headline, LEAD)
        for text in summary.warnings:
            page.paragraph(text, NOTICE)
        for text in summary.remarks:
            page.paragraph(text, NOTE)
        page.row()
        for table in summary.tables:
            write_table(page, table)
        if summary.charts:
            numbers = book.page(tr("Chart data"))
            numbers.lay_out(_widths([chart.table for chart in summary.charts]))
            if summary.charts[1:]:
                turn_page(page)  # or one would be printed across two pages
            for chart in summary.charts:
                place_chart(page, _drawn(numbers, chart), CHART_CM)
        write_inputs(book, hub)
        book.save(draft)


def _widths(tables: list[Table]) -> list[float]:
    return [32, *[18] * max([4, *(len(table.headers) - 1 for table in tables)])]


def _drawn(numbers: Page, chart: Chart) -> Any:
    """A cell with no plan stays empty: a chart would draw any text as 0."""
    table = chart.table
    cells = [[first, *("" if isinstance(cell, str) else cell for cell in rest)] for first, *rest in table.rows]
    rows = write_table(numbers, replace(table, rows=cells, note=chart.value_title))
    parts = [Drawn(table.headers[at], colour, rows, at + 1, dot=6) for at, colour in enumerate(chart.colours, 1)]
    titles = (table.heading, table.headers[0], chart.value_title)
    if chart.has_bars:
        return bar_chart(numbers, parts, titles, lying=True)
    drawn = scatter_chart(numbers, parts, titles)
    drawn.display_blanks = "gap"
    if chart.span and chart.span[0] < chart.span[1]:
        drawn.x_axis.scaling.min, drawn.x_axis.scaling.max = chart.span
    return drawn
