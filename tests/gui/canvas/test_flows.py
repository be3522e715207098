"""The diagram at one moment of a plan."""

from engine.hub.review import inputs_of
from engine.reports.view import PlanView
from gui.canvas.flows import FlowDiagram
from tests.hubs import connection, hub, load, plan_of, source, storage


def test_a_step_shows_its_flows_and_levels(qtbot):
    plant = hub(
        2,
        grid=connection(1),
        wind=source([100, 0]),
        shop=load([10, 50]),
        battery=storage(80, 20, soc_start=0),
        spare=storage(5, 5, enabled=False),
    )
    flows = FlowDiagram(PlanView(inputs_of(plant), plan_of(plant, "highs")), {})
    qtbot.addWidget(flows)
    wires, nodes = flows.diagram.wires, flows.diagram.nodes

    def texts():
        return {name: tag.text for (name, _), tag in flows.tags.items()}

    assert texts() == {"grid": "", "wind": "30 kW", "shop": "10 kW", "battery": "20 kW"}
    assert wires["battery", "power"].wire.to_device and wires["grid", "power"].idle
    assert wires["wind", "power"].weight > wires["shop", "power"].weight
    assert (nodes["devices", "battery"].look.level, nodes["devices", "wind"].look.caption) == (0.25, "70 kW cut")
    flows.show_step(1)
    assert texts() == {"grid": "30 kW", "wind": "", "shop": "50 kW", "battery": "20 kW"}
    assert wires["battery", "power"].wire.to_bus and not wires["battery", "power"].wire.to_device
    assert nodes["devices", "battery"].look.caption == "0 kWh"
