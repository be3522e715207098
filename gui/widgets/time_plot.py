"""The plot of a time chart: it zooms, pans and reads out values, by mouse and by key, with the others on its link."""

import html
import math

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPaintEvent

from engine.reports.wording import step_text
from engine.time.timeline import Timeline
from gui.widgets.crosshair import Crosshair
from gui.widgets.curves import Curves, Drawn
from gui.widgets.plot import NumberAxis, Plot
from gui.widgets.time_axis import TimeAxis
from gui.widgets.time_link import Span, TimeLink

AXIS_WIDTH = 76  # the same for all, so that stacked charts line up
ZOOM = 2
Key = Qt.Key


class TimePlot(Plot):
    def __init__(self, link: TimeLink) -> None:
        self._timeline: Timeline | None = None  # first: pyqtgraph sends events while it is being made
        self._behind = self._following = False
        time = TimeAxis()
        super().__init__({"bottom": time, "left": NumberAxis("left")})
        self._time, self._link, self._box = time, link, self.getViewBox()
        self._drawn: list[Drawn] = []
        self.curves, self.crosshair = Curves(self), Crosshair(self)
        self.getAxis("left").setWidth(AXIS_WIDTH)
        self.showGrid(x=False, y=True, alpha=0.5)
        self.setMouseEnabled(x=True, y=False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._box.disableAutoRange()
        self._box.sigXRangeChanged.connect(self._moved)
        self._box.sigResized.connect(self._read_out)
        link.zoomed.connect(self._follow)
        link.pointed.connect(self._read_out)

    def take(self, timeline: Timeline, unit: str, drawn: list[Drawn]) -> None:
        if timeline is not self._timeline:
            self._timeline, self._following = timeline, True
            self._time.follow(timeline)
            self.setLimits(xMin=0, xMax=self._length, minXRange=timeline.step_hours)
        if self.getAxis("left").labelText != html.escape(unit):
            self.setLabel("left", html.escape(unit))
        self._drawn = drawn
        self.curves.take(timeline, drawn)
        self._catch_up()

    @property
    def _length(self) -> float:
        return len(self._timeline) * self._timeline.step_hours if self._timeline else 0

    @property
    def span(self) -> Span:
        return self._link.span or (0, self._length)

    def zoom(self, factor: float) -> None:
        """In, for a factor above 1; about the crosshair if there is one."""
        if self._timeline:
            (low, high), step, hours = self.span, self._link.step, self._timeline.step_hours
            width = max((high - low) / factor, hours)
            self._move_to((low + high - width) / 2 if step is None else (step + 0.5) * hours - width / 2, width)

    def _move_to(self, low: float, width: float) -> None:
        low = max(min(low, self._length - width), 0)
        self._link.zoom_to(None if width >= self._length * (1 - 1e-9) else (low, low + width))

    def _moved(self, _: object, hours: Span) -> None:
        if self._timeline and not self._following:
            self._move_to(hours[0], hours[1] - hours[0])

    def _follow(self) -> None:
        """One that is scrolled out of sight waits until it is painted."""
        self._behind = self.viewport().visibleRegion().isEmpty()
        if not self._behind:
            self._catch_up()

    def _catch_up(self) -> None:
        self._behind = False
        if self._timeline:
            self._following = True
            self.setXRange(*self.span, padding=0)
            self._following = False
            self.curves.show_hours(*self.span)
            self._box.updateMatrix()  # left to the painting, it would ask for a second one
            self._time.name(self.curves.steps_a_bucket, stacked=any(kind == "areas" for kind, _ in self._drawn))
            self._read_out()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._behind:
            self._catch_up()
        super().paintEvent(event)

    def _read_out(self) -> None:
        step, timeline, (low, high) = self._link.step, self._timeline, self.span
        if step is None or timeline is None or not low - timeline.step_hours < step * timeline.step_hours < high:
            self.crosshair.hide()
            return
        area = self._box.mapRectToScene(self._box.rect())
        left, right = (
            area.left() + (at * timeline.step_hours - low) / (high - low) * area.width() for at in (step, step + 1)
        )
        traces = [trace for _, trace in self._drawn]
        self.crosshair.read(area, (left, right), step_text(timeline, step), traces, step)

    def _point_at(self, at: QPointF) -> None:
        area, (low, high) = self._box.mapRectToScene(self._box.rect()), self.span
        if self._timeline is None or not area.contains(at):
            self._link.point_at(None)
            return
        hours = low + (at.x() - area.left()) / area.width() * (high - low)
        self._link.point_at(min(int(hours / self._timeline.step_hours), len(self._timeline) - 1))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._point_at(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._link.zoom_to(None)

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._link.point_at(None)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self._walk(0)  # the crosshair shows where the keyboard is

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if not self.underMouse():
            self._link.point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (Key.Key_Left, Key.Key_Right):
            far = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self._walk((1 if key == Key.Key_Right else -1) * (10 if far else 1))
        elif key in (Key.Key_Plus, Key.Key_Equal, Key.Key_Minus):
            self.zoom(1 / ZOOM if key == Key.Key_Minus else ZOOM)
        elif key in (Key.Key_0, Key.Key_Home):
            self._link.zoom_to(None)
        else:
            event.ignore()

    def _walk(self, steps: int) -> None:
        """Move the crosshair, and the view with it."""
        if self._timeline is None:
            return
        (low, high), hours = self.span, self._timeline.step_hours
        step = math.ceil(low / hours) if self._link.step is None else self._link.step + steps
        step = min(max(step, 0), len(self._timeline) - 1)
        self._move_to(max(min(low, step * hours), (step + 1) * hours - (high - low)), high - low)
        self._link.point_at(step)
