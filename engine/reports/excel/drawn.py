"""Native bar and scatter charts of the columns of a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.chart import BarChart, Reference, ScatterChart, Series
from openpyxl.chart.data_source import AxDataSource, StrRef
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from engine.reports.excel.book import Page
from engine.reports.excel.charts import POINT, cell_range, dress_chart, fit_axis, lay_down, solid_fill
from engine.reports.excel.text import clean

Titles = tuple[str, str, str]  # of the chart, of its names or sizes, and of its values


@dataclass(frozen=True)
class Drawn:
    """Some rows of a column, against another column."""

    label: str
    colour: str
    rows: range
    column: int
    against: int = 1
    dot: int = 0  # the size of its markers


def bar_chart(page: Page, bars: Sequence[Drawn], titles: Titles, *, lying: bool = False) -> Any:
    chart: Any = BarChart(gapWidth=60)
    for bar in bars:
        series = Series(cell_range(page, bar.column, bar.rows), title=clean(bar.label))
        series.cat = AxDataSource(strRef=StrRef(str(cell_range(page, bar.against, bar.rows))))
        series.graphicalProperties, series.invertIfNegative = solid_fill(bar.colour), False
        chart.series.append(series)
    _finish(chart, titles)
    fit_axis(chart.y_axis, page, [(bar.column, bar.rows) for bar in bars], bars=True)
    if lying:
        lay_down(chart)
    return chart


def scatter_chart(page: Page, lines: Sequence[Drawn], titles: Titles) -> Any:
    chart: Any = ScatterChart(scatterStyle="lineMarker")
    for line in lines:
        sizes: Reference = cell_range(page, line.against, line.rows)
        series = Series(cell_range(page, line.column, line.rows), sizes, title=clean(line.label))
        stroke = LineProperties(solidFill=line.colour[1:], w=round(1.75 * POINT))
        series.graphicalProperties = GraphicalProperties(ln=stroke)
        series.marker.symbol, series.smooth = "circle" if line.dot else "none", False
        if line.dot:
            series.marker.size, series.marker.graphicalProperties = line.dot, solid_fill(line.colour)
        chart.series.append(series)
    _finish(chart, titles)
    chart.x_axis.axPos, chart.x_axis.majorGridlines = "b", None
    fit_axis(chart.x_axis, page, [(line.against, line.rows) for line in lines])
    fit_axis(chart.y_axis, page, [(line.column, line.rows) for line in lines])
    return chart


def _finish(chart: Any, titles: Titles) -> None:
    dress_chart(chart, *titles)
    chart.legend.position, chart.legend.overlay = "b", False
