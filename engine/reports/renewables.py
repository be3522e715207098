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
MOST_CELLS = 2_000_000  # of the mixes that are worked out at once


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
    numbers = {name: number for number, name in enumerate(stores, 1)}
    length = max(MOST_CELLS // (len(hub.buses) * len(totals)), 1)
    for first in range(0, len(hours), length):
        steps = slice(first, first + length)
        mixes = _mixes(inputs, plan, numbers, steps)
        for row, bus, kwh in takers:
            totals[row] += kwh[steps].sum()
            origins[row] += kwh[steps] @ mixes[bus]
    if totals[0] <= 0:
        return None
    totals[1:] += [max(level_fall(inputs, plan, name), 0) / store.charge_efficiency for name, store in stores.items()]
    stored = np.linalg.solve(np.diag(totals[1:] * (1 + TRICKLE) + TRICKLE) - origins[1:, 1:], origins[1:, 0])
    return float(np.clip((origins[0, 0] + origins[0, 1:] @ stored) / totals[0], 0, 1))


def _mixes(inputs: Inputs, plan: Plan, origins: dict[str, int], steps: slice) -> dict[str, Floats]:
    """[bus][step, origin]: the share that comes straight from sources (origin 0), and from each store."""
    count = len(inputs.timeline.weights[steps])
    entering = {bus: np.full(count, TRICKLE) for bus in inputs.hub.buses}
    direct = {bus: np.zeros((count, len(origins) + 1)) for bus in entering}
    passed: dict[str, dict[str, Floats]] = {bus: {} for bus in entering}
    for name, device in inputs.hub.devices.items():
        flows = {bus: kw[steps] for bus, kw in plan.flows[name].items()}
        taken = {bus: np.maximum(-kw, 0) for bus, kw in flows.items() if kw.min() < 0}
        all_taken = sum(taken.values()) + TRICKLE
        for bus, given in ((bus, np.maximum(kw, 0)) for bus, kw in flows.items() if kw.max() > 0):
            entering[bus] += given
            if isinstance(device, Source | Storage):
                direct[bus][:, origins.get(name, 0)] += given
            elif not isinstance(device, Connection):
                for other, part in taken.items():
                    passed[bus][other] = passed[bus].get(other, 0) + given * part / all_taken
    return _solved(entering, direct, passed)


def _solved(
    entering: dict[str, Floats], direct: dict[str, Floats], passed: dict[str, dict[str, Floats]]
) -> dict[str, Floats]:
    """The mixes for which entering × mix = direct + the sum of passed[other] × the other's mix, on each bus.

    It is Gaussian elimination, in place, from the buses with the fewest neighbours. A dense matrix for each step
    would take the cube of their number.
    """
    takers: dict[str, list[str]] = {bus: [] for bus in entering}
    for bus, others in passed.items():
        for other in others:
            takers[other].append(bus)
    order = sorted(entering, key=lambda bus: len(passed[bus]) + len(takers[bus]))
    waiting = set(order)
    for bus in order:
        waiting.remove(bus)
        fresh = np.maximum(entering[bus] - passed[bus].pop(bus, 0), TRICKLE)  # without what comes round again
        direct[bus] /= fresh[:, None]
        passed[bus] = {other: kw / fresh for other, kw in passed[bus].items()}
        for taker in filter(waiting.__contains__, takers[bus]):
            kw = passed[taker].pop(bus)
            direct[taker] += kw[:, None] * direct[bus]
            for other, share in passed[bus].items():
                if other not in passed[taker]:
                    takers[other].append(taker)
                passed[taker][other] = passed[taker].get(other, 0) + kw * share
    for bus in reversed(order):
        for other, share in passed[bus].items():
            direct[bus] += share[:, None] * direct[other]
    return direct
