"""Figures, tables and charts, one under another on a page."""

import math
from dataclasses import replace
from functools import cache
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from engine.reports.excel.book import HEADER, LEAD, NOTE, ROW_HEIGHT, TEXT, TOTAL, Entry, Page, Style
from engine.reports.excel.steps import number_format
from engine.reports.table import Amount, Table
from engine.reports.view import Figure

CM_FOR_EACH_CHARACTER = 0.19


@cache
def cell_style(decimals: int | None, bold: bool, fill: str | None) -> Style:
    """Shared, since a page keeps a cell for each style."""
    style = TEXT if decimals is None else Style(number_format(decimals) + "_W", align="right")
    if fill:
        return replace(style, fill=fill[1:], align="center")
    return replace(style, bold=True, fill=TOTAL.fill) if bold else style


def write_table(page: Page, table: Table) -> range:
    """Returns the numbers of its rows."""
    page.paragraph(table.heading, LEAD)
    if table.rows:
        page.row([(header, HEADER) for header in table.headers])
    numbers = [table.holds_numbers(column) for column in range(len(table.headers))]
    for at, row in enumerate(table.rows):
        entries: list[Entry] = []
        for column, cell in enumerate(row):
            value = cell.value if isinstance(cell, Amount) else cell or None
            decimals = cell.decimals if isinstance(cell, Amount) else 0 if numbers[column] else None
            entries.append((value, cell_style(decimals, at in table.bold, table.fills.get((at, column)))))
        page.row(entries)
    rows = range(page.rows - len(table.rows) + 1, page.rows + 1)
    if table.note:
        page.paragraph(table.note, NOTE)
    page.row()
    return rows


def write_figure(page: Page, figure: Figure) -> None:
    number = page.rows + 1
    if len(page.widths) > 4:
        page.sheet.merged_cells.add(f"D{number}:{get_column_letter(len(page.widths))}{number}")
    page.sheet.row_dimensions[number].height = 20
    value = figure.value, cell_style(figure.decimals, True, None)
    page.plain_row([(figure.label, cell_style(None, True, None)), value, (figure.unit, TEXT), (figure.note, TEXT)])


def place_chart(page: Page, chart: Any, height_cm: float) -> None:
    """Under what has been written, with empty rows to lie on."""
    chart.width, chart.height = sum(page.widths) * CM_FOR_EACH_CHARACTER, height_cm
    page.sheet.add_chart(chart, f"A{page.rows + 1}")
    for _ in range(rows_under(height_cm)):
        page.plain_row([])


def rows_under(height_cm: float) -> int:
    return math.ceil(height_cm / 2.54 * 72 / ROW_HEIGHT) + 1


def turn_page(page: Page) -> None:
    """So that no chart is cut in print."""
    page.sheet.row_breaks.append(Break(id=page.rows))
