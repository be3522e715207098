"""Native charts that look alike in Excel and LibreOffice."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference, Series
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import AxDataSource, NumFmt, StrRef
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import DataPoint
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)

from engine.reports.excel.book import Page
from engine.reports.excel.text import clean
from resources import colours

WIDTH_CM, HEIGHT_CM = 24.0, 12.5
MOST_SERIES = 255  # Excel refuses a workbook whose chart has more
WHOLE_TICKS = 100  # an axis that spans this much has none between whole numbers
DEGREE = 60_000
POINT = 12_700

Cells = Sequence[tuple[int, range]]  # columns, each with some of its rows


@dataclass(frozen=True)
class Curve:
    column: int
    label: str
    colour: str
    dashed: bool = False
    in_legend: bool = True


@dataclass(frozen=True)
class Plot:
    """Columns of a page against its first column, which holds times."""

    page: Page
    rows: range
    curves: list[Curve]
    time_title: str
    time_format: str
    label_every: int

    @property
    def cells(self) -> Cells:
        return [(curve.column, self.rows) for curve in self.curves]


def stacked_chart(plot: Plot, title: str, value_title: str) -> Any:
    """Columns, as areas would not stack the values above and below zero apart."""
    chart = BarChart(barDir="col", grouping="stacked", overlap=100, gapWidth=15 if len(plot.rows) <= 48 else 0)
    for curve, series in _add_series(chart, plot):
        series.graphicalProperties = solid_fill(curve.colour)
        series.invertIfNegative = False
    fit_axis(chart.y_axis, plot.page, plot.cells, bars=True)
    return _over_time(chart, plot, title, value_title)


def line_chart(plot: Plot, title: str, value_title: str) -> Any:
    chart = LineChart()
    dashed_colours = set()
    for curve, series in _add_series(chart, plot):
        dash: Any = "solid"
        if curve.dashed:  # a connection's two prices share its colour
            dash = "sysDot" if curve.colour in dashed_colours else "dash"
            dashed_colours.add(curve.colour)
        series.graphicalProperties = GraphicalProperties(
            ln=LineProperties(solidFill=curve.colour[1:], w=round(1.75 * POINT), prstDash=dash)
        )
        series.marker.symbol = "circle" if len(plot.rows) == 1 else "none"
        series.smooth = False
    fit_axis(chart.y_axis, plot.page, plot.cells)
    return _over_time(chart, plot, title, value_title)


def cost_chart(page: Page, rows: range, amounts: list[float], titles: tuple[str, str, str]) -> Any:
    """Of the page's second column, in the colours of cost and revenue."""
    return named_bars(page, 2, rows, [colours.COST if amount >= 0 else colours.REVENUE for amount in amounts], titles)


def named_bars(page: Page, column: int, rows: range, fills: Sequence[str], titles: tuple[str, str, str]) -> Any:
    """Of a column, named by the first. The titles are the chart's, the names' and the amounts'."""
    chart: Any = BarChart(gapWidth=50)
    series = Series(cell_range(page, column, rows), title=clean(titles[0]))
    series.cat = AxDataSource(strRef=StrRef(str(cell_range(page, 1, rows))))
    series.invertIfNegative = False
    series.dPt = [DataPoint(index, invertIfNegative=False, spPr=solid_fill(fill)) for index, fill in enumerate(fills)]
    chart.series.append(series)
    chart.legend = None
    dress_chart(chart, *titles)
    lay_down(chart)
    fit_axis(chart.y_axis, page, [(column, rows)], bars=True, lying=True)
    chart.width, chart.height = 16.5, bars_height(len(rows))
    return chart


def bars_height(count: int) -> float:
    """In centimetres."""
    return 5.5 + 0.7 * count


