"""A figure against one number: a curve, or one for each scheme."""

import math
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from engine.units import number_text
from gui.sweep.drawing import LEFT, RIGHT, Drawing
from gui.theme import shades
from resources import colours
from resources.translations import tr

REACH = 24  # pixels around a point, for the mouse
DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine)  # curves may lie on each other


def ticks(low: float, high: float, most: float) -> dict[float, str]:
    """Round values that take in both ends, with their texts."""
    least = (high - low) / max(most, 1)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * times for times in (1, 2, 5, 10, 20) if power * times >= least)
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
    steps = range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)
    return {at * step: number_text(at * step, decimals) for at in steps}


class Curves(Drawing):
    def draw(self, painter: QPainter) -> None:
        (across, *others), measure, line = self.view.scales, self.measure, self.line
        names = others[0].texts if others else ("",)
        known = [round(value, measure.decimals) for value in measure.values if value is not None] or [0]
        margin = (max(known) - min(known)) * 0.04 or abs(known[0]) * 0.05 or 1
        low = max(min(known) - margin, 0) if min(known) >= 0 else min(known) - margin
        levels = ticks(low, max(known) + margin, self.height() / (2.2 * line))
        left = line + self.widest(levels.values()) + 12
        right = self.widest(names, self.width() / 4) + 52 if others else 24
        area = QRectF(left, line, self.width() - left - right, self.height() - 3 * line - 4)
        ends = (across.numbers[0], across.numbers[-1])

        def x_of(number: float) -> float:
            return float(np.interp(number, ends, (area.left() + 12, area.right() - 12)))

        def y_of(value: float) -> float:
            return float(np.interp(value, (min(levels), max(levels)), (area.bottom(), area.top())))

        for level, text in levels.items():
            y = y_of(level)
            painter.fillRect(
                QRectF(left, round(y), area.width(), 1), QColor(shades().line if level else shades().muted)
            )
            self.write(painter, QRectF(line, y - line / 2, left - line - 6, line), text, RIGHT)
        slack = (ends[1] - ends[0]) * 1e-9
        for number, text in ticks(*ends, area.width() / (self.widest(across.texts) + 50)).items():
            if ends[0] - slack <= number <= ends[1] + slack:
                painter.fillRect(QRectF(round(x_of(number)), area.bottom(), 1, 4), QColor(shades().muted))
                self.write(painter, QRectF(x_of(number) - 100, area.bottom() + 4, 200, line), text)
        self.name_axes(painter, area, across.heading, measure.heading)
        if across.own is not None and ends[0] <= across.own <= ends[1]:
            x = x_of(across.own)
            painter.setPen(QPen(QColor(shades().muted), 1, Qt.PenStyle.DashLine))
            painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()))
            self.write(painter, QRectF(x - 100, 0, 200, line), tr("In the hub"))
        spots = [
            QPointF(x_of(across.numbers[at % len(across.numbers)]), area.bottom() if value is None else y_of(value))
            for at, value in enumerate(measure.values)
        ]
        for at, (name, colour) in enumerate(colours.device_colours(names).items()):
            pen = QPen(QColor(colour if others else shades().accent), 2, DASHES[at % len(DASHES)])
            self._draw_curve(painter, range(at * len(across.numbers), (at + 1) * len(across.numbers)), spots, pen)
            if others:
                painter.setPen(pen)
                start = QPointF(area.right() + 14, area.top() + (at + 0.5) * line)
                painter.drawLine(start, start + QPointF(26, 0))
                self.write(
                    painter, QRectF(start.x() + 32, start.y() - line / 2, right - 46, line), name, LEFT, shades().text
                )
        if self.selected in self.spots:
            painter.setPen(QPen(QColor(shades().text), 1.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(self.spots[self.selected].center(), 8, 8)

    def _draw_curve(self, painter: QPainter, indices: range, spots: list[QPointF], pen: QPen) -> None:
        """It is broken where a point has no value, and such a point is marked on the axis."""
        values, radius = self.measure.values, 3.5 if len(indices) <= 60 else 1.5
        painter.setPen(pen)
        for one, other in pairwise(indices):
            if values[one] is not None and values[other] is not None:
                painter.drawLine(spots[one], spots[other])
        for at in (at for at in indices if self.view.points[at]):
            self.spots[at] = QRectF(spots[at].x() - REACH, spots[at].y() - REACH, 2 * REACH, 2 * REACH)
            if self.view.has_failed(at):
                self.cross(painter, spots[at])
                continue
            painter.setPen(QPen(pen.color(), 1.5))
            painter.setBrush(QColor(shades().paper) if values[at] is None else pen.color())
            painter.drawEllipse(spots[at], radius, radius)
