"""A figure over two numbers, as coloured cells; and over schemes, as bars."""

import math

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPen

from engine.reports.sweep.view import VIRIDIS
from gui.sweep.drawing import LEFT, RIGHT, Drawing
from gui.theme import shades
from resources import colours

_STOPS = np.linspace(0, 1, len(VIRIDIS))
_CHANNELS = np.array([(colour.red(), colour.green(), colour.blue()) for colour in map(QColor, VIRIDIS)]).T
KEY_WIDTH = 14


def colour_at(share: float) -> QColor:
    red, green, blue = (round(np.interp(share, _STOPS, channel)) for channel in _CHANNELS)
    return QColor(red, green, blue)


class HeatMap(Drawing):
    """Cells are of one size, however the values are spaced."""

    def draw(self, painter: QPainter) -> None:
        (across, up), measure, line = self.view.scales, self.measure, self.line
        known = [round(value, measure.decimals) for value in measure.values if value is not None] or [0]
        low, high = min(known), max(known)
        key = [f"{measure.text(value)} {measure.unit}" for value in (low, (low + high) / 2, high)]
        left, right = line + self.widest(up.texts) + 12, self.widest(key) + KEY_WIDTH + 22
        area = QRectF(left, line / 2, self.width() - left - right, self.height() - 2.5 * line - 4)
        width, height = area.width() / len(across.texts), area.height() / len(up.texts)
        texts = [self.view.text(measure, index) for index in range(len(self.view.points))]
        fits = self.widest(texts) + 4 < width and line - 4 < height
        for index, value in enumerate(measure.values):
            row, column = divmod(index, len(across.texts))
            cell = QRectF(area.left() + column * width, area.bottom() - (row + 1) * height, width, height)
            self.spots[index], inside = cell, cell.adjusted(0.5, 0.5, -0.5, -0.5)
            share = None if value is None else (round(value, measure.decimals) - low) / (high - low or 1)
            painter.fillRect(inside, QColor(shades().window) if share is None else colour_at(share))
            if self.view.has_failed(index):
                self.cross(painter, cell.center(), min(4, width / 4, height / 4))
            elif fits or (share is None and texts[index]):
                ink = "" if share is None else "#FFFFFF" if share < 0.5 else "#000000"
                self.write(painter, cell, texts[index] if fits else "–", ink=ink)
        every = math.ceil((self.widest(across.texts) + 10) / max(width, 1))
        for at in range(0, len(across.texts), every):
            middle = area.left() + (at + 0.5) * width
            self.write(painter, QRectF(middle - 100, area.bottom() + 2, 200, line), across.texts[at])
        for at in range(0, len(up.texts), math.ceil((line - 4) / max(height, 1))):
            middle = area.bottom() - (at + 0.5) * height
            self.write(painter, QRectF(line, middle - line / 2, left - line - 6, line), up.texts[at], RIGHT)
        self.name_axes(painter, area, across.heading, up.heading)
        if low < high:
            self._draw_key(painter, QRectF(area.right() + 14, area.top(), KEY_WIDTH, area.height()), key)
        if self.selected is not None:
            for ink, inset in (("#000000", 0), ("#FFFFFF", 2)):  # one of the two stands out from any cell
                painter.setPen(QPen(QColor(ink), 2))
                painter.drawRect(self.spots[self.selected].adjusted(inset, inset, -inset, -inset))

    def _draw_key(self, painter: QPainter, bar: QRectF, texts: list[str]) -> None:
        gradient = QLinearGradient(bar.bottomLeft(), bar.topLeft())
        for stop, colour in zip(_STOPS, VIRIDIS, strict=True):
            gradient.setColorAt(stop, QColor(colour))
        painter.fillRect(bar, gradient)
        for at, text in enumerate(texts):
            top = bar.bottom() - bar.height() * at / (len(texts) - 1) - self.line / 2
            self.write(painter, QRectF(bar.right() + 5, top, self.width(), self.line), text, LEFT)


class SchemeBars(Drawing):
    def draw(self, painter: QPainter) -> None:
        names, measure = self.view.scales[0].texts, self.measure
        texts = [self.view.text(measure, at, unit=True) or self.view.outcome(at) for at in range(len(names))]
        values = [round(value or 0, measure.decimals) for value in measure.values]
        low, high, left = min(0, *values), max(0, *values), self.widest(names, self.width() / 3) + 20
        scale = (self.width() - left - self.widest(texts) - 16) / (high - low or 1)
        zero, height = left - low * scale, min(self.height() / len(names), 3 * self.line)
        top = (self.height() - height * len(names)) / 2
        for at, colour in enumerate(colours.device_colours(names).values()):
            self.spots[at] = band = QRectF(0, top + at * height, self.width(), height)
            if at == self.selected:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(shades().tint))
                painter.drawRoundedRect(band, 6, 6)
            bar = QRectF(zero, band.top() + height / 5, values[at] * scale, height * 3 / 5).normalized()
            painter.fillRect(bar, QColor(colour))
            self.write(painter, QRectF(8, band.top(), left - 16, height), names[at], LEFT, shades().text)
            ink = shades().error if self.view.has_failed(at) else shades().text
            self.write(painter, QRectF(bar.right() + 6, band.top(), self.width(), height), texts[at], LEFT, ink)
        painter.fillRect(QRectF(zero - 1, top, 1, height * len(names)), QColor(shades().muted))
