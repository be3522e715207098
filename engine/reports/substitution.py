"""How much of the heat is made from electricity."""

import numpy as np

from engine.devices import Converter
from engine.hub.inputs import Inputs
from engine.plan import Plan


def electric_heat_share(inputs: Inputs, plan: Plan) -> float | None:
    """Of all the heat that is made or bought. Stores and pipes only move it. None where there is none."""
    hub, made, electric = inputs.hub, 0.0, 0.0
    heat = [name for name, bus in hub.buses.items() if bus.carrier == "heat"]
    for name, device in hub.devices.items():
        if device.type != "storage":
            net = sum((plan.flows[name].get(bus, 0) for bus in heat), np.zeros(len(inputs.timeline)))
            made += (kwh := inputs.timeline.energy(np.maximum(net, 0)))
            electric += kwh * (isinstance(device, Converter) and hub.buses[device.input].carrier == "electricity")
    return electric / made if made > 1e-6 else None
