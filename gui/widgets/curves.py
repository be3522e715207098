"""The traces of a time chart as items of its plot. Of a long run, only what is in view is drawn, thinned."""

from collections.abc import Callable
from itertools import chain
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from engine.arrays import Floats, Ints
from engine.reports.peaks import bucket_edges, extremes, stack_edges
from engine.reports.view import Trace
from engine.time.clock import DAY
from engine.time.timeline import Timeline
from gui.theme import shades

MOST_BUCKETS = 500
MOST_SMOOTHED = 200  # points of a line; smoothing more of them makes panning jerky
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


class Curves:
    def __init__(self, plot: Any) -> None:
        self._plot = plot
        # Items are reused, since making them costs more than drawing them.
        self.bands: list[Any] = []
        self._strokes: list[Any] = []
        self._rules: list[Any] = []
        self._layers: list[Layer] = []
        self._lines: list[Drawn] = []
        self._timeline: Timeline | None = None
        self._edges: Ints | None = None
        self._zero = self._add(pg.InfiniteLine(0, angle=0, pen=shades().text), 1)

    def _add(self, item: Any, depth: int) -> Any:
        item.setZValue(depth)
        self._plot.addItem(item, ignoreBounds=True)
        return item

    def _provide(self, items: list[Any], count: int, make: Callable[[], Any], depth: int) -> None:
        items += [self._add(make(), depth) for _ in range(count - len(items))]
        for index, item in enumerate(items):
            item.setVisible(index < count)

    def take(self, timeline: Timeline, drawn: list[Drawn]) -> None:
        """They are drawn by the next `show`."""
        areas = [trace for kind, trace in drawn if kind == "areas"]
        self._timeline, self._edges = timeline, None
        self._layers, self._lines = _stacked(areas), [each for each in drawn if each[0] != "areas"]
        self._provide(
            self.bands, len(self._layers), lambda: pg.BarGraphItem(x0=[], x1=[], y0=[], y1=[], pen=pg.mkPen(None)), 0
        )
        self._provide(self._strokes, len(self._lines), pg.PlotCurveItem, 2)
        self._provide(self._rules, len(timeline.cycles) - 1, lambda: pg.InfiniteLine(pen=shades().muted), 1)
        for rule, cycle in zip(self._rules, timeline.cycles[1:], strict=False):
            rule.setPos(cycle.start * timeline.step_hours)
        self._zero.setVisible(bool(areas))
        every = [np.zeros(1), *(edge for *_, edge in self._layers), *(trace.values for _, trace in self._lines)]
        numbers = [values[np.isfinite(values)] for values in every]
        low, high = min(values.min(initial=0) for values in numbers), max(values.max(initial=0) for values in numbers)
        self._plot.setYRange(low, high if high > low else 1, padding=0.06)

    @property
    def steps_a_bucket(self) -> int:
        return 1 if self._edges is None else int(self._edges[1] - self._edges[0])

    def show(self, low: float, high: float) -> None:
        """Between these hours."""
        assert self._timeline
        steps, hours = len(self._timeline), self._timeline.step_hours
        first, stop = (0, steps) if steps <= MOST_SMOOTHED else (int(low / hours) - 1, int(high / hours) + 2)
        edges = bucket_edges(first, stop, steps, MOST_BUCKETS, DAY // self._timeline.step_minutes)
        if self._edges is not None and np.array_equal(edges, self._edges):
            return
        self._edges = edges
        inner = dict.fromkeys((1, -1), np.zeros(len(edges) - 1))
        stacks = [stack_edges([edge for at, _, edge in self._layers if at == side], edges) for side in inner]
        for band, (side, colour, _), outer in zip(self.bands, self._layers, chain(*stacks), strict=False):
            filled = outer != inner[side]
            x0, x1 = edges[:-1][filled] * hours, edges[1:][filled] * hours
            band.setOpts(x0=x0, x1=x1, y0=inner[side][filled], y1=outer[filled], brush=colour)
            inner[side] = outer
        for stroke, (kind, trace) in zip(self._strokes, self._lines, strict=False):
            stroke.setData(**_line(kind, trace, edges, self._timeline))


def _line(kind: str, trace: Trace, edges: Ints, timeline: Timeline) -> dict[str, Any]:
    (lows, highs), hours = extremes(trace.values, edges), edges * timeline.step_hours
    style = Qt.PenStyle.DashLine if kind == "dashes" else Qt.PenStyle.SolidLine
    line = {"pen": pg.mkPen(trace.colour, width=2, style=style), "antialias": False, "connect": "finite"}
    if edges[-1] - edges[0] >= len(edges):  # thinned: a stroke from each bucket's lowest to its highest
        strokes = {"x": np.repeat((hours[:-1] + hours[1:]) / 2, 2), "y": np.column_stack([lows, highs]).ravel()}
        return line | strokes | {"pen": pg.mkPen(trace.colour)}
    if kind != "levels":
        return line | {"x": np.repeat(hours, 2)[1:-1], "y": np.repeat(highs, 2)}
    known = np.isfinite(highs)
    joined = known & np.roll(known, -1) & ~np.isin(edges[1:], [cycle.stop for cycle in timeline.cycles])
    return line | {
        "x": hours[1:],
        "y": np.nan_to_num(highs),
        "connect": joined,
        "antialias": len(highs) <= MOST_SMOOTHED,
    }
