"""Likely slips: inputs that are allowed, but are seldom what was meant. They warn, and never stop a run."""

from collections.abc import Iterable, Iterator

from engine.devices import Device
from engine.devices.device import UNCERTAINTY
from engine.errors import Problem
from engine.fields import leaves
from engine.hub.inputs import Inputs
from engine.hub.slips.balance import dead_ends, sizes_and_shortages
from engine.hub.slips.values import odd_device_values, odd_hub_values


def slips(inputs: Inputs, faults: Iterable[Problem] = ()) -> Iterator[Problem]:
    """`faults` are the hub's other problems. The numbers of a device that has one are not judged."""
    hub = inputs.hub
    blocked = {problem.place[:2] for problem in faults if problem.blocks}
    sound = {
        name
        for name, device in hub.devices.items()
        if not {("devices", name), ("devices", hub.machine_of(name))} & blocked
        and all(port.bus in hub.buses for port in device.ports())
        and all(series in inputs.series for series in _series_of(device))
    }
    yield from odd_hub_values(hub)
    for name in hub.devices:
        if name in sound:
            yield from odd_device_values(inputs, name)
    ends = list(dead_ends(hub))
    yield from ends
    yield from sizes_and_shortages(inputs, sound, {problem.place[1] for problem in ends})


def _series_of(device: Device) -> Iterator[str]:
    for key, about in device.declared().items():
        if about.signal and about.group != UNCERTAINTY:
            yield from (leaf for _, leaf in leaves(device.get(key)) if isinstance(leaf, str))
