"""The Excel report of a sizing. Its first sheet is the one to hand to a manager."""

from pathlib import Path

import numpy as np

from engine.display import DisplayUnits
from engine.files import replacing
from engine.hub.model import Hub
from engine.reports.excel.bill import write_bill
from engine.reports.excel.blocks import cell_style, place_chart, rows_under, turn_page, write_figure, write_table
from engine.reports.excel.book import LEAD, NOTE, TITLE, Book, Page
from engine.reports.excel.costs import write_costs
from engine.reports.excel.drawn import Drawn, bar_chart, scatter_chart
from engine.reports.excel.inputs import write_inputs, write_series
from engine.reports.excel.schedules import write_schedules
from engine.reports.excel.summary import NOTICE
from engine.reports.excel.thinning import ChartData
from engine.reports.sizing import billing, curves, days, summary
from engine.reports.sizing.view import CHOSEN_COLOUR, NOTHING_COLOUR, TODAY_COLOUR, SizingView
from engine.reports.wording import with_unit
from engine.studies.sizing_result import Sizing
from engine.typical.found import FoundDays
from engine.units import title
from resources.translations import tr

SUMMARY_WIDTHS = (25, 15, 15, 15, 15, 11, 15, 20)
DURATION_CM = 9
MOST_POINTS_IN_A_PAIR = 11  # of curves that share a printed page


def write_report(path: Path, hub: Hub, result: Sizing, *, name: str = "", units: DisplayUnits | None = None) -> None:
    """`name` is the run's. Raises WriteError, and leaves the file as it was."""
    view = SizingView(hub, result, units)
    with replacing(path) as draft, Book() as book:
        first, chart_data = book.page(tr("Summary")), ChartData(book, view.inputs.timeline)
        _summary(first, view, name)
        if result.chosen:
            _curves(book, view)
            _billing(book, view)
            if result.typical:
                _typical_days(book, view, result.typical)
            write_costs(book, view.plan)
            write_bill(book, view.plan, units)
            write_schedules(book, view.plan, chart_data)
        write_inputs(book, hub)
        write_series(book, view.inputs)
        chart_data.finish()
        book.save(draft)


def _summary(page: Page, view: SizingView, name: str) -> None:
    page.lay_out(SUMMARY_WIDTHS)
    page.paragraph(" · ".join(filter(None, (view.hub.name, tr("Sizing"), name))), TITLE)
    page.paragraph(summary.headline(view), LEAD)
    if view.result.chosen is None:
        for text in (*summary.reasons(view), *view.result.notices):
            page.paragraph(text, NOTICE)
        if sizes := summary.sizes_table(view):
            write_table(page, sizes)
        return
    for text in filter(None, (summary.basis_text(view), *summary.findings(view))):
        page.paragraph(text, NOTE)
    for text in summary.cautions(view):
        page.paragraph(text, NOTICE)
    page.row()
    for figure in summary.figures(view):
        write_figure(page, figure)
    page.row()
    write_table(page, view.sizes_table(view.chosen.sizes, tr("Sizes")))
    rows = write_table(page, costs := view.costs_table())[:-1]
    if rows:
        if page.rows > 45:
            turn_page(page)
        bars = [Drawn(case.label, case.colour, rows, 2 + view.cases.index(case)) for case in view.compared]
        titles = costs.heading, tr("Kind"), view.in_money(tr("Cost (+) and revenue (−)"))
        place_chart(page, bar_chart(page, bars, titles, lying=True), min(5 + 0.9 * len(rows), 12))
    text = tr(
        "The sheets of costs, bills and set points show the year's operation alone, without purchases and upkeep."
    )
    page.paragraph(text, NOTE)


