"""A hub as a single-line diagram, which nothing in it can change."""

from PySide6.QtCore import QRectF
from PySide6.QtWidgets import QGraphicsScene

from engine.hub.model import Hub
from gui.canvas.items import BusItem, DeviceItem, NodeItem, WireItem
from gui.canvas.layout import Places, positions
from gui.canvas.looks import Look
from gui.canvas.routing import bar_spans, routes
from gui.theme import Shades
from projects.project import Drawing, Node

MARGIN = 14


class Diagram(QGraphicsScene):
    """Items outlive an edit, and only those that it changed are painted again."""

    def __init__(self, shades: Shades) -> None:
        super().__init__()
        self.shades = shades
        self.places: Places = {}
        self.nodes: dict[Node, NodeItem] = {}
        self.wires: dict[tuple[str, str], WireItem] = {}  # by device and bus
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)

    def show_hub(self, hub: Hub, drawing: Drawing, looks: dict[Node, Look]) -> None:
        self.hub = hub
        for node in self.nodes.keys() - looks.keys():
            self.removeItem(self.nodes.pop(node))
        for node, look in looks.items():
            if node not in self.nodes:
                self.nodes[node] = (BusItem if node[0] == "buses" else DeviceItem)(node, look, self.shades)
                self.adopt(self.nodes[node])
            self.nodes[node].show_look(look)
        self.arrange(positions(hub, drawing))

    def adopt(self, item: NodeItem | WireItem) -> None:
        self.addItem(item)

    def arrange(self, places: Places) -> None:
        self.places = places
        for node, at in places.items():
            self.nodes[node].setPos(*at)
        wires = {(wire.device, wire.bus): wire for wire in routes(self.hub, places)}
        for key in self.wires.keys() - wires.keys():
            self.removeItem(self.wires.pop(key))
        for key, wire in wires.items():
            if key not in self.wires:
                self.wires[key] = WireItem(self.shades)
                self.adopt(self.wires[key])
            off = self.nodes["devices", wire.device].look.faded
            self.wires[key].show_wire(wire, self.nodes["buses", wire.bus].look.colour, 1 if off else 2, off)
        for name, span in bar_spans(places, list(wires.values())).items():
            self.bar(name).reach(*span)

    def bar(self, name: str) -> BusItem:
        item = self.nodes["buses", name]
        assert isinstance(item, BusItem)
        return item

    def extent(self) -> QRectF:
        return self.itemsBoundingRect().adjusted(-MARGIN, -MARGIN, MARGIN, MARGIN)
