"""A front as a workbook: its chart and its points, then one point with its schedule."""

from dataclasses import replace
from pathlib import Path

from engine.display import DisplayUnits
from engine.files import replacing
from engine.hub.model import Hub
from engine.reports.excel.blocks import place_chart, rows_under, write_table
from engine.reports.excel.book import LEAD, NOTE, TITLE, Book, Page
from engine.reports.excel.drawn import Drawn, scatter_chart
from engine.reports.excel.inputs import write_inputs, write_series
from engine.reports.excel.schedules import write_schedules
from engine.reports.excel.summary import NOTICE
from engine.reports.excel.thinning import ChartData
from engine.reports.pareto.view import COMPROMISE_COLOUR, FRONT_COLOUR, FrontView
from engine.reports.view import PlanView
from engine.studies.pareto_result import Front
from resources.translations import tr

CHART_CM = 10.0
LEAST_COLUMNS = 5


def write_report(
    path: Path, hub: Hub, result: Front, *, name: str = "", units: DisplayUnits | None = None, point: int | None = None
) -> None:
    """`point` is shown in full; by default the compromise. Raises WriteError, and leaves the file as it was."""
    view = FrontView(hub, result, units)
    point = view.compromise if point is None else point
    with replacing(path) as draft, Book() as book:
        _write_front(book.page(tr("Trade-offs")), view, name)
        if point is None:
            write_inputs(book, hub)
        else:
            _write_point(book.page(tr("This point")), view, point)
            plan = view.plan(point)
            # It heads each sheet, since a printed schedule of one point must not pass for the plan.
            named = plan.hub.changed(name=" · ".join(filter(None, (hub.name, view.name(point)))))
            chart_data = ChartData(book, plan.timeline)
            write_schedules(book, PlanView(replace(plan.inputs, hub=named), plan.plan), chart_data)
            write_inputs(book, hub)
            write_series(book, plan.inputs)
            chart_data.finish()
        book.save(draft)


def _write_front(page: Page, view: FrontView, name: str) -> None:
    table = view.points_table() if view.points else None
    page.lay_out([22] * max(len(table.headers) if table else 0, LEAST_COLUMNS))
    page.paragraph(" · ".join(filter(None, (view.hub.name, name or tr("Trade-offs")))), TITLE)
    page.paragraph(view.headline(), LEAD)
    for text in view.cautions():
        page.paragraph(text, NOTICE)
    if table is None:
        return
    for text in (*view.remarks(), view.quality()):
        page.paragraph(text, NOTE)
    page.row()
    if len(view.points) > 1:
        first = page.rows + rows_under(CHART_CM) + 3  # below the table's heading and its headers
        rows, marked = range(first, first + len(view.points)), view.compromise or 0
        front = Drawn(tr("Points of the front"), FRONT_COLOUR, rows, 3, 2, dot=6)
        compromise = Drawn(tr("Compromise"), COMPROMISE_COLOUR, rows[marked : marked + 1], 3, 2, dot=12)
        chart = scatter_chart(page, [front, compromise], (tr("Trade-offs"), view.cost_heading, view.harm_heading))
        chart.series[0].graphicalProperties.ln.prstDash = "sysDot"  # no plan need exist between two points
        chart.y_axis.crosses = chart.x_axis.crosses = "min"
        place_chart(page, chart, CHART_CM)
    write_table(page, table)


def _write_point(page: Page, view: FrontView, point: int) -> None:
    page.lay_out([30, *[18] * 4])
    heading, *figures = view.about(point).splitlines()
    page.paragraph(heading, TITLE)
    for text in figures:
        page.paragraph(text, LEAD)
    page.paragraph(view.applying_text(), NOTE)
    page.row()
    for table in filter(None, (view.sizes_table(point), view.costs_table(point))):
        write_table(page, table)
