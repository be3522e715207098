"""The diagram under the mouse: selecting, moving and rewiring. It only mirrors the document."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QPainterPath, QPen, QPolygonF
from PySide6.QtWidgets import QApplication, QGraphicsItem, QGraphicsPathItem, QGraphicsSceneMouseEvent

from engine.hub.equipment import Preset, joined_buses
from engine.hub.wiring import refusal
from gui.canvas.diagram import Diagram
from gui.canvas.items import CARD, DeviceItem, NodeItem, WireItem
from gui.canvas.layout import Places, snapped
from gui.canvas.looks import Look, preset_icon
from gui.canvas.placing import landing, nearest_buses, settled, shifted
from gui.canvas.routing import Wire
from gui.theme import shades
from projects.project import Node
from resources.translations import tr

CATCH = 24  # how near a bus a wire must be let go


class HubScene(Diagram):
    chosen = Signal()  # the user has finished changing the selection
    moved = Signal(object)  # the places of all
    rewired = Signal(str, str, str)  # the device, its old bus and its new one
    refused = Signal(str)  # why the wire cannot go where it is held; empty when it is held elsewhere
    opened = Signal(object)  # a node was double-clicked

    def __init__(self) -> None:
        super().__init__(shades())
        self._before_move: Places | None = None
        self._held: Wire | None = None
        self._dragging = False
        self._sketch: list[QGraphicsItem] = []

    def adopt(self, item: NodeItem | WireItem) -> None:
        super().adopt(item)
        if isinstance(item, WireItem):
            item.setCursor(Qt.CursorShape.OpenHandCursor)
            item.setToolTip(tr("Drag the wire to another bus."))
        else:
            item.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable)
        if isinstance(item, DeviceItem):
            item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)

    def selected(self) -> list[Node]:
        return [node for node, item in self.nodes.items() if item.isSelected()]

    def select(self, nodes: list[Node]) -> None:
        wanted = set(nodes)
        for node, item in self.nodes.items():
            item.setSelected(node in wanted)

    def item_at(self, at: QPointF) -> NodeItem | WireItem | None:
        """Of several wires, such as two that share a dot, the nearest."""
        found = [item for item in self.items(at) if isinstance(item, NodeItem | WireItem)]
        if not found or isinstance(found[0], NodeItem):
            return next(iter(found), None)
        wires = [item for item in found if isinstance(item, WireItem)]
        return min(wires, key=lambda item: item.distance_to(at))

    def mousePressEvent(self, event: QGraphicsSceneMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            event.accept()
            return
        item = self.item_at(event.scenePos())
        if isinstance(item, WireItem):
            self._held = item.wire
            self.select([("devices", item.wire.device)])
            event.accept()
            return
        if item:
            self._before_move = self.places
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:  # extends the selection, as Ctrl does
            event.setModifiers(Qt.KeyboardModifier.ControlModifier)
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QGraphicsSceneMouseEvent) -> None:
        if not self._held and self._before_move is None:
            super().mouseMoveEvent(event)
            return
        left = Qt.MouseButton.LeftButton
        travelled = (event.screenPos() - event.buttonDownScreenPos(left)).manhattanLength()
        self._dragging |= travelled >= QApplication.startDragDistance()
        if self._dragging and self._held:
            self._sketch_wire(self._held, event.scenePos())
        elif self._dragging and self._before_move:
            way = event.scenePos() - event.buttonDownScenePos(left)
            places = shifted(self._before_move, self.selected(), *snapped(way.x(), way.y()))
            if places != self.places:
                self.arrange(places)

    def mouseReleaseEvent(self, event: QGraphicsSceneMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        held, before, dragged, selected = self._held, self._before_move, self._dragging, self.selected()
        after = settled(self.places, selected) if dragged and before else before
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            event.setModifiers(Qt.KeyboardModifier.ControlModifier)
        if not dragged:
            event.setScenePos(event.buttonDownScenePos(event.button()))  # Qt takes the least tremor for a drag
        super().mouseReleaseEvent(event)
        self.cancel()
        self.chosen.emit()
        if held and dragged and (bus := self._bus_near(event.scenePos())):
            self.rewired.emit(held.device, held.bus, bus)
        elif after != before:
            self.moved.emit(after)

    def mouseDoubleClickEvent(self, event: QGraphicsSceneMouseEvent) -> None:
        item = self.item_at(event.scenePos())
        if isinstance(item, NodeItem) and not event.modifiers() and event.button() == Qt.MouseButton.LeftButton:
            self.opened.emit(item.node)
        else:
            self.mousePressEvent(event)

    def cancel(self) -> bool:
        """End a drag with nothing changed. Whether there was one."""
        before, dragged = self._before_move, self._dragging
        self._held, self._before_move, self._dragging = None, None, False
        self.wipe_sketch()
        if before and before != self.places:
            self.arrange(before)
        return dragged

    def _bus_near(self, at: QPointF) -> str | None:
        bus = next(iter(nearest_buses(self.places, at.y())), None)
        return bus if bus and abs(self.places["buses", bus][1] - at.y()) <= CATCH else None

    def _sketch_wire(self, wire: Wire, at: QPointF) -> None:
        self.wipe_sketch()
        for bus in self.hub.buses:
            if not refusal(self.hub, wire.device, wire.bus, bus):
                self.bar(bus).glow(self.shades.accent)
        near = self._bus_near(at)
        reason = refusal(self.hub, wire.device, wire.bus, near) if near else None
        if near and reason:
            self.bar(near).glow(self.shades.error)
        self.refused.emit(reason or "")
        card = self.nodes["devices", wire.device].pos()
        end = QPointF(at.x(), self.places["buses", near][1] if near else at.y())
        self._sketch_line([card, QPointF(end.x(), card.y()), end], self.shades.error if reason else self.shades.accent)

    def sketch_preset(self, preset: Preset, at: QPointF) -> None:
        """Where it would land, and the buses that it would join."""
        self.wipe_sketch()
        piece, node = preset.piece(), ("devices", "")
        centre = QPointF(*landing(self.hub, self.places, (at.x(), at.y())))
        for bus in joined_buses(self.hub, piece, nearest_buses(self.places, at.y())).values():
            self.bar(bus).glow(self.shades.accent)
            self._sketch_line([centre, QPointF(centre.x(), self.bar(bus).y())], self.shades.accent)
        ghost = DeviceItem(node, Look(preset.name, self.shades.accent, icon=preset_icon(preset)), self.shades)
        ghost.setPos(centre if piece.devices else at + CARD.bottomRight())
        self._sketch.append(ghost)
        self.addItem(ghost)

    def _sketch_line(self, points: list[QPointF], colour: str) -> None:
        path = QPainterPath()
        path.addPolygon(QPolygonF(points))
        line = QGraphicsPathItem(path)
        line.setPen(QPen(QColor(colour), 2, Qt.PenStyle.DashLine))
        line.setZValue(2)
        self._sketch.append(line)
        self.addItem(line)

    def wipe_sketch(self) -> None:
        if not self._sketch:
            return
        while self._sketch:
            self.removeItem(self._sketch.pop())
        for section, name in self.nodes:
            if section == "buses":
                self.bar(name).glow("")
