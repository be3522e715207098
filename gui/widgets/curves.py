"""The traces of a time chart as items of its plot. Of a long run, only what is in view is drawn, thinned."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from engine.arrays import Floats, Ints
from engine.reports.peaks import bucket_edges, extremes
from engine.reports.view import Trace
from engine.time.timeline import Timeline
from gui.theme import shades

MOST_BUCKETS = 500
Drawn = tuple[str, Trace]  # its kind: areas, lines, dashes or levels


@dataclass(frozen=True)
class _Layer:
    kind: str
    colour: str
    values: Floats  # of an area, its outer edge in the stack


def _layers(drawn: list[Drawn]) -> list[_Layer]:
    """From back to front. Each area is filled to zero, behind those before it: far faster than between curves."""
    areas = []
    for side in (np.fmax, np.fmin):  # these take NaN for 0
        edge: Floats | float = 0
        for kind, trace in drawn:
            if kind == "areas" and (part := side(trace.values, 0)).any():
                edge = part + edge
                areas.append(_Layer(kind, trace.colour, np.asarray(edge)))
    return [*reversed(areas), *(_Layer(kind, trace.colour, trace.values) for kind, trace in drawn if kind != "areas")]


class Curves:
    def __init__(self, plot: Any) -> None:
        self._plot = plot
        self.items: list[Any] = []  # reused, since making them costs more than drawing them
        self._rules: list[Any] = []
        self._layers: list[_Layer] = []
        self._timeline: Timeline | None = None
        self._edges: Ints | None = None
        self._zero = self._add(pg.InfiniteLine(0, angle=0, pen=shades().text), 1)

    def _add(self, item: Any, depth: int) -> Any:
        item.setZValue(depth)
        self._plot.addItem(item, ignoreBounds=True)
        return item

    def take(self, timeline: Timeline, drawn: list[Drawn]) -> None:
        """They are drawn by the next `show`."""
        if timeline is not self._timeline:
            for rule in self._rules:
                self._plot.removeItem(rule)
            starts = [cycle.start * timeline.step_hours for cycle in timeline.cycles[1:]]
            self._rules = [self._add(pg.InfiniteLine(start, pen=shades().muted), 1) for start in starts]
        self._timeline, self._layers, self._edges = timeline, _layers(drawn), None
        while len(self.items) < len(self._layers):
            self.items.append(self._add(pg.PlotCurveItem(), 0))
        for index, item in enumerate(self.items):
            item.setVisible(index < len(self._layers))
        self._zero.setVisible(any(kind == "areas" for kind, _ in drawn))
        numbers = [layer.values[np.isfinite(layer.values)] for layer in self._layers]
        low = min((values.min(initial=0) for values in numbers), default=0)
        high = max((values.max(initial=0) for values in numbers), default=0)
        self._plot.setYRange(low, high if high > low else 1, padding=0.06)

    def show(self, low: float, high: float) -> None:
        """Between these hours."""
        assert self._timeline
        steps, hours = len(self._timeline), self._timeline.step_hours
        first, stop = (0, steps) if steps <= MOST_BUCKETS else (int(low / hours) - 1, int(high / hours) + 2)
        edges = bucket_edges(first, stop, steps, MOST_BUCKETS)
        if self._edges is None or not np.array_equal(edges, self._edges):
            self._edges = edges
            for item, layer in zip(self.items, self._layers, strict=False):
                item.setData(**self._shape(layer, edges, self._timeline))

    @staticmethod
    def _shape(layer: _Layer, edges: Ints, timeline: Timeline) -> dict[str, Any]:
        lows, highs = extremes(layer.values, edges)
        hours = edges * timeline.step_hours
        sides = np.repeat(hours, 2)[1:-1]  # of each bucket
        if layer.kind == "areas":
            outer = np.repeat(np.where(highs > 0, highs, lows), 2)
            return {
                "x": sides,
                "y": outer,
                "fillLevel": 0,
                "brush": layer.colour,
                "pen": None,
                "connect": "all",
                "antialias": False,
            }
        style = Qt.PenStyle.DashLine if layer.kind == "dashes" else Qt.PenStyle.SolidLine
        line = {"fillLevel": None, "pen": pg.mkPen(layer.colour, width=2, style=style), "antialias": False}
        if edges[-1] - edges[0] >= len(edges):  # thinned: a stroke from each bucket's lowest to its highest
            strokes = {"x": np.repeat((hours[:-1] + hours[1:]) / 2, 2), "y": np.column_stack([lows, highs]).ravel()}
            return line | strokes | {"pen": pg.mkPen(layer.colour), "connect": "finite"}
        if layer.kind != "levels":
            return line | {"x": sides, "y": np.repeat(highs, 2), "connect": "finite"}
        known = np.isfinite(highs)
        joined = known & np.roll(known, -1) & ~np.isin(edges[1:], [cycle.stop for cycle in timeline.cycles])
        return line | {"x": hours[1:], "y": np.nan_to_num(highs), "connect": joined, "antialias": True}
