"""The front as a chart. A point can be pointed at, clicked, and reached by the arrow keys."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen, QPolygonF
from PySide6.QtWidgets import QToolTip, QWidget

from engine.reports.pareto.view import COMPROMISE_COLOUR, FrontView
from gui.sweep.curves import REACH, ticks
from gui.sweep.drawing import LEFT, RIGHT, Drawing
from gui.theme import shades
from gui.widgets.basics import tip
from resources.translations import tr

Key = Qt.Key
STEPS = {Key.Key_Left: -1, Key.Key_Up: -1, Key.Key_Right: 1, Key.Key_Down: 1}


def _span(values: list[float]) -> tuple[float, float]:
    low, high = min(values), max(values)
    margin = (high - low) * 0.05 or abs(low) * 0.05 or 1
    return max(low - margin, 0) if low >= 0 else low - margin, high + margin


class FrontChart(Drawing):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("The front"))
        self.setMinimumSize(320, 240)

    def show_front(self, front: FrontView, selected: int) -> None:
        self.front, self.selected = front, selected
        self.setAccessibleDescription(front.about(selected))
        self.update()

    def paintEvent(self, event: object) -> None:
        self.spots = {}
        if self.selected is not None:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self.draw(painter)

    def draw(self, painter: QPainter) -> None:
        spots, front = self._draw_axes(painter), self.front
        self.spots = {at: QRectF(p.x() - REACH, p.y() - REACH, 2 * REACH, 2 * REACH) for at, p in enumerate(spots)}
        painter.setPen(QPen(QColor(shades().accent), 1.2, Qt.PenStyle.DotLine))  # no plan need exist between points
        painter.drawPolyline(spots)
        painter.setPen(QPen(QColor(shades().paper), 1))
        painter.setBrush(QColor(shades().accent))
        radius = 4.5 if len(spots) <= 60 else 2.5
        for spot in spots:
            painter.drawEllipse(spot, radius, radius)
        if len(spots) > 1:
            self._draw_diamond(painter, spots[front.compromise or 0])
            room = self.widest([text := tr("Compromise")])
            place = QRectF(self.width() - room - 30, self.line + 4, room, self.line)
            painter.fillRect(place.adjusted(-26, 0, 4, 0), QColor(shades().paper))
            self._draw_diamond(painter, QPointF(place.left() - 13, place.center().y()))
            self.write(painter, place, text, LEFT, shades().text)
        painter.setPen(QPen(QColor(shades().text), 2.5 if self.hasFocus() else 1.2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(spots[self.selected or 0], 11, 11)

    def _draw_diamond(self, painter: QPainter, centre: QPointF) -> None:
        painter.setPen(QPen(QColor(shades().paper), 1))
        painter.setBrush(QColor(COMPROMISE_COLOUR))
        painter.drawPolygon(QPolygonF([centre + QPointF(*way) for way in ((8, 0), (0, 8), (-8, 0), (0, -8))]))

    def _draw_axes(self, painter: QPainter) -> list[QPointF]:
        """Returns the place of each point."""
        front, line = self.front, self.line
        levels, ends = ticks(*_span(front.harms), self.height() / (3 * line)), _span(front.costs)
        left = line + self.widest(levels.values()) + 12
        area = QRectF(left, line, self.width() - left - 16, self.height() - 3 * line - 12)

        def place(cost: float, harm: float) -> QPointF:
            y = np.interp(harm, (min(levels), max(levels)), (area.bottom(), area.top()))
            return QPointF(float(np.interp(cost, ends, (area.left() + 8, area.right()))), float(y))

        for level, text in levels.items():
            y = place(0, level).y()
            painter.fillRect(QRectF(left, round(y), area.width(), 1), QColor(shades().line))
            self.write(painter, QRectF(line, y - line / 2, left - line - 6, line), text, RIGHT)
        room = self.widest(ticks(*ends, 5).values())
        for cost, text in ticks(*ends, area.width() / (room + 12)).items():
            if ends[0] <= cost <= ends[1]:
                x, width = place(cost, 0).x(), self.widest([text])
                painter.fillRect(QRectF(round(x), area.top(), 1, area.height() + 5), QColor(shades().line))
                self.write(
                    painter, QRectF(min(x - width / 2, self.width() - width), area.bottom() + 10, width, line), text
                )
        self.name_axes(painter, area, front.cost_heading, front.harm_heading)
        return list(map(place, front.costs, front.harms))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        index = self._index_at(event.position())
        self.setCursor(Qt.CursorShape.ArrowCursor if index is None else Qt.CursorShape.PointingHandCursor)
        QToolTip.showText(event.globalPosition().toPoint(), "" if index is None else tip(self.front.about(index)), self)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        last, now = len(self.front.points) - 1, self.selected or 0
        places = {key: now + step for key, step in STEPS.items()} | {Key.Key_Home: 0, Key.Key_End: last}
        if (index := places.get(Key(event.key()))) is None:
            QWidget.keyPressEvent(self, event)
        elif 0 <= index <= last:
            self.picked.emit(index)
