"""Sheets that are written row by row. A year of steps held as openpyxl's cells would take hundreds of megabytes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Self

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

from engine.reports.excel.text import clean, line_count, sheet_name
from engine.reports.table_text import FORMULA_MARKS
from engine.right_of_way import give_way

Value = str | float | date | None

FONT = "Arial"  # Linux has a font of the same widths, which it often lacks for Calibri
ROW_HEIGHT = 15  # points; fixed, so that the rows under a chart are as tall in every reader
TALLEST_ROW = 409  # points; Excel's limit
CHARTED_ROWS = 1000  # no chart reaches further down: a longer table is charted by its means


@dataclass(frozen=True, eq=False)
class Style:
    format: str = "General"
    align: str | None = None
    size: int = 10
    bold: bool = False
    ink: str = "000000"
    fill: str | None = None
    rule: str | None = "D9DDE3"  # the colour of the line below


TITLE = Style(size=16, bold=True, rule=None)
LEAD = Style(size=12, bold=True, ink="1F3A5F", rule=None)
NOTE = Style(ink="555B66", rule=None)
TEXT = Style(align="left")
HEADER = Style(align="center", bold=True, ink="FFFFFF", fill="1F3A5F")
MONEY = Style("#,##0.00")
TOTAL = Style("#,##0.00", bold=True, fill="E8EDF4")

Entry = tuple[Value, Style]


class Page:
    """A sheet. Its columns and panes must be set before its first row."""

    def __init__(self, sheet: Any) -> None:
        self.sheet = sheet
        self.rows = 0
        self.widths: list[float] = []
        self.when_written: list[Callable[[], None]] = []  # a chart may be made before its rows are
        self._cells: dict[tuple[Style, bool], Any] = {}
        self._numbers: dict[tuple[int, int], float] = {}

    def lay_out(self, widths: Sequence[float], *, frozen: tuple[int, int] = (0, 0), landscape: bool = False) -> None:
        """`frozen` counts the rows and columns that stay in view. Those rows also head each printed page."""
        sheet, self.widths = self.sheet, list(widths)
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        if frozen[0]:
            sheet.freeze_panes = f"{get_column_letter(frozen[1] + 1)}{frozen[0] + 1}"
            sheet.print_title_rows = f"1:{frozen[0]}"
        sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = ROW_HEIGHT, True
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
        sheet.page_setup.paperSize = 9  # A4
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.5, bottom=0.65, header=0.3, footer=0.3)
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "&P / &N"

    def row(self, entries: Sequence[Entry] = ()) -> None:
        """A row as tall as its text needs."""
        heights = (_height(value, style, width) for (value, style), width in zip(entries, self.widths, strict=False))
        self.sheet.row_dimensions[self.rows + 1].height = max(heights, default=12)
        self.plain_row(entries)

    def header(self, labels: Iterable[str]) -> None:
        self.row([(label, HEADER) for label in labels])

    def paragraph(self, text: str, style: Style) -> None:
        """Text across all the columns."""
        number = self.rows + 1
        self.sheet.merged_cells.add(f"A{number}:{get_column_letter(len(self.widths))}{number}")
        self.sheet.row_dimensions[number].height = _height(text, style, sum(self.widths))
        self.plain_row([(text, style)])

    def plain_row(self, entries: Iterable[Entry]) -> None:
        give_way()
        self.rows += 1
        self.sheet.append(self._filled(entries))

    def numbers(self, column: int, rows: range) -> list[float]:
        return [self._numbers[column, row] for row in rows if (column, row) in self._numbers]

    def _filled(self, entries: Iterable[Entry]) -> Iterator[Any]:
        """Each cell is written before the next is asked for, so one cell serves a whole style."""
        for column, (value, style) in enumerate(entries, 1):
            if self.rows <= CHARTED_ROWS and isinstance(value, int | float):
                self._numbers[column, self.rows] = value
            if isinstance(value, str):
                cell = self._cell(style, value.startswith(FORMULA_MARKS))
                cell.value = clean(value)
                cell.data_type = "s"  # openpyxl takes =1+1 for a formula, and #N/A for an error
            else:
                cell = self._cell(style, False)
                cell.value = value
            yield cell

    def _cell(self, style: Style, quoted: bool) -> Any:
        if (style, quoted) not in self._cells:
            cell = self._cells[style, quoted] = WriteOnlyCell(self.sheet)
            cell.number_format = style.format
            cell.font = Font(name=FONT, size=style.size, bold=style.bold, color=style.ink)
            cell.alignment = Alignment(horizontal=style.align, vertical="center", wrap_text=True)
            cell.quotePrefix = quoted  # so that it stays text when the reader edits it
            if style.fill:
                cell.fill = PatternFill("solid", fgColor=style.fill)
            if style.rule:
                cell.border = Border(bottom=Side("thin", color=style.rule))
        return self._cells[style, quoted]


def _height(value: Value, style: Style, width: float) -> float:
    room = width * 10 / style.size / (1.05 if style.bold else 1)
    lines = line_count(clean(value), room) if isinstance(value, str) else 1
    return min(lines * style.size * 1.45 + 3, TALLEST_ROW)


class Book:
    def __init__(self) -> None:
        workbook: Any = Workbook(write_only=True)
        self._workbook = workbook
        self._pages: list[Page] = []
        # Column widths are counted in the first font, which openpyxl has no public way to set.
        workbook._fonts = IndexedList([Font(name=FONT, size=10)])
        workbook._named_styles["Normal"].font = Font(name=FONT, size=10)
        self._workbook.properties.creator = "Hubwright"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        """Each sheet streams into a temporary file, which after a failure would stay open until the program ends."""
        for sheet in self._workbook.worksheets:
            if not sheet.closed:
                with suppress(OSError):
                    sheet.close()

    def page(self, name: str) -> Page:
        self._pages.append(Page(self._workbook.create_sheet(sheet_name(name, self._workbook.sheetnames))))
        return self._pages[-1]

    def put_last(self, page: Page) -> None:
        self._workbook.move_sheet(page.sheet.title, len(self._workbook.sheetnames))

    def save(self, path: Path) -> None:
        for page in self._pages:
            for finish in page.when_written:
                finish()
        self._workbook.save(path)
