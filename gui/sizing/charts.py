"""The charts of a sizing."""

from dataclasses import replace
from itertools import compress

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from engine.reports.sizing.curves import NEAR, SizeCurve
from engine.reports.sizing.days import series_unit
from engine.reports.sizing.view import CHOSEN_COLOUR, NOTHING_COLOUR, TODAY_COLOUR, SizingView
from engine.reports.table import Amount, Table
from engine.reports.wording import with_unit
from engine.typical.found import Fit
from engine.units import title
from gui.theme import shades
from gui.widgets.basics import say
from gui.widgets.cards import ChartCard, Key
from gui.widgets.plot import Plot, dots, pen, still_plot
from resources import colours
from resources.translations import tr

BAR_HEIGHT = 13
SPAN_COLOUR = "#8FD3BF"
Bars = dict[int, tuple[str, str]]  # by the table's column: a label and a colour


def _values(table: Table, column: int) -> list[float]:
    """Without the total."""
    return [cell.value for row in table.rows[:-1] if isinstance(cell := row[column], Amount)]


def _grouped(plot: Plot, table: Table, bars: Bars, *, lying: bool) -> None:
    thickness, names = 0.8 / len(bars), [str(row[0]) for row in table.rows[:-1]]
    for at, (column, (_, colour)) in enumerate(bars.items()):
        places, values = np.arange(len(names)) - 0.4 + (at + 0.5) * thickness, _values(table, column)
        if lying:
            shape = {"x0": 0, "width": values, "y": places, "height": thickness}
        else:
            shape = {"y0": 0, "height": values, "x": places, "width": thickness}
        plot.addItem(pg.BarGraphItem(**shape, brush=colour, pen=pg.mkPen(None)))
    every = 1 if lying or max(map(len, names)) < 5 else -(-len(names) // 6)
    plot.getAxis("left" if lying else "bottom").setTicks([list(enumerate(names))[::every]])
    plot.showGrid(x=lying, y=not lying, alpha=0.4)


def _keys(bars: Bars) -> list[Key]:
    return [(text, colour, "area") for text, colour in bars.values()]


def cost_chart(view: SizingView, table: Table) -> ChartCard:
    bars = {1 + view.cases.index(case): (case.label, case.colour) for case in view.compared}
    has_bar = [any(amounts) for amounts in zip(*(_values(table, column) for column in bars), strict=True)]
    table = replace(table, rows=list(compress(table.rows, [*has_bar, True])))

    def draw(height: int) -> Plot:
        plot = still_plot(height, tr("{money}; revenue is negative", money=view.money.label), "")
        _grouped(plot, table, bars, lying=True)
        plot.invertY(True)
        plot.getAxis("left").setWidth(160)
        plot.setYRange(-0.6, len(table.rows) - 1.4, padding=0)
        return plot

    return ChartCard(
        table.heading, table, _keys(bars), 60 + (len(table.rows) - 1) * (BAR_HEIGHT * len(bars) + 12), draw
    )


def demand_chart(table: Table) -> ChartCard:
    bars = {1: (tr("Peak import"), NOTHING_COLOUR), 2: (tr("Demand to declare"), CHOSEN_COLOUR)}

    def draw(height: int) -> Plot:
        _grouped(plot := still_plot(height, tr("Month"), "kW"), table, bars, lying=False)
        return plot

    return ChartCard(table.heading, table, _keys(bars), 330, draw)


def curve_chart(view: SizingView, curve: SizeCurve) -> ChartCard:
    across, up = curve.sized.unit.factor, view.money.factor
    sizes = np.array([size for size, _ in curve.points]) * across
    costs = np.array([np.nan if cost is None else cost for _, cost in curve.points]) * up
    best, today, planless = (curve.best[0] * across, curve.best[1] * up), curve.sized.today, sizes[np.isnan(costs)]
    shows_today = today is not None and curve.points[0][0] <= today <= curve.points[-1][0]

    def draw(height: int) -> Plot:
        plot = still_plot(height, curve.axis, view.in_money(tr("Yearly cost")))
        shade = QColor(SPAN_COLOUR)
        shade.setAlpha(45)
        span = [size * across for size in curve.span]
        plot.addItem(pg.LinearRegionItem(span, brush=shade, pen=pg.mkPen(SPAN_COLOUR), movable=False))
        if shows_today:
            dashes = pg.mkPen(shades().muted, style=Qt.PenStyle.DashLine)
            plot.addItem(pg.InfiniteLine((today or 0) * across, pen=dashes))
        style = Qt.PenStyle.DotLine if curve.sized.range.choices else Qt.PenStyle.SolidLine
        plot.plot(sizes, costs, pen=pg.mkPen(shades().accent, width=2, style=style), connect="finite", antialias=True)
        dots(plot, [point for point in zip(sizes, costs, strict=True) if not np.isnan(point[1])], shades().accent, 7)
        dots(plot, [best], TODAY_COLOUR, 14)
        # A flat curve must look flat, so the axis spans at least a few times the 1 %.
        low, high = np.nanmin(costs), max(np.nanmax(costs), best[1] + (2 * NEAR * abs(best[1]) or 1))
        if len(planless):
            dots(plot, [(size, high) for size in planless], colours.COST, 12, "x")
        plot.setRange(xRange=(sizes[0], sizes[-1]), yRange=(low, high), padding=0.06)
        plot.showGrid(y=True, alpha=0.4)
        return plot

    keys = [(tr("Best size"), TODAY_COLOUR, "area"), (tr("Within 1 %"), SPAN_COLOUR, "area")]
    keys += [(tr("Today's size"), shades().muted, "dashes")] * shows_today
    keys += [(f"× {tr('No plan')}", colours.COST, "area")] * bool(len(planless))
    card = ChartCard(curve.sized.label, curve.table(view), keys, 220, draw)
    say(card.note, curve.text())
    return card


def duration_chart(view: SizingView, fit: Fit) -> ChartCard:
    shares, across = np.linspace(0, 100, len(fit.real)), with_unit(tr("Share of the time"), "%")
    unit = series_unit(view, fit.series)
    keys = [(tr("Real days"), CHOSEN_COLOUR, "line"), (tr("Typical days"), TODAY_COLOUR, "dashes")]

    def draw(height: int) -> Plot:
        plot = still_plot(height, across, unit or title(fit.series))
        for values, (_, colour, shape) in zip((fit.real, fit.typical), keys, strict=True):
            plot.plot(shares, values, pen=pen(colour, shape), antialias=True)
        return plot

    rows = [[Amount.of(value) for value in row] for row in np.column_stack([shares, fit.real, fit.typical]).tolist()]
    heading = tr("{name}: {what}", name=tr("Duration curves"), what=title(fit.series))
    return ChartCard(heading, Table(heading, [across, *(with_unit(k[0], unit) for k in keys)], rows), keys, 180, draw)
