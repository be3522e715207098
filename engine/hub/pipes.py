"""What pipes need of their buses."""

from collections.abc import Iterator, Mapping
from typing import TypeVar

import numpy as np

from engine.arrays import Floats, Mask
from engine.devices import Device, GasPipe, HeatPipe, Load, Storage
from engine.devices.device import State
from engine.errors import Problem
from engine.hub.model import Hub
from engine.hub.slips.balance import networks
from engine.units import number_text, quoted
from resources.translations import tr

Kind = TypeVar("Kind", bound=Device)

NO_WATER = 1e-9  # kg/s
AT_PRESSURE_LIMIT = 0.01  # of a bus's range


def of_kind(hub: Hub, kind: type[Kind]) -> dict[str, Kind]:
    return {name: device for name, device in hub.devices.items() if isinstance(device, kind)}


def pressure_range(hub: Hub, bus: str) -> tuple[float, float]:
    low, high = hub.buses[bus].pressure or ()
    return low, high


def pipe_problems(hub: Hub) -> Iterator[Problem]:
    ends = {port.bus: name for name, pipe in of_kind(hub, GasPipe).items() for port in pipe.ports()}
    for bus, pipe in ends.items():
        if bus in hub.buses and hub.buses[bus].pressure is None:
            text = tr("The gas pipe “{name}” ends here. Give the lowest and the highest pressure.", name=pipe)
            yield Problem(("buses", bus, "pressure"), text)
    if pipes := of_kind(hub, HeatPipe):
        for bus in hub.buses:
            yield from _water_problems(hub, bus, pipes)


def _water_problems(hub: Hub, bus: str, pipes: Mapping[str, HeatPipe]) -> Iterator[Problem]:
    here = [name for name, pipe in pipes.items() if bus in (pipe.from_bus, pipe.to_bus)]
    if not here:
        return
    arrives = sum(pipe.mass_flow for pipe in pipes.values() if pipe.to_bus == bus)
    leaves = sum(pipe.mass_flow for pipe in pipes.values() if pipe.from_bus == bus)
    others = [device for name, device in hub.devices.items() if name not in pipes]
    ports = [(device, port) for device in others for port in device.ports() if port.bus == bus]
    takes = hub.buses[bus].spill_cost is not None or any(port.direction != "supplies" for _, port in ports)
    gives = any(port.direction != "draws" and not isinstance(device, Storage) for device, port in ports)
    if arrives > leaves + NO_WATER and not takes:
        advice = tr("Nothing there takes the rest. Make the mass flows equal, or add a load.")
    elif leaves > arrives + NO_WATER and not gives:
        advice = tr("Nothing there heats the rest. Correct the mass flows or the pipe's direction, or add a supply.")
    elif abs(arrives - leaves) <= NO_WATER and not gives and any(isinstance(device, Load) for device, _ in ports):
        advice = tr("No water is left for its load. Let more arrive than leaves.")
    else:
        return
    facts = {"bus": bus, "arrives": number_text(arrives), "leaves": number_text(leaves)}
    text = tr("At “{bus}”, heat pipes bring {arrives} kg/s and take away {leaves} kg/s.", **facts)
    yield Problem(("devices", here[0], "mass_flow"), f"{text} {advice}")


def pressures(hub: Hub, states: Mapping[str, State]) -> dict[str, Floats]:
    """[bus], in a plan."""
    found = {
        port.bus: states[name][f"pressure_{port.key}"]
        for name, pipe in of_kind(hub, GasPipe).items()
        for port in pipe.ports()
    }
    return {bus: found[bus] for bus in hub.buses if bus in found}


def _extremes(hub: Hub, states: Mapping[str, State]) -> Iterator[tuple[str, str, Mask]]:
    """Two buses of one network, and the steps in which one is at its lowest pressure and the other at its highest."""
    heads, bars = networks(hub.changed(devices=of_kind(hub, GasPipe))), pressures(hub, states)

    def is_at(bus: str, side: int) -> Mask:
        ends = pressure_range(hub, bus)
        return np.abs(bars[bus] - ends[side]) <= AT_PRESSURE_LIMIT * (ends[1] - ends[0]) + 1e-9

    highest = {bus: is_at(bus, 1) for bus in bars}
    for low in bars:
        if (lowest := is_at(low, 0)).any():
            for high in bars:
                if heads[high] == heads[low]:
                    yield low, high, lowest & highest[high] & (bars[high] > bars[low])


def spent_pressure(hub: Hub, states: Mapping[str, State], count: int) -> Mask:
    """Of `count` steps, those in which some network has no more pressure to spend."""
    return np.asarray(np.any([np.full(count, False), *(steps for _, _, steps in _extremes(hub, states))], axis=0))


def pressure_limit(hub: Hub, states: Mapping[str, State], near: str, step: int) -> str | None:
    """Says so if the network of the bus `near` has no more pressure to spend."""
    heads = networks(hub)
    for low, high, steps in _extremes(hub, states):
        if steps[step] and heads[low] == heads[near]:
            return tr(
                "the pressure may not fall below {low} bar at {end}, nor rise above {high} bar at {start}",
                low=number_text(pressure_range(hub, low)[0]),
                end=quoted(low),
                high=number_text(pressure_range(hub, high)[1]),
                start=quoted(high),
            )
    return None
