"""Text and icons for the diagram. Icons are outlines, so that they stay sharp at any zoom and in an SVG file."""

from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QTransform

from gui.glyphs import glyph, glyph_font

SMALLEST_TEXT = 10
_OPENING, _CLOSING = "(（“《【", "）”》】，、。："


@cache
def font(pixels: int, bold: bool = False) -> QFont:
    found = QFont()
    found.setPixelSize(pixels)
    found.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    found.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # so that widths hold at every zoom
    return found


def width_of(text: str, pixels: int, bold: bool = False) -> float:
    return QFontMetricsF(font(pixels, bold)).horizontalAdvance(text)


def _may_part(before: str, after: str) -> bool:
    return before not in _OPENING and after not in _CLOSING


@lru_cache(maxsize=2048)
def fitted(text: str, width: float, pixels: int, bold: bool = False, wrap: bool = False) -> tuple[list[str], int]:
    """Its lines and their size: on two lines if it may `wrap`, smaller if that helps, and otherwise cut short."""
    text = " ".join(text[:200].split())
    layouts = [[text]]
    if wrap:
        breaks = [at for at in range(1, len(text)) if text[at - 1] in " -" or not text[at].isascii()]
        halves = [[text[:at].strip(), text[at:]] for at in breaks if _may_part(text[at - 1], text[at])]
        layouts += sorted(halves, key=lambda two: max(width_of(line, pixels, bold) for line in two))[:1]
    for size in range(pixels, SMALLEST_TEXT - 1, -1):
        for lines in layouts:
            if all(width_of(line, size, bold) <= width for line in lines):
                return lines, size
    metrics = QFontMetricsF(font(SMALLEST_TEXT, bold))
    return [metrics.elidedText(line, Qt.TextElideMode.ElideMiddle, width) for line in layouts[-1]], SMALLEST_TEXT


def write(painter: QPainter, at: QPointF, text: str, pixels: int, colour: str, bold: bool = False) -> None:
    """`at` is the left end of the line's middle."""
    painter.setFont(font(pixels, bold))
    painter.setPen(QColor(colour))
    painter.drawText(QPointF(at.x(), at.y() + pixels * 0.36), text)


def ink_on(colour: str, lightest: float = 0.6) -> str:
    """White, on all but a fill lighter than `lightest`."""
    fill = QColor(colour)
    return "#1B2028" if 0.3 * fill.redF() + 0.59 * fill.greenF() + 0.11 * fill.blueF() > lightest else "#FFFFFF"


@cache
def _outline(name: str) -> QPainterPath:
    """Centred in a square of side 1."""
    path = QPainterPath()
    path.addText(0, 0, glyph_font(96), glyph(name))
    path.translate(-path.boundingRect().center())
    return QTransform.fromScale(1 / 96, 1 / 96).map(path)


def draw_icon(painter: QPainter, name: str, square: QRectF, colour: str) -> None:
    place = QTransform(square.width(), 0, 0, square.height(), square.center().x(), square.center().y())
    painter.fillPath(place.map(_outline(name)), QColor(colour))