def _add_series(chart: Any, plot: Plot) -> list[tuple[Curve, Any]]:
    curves = plot.curves[:MOST_SERIES]
    for curve in curves:
        chart.series.append(
            Series(cell_range(plot.page, curve.column, plot.rows), title=clean(curve.label)[:80] or " ")
        )
    chart.set_categories(cell_range(plot.page, 1, plot.rows))
    chart.legend.position, chart.legend.overlay = "b", False
    chart.legend.legendEntry = [LegendEntry(n, delete=True) for n, curve in enumerate(curves) if not curve.in_legend]
    return list(zip(curves, chart.series, strict=True))


def _over_time(chart: Any, plot: Plot, title: str, value_title: str) -> Any:
    dress_chart(chart, title, plot.time_title, value_title)
    axis = chart.x_axis
    axis.auto = False  # or Excel makes it a date axis, which puts all of a day's steps in one place
    axis.axPos = "b"
    axis.numFmt = NumFmt(plot.time_format, sourceLinked=False)
    axis.tickLblSkip = axis.tickMarkSkip = plot.label_every
    axis.txPr = RichText(RichTextProperties(rot=-45 * DEGREE), p=[_paragraph(9)])
    chart.width, chart.height = WIDTH_CM, HEIGHT_CM
    return chart


def dress_chart(chart: Any, title: str, category_title: str, value_title: str) -> None:
    chart.title = _title(title, 13, bold=True)
    chart.roundedCorners = chart.varyColors = False
    for axis, text in ((chart.x_axis, category_title), (chart.y_axis, value_title)):
        axis.title = _title(text, 10) if text else None
        axis.delete = False  # openpyxl leaves this out, and Excel then hides the axis
        axis.graphicalProperties = _line("8A8F98")
    chart.x_axis.tickLblPos = "low"  # clear of the values below zero
    chart.y_axis.majorGridlines = ChartLines(_line("E3E6EA"))


def fit_axis(axis: Any, page: Page, cells: Cells, *, bars: bool = False, lying: bool = False) -> None:
    """To the numbers that it measures. No one format suits all: LibreOffice drops the minus from one with conditions.

    `bars` start at zero, or their lengths would exaggerate. A `lying` axis has few ticks, as long ones run together.
    """

    def fit() -> None:
        values = [value for column, rows in cells for value in page.numbers(column, rows)] + [0] * bars
        low, high = min(values, default=0), max(values, default=0)
        axis.numFmt = NumFmt("#,##0" if high - low >= WHOLE_TICKS else "General", sourceLinked=False)
        if bars and low == 0 < high:
            axis.scaling.min = 0
        elif bars and low < 0 == high:
            axis.scaling.max = 0
        if lying and high > low:
            least = (high - low) / (4 if high - low < 1e6 else 3)
            power = 10 ** math.floor(math.log10(least))
            axis.majorUnit = next(power * step for step in (1, 2, 5, 10, 20) if power * step >= least)

    page.when_written.append(fit)


def lay_down(chart: Any) -> None:
    """Its bars lie in the order of the table, with the amounts still below."""
    chart.barDir = "bar"
    chart.x_axis.scaling.orientation, chart.y_axis.crosses = "maxMin", "max"
    chart.x_axis.axPos, chart.y_axis.axPos = "l", "b"


def cell_range(page: Page, column: int, rows: range) -> Reference:
    return Reference(page.sheet, min_col=column, min_row=rows[0], max_row=rows[-1])


def _title(text: str, size: int, *, bold: bool = False) -> Title:
    paragraph = _paragraph(size, bold)
    paragraph.r = [RegularTextRun(CharacterProperties(sz=size * 100, b=bold), clean(text)[:120])]
    return Title(Text(rich=RichText(p=[paragraph])), overlay=False)


def _paragraph(size: int, bold: bool = False) -> Any:
    return Paragraph(ParagraphProperties(defRPr=CharacterProperties(sz=size * 100, b=bold)))


def solid_fill(colour: str) -> GraphicalProperties:
    return GraphicalProperties(solidFill=colour[1:], ln=LineProperties(noFill=True))


def _line(colour: str) -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(solidFill=colour))
