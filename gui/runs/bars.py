"""A small bar chart for each figure of a comparison, side by side, with a bar for each plan."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from engine.reports.compare import Comparison, Measure
from gui.theme import shades
from gui.widgets.cards import Card
from resources.translations import tr

GAP = 16
NAMES_SHARE = 0.3  # of the width, at most
LEAST_BAR = 64
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class Bars(QWidget):
    """Panels that do not fit in one band wrap into the next."""

    def __init__(self, *, one_scale: bool) -> None:
        super().__init__()
        self._one_scale = one_scale
        self.comparison: Comparison | None = None
        self.measures: Sequence[Measure] = ()
        self._names_width, self._across, self._line, self._band = 0, 1, 0, 0

    def show_measures(self, comparison: Comparison, measures: Sequence[Measure]) -> None:
        self.comparison, self.measures = comparison, measures
        self._arrange()
        self.update()

    def _text_width(self, measure: Measure) -> int:
        return max(self.fontMetrics().horizontalAdvance(measure.text(value)) for value in measure.values) + 6

    def _arrange(self) -> None:
        if not (self.comparison and self.measures):
            return
        metrics, entrants = self.fontMetrics(), self.comparison.entrants
        longest = max(metrics.horizontalAdvance(entrant.name) for entrant in entrants) + 8
        self._names_width = min(longest, int(NAMES_SHARE * self.width())) + GAP
        least = max(
            max(self._text_width(m) + LEAST_BAR, metrics.horizontalAdvance(m.label) * 1.1) for m in self.measures
        )
        most = max(int((self.width() - self._names_width) // (least + GAP)), 1)
        bands = -(-len(self.measures) // most)
        self._across = -(-len(self.measures) // bands)
        self._line = metrics.height() + 6
        self._band = (len(entrants) + 2) * self._line
        self.setFixedHeight(bands * self._band - 6)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.comparison is None:
            return
        width = (self.width() - self._names_width) / self._across
        with QPainter(self) as painter:
            for index, measure in enumerate(self.measures):
                band, place = divmod(index, self._across)
                top = band * self._band
                first = QRectF(self._names_width + place * width, top + 2 * self._line - 10, width - GAP, self._line)
                if place == 0:
                    self._paint_names(painter, self.comparison, first.top())
                self._write(painter, first.translated(0, 10 - 2 * self._line), measure.label, shades().text, bold=True)
                self._write(painter, first.translated(0, 3 - self._line), measure.unit, shades().muted)
                self._paint_bars(painter, self.comparison, measure, first)

    def _write(self, painter: QPainter, area: QRectF, text: str, ink: str, *, bold: bool = False) -> None:
        font = QFont(self.font())
        font.setBold(bold)
        painter.setFont(font)
        painter.setPen(QColor(ink))
        painter.drawText(
            area, LEFT, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(area.width()))
        )

    def _paint_names(self, painter: QPainter, comparison: Comparison, top: float) -> None:
        for at, entrant in enumerate(comparison.entrants):
            area = QRectF(0, top + at * self._line, self._names_width - GAP / 2, self._line)
            self._write(painter, area, entrant.name, shades().text if at in comparison.ranked else shades().muted)

    def _paint_bars(self, painter: QPainter, comparison: Comparison, measure: Measure, first: QRectF) -> None:
        scaled = self.measures if self._one_scale else [measure]
        values = [0, *(round(value, each.decimals) for each in scaled for value in each.values if value is not None)]
        scale = (first.width() - max(map(self._text_width, scaled))) / (max(values) - min(values) or 1)
        zero = first.left() - min(values) * scale
        for at, value in enumerate(measure.values):
            if value is not None:
                line, length = first.translated(0, at * self._line), round(value, measure.decimals) * scale
                colour = QColor(comparison.colours[at])
                colour.setAlpha(255 if at in comparison.ranked else 70)
                painter.fillRect(QRectF(zero, line.top() + 3, length, line.height() - 6).normalized(), colour)
                line.setLeft(zero + max(length, 0) + 4)
                ink = shades().text if at in comparison.ranked else shades().muted
                self._write(painter, line.adjusted(0, 0, GAP, 0), measure.text(value), ink)
        painter.fillRect(QRectF(zero - 1, first.top(), 1, len(measure.values) * self._line), QColor(shades().line))


class BarCard(Card):
    def __init__(self, heading: str, *, one_scale: bool = False) -> None:
        super().__init__(heading, self._rows)
        self.bars = Bars(one_scale=one_scale)
        self.bars.setAccessibleName(heading)
        self.body.addWidget(self.bars)

    def show_measures(self, comparison: Comparison, measures: Sequence[Measure]) -> None:
        self.bars.show_measures(comparison, measures)
        self.setVisible(bool(measures))

    def _rows(self) -> list[Sequence[str | float]]:
        assert self.bars.comparison
        names, measures = [entrant.name for entrant in self.bars.comparison.entrants], self.bars.measures
        columns = [["" if value is None else value for value in measure.values] for measure in measures]
        return [[tr("Name"), *(measure.heading for measure in measures)], *zip(names, *columns, strict=True)]
