"""The things that are drawn: device cards, bus bars and wires."""

from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF
from PySide6.QtWidgets import QGraphicsPathItem, QGraphicsRectItem, QStyleOptionGraphicsItem, QWidget

from gui.canvas.layout import CARD_HEIGHT, CARD_WIDTH
from gui.canvas.looks import Look
from gui.canvas.pens import draw_icon, fitted, ink_on, width_of, write
from gui.canvas.routing import Wire
from gui.theme import Shades
from gui.widgets.basics import tip
from projects.project import Node
from resources.translations import tr

CARD = QRectF(-CARD_WIDTH / 2, -CARD_HEIGHT / 2, CARD_WIDTH, CARD_HEIGHT)
BAND = QRectF(CARD.left(), CARD.top(), 32, CARD_HEIGHT)
TEXT_LEFT, TEXT_WIDTH = BAND.right() + 5, CARD_WIDTH - BAND.width() - 8
NAME_WIDTH = 106
LEGIBLE_ZOOM = 0.3
NO_PEN = Qt.PenStyle.NoPen


def _pen(colour: str | QColor, width: float, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def _pill(painter: QPainter, area: QRectF, fill: str | QColor, radius: float, edge: QPen | None = None) -> None:
    painter.setPen(edge or QPen(NO_PEN))
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(area, radius, radius)


def _halo(colour: str) -> QColor:
    halo = QColor(colour)
    halo.setAlpha(80)
    return halo


class NodeItem(QGraphicsRectItem):
    def __init__(self, node: Node, look: Look, shades: Shades) -> None:
        super().__init__()
        self.node, self.look, self.shades = node, look, shades
        self.setPen(NO_PEN)
        self.setToolTip(tip(look.tip))

    def show_look(self, look: Look) -> None:
        if look != self.look:
            self.look = look
            self.setToolTip(tip(look.tip))
            self.update()

    def name_area(self) -> QRectF:
        raise NotImplementedError

    def _badge(self, painter: QPainter, centre: QPointF, name: str, colour: str) -> None:
        square = QRectF(centre.x() - 8, centre.y() - 8, 16, 16)
        _pill(painter, square, self.shades.paper, 8)
        draw_icon(painter, name, square, colour)

    def _mark_trouble(self, painter: QPainter, centre: QPointF) -> None:
        if trouble := self.look.trouble:
            self._badge(
                painter, centre, "alert-circle" if trouble == "error" else "alert", getattr(self.shades, trouble)
            )


class DeviceItem(NodeItem):
    def __init__(self, node: Node, look: Look, shades: Shades) -> None:
        super().__init__(node, look, shades)
        self.setRect(CARD.adjusted(-7, -7, 7, 7))
        self.setZValue(3)

    def name_area(self) -> QRectF:
        return CARD

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        look, shades = self.look, self.shades
        colour = shades.line if look.faded else look.colour
        if self.isSelected():
            _pill(painter, CARD.adjusted(-5, -5, 5, 5), _halo(shades.accent), 12)
        else:
            _pill(painter, CARD.adjusted(0, 2, 1, 2.5), QColor(0, 0, 0, 24), 8)
        _pill(painter, CARD, shades.paper, 8)
        _pill(painter, BAND, colour, 8)
        painter.drawRect(BAND.adjusted(12, 0, 0, 0))
        edge = shades.accent if self.isSelected() else shades.error if look.trouble == "error" else colour
        _pill(painter, CARD, QColor(0, 0, 0, 0), 8, _pen(edge, 1.2 if edge == colour else 2))
        square = QRectF(BAND.center().x() - 12, -12, 24, 24)
        draw_icon(painter, look.icon, square, shades.muted if look.faded else ink_on(colour, 0.72))
        if painter.worldTransform().m11() >= LEGIBLE_ZOOM:
            self._paint_text(painter)
            self._paint_marks(painter)
        self._mark_trouble(painter, CARD.topRight() + QPointF(-2, 2))

    def _paint_text(self, painter: QPainter) -> None:
        look, shades = self.look, self.shades
        lines, size = fitted(look.text, TEXT_WIDTH, 12, True, True)
        y = -7.0 * len(lines) - (0 if look.caption else -7) - (1 if look.level is None else 4)
        for line in lines:
            write(painter, QPointF(TEXT_LEFT, y), line, size, shades.muted if look.faded else shades.text, True)
            y += 14
        [caption], size = fitted(look.caption, TEXT_WIDTH, 11)
        write(painter, QPointF(TEXT_LEFT, y + 1), caption, size, shades.muted)
        if look.level is not None:
            _pill(painter, QRectF(TEXT_LEFT, 21, TEXT_WIDTH - 4, 5), shades.line, 2.5)
            _pill(painter, QRectF(TEXT_LEFT, 21, (TEXT_WIDTH - 4) * look.level, 5), look.colour, 2.5)

    def _paint_marks(self, painter: QPainter) -> None:
        if self.look.mode:
            self._badge(painter, CARD.topLeft() + QPointF(2, 2), "link-variant", self.shades.muted)
        if self.look.made_up:
            width = width_of(tr("made up"), 9) + 8
            tag = QRectF(CARD.right() - width + 4, CARD.bottom() - 6, width, 12)
            _pill(painter, tag, self.shades.notice, 6, _pen(self.shades.warning, 0.6))
            write(painter, QPointF(tag.left() + 4, tag.center().y()), tr("made up"), 9, self.shades.warning)


class BusItem(NodeItem):
    def __init__(self, node: Node, look: Look, shades: Shades) -> None:
        super().__init__(node, look, shades)
        self._glow = ""

    def reach(self, left: float, right: float) -> None:
        self.setRect(QRectF(left - self.x() - 6, -18, right - left + 12, 36))

    def glow(self, colour: str) -> None:
        """While a wire or a preset is dragged. No colour ends it."""
        if colour != self._glow:
            self._glow = colour
            self.update()

    def name_area(self) -> QRectF:
        return QRectF(self.rect().left() + 6, -12, NAME_WIDTH, 24)

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        look, name = self.look, self.name_area()
        bar = QRectF(name.center().x(), -3, self.rect().right() - 6 - name.center().x(), 6)
        if glow := self._glow or (self.shades.accent if self.isSelected() else ""):
            _pill(painter, bar.adjusted(NAME_WIDTH / 2 + 4, -5, 5, 5), _halo(glow), 4)
            _pill(painter, name.adjusted(-4, -4, 4, 4), _halo(glow), 10)
        _pill(painter, bar, look.colour, 3)
        _pill(painter, name, look.colour, 6)
        [text], size = fitted(look.text, NAME_WIDTH - 8, 12, True)
        at = QPointF(name.center().x() - width_of(text, size, True) / 2, 0)
        write(painter, at, text, size, ink_on(look.colour), True)
        self._mark_trouble(painter, name.topRight() + QPointF(0, 2))


class WireItem(QGraphicsPathItem):
    """Only its own bus gets a dot; it passes over the others."""

    def __init__(self, shades: Shades) -> None:
        super().__init__()
        self._shades = shades
        self.wire = Wire("", "", False, False, ())
        self.colour, self.weight, self.idle = "", 2.0, False
        self.setPen(QPen(QColor(), 18, c=Qt.PenCapStyle.RoundCap))  # how near the mouse must come
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def show_wire(self, wire: Wire, colour: str, weight: float = 2, idle: bool = False) -> None:
        if wire.points != self.wire.points:
            path = QPainterPath()
            path.addPolygon(QPolygonF([QPointF(*point) for point in wire.points]))
            self.setPath(path)
        if (wire, colour, weight, idle) != (self.wire, self.colour, self.weight, self.idle):
            self.wire, self.colour, self.weight, self.idle = wire, colour, weight, idle
            self.setZValue(3.5 if wire.is_shut_in else 1)  # behind a card, it would seem to be that card's
            self.update()

    def distance_to(self, at: QPointF) -> float:
        return min(
            abs(sorted([x, next_x, at.x()])[1] - at.x()) + abs(sorted([y, next_y, at.y()])[1] - at.y())
            for (x, y), (next_x, next_y) in pairwise(self.wire.points)
        )

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        wire, colour = self.wire, self._shades.muted if self.idle else self.colour
        start, *corners, end = (QPointF(*point) for point in wire.points)
        if painter.worldTransform().m11() < LEGIBLE_ZOOM:
            painter.setPen(_pen(colour, self.weight + 2))
            painter.drawPolyline([start, *corners, end])
            return
        along, half = QPointF(0, 1 if end.y() >= start.y() else -1), min(3.5 + self.weight * 0.75, 9)
        leg = (corners[0] if corners else end) - start
        outward = leg / (leg.manhattanLength() or 1)
        painter.setPen(_pen(self._shades.paper, self.weight + 6))
        painter.drawPolyline([start, *corners, end - along * 12])
        painter.setPen(_pen(colour, self.weight, Qt.PenStyle.DashLine if self.idle else Qt.PenStyle.SolidLine))
        painter.drawPolyline([start + outward * 7 * wire.to_device, *corners, end - along * 12 * wire.to_bus])
        painter.setPen(NO_PEN)
        painter.setBrush(QColor(colour))
        for shown, point, back in ((wire.to_bus, end - along * 5, -along), (wire.to_device, start, outward)):
            if shown:
                base, across = point + back * 9, back.transposed() * half
                painter.drawPolygon([point, base + across, base - across])
        painter.setPen(_pen(self.colour, 2.5))
        painter.setBrush(QColor(self._shades.paper))
        painter.drawEllipse(end, 4.2, 4.2)


class Tag(QGraphicsRectItem):
    """A few words beside a wire or a bar. Its position is the left end of their middle."""

    def __init__(self, shades: Shades) -> None:
        super().__init__()
        self._shades, self.text = shades, ""
        self.setZValue(4)

    def show_text(self, text: str) -> None:
        self.text = text
        self.setRect(QRectF(-2, -7, width_of(text, 11) + 4, 14))
        self.setVisible(bool(text))
        self.update()

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        _pill(painter, self.rect(), self._shades.paper, 3)
        write(painter, QPointF(), self.text, 11, self._shades.text)
