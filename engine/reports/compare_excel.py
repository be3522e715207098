"""A comparison as a workbook: figures with their charts, cost by kind, and the inputs that differ."""

from pathlib import Path

from openpyxl.worksheet.pagebreak import Break

from engine.files import replacing
from engine.reports.compare import Comparison, Measure
from engine.reports.excel.blocks import rows_under
from engine.reports.excel.book import LEAD, NOTE, TEXT, TITLE, Book, Page, Style
from engine.reports.excel.charts import named_bars
from engine.reports.excel.steps import number_format
from engine.reports.excel.text import column_width
from resources.translations import tr

CHARTS_ON_A_PAGE_CM = 24


def write_comparison(path: Path, comparison: Comparison, heading: str) -> None:
    """Raises WriteError, and leaves the file as it was, where it cannot be written."""
    with replacing(path) as draft, Book() as book:
        page = book.page(tr("Comparison"))
        measures = [*comparison.figures, *comparison.further_figures]
        columns = [*measures[:1], *comparison.savings(), *measures[1:]]
        _lay_out(page, comparison, columns)
        page.paragraph(heading, TITLE)
        page.paragraph(comparison.headline(), LEAD)
        page.paragraph(comparison.scope(), NOTE)
        rows = _table(page, comparison, columns)
        for line in comparison.failures():
            page.paragraph(line, NOTE)
        if comparison.figures:
            _add_chart(page, page.rows + 2, page, rows, comparison, comparison.cost, 2)
        if others := comparison.figures[1:]:
            _write_charts(book.page(tr("Charts")), page, rows, comparison, {m: columns.index(m) + 2 for m in others})
        if comparison.costs:
            _write_costs(book.page(tr("Cost by kind")), comparison)
        _write_inputs(book.page(tr("Inputs")), comparison)
        book.save(draft)


def _lay_out(page: Page, comparison: Comparison, measures: list[Measure]) -> None:
    names = column_width((entrant.name for entrant in comparison.entrants), least=24)
    numbers = [column_width(map(measure.text, measure.values), least=14) for measure in measures]
    page.lay_out([names, *numbers, 20], landscape=True)


def _table(page: Page, comparison: Comparison, measures: list[Measure]) -> range:
    """A row for each entrant. Returns their numbers."""
    page.header([tr("Name"), *(f"{measure.label}\n({measure.unit})" for measure in measures), tr("Outcome")])
    first = page.rows + 1
    styles = {
        (m.decimals, best): Style(number_format(m.decimals), bold=best) for m in measures for best in (True, False)
    }
    for at, entrant in enumerate(comparison.entrants):
        numbers = [(m.values[at], styles[m.decimals, at in comparison.best]) for m in measures]
        page.row([(entrant.name, TEXT), *numbers, (entrant.verdict, Style(align="center"))])
    return range(first, page.rows + 1)


def _add_chart(
    page: Page, row: int, table: Page, rows: range, comparison: Comparison, measure: Measure, column: int
) -> float:
    """Of one column of the table, in the entrants' colours. Returns its height in centimetres."""
    chart = named_bars(table, column, rows, comparison.colours, (measure.label, "", measure.heading))
    page.sheet.add_chart(chart, f"A{row}")
    return float(chart.height)


def _write_charts(page: Page, table: Page, rows: range, comparison: Comparison, columns: dict[Measure, int]) -> None:
    page.lay_out([96])
    row, used = 1, 0.0
    for measure, column in columns.items():
        height = _add_chart(page, row, table, rows, comparison, measure, column)
        if used and used + height > CHARTS_ON_A_PAGE_CM:
            page.sheet.row_breaks.append(Break(id=row - 2))  # a row early, or the chart's edge shows on the page before
            used = 0
        row, used = row + rows_under(height) + 1, used + height + 1


def _write_costs(page: Page, comparison: Comparison) -> None:
    measures = [*comparison.costs, comparison.cost]
    _lay_out(page, comparison, measures)
    page.paragraph(tr("Cost by kind"), LEAD)
    page.paragraph(tr("Revenue is a negative cost."), NOTE)
    _table(page, comparison, measures)


def _write_inputs(page: Page, comparison: Comparison) -> None:
    names = [entrant.name for entrant in comparison.entrants]
    table = [(tr("Setting"), *names), *((line.label, *line.texts) for line in comparison.inputs)]
    page.lay_out([column_width(texts, least=16, most=40) for texts in zip(*table, strict=True)], landscape=True)
    page.paragraph(tr("Inputs that differ") if comparison.inputs else tr("Their inputs are the same."), LEAD)
    page.header(table[0])
    for texts in table[1:]:
        page.row([(text, TEXT) for text in texts])
