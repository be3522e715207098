"""Marginal prices as people should read them.

Where nothing flows on a bus, many prices fit the plan, and a solver may give any of them, even 0 for gas that has to
be bought. Where only connections can supply such a bus, one more kWh costs at least what the cheapest of them asks.
"""

import numpy as np

from engine.arrays import Floats, Mask
from engine.devices import Connection
from engine.devices.emitter import Emitter
from engine.hub.inputs import Inputs
from engine.plan import Plan

IDLE_KW = 1e-6


def pollutant_cost(inputs: Inputs, name: str, device: Emitter) -> float:
    """For each kWh that its emissions are counted on."""
    return float(sum(device.get(key) / 1000 * price for key, price in inputs.setting(name).pollutant_prices.items()))


def carbon_cost(inputs: Inputs, meter: Connection) -> Floats:
    return inputs.values(meter.co2) * (0 if meter.carbon_exempt else inputs.hub.carbon_price)


def idle_steps(plan: Plan, bus: str) -> Mask:
    flows = [np.zeros(len(plan.prices[bus])), *(buses[bus] for buses in plan.flows.values() if bus in buses)]
    return np.asarray(np.abs(flows).max(axis=0) < IDLE_KW)


def only_meters(inputs: Inputs, bus: str) -> dict[str, Connection]:
    """The connections that supply a bus. None if any other device can."""
    suppliers = {
        name: device
        for name, device in inputs.hub.devices.items()
        if any(port.bus == bus and port.direction != "draws" for port in device.ports())
    }
    meters = {name: device for name, device in suppliers.items() if isinstance(device, Connection)}
    return meters if len(meters) == len(suppliers) else {}


def shown_prices(inputs: Inputs, plan: Plan, bus: str) -> Floats:
    price, idle = plan.prices[bus], idle_steps(plan, bus)
    cheapest = np.full(len(price), np.inf)
    for name, meter in only_meters(inputs, bus).items() if idle.any() else ():
        cost = inputs.values(meter.buy or 0) + carbon_cost(inputs, meter) + pollutant_cost(inputs, name, meter)
        cheapest = np.minimum(cheapest, np.where(meter.limit("import", inputs.setting(name)) > 0, cost, np.inf))
    return np.where(idle & np.isfinite(cheapest), np.maximum(price, cheapest), price)
