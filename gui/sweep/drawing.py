"""What the drawings of a sweep share: a point can be pointed at, clicked, and reached by the arrow keys."""

import math
from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from engine.reports.compare import Measure
from engine.reports.sweep.view import SweepView
from gui.theme import shades
from gui.widgets.basics import tip

Align = Qt.AlignmentFlag
MIDDLE, RIGHT, LEFT = Align.AlignCenter, Align.AlignRight | Align.AlignVCenter, Align.AlignLeft | Align.AlignVCenter


class Drawing(QWidget):
    picked = Signal(int)

    view: SweepView
    measure: Measure

    def __init__(self) -> None:
        super().__init__()
        self.selected: int | None = None
        self.spots: dict[int, QRectF] = {}  # where each point can be pointed at
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_measure(self, view: SweepView, measure: Measure, selected: int | None) -> None:
        self.view, self.measure, self.selected = view, measure, selected
        self.setAccessibleName(measure.heading)
        self.update()

    @property
    def line(self) -> int:
        return self.fontMetrics().height() + 4

    def widest(self, texts: Iterable[str], most: float = math.inf) -> float:
        return min(max(map(self.fontMetrics().horizontalAdvance, texts), default=0) + 2, most)

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        self.spots = {}
        if hasattr(self, "view"):
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self.draw(painter)

    def write(self, painter: QPainter, area: QRectF, text: str, align: Align = MIDDLE, ink: str = "") -> None:
        painter.setPen(QColor(ink or shades().muted))
        painter.drawText(
            area, align, self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(area.width()))
        )

    def name_axes(self, painter: QPainter, area: QRectF, across: str, up: str) -> None:
        self.write(
            painter, QRectF(area.left(), self.height() - self.line, area.width(), self.line), across, ink=shades().text
        )
        painter.save()
        painter.rotate(-90)
        self.write(painter, QRectF(-self.height(), 0, self.height(), self.line), up, ink=shades().text)
        painter.restore()

    def cross(self, painter: QPainter, centre: QPointF, arm: float = 4) -> None:
        """Marks a point that has no answer."""
        painter.setPen(QPen(QColor(shades().error), 2))
        for way in (QPointF(arm, arm), QPointF(arm, -arm)):
            painter.drawLine(centre - way, centre + way)

    def _index_at(self, position: QPointF) -> int | None:
        near = {
            at: (spot.center() - position).manhattanLength()
            for at, spot in self.spots.items()
            if spot.contains(position)
        }
        return min(near, key=near.__getitem__, default=None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        index = self._index_at(event.position())
        text = "" if index is None else tip(self.view.about(self.measure, index))
        QToolTip.showText(event.globalPosition().toPoint(), text, self)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (index := self._index_at(event.position())) is not None:
            self.picked.emit(index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        first, *others = self.view.scales
        up = len(first.texts) if others else -1
        moves = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: up, Qt.Key.Key_Down: -up}
        if (move := moves.get(Qt.Key(event.key()))) is None:
            super().keyPressEvent(event)
        elif 0 <= (index := (self.selected or 0) + move) < len(self.view.points):
            self.picked.emit(index)
