"""Draws a tariff to the minute, whatever the size of the cells that are painted."""

from collections import defaultdict

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from engine.tariffs.bands import Band, Look
from engine.tariffs.schedule import GAP, Schedule, stretches
from engine.tariffs.wording import days_text, month_name
from engine.time.clock import DAY
from gui.tariffs.grid_geometry import Area, Geometry
from gui.theme import shades

CENTRE = Qt.AlignmentFlag.AlignCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
WHOLE_DAY = range(DAY)


def ink_on(colour: str) -> str:
    shade = QColor(colour)
    return "#1B2028" if 0.3 * shade.redF() + 0.59 * shade.greenF() + 0.11 * shade.blueF() > 0.5 else "#FFFFFF"


def draw_grid(painter: QPainter, places: Geometry, schedule: Schedule, looks: dict[Band, Look]) -> None:
    font = painter.font()
    font.setPointSizeF(max(font.pointSizeF() - 0.5, 7))
    painter.setFont(font)
    marks: dict[Look, list[QRectF]] = defaultdict(list)
    for row in range(places.rows):
        # Days of one row that differ each get a stripe of it.
        patterns = schedule.patterns(row % 12 + 1, places.groups[row // 12])
        for stripe, (_, bands) in enumerate(patterns):
            for minutes, index in stretches(bands):
                box = places.rect(range(row, row + 1), minutes)
                height = box.height() / len(patterns)
                box = QRectF(box.x(), box.y() + stripe * height, max(box.width(), 1), height)
                look = None if index == GAP else looks[schedule.bands[index]]
                painter.fillRect(box, QColor(look.colour if look else shades().paper))
                if look is None:
                    painter.fillRect(box, QBrush(QColor(shades().error), Qt.BrushStyle.BDiagPattern))
                elif len(patterns) == 1:
                    marks[look].append(box)
    for block in range(len(places.groups)):
        _draw_lines(painter, places, range(12 * block, 12 * block + 12))
        _draw_headers(painter, places, block)
    for look, boxes in marks.items():
        _draw_marks(painter, look, boxes, places.x(60) - places.left)


def _draw_marks(painter: QPainter, look: Look, boxes: list[QRectF], hour_width: int) -> None:
    """In the first hour of each stretch that is wide enough, clear of the lines."""
    width, colour = painter.fontMetrics().horizontalAdvance(look.mark) + 2, QColor(look.colour)
    painter.setPen(QColor(ink_on(look.colour)))
    for box in boxes:
        left, top, room, height = box.x(), box.y(), box.width(), box.height()
        if width <= room:
            spot = QRectF(left + max(min(room, hour_width) - width, 0) // 2, top + 1, width, height - 2)
            painter.fillRect(spot, colour)
            painter.drawText(spot, CENTRE, look.mark)


def _draw_lines(painter: QPainter, places: Geometry, rows: range) -> None:
    box, colour = places.rect(rows, WHOLE_DAY), QColor(shades().paper)
    for step, alpha in ((places.cell_minutes, 55), (60, 150)):
        if places.x(step) - places.left >= 3:
            colour.setAlpha(alpha)
            painter.setPen(colour)
            painter.drawLines(
                [QLineF(places.x(m), box.top(), places.x(m), box.bottom()) for m in range(step, DAY, step)]
            )
    painter.drawLines([QLineF(box.left(), places.y(row), box.right(), places.y(row)) for row in rows[1:]])
    painter.setPen(QColor(shades().line))
    painter.drawRect(box)


def _draw_headers(painter: QPainter, places: Geometry, block: int) -> None:
    top, width = block * places.block + 3, places.x(60) - places.left
    painter.setPen(QColor(shades().text))
    painter.drawText(QRectF(0, top, places.left - 10, places.head - 3), RIGHT, days_text(places.groups[block]))
    painter.setPen(QColor(shades().muted))
    for hour in range(0, 25, 1 if width > 1.3 * places.text_height else 2):
        painter.drawText(QRectF(places.x(hour * 60) - width, top, 2 * width, places.head - 3), CENTRE, str(hour))
    for row in range(12 * block, 12 * block + 12):
        painter.drawText(QRectF(0, places.y(row), places.left - 10, places.row_height), RIGHT, month_name(row % 12 + 1))


def draw_stroke(painter: QPainter, places: Geometry, area: Area, look: Look | None) -> None:
    """A stroke that is under way, in its band's colour; or a selection."""
    colour = QColor(look.colour if look else shades().accent)
    colour.setAlpha(235 if look else 60)
    for box in places.rects(area):
        painter.fillRect(box, colour)
    draw_outline(painter, places, area)


def draw_outline(painter: QPainter, places: Geometry, area: Area, *, thin: bool = False) -> None:
    """Dark within light, to stand out on every band."""
    for colour, width in (("#FFFFFF", 3), ("#1B2028", 1)) if thin else (("#FFFFFF", 4), ("#1B2028", 2)):
        painter.setPen(QPen(QColor(colour), width, j=Qt.PenJoinStyle.MiterJoin))
        painter.drawRects(places.rects(area))
