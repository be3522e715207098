"""The share of the loads' energy that came from the hub's own sources, traced through the plan.

In each step a bus mixes all that enters it, and all that leaves has that mix. A converter or a line passes on the
mix that it takes. A store gives back the mean mix of what it took; its starting charge counts as not renewable.
"""

import numpy as np

from engine.arrays import Floats
from engine.devices import Connection, Load, Source, Storage
from engine.hub.inputs import Inputs
from engine.plan import Plan
from engine.reports.tallies import level_fall

TRICKLE = 1e-9  # kW of no origin into each bus, so that an idle bus or a closed loop has a mix too
MOST_CELLS = 2_000_000  # of the matrices that are solved at once


def renewable_share(inputs: Inputs, plan: Plan) -> float | None:
    """From 0 to 1. None for a hub with no source, or no load served."""
    hub, hours = inputs.hub, inputs.timeline.hours_counted
    if not any(isinstance(device, Source) for device in hub.devices.values()):
        return None
    stores = {name: device for name, device in hub.devices.items() if isinstance(device, Storage)}
    loads = {name: device for name, device in hub.devices.items() if isinstance(device, Load)}
    # What the loads take, then what each store takes: the bus, and the kWh in each step.
    takers = [(0, load.bus, -plan.flows[name][load.bus] * hours) for name, load in loads.items()]
    takers += [
        (row, store.charge_bus or store.bus, plan.states[name]["charge"] * hours)
        for row, (name, store) in enumerate(stores.items(), 1)
    ]
    totals, origins = np.zeros(len(stores) + 1), np.zeros((len(stores) + 1, len(stores) + 1))
    buses = {bus: index for index, bus in enumerate(hub.buses)}
    length = max(MOST_CELLS // (len(buses) * (len(buses) + len(totals))), 1)
    for first in range(0, len(hours), length):
        steps = slice(first, first + length)
        mixes = _mixes(inputs, plan, buses, list(stores), steps)
        for row, bus, kwh in takers:
            totals[row] += kwh[steps].sum()
            origins[row] += kwh[steps] @ mixes[:, buses[bus]]
    if totals[0] <= 0:
        return None
    totals[1:] += [max(level_fall(inputs, plan, name), 0) / store.charge_efficiency for name, store in stores.items()]
    stored = np.linalg.solve(np.diag(totals[1:] * (1 + TRICKLE) + TRICKLE) - origins[1:, 1:], origins[1:, 0])
    return float(np.clip((origins[0, 0] + origins[0, 1:] @ stored) / totals[0], 0, 1))


def _mixes(inputs: Inputs, plan: Plan, buses: dict[str, int], stores: list[str], steps: slice) -> Floats:
    """[step, bus, origin]: the share that comes straight from sources (origin 0), and from each store."""
    count = len(inputs.timeline.weights[steps])
    entering = np.tile(np.eye(len(buses)) * TRICKLE, (count, 1, 1))
    direct = np.zeros((count, len(buses), len(stores) + 1))
    for name, device in inputs.hub.devices.items():
        flows = {buses[bus]: kw[steps] for bus, kw in plan.flows[name].items()}
        taken = {bus: np.maximum(-kw, 0) for bus, kw in flows.items()}
        all_taken = sum(taken.values()) + TRICKLE
        for bus, kw in flows.items():
            given = np.maximum(kw, 0)
            entering[:, bus, bus] += given
            if isinstance(device, Source | Storage):
                direct[:, bus, stores.index(name) + 1 if isinstance(device, Storage) else 0] += given
            elif not isinstance(device, Connection):
                for other, part in taken.items():
                    entering[:, bus, other] -= given * part / all_taken
    return np.asarray(np.linalg.solve(entering, direct), dtype=float)
