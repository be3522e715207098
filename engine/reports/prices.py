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


def idle_steps(plan: Plan) -> dict[str, Mask]:
    return {
        bus: np.abs([np.zeros(len(plan.prices[bus])), *flows]).max(axis=0) < IDLE_KW
        for bus, flows in plan.flows_by_bus().items()
    }


def only_meters(inputs: Inputs) -> dict[str, dict[str, Connection]]:
    """[bus]: the connections that supply it. None if any other device can."""
    meters: dict[str, dict[str, Connection]] = {bus: {} for bus in inputs.hub.buses}
    otherwise_supplied = set()
    for name, device in inputs.hub.devices.items():
        for bus in (port.bus for port in device.ports() if port.direction != "draws"):
            if isinstance(device, Connection):
                meters[bus][name] = device
            else:
                otherwise_supplied.add(bus)
    return meters | {bus: {} for bus in otherwise_supplied}


def shown_prices(inputs: Inputs, plan: Plan, idle: dict[str, Mask]) -> dict[str, Floats]:
    meters = only_meters(inputs)
    return {bus: _shown(inputs, price, idle[bus], meters[bus]) for bus, price in plan.prices.items()}


def _shown(inputs: Inputs, price: Floats, idle: Mask, meters: dict[str, Connection]) -> Floats:
    cheapest = np.full(len(price), np.inf)
    for name, meter in meters.items() if idle.any() else ():
        cost = inputs.values(meter.buy or 0) + carbon_cost(inputs, meter) + pollutant_cost(inputs, name, meter)
        cheapest = np.minimum(cheapest, np.where(meter.limit("import", inputs.setting(name)) > 0, cost, np.inf))
    return np.where(idle & np.isfinite(cheapest), np.maximum(price, cheapest), price)
