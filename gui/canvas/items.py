"""The things that are drawn: device cards, bus bars and wires."""

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from gui.canvas.layout import CARD_HEIGHT, CARD_WIDTH
from gui.theme import icon, shades
from projects.project import Node

CARD = QRectF(-CARD_WIDTH / 2, -CARD_HEIGHT / 2, CARD_WIDTH, CARD_HEIGHT)
Align = Qt.AlignmentFlag


def _font(pixels: int, *, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(pixels)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return font


def _write(painter: QPainter, area: QRectF, text: str, font: QFont, colour: str, align: Align) -> None:
    """Smaller if that makes it fit, and otherwise cut short."""
    while font.pixelSize() > 10 and QFontMetricsF(font).horizontalAdvance(text) > area.width():
        font.setPixelSize(font.pixelSize() - 1)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    painter.drawText(area, align, QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, area.width()))


class NodeItem(QGraphicsItem):
    def __init__(self, node: Node, text: str, colour: str, faulty: bool) -> None:
        super().__init__()
        self.node, self.text, self.colour, self.faulty = node, text, colour, faulty
        self.setFlags(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable | QGraphicsItem.GraphicsItemFlag.ItemIsMovable)


class DeviceItem(NodeItem):
    def __init__(self, node: Node, text: str, colour: str, faulty: bool, icon_name: str, caption: str) -> None:
        super().__init__(node, text, colour, faulty)
        self._icon, self._caption = icon(icon_name, colour), caption
        self.setZValue(2)

    def boundingRect(self) -> QRectF:
        return CARD.adjusted(-2, -2, 2, 2)

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        look = shades()
        edge = look.accent if self.isSelected() else look.error if self.faulty else self.colour
        painter.setPen(QPen(QColor(edge), 2.5 if self.isSelected() or self.faulty else 1.2))
        painter.setBrush(QColor(look.tint if self.isSelected() else look.paper))
        painter.drawRoundedRect(CARD, 7, 7)
        left, top = CARD.left() + 6, CARD.top()
        _write(
            painter,
            QRectF(left, top + 4, CARD_WIDTH - 12, 22),
            self.text,
            _font(13, bold=True),
            look.text,
            Align.AlignCenter,
        )
        self._icon.paint(painter, QRect(int(left), int(top + 27), 28, 28))
        _write(
            painter,
            QRectF(left + 30, top + 27, CARD_WIDTH - 42, 28),
            self._caption,
            _font(12),
            look.muted,
            Align.AlignCenter,
        )
        if self.faulty:
            icon("alert-circle", look.error).paint(
                painter, QRect(int(CARD.right() - 17), int(CARD.bottom() - 17), 16, 16)
            )


class BusItem(NodeItem):
    """Its position is its left end. It grows to reach each of its wires."""

    LEAST_LENGTH = 200
    NAME = QRectF(0, -24, 96, 20)

    def __init__(self, node: Node, text: str, colour: str, faulty: bool) -> None:
        super().__init__(node, text, colour, faulty)
        self._left, self._right = 0.0, float(self.LEAST_LENGTH)

    def reach(self, taps: list[float]) -> None:
        self.prepareGeometryChange()
        self._left = min([0, *(x - self.x() - 30 for x in taps)])
        self._right = max([self.LEAST_LENGTH, *(x - self.x() + 60 for x in taps)])

    def boundingRect(self) -> QRectF:
        return QRectF(self._left - 6, -24, self._right - self._left + 12, 32)

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        ends = QPointF(self._left, 0), QPointF(self._right, 0)
        for colour, width in [(shades().accent, 10)] * self.isSelected() + [(self.colour, 6)]:
            painter.setPen(QPen(QColor(colour), width, c=Qt.PenCapStyle.RoundCap))
            painter.drawLine(*ends)
        colour = shades().error if self.faulty else shades().text
        _write(painter, self.NAME, self.text, _font(13, bold=True), colour, Align.AlignLeft | Align.AlignVCenter)


class WireItem(QGraphicsItem):
    """Straight up or down from a card to a bus. Only its own bus gets a dot; it passes over the others."""

    def __init__(self, device: DeviceItem, bus: BusItem, to_bus: bool, to_device: bool) -> None:
        super().__init__()
        self.device, self.bus = device, bus
        self._to_bus, self._to_device = to_bus, to_device
        self._start = self._end = QPointF()
        self.setZValue(1)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    @property
    def side(self) -> int:
        """-1 where it leaves the top of its card, 1 the bottom."""
        return 1 if self.bus.y() >= self.device.y() else -1

    def route(self, x: float) -> None:
        self.prepareGeometryChange()
        self._start = QPointF(x, self.device.y() + self.side * CARD_HEIGHT / 2)
        self._end = QPointF(x, self.bus.y())

    def boundingRect(self) -> QRectF:
        return QRectF(self._start, self._end).normalized().adjusted(-7, -7, 7, 7)

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        colour, along = QColor(self.bus.colour), QPointF(0, self.side)
        if abs(self._end.y() - self._start.y()) > 20:
            painter.setPen(QPen(QColor(shades().paper), 8, c=Qt.PenCapStyle.FlatCap))
            painter.drawLine(self._start, self._end - along * 8)
        painter.setPen(QPen(colour, 2))
        painter.drawLine(self._start, self._end)
        painter.setBrush(colour)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.drawEllipse(self._end, 6, 6)
        for shown, point, back in (
            (self._to_bus, self._end - along * 6, -along),
            (self._to_device, self._start, along),
        ):
            if shown:
                base = point + back * 9
                painter.drawPolygon(QPolygonF([point, base + QPointF(5, 0), base - QPointF(5, 0)]))
