"""The diagram. It only mirrors the document."""

from collections import defaultdict

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGraphicsScene, QGraphicsSceneMouseEvent

from engine.hub.model import carrier_label
from engine.units import title
from gui.canvas.items import BusItem, DeviceItem, NodeItem, WireItem
from gui.canvas.layout import CARD_WIDTH, GRID, positions
from gui.canvas.looks import caption, icon_name
from gui.document import Document
from gui.widgets.basics import tip
from projects.project import Node
from resources.colours import carrier_colour, device_colours
from resources.translations import tr

WIRE_GAP = 30


class HubScene(QGraphicsScene):
    chosen = Signal()  # the user changed the selection

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.nodes: dict[Node, NodeItem] = {}
        self.wires: list[WireItem] = []
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.selectionChanged.connect(self.chosen)

    def selected(self) -> list[Node]:
        return [node for node, item in self.nodes.items() if item.isSelected()]

    def select(self, nodes: list[Node]) -> None:
        """It does not signal."""
        blocked = self.blockSignals(True)
        for node, item in self.nodes.items():
            item.setSelected(node in nodes)
        self.blockSignals(blocked)

    def refresh(self, selected: list[Node]) -> None:
        self.select([])
        for old in [*self.wires, *self.nodes.values()]:
            self.removeItem(old)
        self.nodes = {item.node: item for item in self._make_nodes()}
        for node, at in positions(self._document.hub, self._document.project.drawing).items():
            self.nodes[node].setPos(*at)
        self.wires = self._make_wires()
        for new in [*self.nodes.values(), *self.wires]:
            self.addItem(new)
        self._route()
        self.select(selected)

    def _make_nodes(self) -> list[NodeItem]:
        hub, faulty = self._document.hub, {problem.place[:2] for problem in self._document.review.faults}
        items: list[NodeItem] = []
        for name, bus in hub.buses.items():
            items.append(BusItem(("buses", name), title(name), carrier_colour(bus.carrier), ("buses", name) in faulty))
            items[-1].setToolTip(tip(f"{title(name)}\n{carrier_label(bus.carrier)}"))
        for name, colour in device_colours(hub.devices).items():
            node, text = ("devices", name), caption(hub, hub.devices[name])
            items.append(DeviceItem(node, title(name), colour, node in faulty, icon_name(hub, name), text))
            items[-1].setToolTip(tip(f"{title(name)}\n{text}"))
        return items

    def _make_wires(self) -> list[WireItem]:
        wires = []
        for name, device in self._document.hub.devices.items():
            directions = defaultdict(set)
            for port in device.ports():
                directions[port.bus].add(port.direction)
            for bus, ways in directions.items():
                card, bar = self.nodes["devices", name], self.nodes.get(("buses", bus))
                if isinstance(card, DeviceItem) and isinstance(bar, BusItem):
                    wires.append(WireItem(card, bar, to_bus=ways != {"draws"}, to_device=ways != {"supplies"}))
        return wires

    def _route(self) -> None:
        sides, taps = defaultdict(list), defaultdict(list)
        for wire in self.wires:
            sides[wire.device, wire.side].append(wire)
        for (card, _), wires in sides.items():
            gap = min(WIRE_GAP, CARD_WIDTH / (len(wires) + 1))
            for index, wire in enumerate(wires):
                x = card.x() + (index - (len(wires) - 1) / 2) * gap
                wire.route(x)
                taps[wire.bus].append(x)
        for item in self.nodes.values():
            if isinstance(item, BusItem):
                item.reach(taps[item])

    def mouseMoveEvent(self, event: QGraphicsSceneMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self.mouseGrabberItem():
            for item in self.selectedItems():
                item.setPos(round(item.x() / GRID) * GRID, round(item.y() / GRID) * GRID)
            self._route()

    def mouseReleaseEvent(self, event: QGraphicsSceneMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        drawn = {node: (item.x(), item.y()) for node, item in self.nodes.items()}
        if drawn != positions(self._document.hub, self._document.project.drawing):
            self._document.edit(tr("Move"), drawing=drawn)
