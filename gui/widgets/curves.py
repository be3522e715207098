"""The traces of a time chart, as one item of its plot. Of a long run, only what is in view is drawn, thinned."""

from itertools import chain
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from engine.arrays import Floats, Ints, Mask
from engine.reports.peaks import bucket_edges, extremes, stack_edges
from engine.reports.view import Trace
from engine.time.clock import DAY
from engine.time.timeline import Timeline
from engine.units import Unit
from gui.theme import shades

MOST_BUCKETS = 500
MOST_SMOOTHED = 200  # steps in view
# A wide pen is slow, and a smoothed one more so. This is how far all lines may rise and fall, in heights of the plot.
MOST_SMOOTH_TRAVEL, MOST_WIDE_TRAVEL = 25, 200
MARGIN = 0.06  # of the plot's height
MOST_FILLED = 4  # thinned lines; more bands would blend into one
RANGE_ALPHA = 70  # of 255
FAR_FROM_ZERO = (Unit.BAR.value, Unit.CELSIUS.value)
Drawn = tuple[str, Trace]  # its kind: areas, lines, dashes or levels
Layer = tuple[int, str, Floats]  # its side of zero (1 or -1), its colour, and its outer edge in the stack


def _stacked(areas: list[Trace]) -> list[Layer]:
    layers = []
    for side in (1, -1):
        edge: Floats = np.zeros(1)
        for trace in areas:
            if (part := np.fmax(side * trace.values, 0)).any():  # this takes NaN for 0
                edge = edge + side * part
                layers.append((side, trace.colour, edge))
    return layers


def _extent(curves: list[Floats], drawn: list[Drawn]) -> tuple[float, float]:
    """It takes in zero, so that a small change looks small, unless zero says nothing of what is drawn."""
    ends = [float(end(values)) for values in curves if values.size for end in (np.min, np.max)]
    if ends and all(trace.unit in FAR_FROM_ZERO for _, trace in drawn):
        room = max(1 - (max(ends) - min(ends)), 0) / 2
        return min(ends) - room, max(ends) + room
    low, high = min([0, *ends]), max([0, *ends])
    return low, high if high > low else 1


def _shapes(kind: type[QRectF | QLineF], *corners: ArrayLike) -> Any:
    """Many of them, which Qt draws in one call."""
    shapes, rows = pg.Qt.internals.PrimitiveArray(kind, 4), np.column_stack(corners)
    shapes.resize(len(rows))
    shapes.ndarray()[:] = rows
    return shapes


class _Stroke:
    def __init__(self, pen: QPen, x: Floats, y: Floats, joined: Mask, is_smooth: bool = False) -> None:
        """`joined` tells whether each point is joined to the next."""
        self._pen, self._is_smooth, at = pen, is_smooth, np.flatnonzero(joined)
        self._path = self._segments = None
        if is_smooth or pen.style() != Qt.PenStyle.SolidLine:
            self._path = pg.arrayToQPath(x, np.nan_to_num(y), joined)
        elif at.size:  # much the quicker
            self._segments = _shapes(QLineF, x[at], y[at], x[at + 1], y[at + 1])

    def paint(self, painter: QPainter) -> None:
        painter.setPen(self._pen)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self._is_smooth)
        if self._path is not None:
            painter.drawPath(self._path)
        elif self._segments is not None:
            painter.drawLines(*self._segments.drawargs())


class _Range:
    """A thinned line, as a pale band from each bucket's lowest to its highest. A zigzag would draw false patterns."""

    def __init__(self, colour: str, hours: Floats, lows: Floats, highs: Floats, *, filled: bool) -> None:
        self._fill, spread = QColor(colour), highs > lows
        self._fill.setAlpha(RANGE_ALPHA)
        corners = [values[spread] for values in (hours[:-1], lows, np.diff(hours), highs - lows)]
        self._band = _shapes(QRectF, *corners) if filled and spread.any() else None
        self._rims = [_stairs(pg.mkPen(colour), hours, values) for values in (lows, highs)]

    def paint(self, painter: QPainter) -> None:
        if self._band is not None:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self._fill)
            painter.drawRects(*self._band.drawargs())
            painter.setBrush(Qt.BrushStyle.NoBrush)
        for rim in self._rims:
            rim.paint(painter)


