"""The bill of each connection and paying load, as one table that can be filtered."""

from dataclasses import replace

from engine.display import DisplayUnits
from engine.reports.excel.book import LEAD, NOTE, TEXT, TOTAL, Book, Style
from engine.reports.excel.steps import HEAD_ROWS, heading, number_format
from engine.reports.excel.text import column_width
from engine.reports.view import PlanView
from engine.tariffs.bill_table import bill_rows, headers
from engine.units import number_text
from resources.translations import tr

DECIMALS = {3: 1, 5: 4, 7: 2}  # of the quantity, the price and the amount, by their columns
ITEM = 2
SPACE_AFTER = "_W"  # as wide as a W, between a number and the text beside it


def write_bill(book: Book, view: PlanView, units: DisplayUnits | None) -> None:
    if not (rows := [row for row in bill_rows(view, units) if row.style != "heading" or row.note]):
        return
    titles, table = headers(view), [row.cells() for row in rows]
    texts = [[cell if isinstance(cell, str) else number_text(cell or 0, 4) for cell in cells] for cells in table]
    page = book.page(tr("Bill"))
    widths = [
        column_width(column, 8, 36) + 2 * (at == ITEM) for at, column in enumerate(zip(titles, *texts, strict=True))
    ]
    page.lay_out(widths, frozen=(HEAD_ROWS, 0), landscape=True)
    page.paragraph(heading(view.inputs, tr("Bill")), LEAD)
    page.paragraph(tr("Revenue is negative. Grey rows break down the row above, or count in no total."), NOTE)
    page.header(titles)
    plain = [Style(number_format(DECIMALS[at]) + SPACE_AFTER) if at in DECIMALS else TEXT for at in range(len(titles))]
    grey = [replace(style, ink=NOTE.ink) for style in plain]
    styles = {"line": plain, "total": [replace(style, bold=True, fill=TOTAL.fill) for style in plain]}
    for row, cells in zip(rows, table, strict=True):
        if row.style == "band":
            cells[ITEM] = f"   {row.item}"
        page.row(
            [
                (None if cell == "" else cell, style)
                for cell, style in zip(cells, styles.get(row.style, grey), strict=True)
            ]
        )
