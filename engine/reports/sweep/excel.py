"""A sweep as a workbook: one figure with its chart, and every figure of every point."""

from pathlib import Path
from typing import Any

from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.formatting.rule import ColorScaleRule
from openpyxl.utils import get_column_letter

from engine.display import DisplayUnits
from engine.files import replacing
from engine.hub.model import Hub
from engine.reports.compare import Measure
from engine.reports.excel.blocks import rows_under
from engine.reports.excel.book import LEAD, NOTE, TITLE, Book, Entry, Page, Style
from engine.reports.excel.charts import POINT, bars_height, dress_chart, fit_axis, named_bars
from engine.reports.excel.steps import number_format
from engine.reports.excel.text import clean, column_width
from engine.reports.sweep.view import SweepView
from engine.studies.sweep_result import Sweep
from resources import colours
from resources.translations import tr

PLACE = Style(align="right", bold=True, fill="E8EDF4")
NO_NUMBER = Style(align="right", ink="555B66")
VERDICT = Style(align="center")
PALE_SCALE = ("B7A6D0", "8FD0CB", "FDF08A")  # the window's scale, pale enough for black figures
MOST_CURVES = 8
CHART_CM = (22.0, 10.0)
LEAST_WIDTH = 115  # of the first sheet in characters, so that the chart is printed whole


def write_report(
    path: Path,
    hub: Hub,
    result: Sweep,
    *,
    name: str = "",
    units: DisplayUnits | None = None,
    figure: tuple[str, str] | None = None,
) -> None:
    """`figure` is the key of the one that is charted. Raises WriteError, and leaves the file as it was."""
    view = SweepView(hub, result, units or DisplayUnits())
    measure = view.measure(figure)
    with replacing(path) as draft, Book() as book:
        page = book.page(tr("Sweep"))
        curves = len(view.scales[1].texts) if view.scales[1:] else 1
        page.lay_out(_widths(curves), landscape=curves > MOST_CURVES)
        page.paragraph(" · ".join(filter(None, (hub.name, name or tr("Sweep")))), TITLE)
        page.paragraph(view.headline(measure), LEAD)
        page.paragraph(view.remarks(measure), NOTE)
        if measure:
            _write_figure(page, view, measure)
        page.row()
        for line in view.failures():
            page.paragraph(line, NOTE)
        _write_points(book.page(tr("All points")), view)
        book.save(draft)


def _widths(curves: int) -> list[float]:
    widths: list[float] = [28, *[16] * curves]
    return [*widths, LEAST_WIDTH - sum(widths)] if sum(widths) < LEAST_WIDTH else widths


def _write_figure(page: Page, view: SweepView, measure: Measure) -> None:
    """A row for each value of the first axis, and a column for each of the second."""
    across, *others = view.scales
    anchor = f"A{page.rows + 2}"
    bars = not across.numbers
    for _ in range(rows_under(bars_height(len(across.texts)) if bars else CHART_CM[1]) + 1):
        page.plain_row([])
    names = [measure.heading]
    if others:
        page.paragraph(
            tr("{figure}, with a column for each {name}", figure=measure.heading, name=others[0].heading), LEAD
        )
        names = [f"{text} {others[0].unit}".rstrip() for text in others[0].texts]
    page.header([across.heading, *names])
    count, style = len(across.texts), Style(number_format(measure.decimals))
    rows = range(page.rows + 1, page.rows + count + 1)
    for step in range(count):  # a point with no number stays empty: a chart would draw any text as 0
        page.row([(view.row(step)[0], PLACE), *((value, style) for value in measure.values[step::count])])
    if view.is_map:
        low, middle, high = PALE_SCALE
        scale = ColorScaleRule("min", None, low, "percent", 50, middle, "max", None, high)
        page.sheet.conditional_formatting.add(f"B{rows[0]}:{get_column_letter(len(names) + 1)}{rows[-1]}", scale)
    if bars:
        fills = list(colours.device_colours(across.texts).values())
        chart = named_bars(page, 2, rows, fills, (measure.label, "", measure.heading))
    else:
        chart = _curves(page, rows, names, view, measure)
    chart.width = CHART_CM[0]
    page.sheet.add_chart(chart, anchor)


def _curves(page: Page, rows: range, names: list[str], view: SweepView, measure: Measure) -> Any:
    """Of a map with many columns, a few that are evenly spread."""
    chart: Any = ScatterChart(scatterStyle="lineMarker")
    count = min(len(names), MOST_CURVES) if view.is_map else len(names)
    columns = [round(at * (len(names) - 1) / max(count - 1, 1)) for at in range(count)]
    for column, colour in zip(columns, colours.device_colours(map(str, columns)).values(), strict=True):
        x, y = (Reference(page.sheet, min_col=at, min_row=rows[0], max_row=rows[-1]) for at in (1, column + 2))
        series = Series(y, x, title=clean(names[column])[:80] or " ")
        series.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=colour[1:], w=2 * POINT))
        series.marker.symbol, series.marker.size, series.smooth = "circle", 6, False
        series.marker.graphicalProperties = GraphicalProperties(solidFill=colour[1:], ln=LineProperties(noFill=True))
        chart.series.append(series)
    across, *others = view.scales
    heading = tr("{figure}, with a line for each {name}", figure=measure.label, name=view.scales[-1].label)
    dress_chart(chart, heading if others else measure.label, across.heading, measure.heading)
    chart.x_axis.axPos, chart.x_axis.majorGridlines, chart.y_axis.crosses = "b", None, "min"
    fit_axis(chart.x_axis, page, [(1, rows)])
    fit_axis(chart.y_axis, page, [(column + 2, rows) for column in columns])
    chart.x_axis.scaling.min, chart.x_axis.scaling.max = across.numbers[0], across.numbers[-1]
    chart.display_blanks, chart.height = "gap", CHART_CM[1]
    if others:
        chart.legend.position, chart.legend.overlay = "r", False
    else:
        chart.legend = None
    return chart


def _write_points(page: Page, view: SweepView) -> None:
    indices = range(len(view.points))
    columns = zip(*map(view.row_texts, indices), strict=True)
    page.lay_out([column_width(texts, 16, 60) for texts in columns], frozen=(1, len(view.scales)), landscape=True)
    page.header(view.headers())
    styles = [Style(number_format(measure.decimals)) for measure in view.measures]
    for index in indices:
        *values, verdict = view.row(index)
        entries: list[Entry] = [(value, PLACE) for value in values[: len(view.scales)]]
        for value, style in zip(values[len(view.scales) :], styles, strict=True):
            entries.append((value or None, NO_NUMBER) if isinstance(value, str) else (value, style))
        page.row([*entries, (verdict, VERDICT)])
