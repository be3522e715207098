"""The diagram at one moment of a plan."""

from PySide6.QtWidgets import QGraphicsView

from engine.reports.view import PlanView
from engine.units import number_text
from gui.canvas.items import DeviceItem
from gui.canvas.scene import HubScene
from gui.canvas.view import HubView
from gui.document import Document
from projects.project import Drawing, Project


class FlowDiagram(HubView):
    def __init__(self, view: PlanView, drawing: Drawing) -> None:
        self._scene = HubScene(Document(Project(view.hub, drawing)))
        super().__init__(self._scene)
        self._view = view
        self._scene.setParent(self)
        self._scene.refresh([])
        self.setInteractive(False)
        self.setDragMode(QGraphicsView.DragMode.NoDrag)
        self.show_step(0)

    def show_step(self, step: int) -> None:
        plan = self._view.plan
        for wire in self._scene.wires:
            kw = plan.flows[wire.device.node[1]][wire.bus.node[1]][step]
            wire._to_bus, wire._to_device = kw > 0, kw < 0
        for (_, name), item in self._scene.nodes.items():
            if isinstance(item, DeviceItem):
                level, kw = plan.levels.get(name), max(abs(flow[step]) for flow in plan.flows[name].values())
                item._caption = f"{number_text(kw)} kW" if level is None else f"{number_text(level[step])} kWh"
        self._scene.update()