def _curves(book: Book, view: SizingView) -> None:
    if not (found := curves.size_curves(view)):
        return
    page = book.page(tr("Cost against size"))
    page.lay_out((46, 46, 46))  # so wide that a printed page holds two curves
    page.paragraph(tr("Cost against size"), TITLE)
    page.paragraph(curves.method_text(view), NOTE)
    for count, curve in enumerate(found):
        if count and (count % 2 == 0 or max(len(curve.points), len(found[count - 1].points)) > MOST_POINTS_IN_A_PAIR):
            turn_page(page)
        rows = write_table(page, curve.table(view))
        # Excel would draw the words "No plan" as 0. Such sizes lie at the ends.
        planned = [row for row, (_, cost) in zip(rows, curve.points, strict=True) if cost is not None]
        best = rows[curve.points.index(curve.best)]
        lines = [
            Drawn(tr("Yearly cost"), CHOSEN_COLOUR, range(planned[0], planned[-1] + 1), 2, dot=5),
            Drawn(tr("Best size"), TODAY_COLOUR, range(best, best + 1), 2, dot=11),
        ]
        place_chart(
            page, scatter_chart(page, lines, (curve.sized.label, curve.axis, view.in_money(tr("Yearly cost")))), 8.5
        )


def _billing(book: Book, view: SizingView) -> None:
    if not billing.has_billing(view):
        return
    ways = billing.billing_table(view)
    page = book.page(tr("Two-part billing"))
    page.lay_out([24] * max(4, len(ways.headers) if ways else 0))
    page.paragraph(tr("Two-part billing"), TITLE)
    page.paragraph(billing.billing_sentence(view), NOTE)
    if ways:
        write_table(page, ways)
    for count, (name, months) in enumerate(billing.declared_demand(view).items()):
        if count:
            turn_page(page)
        rows = write_table(page, table := billing.demand_table(view, name, months))[:-1]
        bars = [
            Drawn(tr("Peak import"), NOTHING_COLOUR, rows, 2),
            Drawn(tr("Demand to declare"), CHOSEN_COLOUR, rows, 3),
        ]
        place_chart(page, bar_chart(page, bars, (table.heading, tr("Month"), "kW")), 8)


def _typical_days(book: Book, view: SizingView, found: FoundDays) -> None:
    page = book.page(tr("Typical days"))
    page.lay_out((26, 20, 38, 20))
    page.paragraph(days.estimate_text(view), LEAD)
    for table in (days.days_table(found), days.fits_table(found), days.outliers_table(view, found)):
        write_table(page, table)
    calendar = book.page(tr("Calendar"))
    calendar.lay_out((10, *[4.5] * 31), landscape=True)
    write_table(calendar, days.calendar_table(found))
    if found.fits:
        _duration_curves(book, view, found)


def _duration_curves(book: Book, view: SizingView, found: FoundDays) -> None:
    """The charts come first, and their numbers under them."""
    page, count = book.page(tr("Duration curves")), len(found.fits[0].real)
    page.lay_out([max(14, 96 / (1 + 2 * len(found.fits)))] * (1 + 2 * len(found.fits)))
    page.paragraph(tr("Duration curves"), TITLE)
    share, kinds = with_unit(tr("Share of the time"), "%"), (tr("Real days"), tr("Typical days"))
    rows = range(first := page.rows + len(found.fits) * rows_under(DURATION_CM) + 2, first + count)
    headers = [share]
    for at, fit in enumerate(found.fits):
        if at and at % 3 == 0:
            turn_page(page)
        unit = days.series_unit(view, fit.series)
        headers += [f"{with_unit(title(fit.series), unit)}\n{kind}" for kind in kinds]
        lines = [Drawn(kinds[0], CHOSEN_COLOUR, rows, 2 + 2 * at), Drawn(kinds[1], TODAY_COLOUR, rows, 3 + 2 * at)]
        chart = scatter_chart(page, lines, (title(fit.series), share, unit or title(fit.series)))
        chart.x_axis.scaling.min, chart.x_axis.scaling.max = 0, 100
        place_chart(page, chart, DURATION_CM)
    turn_page(page)
    page.header(headers)
    columns = [np.linspace(0, 100, count), *(values for fit in found.fits for values in (fit.real, fit.typical))]
    for values in np.column_stack(columns).tolist():
        page.plain_row((value, cell_style(3 if at else 0, False, None)) for at, value in enumerate(values))
