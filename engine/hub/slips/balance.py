"""Buses that cannot balance, and sizes that are out of all proportion to their bus."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.devices import Connection, Converter, Device, Load, Source, Storage
from engine.devices.network import Link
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
    for device in hub.devices.values():
        if isinstance(device, Link) and device.from_bus in heads and device.to_bus in heads:
            kept, gone = heads[device.from_bus], heads[device.to_bus]
            heads = {bus: kept if head == gone else head for bus, head in heads.items()}
    return heads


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
class _Part:
    """What a device can give to a bus and take from it in each step, and the fields that say so."""

    name: str
    bus: str
    gives: Floats | float = 0
    takes: Floats | float = 0
    sizes: tuple[tuple[str, float, float, Unit], ...] = ()  # key, as written, kW or kWh on this bus, unit


def _parts(inputs: Inputs, name: str) -> Iterator[_Part]:
    device, setting = inputs.hub.devices[name], inputs.setting(name)
    if isinstance(device, Load):
        yield _Part(name, device.bus, takes=inputs.values(device.demand or 0) * setting.service)
    elif isinstance(device, Source):
        offer = device.offer(setting)
        # A forecast may be all but nothing on a calm day, so the capacity is judged where there is one.
        key, kw = ("capacity", device.capacity) if device.capacity else ("forecast", float(offer.max()))
        yield _Part(name, device.bus, gives=offer, sizes=((key, kw, kw, Unit.KW),))
    elif isinstance(device, Connection):
        limits = ("import_limit", device.import_limit, Unit.KW), ("capacity", device.capacity, Unit.KVA)
        sizes = tuple((key, kw, kw, unit) for key, kw, unit in limits if kw)
        yield _Part(name, device.bus, device.limit("import", setting), device.limit("export", setting), sizes)
    elif isinstance(device, Storage):
        limits = ("power", device.power, Unit.KW), ("capacity", device.capacity, Unit.KWH)
        sizes = tuple((key, kw, kw, unit) for key, kw, unit in limits if kw)
        yield _Part(name, device.bus, gives=device.limit("discharge", setting), sizes=sizes)
        yield _Part(name, device.charge_bus or device.bus, takes=device.limit("charge", setting))
    elif isinstance(device, Converter):
        shares = output_shares(inputs, device) | {device.input: np.ones(1)}
        for bus, share in shares.items():
            if device.curve:
                most = max(device.curve[bus]) * (setting.service > 0) * 1.0
            else:
                most = setting.capacity * setting.service * share / shares[device.rated_bus]
            size = ("curve" if device.curve else "capacity", setting.capacity, float(most.max()), Unit.KW)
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
    loads = {part.name: float(np.max(part.takes)) for part in parts if isinstance(hub.devices[part.name], Load)}
    if (peak := sum(loads.values())) <= 0:
        return
    carrier = hub.buses[parts[0].bus].carrier
    small, large, fitting = [], [], False
    for part in parts:
        device = hub.devices[part.name]
        own = hub.buses[device.rated_bus].carrier if isinstance(device, Converter) else carrier
        for key, written, amount, unit in part.sizes:
            if not 0 < amount < np.inf:
                continue
            found = ("devices", hub.machine_of(part.name) if key == "capacity" else part.name, key)
            room = sum(float(np.max(p.takes)) for p in parts if p.name != part.name) if amount >= peak * FAR else peak
            if amount * FAR <= peak:
                small.append(
                    slip(found, _SMALL, _MW, size=Figure(written, unit, own), peak=Figure(peak, Unit.KW, carrier))
                )
            elif amount >= room * FAR * (10 if unit is Unit.KWH else 1):  # a store may hold a season
                large.append((found, Figure(written, unit, own), Figure(room, Unit.KW, carrier), device))
            else:
                fitting |= amount < peak * FAR
    yield from small
    machines = [entry for entry in large if not isinstance(entry[3], Connection)]  # an ample limit does no harm
    if large and not fitting and not small:  # everything else agrees, so it is the load that is odd
        name = max(loads, key=loads.__getitem__)
        found, size, _, _ = large[0]
        own_peak = Figure(loads[name], Unit.KW, carrier)
        yield slip(("devices", name, "demand"), _SMALL_LOAD, _MW, size=own_peak, other=size, name=found[1])
    else:
        yield from (slip(found, _LARGE, size=size, peak=room) for found, size, room, _ in machines)


def _shortage(inputs: Inputs, bus: str, parts: list[_Part]) -> Iterator[Problem]:
    """With every supply at its limit and every store full, so a warning means that there is no plan."""
    need, most = np.zeros(len(inputs.timeline)), np.zeros(len(inputs.timeline))
    for part in parts:
        device = inputs.hub.devices[part.name]
        most += part.gives
        if isinstance(device, Load) and device.shed_cost is None:
            need += part.takes
    step = int(np.argmax(need - most))
    if need[step] > most[step] * (1 + 1e-6) + 1e-6:
        carrier = inputs.hub.buses[bus].carrier
        figures = {"need": Figure(need[step], Unit.KW, carrier), "most": Figure(most[step], Unit.KW, carrier)}
        yield slip(("buses", bus), _SHORT, when=inputs.timeline.moment_text(step), **figures)
