"""A line through a chart at one step, with the values there."""

import math

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.reports.view import Trace
from engine.units import number_text
from gui.theme import shades

PAD, SWATCH, GAP, LONGEST_NAME = 7, 9, 12, 190
Align = Qt.AlignmentFlag


def _value_text(trace: Trace, step: int) -> str:
    value = float(trace.values[step])
    return f"{number_text(value)} {trace.unit}".strip() if math.isfinite(value) else "–"


class Crosshair(QWidget):
    """It lies over the plot, and lets the mouse through."""

    def __init__(self, plot: QWidget) -> None:
        super().__init__(plot)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        self.when = ""
        self.rows: list[tuple[str, str, str]] = []  # colour, name, value
        self._band = (0.0, 0.0)

    def read(self, area: QRectF, band: tuple[float, float], when: str, traces: list[Trace], step: int) -> None:
        """`band` is the step's left and right side in the plot, whose curves fill `area`."""
        self.setGeometry(area.toRect())
        self._band, self.when = (band[0] - area.left(), band[1] - area.left()), when
        self.rows = [(trace.colour, trace.label, _value_text(trace, step)) for trace in traces]
        self.show()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        left, right = self._band
        with QPainter(self) as painter:
            shade = QColor(shades().text)
            shade.setAlpha(28)
            painter.fillRect(QRectF(left, 0, right - left, self.height()), shade)
            painter.fillRect(QRectF((left + right) / 2, 0, 1, self.height()), QColor(shades().text))
            self._paint_box(painter)

    def _paint_box(self, painter: QPainter) -> None:
        metrics, bold = self.fontMetrics(), QFont(self.font())
        bold.setBold(True)
        line = metrics.height() + 2
        names = min(max((metrics.horizontalAdvance(name) + 2 for _, name, _ in self.rows), default=0), LONGEST_NAME)
        values = max((metrics.horizontalAdvance(value) for _, _, value in self.rows), default=0)
        cell = SWATCH + 5 + names + GAP + values
        columns = max(math.ceil(len(self.rows) / max((self.height() - 2 * PAD - 4) // line - 1, 1)), 1)
        rows = math.ceil(len(self.rows) / columns)
        width = max(columns * (cell + GAP) - GAP, metrics.horizontalAdvance(self.when) * 1.15) + 2 * PAD
        middle = sum(self._band) / 2
        left = middle + GAP if middle + GAP + width < self.width() else max(middle - GAP - width, 0)
        box, paper = QRectF(int(left) + 0.5, 2.5, width, (rows + 1) * line + 2 * PAD), QColor(shades().paper)
        paper.setAlpha(235)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setBrush(paper)
        painter.setPen(QColor(shades().line))
        painter.drawRoundedRect(box, 5, 5)
        painter.setPen(QColor(shades().text))
        for index, (colour, name, value) in enumerate(self.rows):
            x, y = box.left() + PAD + index // rows * (cell + GAP), box.top() + PAD + (index % rows + 1) * line
            painter.fillRect(QRectF(x, y + (line - SWATCH) / 2, SWATCH, SWATCH), QColor(colour))
            text = QRectF(x + SWATCH + 5, y, cell - SWATCH - 5, line)
            painter.drawText(
                text, Align.AlignLeft | Align.AlignVCenter, metrics.elidedText(name, Qt.TextElideMode.ElideRight, names)
            )
            painter.drawText(text, Align.AlignRight | Align.AlignVCenter, value)
        painter.setFont(bold)
        painter.drawText(box.adjusted(PAD, PAD, 0, 0), Align.AlignLeft, self.when)
