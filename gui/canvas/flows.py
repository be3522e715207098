"""The diagram at one moment of a plan."""

import math
from dataclasses import replace

from PySide6.QtCore import Qt

from engine.devices.device import NEARLY
from engine.display import DisplayUnits
from engine.hub.review import Review
from engine.reports.view import PlanView
from engine.units import number_text
from gui.canvas.diagram import Diagram
from gui.canvas.items import Tag
from gui.canvas.looks import Look, looks
from gui.canvas.view import DiagramView
from gui.theme import shades
from projects.project import Drawing
from resources.translations import tr

THINNEST, THICKEST = 1.5, 7.0


def _amount(value: float, unit: str = "kW") -> str:
    return f"{number_text(value, 0 if value >= 10 else 1 if value >= 1 else 2)} {unit}"


class FlowDiagram(DiagramView):
    """A wire's weight is on one scale for the whole plan, so that moments can be compared."""

    def __init__(self, view: PlanView, drawing: Drawing) -> None:
        super().__init__(diagram := Diagram(shades()))
        self._view, plan = view, view.plan
        self.pans_with = Qt.MouseButton.LeftButton | Qt.MouseButton.MiddleButton
        self.setAccessibleName(tr("Diagram"))
        self._looks = looks(view.hub, DisplayUnits(), Review([], None, dict(view.inputs.series)), marked=False)
        diagram.show_hub(view.hub, drawing, self._looks)
        self._most = max((abs(kw).max() for flows in plan.flows.values() for kw in flows.values()), default=0)
        self.tags = {key: self._tag(*item.wire.points[-2:]) for key, item in diagram.wires.items()}
        self.spill_tags = {bus: Tag(diagram.shades) for bus in plan.spill}
        for bus, tag in self.spill_tags.items():
            tag.setPos(diagram.bar(bus).sceneBoundingRect().left() + 8, diagram.bar(bus).y() + 21)
            diagram.addItem(tag)
        for tag in self.tags.values():  # so that the fit leaves room for every moment's
            tag.show_text(_amount(self._most))
        self._extent = diagram.addRect(diagram.itemsBoundingRect(), Qt.PenStyle.NoPen)
        self._extent.setZValue(-1)
        self.show_step(0)

    def _tag(self, before: tuple[float, float], end: tuple[float, float]) -> Tag:
        tag = Tag(self.diagram.shades)
        tag.setPos(end[0] + 12, end[1] + math.copysign(16, before[1] - end[1]))
        self.diagram.addItem(tag)
        return tag

    def show_step(self, step: int) -> None:
        plan = self._view.plan
        busy = set()
        for (name, bus), item in self.diagram.wires.items():
            kw = float(plan.flows[name][bus][step]) if bus in plan.flows[name] else 0
            flows = abs(kw) > NEARLY
            weight = THINNEST + (THICKEST - THINNEST) * abs(kw) / self._most if flows else 1
            wire = replace(item.wire, to_bus=kw > NEARLY, to_device=kw < -NEARLY)
            item.show_wire(wire, item.colour, weight, idle=not flows)
            self.tags[name, bus].show_text(_amount(abs(kw)) if flows else "")
            if flows:
                busy.add(name)
        for bus, tag in self.spill_tags.items():
            kw = plan.spill[bus][step]
            tag.show_text(f"{tr('Spilled')} {_amount(kw)}" if kw > NEARLY else "")
        for name in self._view.hub.devices:
            self.diagram.nodes["devices", name].show_look(self._look(name, step, name in busy))

    def _look(self, name: str, step: int, busy: bool) -> Look:
        """A store shows its level at the step's end, and a machine how much of its capacity is in use."""
        view, look = self._view, self._looks["devices", name]
        state, hub = view.plan.states[name], view.hub
        capacity = hub.devices[hub.machine_of(name)].own_capacity()
        cut = view.curtailed.get(name, state.get("shed"))
        caption, level = "" if busy else tr("At rest"), None
        if "level" in state:
            caption = _amount(kwh, "kWh") if (kwh := state["level"][step]) > NEARLY else "0 kWh"
            level = min(max(float(kwh) / capacity, 0), 1) if capacity else 0
        elif (kw := cut[step] if cut is not None else 0) > NEARLY:
            caption = tr("{power} cut", power=_amount(kw))
        elif busy and "output" in state and 0 < capacity < math.inf:
            caption = tr("At {percent} %", percent=number_text(100 * state["output"][step] / capacity, 0))
        faded = not busy and level is None
        tip = f"{look.text}\n{caption}".strip()
        return replace(look, colour=view.colours[name], caption=caption, level=level, faded=faded, tip=tip)
