"""Buses that cannot balance, and sizes that are out of all proportion to their bus."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.devices import Connection, Converter, Device, Load, Source, Storage
from engine.devices.network import Link
from engine.display import main_carrier, size_unit
from engine.errors import Problem
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.slips.slip import Figure, slip
from engine.hub.slips.values import output_shares
from engine.units import Unit
from resources.translations import later

FAR = 250  # a slip of a thousand, less the fourfold by which sizes differ anyway

_SMALL = later("{size} is tiny beside the {peak} of load on its bus.")
_LARGE = later("{size} is huge beside the {peak} that its bus can take. Is it a thousand times too large?")
_SMALL_LOAD = later("Its peak of {size} is tiny beside the {other} of “{name}”.")
_MW = later("Was MW typed as kW?")
_SHORT = later("At {when} its loads need {need}, but its supplies can give at most {most}.")


def networks(hub: Hub) -> dict[str, str]:
    """For each bus, one that stands for all those which lines join it to."""
    heads = {bus: bus for bus in hub.buses}

    def head_of(bus: str) -> str:
        while heads[bus] != bus:
            heads[bus] = heads[heads[bus]]  # halves the way for the next time
            bus = heads[bus]
        return bus

    for device in hub.devices.values():
        if isinstance(device, Link) and device.from_bus in heads and device.to_bus in heads:
            heads[head_of(device.to_bus)] = head_of(device.from_bus)
    return {bus: head_of(bus) for bus in hub.buses}


def _ends(device: Device) -> tuple[list[str], list[str]]:
    """The buses that it takes from and gives to, over a whole cycle. A store on one bus does neither."""
    if isinstance(device, Link) or (isinstance(device, Storage) and device.charge_bus in (None, device.bus)):
        return [], []
    if isinstance(device, Connection):  # one that still lacks its price is meant to supply
        exports = device.export_limit > 0
        return [device.bus] * exports, [device.bus] * (
            device.import_limit != 0 and not (exports and device.buy is None)
        )
    ports = device.ports()
    return [p.bus for p in ports if p.direction == "draws"], [p.bus for p in ports if p.direction == "supplies"]


def dead_ends(hub: Hub) -> Iterator[Problem]:
    heads = networks(hub)
    takers: dict[str, str] = {}
    givers: dict[str, str] = {}
    for name, device in hub.devices.items():
        for found, buses in zip((takers, givers), _ends(device), strict=True):
            for bus in buses:
                found.setdefault(heads.get(bus, bus), name)
    dumps = {heads[name] for name, bus in hub.buses.items() if bus.spill_cost is not None}
    # A connection that nothing draws from just stands idle.
    makers = {
        heads.get(bus, bus): name
        for name, device in hub.devices.items()
        for bus in _ends(device)[1]
        if not isinstance(device, Connection)
    }
    for bus in dict.fromkeys(heads.values()):
        if bus in takers and bus not in givers:
            yield slip(
                ("buses", bus), later("Nothing supplies this bus, yet “{name}” draws from it."), name=takers[bus]
            )
        elif bus in makers and bus not in takers and bus not in dumps:
            text = later("What “{name}” supplies here has nowhere to go. Add a load, or allow spilling.")
            yield slip(("buses", bus), text, name=makers[bus])


@dataclass(frozen=True)
class _Size:
    key: str
    figure: Figure  # as its field has it
    here: float  # the kW or kWh that it comes to on this bus
    is_limit: bool = False  # of a connection, where an ample one does no harm


@dataclass(frozen=True)
class _Part:
    """What a device can give to a bus and take from it in each step, and the fields that say so."""

    name: str
    bus: str
    gives: Floats | float = 0
    takes: Floats | float = 0
    sizes: tuple[_Size, ...] = ()


def _parts(inputs: Inputs, name: str) -> Iterator[_Part]:
    device, setting = inputs.hub.devices[name], inputs.setting(name)
    carrier = main_carrier(inputs.hub, device)

    def given(**units: Unit) -> tuple[_Size, ...]:
        return tuple(
            _Size(key, Figure(value, unit, carrier), value, isinstance(device, Connection))
            for key, unit in units.items()
            if (value := device.get(key))
        )

    if isinstance(device, Load):
        yield _Part(name, device.bus, takes=inputs.values(device.demand or 0) * setting.service)
    elif isinstance(device, Source):
        offer = device.offer(setting)
        # A forecast may be all but nothing on a calm day, so the capacity is judged where there is one.
        forecast = _Size("forecast", Figure(offer.max(), Unit.KW, carrier), offer.max())
        yield _Part(name, device.bus, gives=offer, sizes=given(capacity=Unit.KW) or (forecast,))
    elif isinstance(device, Connection):
        sizes = given(import_limit=Unit.KW, capacity=size_unit(device, carrier))
        yield _Part(name, device.bus, device.limit("import", setting), device.limit("export", setting), sizes)
    elif isinstance(device, Storage):
        sizes = given(power=Unit.KW, capacity=Unit.KWH)
        yield _Part(name, device.bus, gives=device.limit("discharge", setting), sizes=sizes)
        yield _Part(name, device.charge_bus or device.bus, takes=device.limit("charge", setting))
    elif isinstance(device, Converter):
        shares = output_shares(inputs, device) | {device.input: np.ones(1)}
        for bus, share in shares.items():
            if device.curve:
                most = max(device.curve[bus]) * (setting.service > 0) * 1.0
            else:
                most = setting.capacity * setting.service * share / shares[device.rated_bus]
            size = _Size(
                "curve" if device.curve else "capacity", Figure(setting.capacity, Unit.KW, carrier), most.max()
            )
            if bus == device.input:
                yield _Part(name, bus, takes=most)
            else:  # a by-product may be small
                yield _Part(name, bus, gives=most, sizes=(size,) * (bus == device.output_buses[0]))


def sizes_and_shortages(inputs: Inputs, sound: Collection[str], dead: Collection[str]) -> Iterator[Problem]:
    hub, heads = inputs.hub, networks(inputs.hub)
    parts: dict[str, list[_Part]] = defaultdict(list)
    unknown, unsized = set(dead), set()
    for name, device in hub.devices.items():
        touched = {heads.get(port.bus, "") for port in device.ports()}
        if name not in sound:
            unknown |= touched
        elif not isinstance(device, Link):
            for part in _parts(inputs, name):
                parts[heads[part.bus]].append(part)
            if hub.devices[hub.machine_of(name)].size and not hub.devices[hub.machine_of(name)].capacity:
                unsized |= touched
    for bus, members in parts.items():
        if bus not in unknown:
            odd = list(_proportions(hub, members))
            yield from odd or (() if bus in unsized else _shortage(inputs, bus, members))


def _proportions(hub: Hub, parts: list[_Part]) -> Iterator[Problem]:
    takes = [(part.name, float(np.max(part.takes))) for part in parts]
    loads = {name: kw for name, kw in takes if isinstance(hub.devices[name], Load)}
    if (peak := sum(loads.values())) <= 0:
        return
    carrier = hub.buses[parts[0].bus].carrier
    sizes = [(part.name, size) for part in parts for size in part.sizes if 0 < size.here < np.inf]
    # A limit that is out of all reach is a way to write "none".
    sizes = [(name, size) for name, size in sizes if not (size.is_limit and size.here > peak * FAR * 40)]

    def room(name: str) -> float:
        return sum(kw for other, kw in takes if other != name)

    far = [(name, size) for name, size in sizes if size.here >= peak * FAR]
    large = [
        (name, size)
        for name, size in far
        if size.here >= room(name) * FAR * (10 if size.figure.unit is Unit.KWH else 1)
    ]
    machines = {name for name, size in far if not size.is_limit}
    if len(far) == len(sizes) and (large or len(machines) > 1):  # all else agrees, so it is the load that is odd
        load, (name, size) = max(loads, key=loads.__getitem__), far[0]
        own = Figure(loads[load], Unit.KW, carrier)
        yield slip(("devices", load, "demand"), _SMALL_LOAD, _MW, size=own, other=size.figure, name=name)
        return
    for name, size in sizes:
        place = ("devices", hub.machine_of(name) if size.key == "capacity" else name, size.key)
        if size.here * FAR <= peak:
            yield slip(place, _SMALL, _MW, size=size.figure, peak=Figure(peak, Unit.KW, carrier))
        elif (name, size) in large and not size.is_limit:
            yield slip(place, _LARGE, size=size.figure, peak=Figure(room(name), Unit.KW, carrier))


def _shortage(inputs: Inputs, bus: str, parts: list[_Part]) -> Iterator[Problem]:
    """With every supply at its limit and every store full, so a warning means that there is no plan."""
    need, most = np.zeros(len(inputs.timeline)), np.zeros(len(inputs.timeline))
    for part in parts:
        device = inputs.hub.devices[part.name]
        most += part.gives
        if isinstance(device, Load) and device.shed_cost is None:
            need += part.takes * (1 - device.shift_share)
    step = int(np.argmax(need - most))
    if need[step] > most[step] * (1 + 1e-6) + 1e-6:
        carrier = inputs.hub.buses[bus].carrier
        asked, limit = (Figure(kw[step], Unit.KW, carrier) for kw in (need, most))
        yield slip(("buses", bus), _SHORT, when=inputs.timeline.moment_text(step), need=asked, most=limit)
