"""A payback's Excel report: a summary to sign, live cash flows, and the details."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from openpyxl.utils import get_column_letter

from engine.display import DisplayUnits, Shown
from engine.files import replacing
from engine.finance.appraisal import Appraisal, appraise
from engine.hub.model import Hub
from engine.reports.excel.blocks import place_chart, turn_page
from engine.reports.excel.book import LEAD, NOTE, TEXT, TITLE, TOTAL, Book, Page, Style
from engine.reports.excel.charts import Curve, Plot, cost_chart, lay_down, line_chart, stacked_chart
from engine.reports.excel.inputs import write_inputs
from engine.reports.excel.steps import number_format
from engine.reports.excel.summary import NOTICE, UNIT, WIDTHS
from engine.reports.payback import tables, wording
from engine.reports.payback.cash_sheet import PRINTED_COLUMNS, TOTAL_COLUMNS, write_cash_sheet
from engine.reports.payback.formulas import put_formulas
from engine.reports.payback.tables import HIGHER, LOWER, Table
from engine.studies.payback_result import PaybackResult
from resources.translations import tr

CASH_SHEET = 2
CHART_CM, WIDE_CM = (16.5, 9.0), 22.0


def write_report(
    path: Path, hub: Hub, result: PaybackResult, *, name: str = "", units: DisplayUnits | None = None
) -> None:
    """`name` is the run's. Raises WriteError, and leaves the file as it was."""
    if result.saving is not None:
        write_appraisal(path, appraise(hub, result), name=name, units=units)
        return
    with replacing(path) as draft, Book() as book:
        page = _summary_page(book, hub, name, tr("There is no payback to show."))
        for notice in [result.message, *result.notices]:
            page.paragraph(notice, NOTICE)
        write_inputs(book, hub)
        book.save(draft)


def write_appraisal(path: Path, appraisal: Appraisal, *, name: str = "", units: DisplayUnits | None = None) -> None:
    money = wording.money_unit(appraisal.hub.currency, units)
    with replacing(path) as draft, Book() as book:
        summary = _summary_page(book, appraisal.hub, name, wording.headline(appraisal, money))
        _write_summary(summary, appraisal, money)
        cash = book.page(tr("Cash flow"))
        formulas, rows = write_cash_sheet(cash, tr("Cash flow"), appraisal.flows, money)
        totals = tables.totals_table(appraisal.flows, money)
        live = _totals_chart(cash, rows, TOTAL_COLUMNS, totals, money)
        live.width, live.height = 13.0, 7.8
        live.x_axis.txPr.p[0].pPr.defRPr.sz = 600  # 6 points, or twenty years run together
        cash.sheet.add_chart(live, "H3")
        cash.sheet.print_area = f"A1:{get_column_letter(PRINTED_COLUMNS)}{cash.rows}"
        details = book.page(tr("Details"))
        _write_details(details, appraisal, units or DisplayUnits())
        rows = _write_table(details, totals)
        summary.sheet.add_chart(_totals_chart(details, rows, (2, 3), totals, money), f"A{summary.rows + 2}")
        if appraisal.result:
            write_inputs(book, appraisal.hub)
        book.save(draft)
        put_formulas(draft, CASH_SHEET, formulas)


def _summary_page(book: Book, hub: Hub, name: str, headline: str) -> Page:
    page = book.page(tr("Summary"))
    page.lay_out(WIDTHS)
    page.paragraph(" · ".join(filter(None, [hub.name, name or tr("Payback")])), TITLE)
    page.paragraph(headline, LEAD)
    return page


def _write_summary(page: Page, appraisal: Appraisal, money: Shown) -> None:
    for sentence in [wording.basis(appraisal), *wording.assumptions(appraisal)]:
        page.paragraph(sentence, NOTE)
    for notice in wording.notices(appraisal, money):
        page.paragraph(notice, NOTICE)
    page.row()
    page.header([tr("Figure"), tr("Value"), tr("Unit")])
    for figure in tables.figures(appraisal.flows, money):
        value = (figure.value, Style(number_format(figure.decimals), align="right"))
        page.row([(figure.label, TEXT), value, (figure.unit or None, UNIT)])
    page.paragraph(tr("These figures are as exported. To try other values, use the sheet “Cash flow”."), NOTE)


def _write_details(page: Page, appraisal: Appraisal, units: DisplayUnits) -> None:
    money, devices = wording.money_unit(appraisal.hub.currency, units), tables.devices_table(appraisal, units)
    page.lay_out([32, 22] + [16] * max(len(devices.columns) - 2, 4))
    if years := appraisal.years:
        _write_table(page, devices, tr(wording.LEVELISED_METHOD))
        _write_table(page, tables.costs_table(*years, money))
        sources = tables.sources_table(*years, money)
        if rows := _write_table(page, sources, wording.sources_method(*years))[:-1]:
            costs = [-float(row[1] or 0) for row in sources.rows[:-1]]  # a saving has the colour of revenue
            chart = cost_chart(page, rows, costs, (sources.heading, sources.columns[0], sources.columns[1]))
            _place(page, chart)
        turn_page(page)
    swings = tables.swings_table(appraisal, money)
    if rows := _write_table(page, swings, wording.swings_method(appraisal)):
        _place(page, _tornado(page, rows, swings))


def _write_table(page: Page, table: Table, note: str = "") -> range:
    page.paragraph(table.heading, LEAD)
    if note:
        page.paragraph(note, NOTE)
    page.header(table.columns)
    styles = [TEXT, *(Style(number_format(decimals), align="right") for decimals in table.decimals[1:])]
    for row in table.rows:
        if table.has_total and row is table.rows[-1]:
            styles = [replace(style, bold=True, fill=TOTAL.fill) for style in styles]
        page.row(list(zip(row, styles, strict=True)))
    page.row()
    return range(page.rows - len(table.rows), page.rows)


def _place(page: Page, chart: Any) -> None:
    place_chart(page, chart, CHART_CM[1])
    chart.width = WIDE_CM


def _totals_chart(page: Page, rows: range, columns: tuple[int, int], table: Table, money: Shown) -> Any:
    curves = [
        Curve(columns[0], tr("Running total"), tables.PLAIN),
        Curve(columns[1], tr("Discounted total"), tables.DISCOUNTED, dashed=True),
    ]
    plot = Plot(page, rows, curves, tr("Year"), "0", -(-len(rows) // 12))
    chart = line_chart(plot, tr("Cumulative cash flow"), money.label)
    chart.x_axis.txPr.bodyPr.rot = 1  # level; at exactly 0 LibreOffice runs the years together
    chart.width, chart.height = CHART_CM
    return chart


def _tornado(page: Page, rows: range, table: Table) -> Any:
    curves = [Curve(2, table.columns[1], LOWER), Curve(3, table.columns[2], HIGHER)]
    chart = stacked_chart(Plot(page, rows, curves, "", "General", 1), table.heading, table.columns[0])
    chart.grouping, chart.gapWidth, chart.x_axis.txPr = "clustered", 50, None
    lay_down(chart)
    return chart
