"""Sections as a workbook: a sheet for each, and one for the steps of each chart."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from openpyxl.chart import ScatterChart, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.utils import get_column_letter

from engine.files import replacing
from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.reports.excel.book import LEAD, NOTE, TEXT, TITLE, Book, Page, Style
from engine.reports.excel.charts import POINT, Curve, Plot, cell_range, dress_chart, line_chart, solid_fill
from engine.reports.excel.inputs import write_inputs
from engine.reports.excel.steps import heading, number_format, write_steps
from engine.reports.excel.summary import NOTICE
from engine.reports.payback.tables import PLAIN, Cell, Table
from engine.reports.sections.section import Section, StepChart, unfinished
from engine.studies.flexibility_result import Flexibility
from engine.studies.trading_result import Trading
from resources.translations import tr

CHART_ROWS = 19
CHART_CM = (19.0, 9.0)


def write_sections(
    path: Path, hub: Hub, result: Flexibility | Trading, subject: str, sections: Sequence[Section]
) -> None:
    """A result with no sections says why. Raises WriteError, and leaves the file as it was."""
    title = heading(inputs_of(hub), subject) if sections else subject
    sections = sections or [Section(tr("Summary"), result.message)]
    with replacing(path) as draft, Book() as book:
        pages = [book.page(section.name) for section in sections]
        for page, section in zip(pages, sections, strict=True):
            page.lay_out([30, *[18] * (max([5, *(len(table.columns) for table, _ in section.tables)]) - 1)])
            page.paragraph(title, TITLE)
            page.paragraph(section.headline, LEAD)
            for line in unfinished(result):
                page.paragraph(line, NOTICE)
            for line in section.remarks:
                page.paragraph(line, NOTE)
            page.row()
            for one in section.figures:
                page.row([(one.label, TEXT), _entry(one.value, one.decimals), (one.unit, TEXT)])
            for table, note in section.tables:
                _write_table(page, table, note)
            if section.curve:
                _place(page, _scatter(page, _write_table(page, section.curve, ""), section.curve))
            for chart in section.charts:
                _write_steps(book.page(chart.heading), chart, title)
        write_inputs(book, hub)
        book.save(draft)


def _entry(value: Cell, decimals: int, *, bold: bool = False) -> tuple[Cell, Style]:
    return "–" if value is None else value, Style(number_format(decimals) + "_W", align="right", bold=bold)


def _write_table(page: Page, table: Table, note: str) -> range:
    page.row()
    page.paragraph(table.heading, LEAD)
    page.header(table.columns)
    first = page.rows + 1
    for row in table.rows:
        bold = table.has_total and row is table.rows[-1]
        entries = [_entry(*cell, bold=bold) for cell in zip(row, table.decimals, strict=True)]
        page.row([(row[0], Style(align="left", bold=bold)), *entries[1:]] if isinstance(row[0], str) else entries)
    if note:
        page.paragraph(note, NOTE)
    return range(first, first + len(table.rows))


def _place(page: Page, chart: Any) -> None:
    chart.width, chart.height = CHART_CM
    page.sheet.add_chart(chart, f"A{page.rows + 2}")
    for _ in range(CHART_ROWS):
        page.plain_row([])


def _scatter(page: Page, rows: range, table: Table) -> Any:
    chart: Any = ScatterChart(scatterStyle="lineMarker")
    series = Series(cell_range(page, 2, rows), cell_range(page, 1, rows), title=table.heading)
    series.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=PLAIN[1:], w=2 * POINT))
    series.marker.symbol, series.marker.graphicalProperties, series.smooth = "circle", solid_fill(PLAIN), False
    chart.series.append(series)
    dress_chart(chart, table.heading, *table.columns[:2])
    chart.legend, chart.x_axis.axPos, chart.x_axis.majorGridlines = None, "b", None
    return chart


def _write_steps(page: Page, chart: StepChart, title: str) -> None:
    traces, timeline = [*chart.areas, *chart.lines], chart.timeline
    table = write_steps(page, timeline, traces, chart.heading, title)
    curves = [Curve(table.first_column + at, trace.label, trace.colour) for at, trace in enumerate(traces)]
    times = "hh:mm" if len(timeline.days) == 1 else "mm-dd hh:mm"
    plot = Plot(page, table.rows, curves, tr("Start of step"), times, max(len(timeline) // 12, 1))
    drawn = line_chart(plot, chart.heading, traces[0].unit)
    drawn.width, drawn.height = CHART_CM
    page.sheet.add_chart(drawn, f"{get_column_letter(len(page.widths) + 2)}4")
