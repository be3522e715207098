"""A chart over the plan's time, with a heading, a legend, and buttons to zoom, copy and save."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QImage, QKeyEvent, QKeySequence, QPaintEvent
from PySide6.QtWidgets import QFrame, QToolButton, QWidget

from engine.reports.view import Trace
from engine.time.timeline import Timeline
from gui.theme import shades
from gui.widgets.basics import column, label, panel, row, tool
from gui.widgets.curves import Drawn
from gui.widgets.exporting import ExportMenu, Steps, picture_of
from gui.widgets.flow import FlowLayout
from gui.widgets.plot import swatch
from gui.widgets.time_link import TimeLink
from gui.widgets.time_plot import ZOOM, TimePlot
from gui.widgets.turns import in_turn
from resources.translations import tr

SHAPES = {"areas": "area", "lines": "line", "dashes": "dashes", "levels": "line"}
FRAME_HEIGHT = 74  # of the heading, a line of legend and the margins


def _same_steps(one: Timeline, other: Timeline) -> bool:
    same_kind = (one.step_minutes, one.cycles, one.typical) == (other.step_minutes, other.cycles, other.typical)
    return same_kind and np.array_equal(one.starts, other.starts)


class TimeChart(QFrame):
    """Areas are stacked, above and below zero. Lines hold each step's value; levels join the steps' ends.

    Charts with one `link` share their zoom and crosshair. A `lazy` one is drawn when it first comes into sight.
    """

    def __init__(
        self, heading: str = "", height: int = 220, *, link: TimeLink | None = None, lazy: bool = False
    ) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.heading, self.link = label(heading, "heading"), link or TimeLink()
        self.traces: dict[str, list[Trace]] = {}
        self.keys: list[QToolButton] = []
        self._height, self._waiting = height, lazy
        self._timeline: Timeline | None = None
        self._unit = ""
        self._hidden: set[int] = set()
        self._keyed: list[tuple[str, str, str]] = []
        self._legend = QWidget()
        self._head = row(self.heading, None)
        self._layout = column(self._head, self._legend, margin=10, spacing=2)
        self._layout.setContentsMargins(10, 6, 10, 8)
        self.setLayout(self._layout)
        if lazy:
            self.setMinimumHeight(height + FRAME_HEIGHT)
        else:
            self._build()

    @property
    def plot(self) -> TimePlot:
        if self._waiting:
            self._build()
        return self._plot

    @cached_property
    def menu(self) -> ExportMenu:
        return ExportMenu(self, lambda: self.heading.text() or tr("Chart"), self.picture, self._table)

    def _build(self) -> None:
        self._waiting = False
        self._plot = TimePlot(self.link)
        self._plot.setMinimumHeight(self._height)
        self._plot.setAccessibleName(self.heading.text())
        self._layout.addWidget(self._plot, 1)
        self._plot.show()  # now, or the chart would shrink for a moment and bring the next into sight
        self.setMinimumHeight(0)
        self.zoom_in = tool("magnify-plus-outline", tr("Zoom in (Ctrl+wheel, or +)"), lambda: self._plot.zoom(ZOOM))
        self.zoom_out = tool("magnify-minus-outline", tr("Zoom out"), lambda: self._plot.zoom(1 / ZOOM))
        self.whole = tool("arrow-expand-horizontal", tr("Show all (double-click)"), lambda: self.link.zoom_to(None))
        self.export = self.menu.button()
        self._tools = panel(row(self.zoom_in, self.zoom_out, self.whole, self.export, spacing=0))
        self._head.addWidget(self._tools)
        self._tools.show()
        self.link.zoomed.connect(self._enable_tools)
        self._enable_tools()
        self._draw()

    def _enable_tools(self) -> None:
        self.zoom_in.setEnabled(self._timeline is not None)
        self.export.setEnabled(self._timeline is not None)
        self.zoom_out.setEnabled(self.link.span is not None)
        self.whole.setEnabled(self.link.span is not None)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._waiting:
            in_turn(self, lambda: self.plot)

    def show_traces(
        self,
        timeline: Timeline,
        unit: str,
        *,
        areas: Sequence[Trace] = (),
        lines: Sequence[Trace] = (),
        dashes: Sequence[Trace] = (),
        levels: Sequence[Trace] = (),
    ) -> None:
        """NaN leaves a step blank. The zoom stays while the steps are the same, and the legend while the labels are."""
        self.traces = {"areas": list(areas), "lines": list(lines), "dashes": list(dashes), "levels": list(levels)}
        self._unit = unit
        if self._timeline is None:
            self._timeline = timeline
        elif not _same_steps(self._timeline, timeline):
            self._timeline = timeline
            self.link.point_at(None)
            self.link.zoom_to(None)
        if not self._waiting:
            self._draw()

    def _all(self) -> list[Drawn]:
        return [(kind, trace) for kind, traces in self.traces.items() for trace in traces]

    def _shown(self) -> list[Drawn]:
        return [drawn for index, drawn in enumerate(self._all()) if index not in self._hidden]

    def _draw(self) -> None:
        if (keyed := [(SHAPES[kind], trace.label, trace.colour) for kind, trace in self._all()]) != self._keyed:
            self._keyed, self._hidden = keyed, set()
            self._make_legend()
        if self._timeline is not None:
            self._plot.take(self._timeline, self._unit, self._shown())
            self._enable_tools()

    def _make_legend(self) -> None:
        self.keys = [self._key(index, *keyed) for index, keyed in enumerate(self._keyed)]
        legend = panel(FlowLayout(list(self.keys), 4, 0))
        self._layout.replaceWidget(self._legend, legend)
        self._legend.hide()
        self._legend.deleteLater()
        self._legend = legend
        legend.setVisible(bool(self.keys))

    def _key(self, index: int, shape: str, name: str, colour: str) -> QToolButton:
        key = QToolButton()
        key.setText(name.replace("&", "&&"))
        key.setIcon(swatch(colour, shape))
        key.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        key.setAutoRaise(True)
        key.setToolTip(tr("Click to hide or show"))

        def toggle() -> None:
            self._hidden ^= {index}
            font = key.font()
            font.setStrikeOut(index in self._hidden)
            key.setFont(font)
            key.setIcon(swatch(shades().line if index in self._hidden else colour, shape))
            self._draw()

        key.clicked.connect(toggle)
        return key

    def picture(self) -> QImage:
        return picture_of(self, [self.plot.crosshair, self._tools])

    def _table(self) -> Steps:
        assert self._timeline
        return Steps(self._timeline, [trace for _, trace in self._shown()])

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._timeline is not None:
            self.menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy) and self._timeline is not None:
            self.menu.copy_picture()
        else:
            super().keyPressEvent(event)