class Curves(pg.GraphicsObject):  # type: ignore[misc]
    """An item for each trace would spend longer on finding its bounds than on being drawn."""

    def __init__(self, plot: Any) -> None:
        super().__init__()
        self._plot, self._bounds = plot, QRectF()
        self.bands: list[tuple[str, Any]] = []  # a colour and its rectangles
        self._strokes: list[_Stroke | _Range] = []
        self._rules: list[tuple[str, QLineF]] = []
        self._layers: list[Layer] = []
        self._lines: list[Drawn] = []
        self._travel = 0.0  # in a mean step
        self._timeline: Timeline | None = None
        self._edges: Ints | None = None
        plot.addItem(self, ignoreBounds=True)

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        for colour, rectangles in self.bands:
            painter.setBrush(QColor(colour))
            painter.drawRects(*rectangles.drawargs())
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for colour, rule in self._rules:
            painter.setPen(pg.mkPen(colour))
            painter.drawLine(rule)
        for stroke in self._strokes:
            stroke.paint(painter)

    def take(self, timeline: Timeline, drawn: list[Drawn]) -> None:
        """They are drawn by the next `show_hours`."""
        areas = [trace for kind, trace in drawn if kind == "areas"]
        self._timeline, self._edges = timeline, None
        self._layers, self._lines = _stacked(areas), [each for each in drawn if each[0] != "areas"]
        lines = [trace.values[np.isfinite(trace.values)] for _, trace in self._lines]
        low, high = _extent([*(edge for *_, edge in self._layers), *lines], drawn)
        self._travel = float(sum(np.abs(np.diff(values)).sum() for values in lines) / (high - low) / len(timeline))
        length, margin = len(timeline) * timeline.step_hours, MARGIN * (high - low)
        low, high = low - margin, high + margin
        self.prepareGeometryChange()
        self._bounds = QRectF(0, low, length, high - low)
        self._plot.setYRange(low, high, padding=0)
        starts = [cycle.start * timeline.step_hours for cycle in timeline.cycles[1:]]
        self._rules = [(shades().muted, QLineF(start, low, start, high)) for start in starts]
        self._rules += [(shades().text, QLineF(0, 0, length, 0))] * bool(areas)

    @property
    def steps_a_bucket(self) -> int:
        return 1 if self._edges is None else int(self._edges[1] - self._edges[0])

    def show_hours(self, low: float, high: float) -> None:
        assert self._timeline
        steps, hours = len(self._timeline), self._timeline.step_hours
        first, stop = (0, steps) if steps <= MOST_SMOOTHED else (int(low / hours) - 1, int(high / hours) + 2)
        edges = bucket_edges(first, stop, steps, MOST_BUCKETS, DAY // self._timeline.step_minutes)
        if self._edges is not None and np.array_equal(edges, self._edges):
            return
        self._edges, self.bands = edges, []
        inner = dict.fromkeys((1, -1), np.zeros(len(edges) - 1))
        stacks = [stack_edges([edge for at, _, edge in self._layers if at == side], edges) for side in inner]
        lefts, widths = edges[:-1] * hours, np.diff(edges) * hours
        for (side, colour, _), outer in zip(self._layers, chain(*stacks), strict=True):
            heights = np.abs(outer - inner[side])
            if (filled := heights > 0).any():
                corners = lefts, np.minimum(outer, inner[side]), widths, heights
                self.bands.append((colour, _shapes(QRectF, *(values[filled] for values in corners))))
            inner[side] = outer
        travel = self._travel * (steps if steps <= MOST_SMOOTHED else (high - low) / hours)
        self._strokes = [self._stroke(kind, trace, edges, travel) for kind, trace in self._lines]
        self.update()

    def _stroke(self, kind: str, trace: Trace, edges: Ints, travel: float) -> _Stroke | _Range:
        assert self._timeline
        (lows, highs), hours = extremes(trace.values, edges), edges.astype(float) * self._timeline.step_hours
        if edges[-1] - edges[0] >= len(edges):
            return _Range(trace.colour, hours, lows, highs, filled=len(self._lines) <= MOST_FILLED)
        style = Qt.PenStyle.DashLine if kind == "dashes" else Qt.PenStyle.SolidLine
        pen = pg.mkPen(trace.colour, width=2 if travel <= MOST_WIDE_TRAVEL else 1, style=style)
        if kind != "levels":
            return _stairs(pen, hours, highs)
        joined = _joined(highs) & ~np.isin(edges[1:], [cycle.stop for cycle in self._timeline.cycles])
        return _Stroke(pen, hours[1:], highs, joined, len(highs) <= MOST_SMOOTHED and travel <= MOST_SMOOTH_TRAVEL)


def _stairs(pen: QPen, hours: Floats, values: Floats) -> _Stroke:
    """Each value holds from one of the `hours` to the next."""
    return _Stroke(pen, np.repeat(hours, 2)[1:-1], y := np.repeat(values, 2), _joined(y))


def _joined(values: Floats) -> Mask:
    known = np.isfinite(values)
    return np.append(known[:-1] & known[1:], False)
