"""A converter's part-load curve, and the way between it and fixed efficiencies."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

from engine.arrays import Floats
from engine.devices import Converter
from engine.errors import InputError
from engine.forms.context import Machine
from engine.hub.edit import with_fields
from engine.hub.model import Hub
from resources.translations import tr

Curve = dict[str, tuple[float, ...]]  # kW at each point, by bus
STAND_IN_KW = 100  # for a machine that has no size yet


def _tidy(value: float) -> float:
    return float(f"{value:.12g}")


def efficiencies(curve: Curve, machine: Machine) -> Curve:
    """Each output's, point by point; NaN where there is no input."""
    drawn = curve.get(machine.input, ())
    return {
        bus: tuple(out / kw if kw > 0 else math.nan for out, kw in zip(points, drawn, strict=False))
        for bus, points in curve.items()
        if bus != machine.input
    }


def from_loads(
    machine: Machine, capacity: float, loads: Sequence[float], shares: Mapping[str, Sequence[float]]
) -> Curve:
    """From shares of the capacity on the rated bus, and each output's efficiency there."""
    drawn = []
    for point, load in enumerate(loads):
        share = 1 if machine.rated == machine.input else shares[machine.rated][point]
        if load and not share > 0:
            raise InputError(tr("The efficiency of the rated output must be above 0."))
        drawn.append(load and capacity * load / share)
    made = {bus: [kw and kw * share for kw, share in zip(drawn, shares[bus], strict=True)] for bus in machine.outputs}
    return {bus: tuple(map(_tidy, points)) for bus, points in (made | {machine.input: drawn}).items()}


def checked(curve: Curve, machine: Machine) -> Curve:
    """In rising order, with the outputs first, since the first is the rated one unless another is named."""
    rated = curve[machine.rated]
    if len(rated) < 2:
        raise InputError(tr("A curve needs at least two points, such as minimum load and full load."))
    if not all(0 <= kw < math.inf for points in curve.values() for kw in points):
        raise InputError(tr("A curve's values must be 0 or more."))
    order = sorted(range(len(rated)), key=rated.__getitem__)
    if any(rated[low] == rated[high] for low, high in pairwise(order)):
        raise InputError(tr("Two points are at the same load. Take one away."))
    if any(kw == 0 and any(curve[bus][at] for bus in machine.outputs) for at, kw in enumerate(curve[machine.input])):
        raise InputError(tr("A point has output but no input."))
    return {bus: tuple(curve[bus][at] for at in order) for bus in (*machine.outputs, machine.input)}


def with_curve(hub: Hub, name: str, series: Mapping[str, Floats]) -> Hub:
    """The straight line from minimum to full load, which plans as before. A series gives its mean efficiency."""
    device = hub.devices[name]
    assert isinstance(device, Converter) and device.outputs
    sizes = (hub.devices.get(hub.machine_of(name), device).own_capacity(), device.size and device.size.max)
    capacity = next((kw for kw in sizes if kw and 0 < kw < math.inf), STAND_IN_KW)
    shares = {}
    for bus in device.output_buses:
        given = device.outputs[bus]
        share = (float(series[given].mean()) if given in series else 1) if isinstance(given, str) else given
        shares[bus] = [share if 0 < share < math.inf else float(bus == device.rated_bus)] * 2
    rated = device.rated_bus if device.rated_bus in shares else device.input
    machine = Machine(device.input, tuple(shares), rated, frozenset())
    curve = from_loads(machine, capacity, (device.min_load if 0 < device.min_load < 1 else 0, 1), shares)
    # The first point now holds the minimum load, and a pasted curve must be free to go lower.
    least = device.min_load if device.min_load >= 1 else None
    return with_fields(hub, "devices", name, curve=curve, outputs=None, capacity=None, size=None, min_load=least)


def without_curve(hub: Hub, name: str) -> Hub:
    """Its efficiencies at full load, with the curve's ends as its capacity and minimum load."""
    device = hub.devices[name]
    assert isinstance(device, Converter) and device.curve
    rated = device.curve.get(device.rated_bus) or (0,)
    full = rated.index(max(rated))
    at_full = {bus: points[full] for bus, points in device.curve.items() if full < len(points)}
    drawn = at_full.get(device.input)
    outputs = {bus: _tidy(at_full.get(bus, 0) / drawn) if drawn else 1 for bus in device.output_buses}
    least = max(device.min_load, _tidy(min(rated) / max(rated)) if max(rated) > 0 else 0)
    capacity = None if device.shares_capacity_with else max(rated)
    return with_fields(hub, "devices", name, curve=None, outputs=outputs, capacity=capacity, min_load=least or None)
