"""The sheets that follow the plan step by step: set points, balances, store levels and prices."""

import math
from dataclasses import replace
from itertools import groupby
from typing import Any

from openpyxl.utils import get_column_letter

from engine.hub.model import carrier_label
from engine.reports.excel.blocks import rows_under
from engine.reports.excel.book import Book
from engine.reports.excel.charts import HEIGHT_CM, WIDTH_CM, line_chart, stacked_chart
from engine.reports.excel.steps import HEAD_ROWS, StepTable, heading, width_of, write_steps
from engine.reports.excel.thinning import ChartData
from engine.reports.view import PlanView, Trace
from resources.translations import tr

WIDEST_SET_POINTS = 170  # characters; a wider table would print at under about 7 points
# The cells under a chart.
CHART_COLUMNS = math.ceil(WIDTH_CM / 1.68)
CHART_ROWS = rows_under(HEIGHT_CM)


def write_schedules(book: Book, view: PlanView, data: ChartData) -> None:
    _set_points(book, view)
    for carrier in view.hub.carriers():
        _balance(book, view, data, carrier)
    _levels(book, view, data)
    _prices(book, view, data)


def _set_points(book: Book, view: PlanView) -> None:
    note = tr("Each power is the mean over its step of {minutes} min.", minutes=view.timeline.step_minutes)
    colon = tr("{name}: {what}", name="", what="")
    two_lines = [replace(trace, label="\n".join(trace.label.rsplit(colon, 1))) for trace in view.set_points()]
    for traces in _pagefuls(two_lines):
        switches = " " + tr("On is 1, and off is 0.") if any(not trace.unit for trace in traces) else ""
        page = book.page(tr("Set points"))
        write_steps(page, view.timeline, traces, heading(view.inputs, page.sheet.title), note + switches)


def _pagefuls(traces: list[Trace]) -> list[list[Trace]]:
    """About equal parts, with the columns of a device (which share its colour) kept together."""

    def width(columns: list[Trace]) -> float:
        return sum(map(width_of, columns))

    share = width(traces) / max(math.ceil(width(traces) / WIDEST_SET_POINTS), 1)
    parts: list[list[Trace]] = [[]]
    for _, group in groupby(traces, key=lambda trace: trace.colour):
        columns = list(group)
        if parts[-1] and (width(parts[-1]) >= share or width(parts[-1] + columns) > WIDEST_SET_POINTS):
            parts.append([])
        parts[-1] += columns
    return parts


def _balance(book: Book, view: PlanView, data: ChartData, carrier: str) -> None:
    if not (traces := view.balance(carrier)):
        return
    subject = tr("{carrier} balance", carrier=carrier_label(carrier))
    note = tr("Supply is above zero, and use below. Each row adds up to zero.")
    table = write_steps(book.page(subject), view.timeline, traces, heading(view.inputs, subject), note)
    place_beside(
        table, [stacked_chart(data.plot(table, traces, stacked=True), subject, tr("Supply (+) and use (−), kW"))]
    )


def _levels(book: Book, view: PlanView, data: ChartData) -> None:
    if not (traces := view.levels()):
        return
    subject, note = tr("Store levels"), tr("The energy in each store at the end of the step.")
    table = write_steps(book.page(subject), view.timeline, traces, heading(view.inputs, subject), note)
    place_beside(table, [line_chart(data.plot(table, traces), subject, tr("Level at the end of the step, kWh"))])


def _prices(book: Book, view: PlanView, data: ChartData) -> None:
    tariffs = {carrier: view.tariffs(carrier) for carrier in view.hub.carriers()}
    groups = {carrier: view.marginal_prices(carrier) + traces for carrier, traces in tariffs.items()}
    subject = tr("Prices")
    note = tr("A marginal price is the cost of one more kWh on a bus, with the on/off decisions held.")
    every = [trace for traces in groups.values() for trace in traces]
    table = write_steps(book.page(subject), view.timeline, every, heading(view.inputs, subject), note)
    charts, column = [], table.first_column
    for carrier, traces in groups.items():
        plot = data.plot(StepTable(table.page, table.rows, column), traces, dashed=len(tariffs[carrier]))
        charts.append(line_chart(plot, tr("{carrier} prices", carrier=carrier_label(carrier)), view.price_unit))
        column += len(traces)
    place_beside(table, charts)


def place_beside(table: StepTable, charts: list[Any]) -> None:
    """Above the table, a chart would be frozen with the header. In print, each has a page of its own."""
    sheet, columns = table.page.sheet, len(table.page.widths)
    left, right = get_column_letter(columns + 2), get_column_letter(columns + 1 + CHART_COLUMNS)
    areas = []
    for index, chart in enumerate(charts):
        top = HEAD_ROWS + 1 + index * CHART_ROWS
        sheet.add_chart(chart, f"{left}{top}")
        areas.append(f"{left}{top}:{right}{top + CHART_ROWS - 2}")  # clear of the next chart's edge
    sheet.print_area = [f"A1:{get_column_letter(columns)}{table.page.rows}", *areas]
