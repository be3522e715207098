"""Adding, rewiring and deleting devices and buses, so that no name is left dangling."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from engine.devices import Converter, Device, GasPipe
from engine.devices.device import INVESTMENT_KEYS
from engine.errors import InputError
from engine.fields import Reference
from engine.hub.edit import free_name, with_entry
from engine.hub.equipment_shapes import is_made_up
from engine.hub.model import Hub, carrier_label
from engine.hub.references import mentions, redirected
from engine.hub.series import Series
from engine.units import title
from resources.translations import tr


@dataclass(frozen=True)
class Addition:
    hub: Hub
    names: dict[tuple[str, str], str]  # the name in the hub of each of the piece's devices and new buses

    @property
    def nodes(self) -> list[tuple[str, str]]:
        return [(section, name) for (section, _), name in self.names.items()]

    def added(self, section: str) -> list[str]:
        return [name for each, name in self.nodes if each == section]


def unlike(wanted: str, taken: Collection[str]) -> str:
    """A name that neither is taken nor reads the same as one that is. A copy of "Boiler 2" is "Boiler 3"."""
    shown = {*taken, *map(title, taken)}
    if wanted not in shown and title(wanted) not in shown:
        return wanted
    stem, _, number = title(wanted).rpartition(" ")
    return free_name(stem if stem in shown and number.isdecimal() else title(wanted), shown)


def matching_buses(hub: Hub, piece: Hub, preferred: Sequence[str], own: Collection[str] = ()) -> dict[str, str]:
    """The hub's bus for each of the piece's but its `own`: the first free one of its carrier, `preferred` first."""
    found: dict[str, str] = {}
    wanted = {name: bus.carrier for name, bus in piece.buses.items() if name not in own}
    for name, carrier in wanted.items():
        for bus in (*preferred, *hub.buses):
            if hub.buses[bus].carrier == carrier and bus not in found.values():
                found[name] = bus
                break
    return found


def namesake_buses(hub: Hub, piece: Hub, own: Collection[str]) -> dict[str, str]:
    """For pasting: a bus of the same name and carrier, and failing that any of the carrier."""
    same = {
        name: name
        for name, bus in piece.buses.items()
        if name not in own and name in hub.buses and hub.buses[name].carrier == bus.carrier
    }
    others = hub.changed(buses={name: bus for name, bus in hub.buses.items() if name not in same})
    return same | matching_buses(others, piece, (), [*own, *same])


def with_piece(hub: Hub, piece: Hub, joined: dict[str, str]) -> Addition:
    """Add a piece. Its buses that are not `joined` to one of the hub's are made."""
    buses, devices = dict(hub.buses), dict(hub.devices)
    names: dict[Reference, dict[str, str]] = {"bus": {}, "device": {}}
    piped = [(pipe.from_bus, pipe.to_bus) for pipe in piece.devices.values() if isinstance(pipe, GasPipe)]
    for name, bus in piece.buses.items():
        if name not in joined:
            names["bus"][name] = unlike(name, buses)
            buses[names["bus"][name]] = bus
        elif buses[joined[name]].pressure is None and any(name in ends for ends in piped):
            buses[joined[name]] = buses[joined[name]].changed(pressure=bus.pressure)
    added = {("buses", old): new for old, new in names["bus"].items()}
    for name in piece.devices:
        names["device"][name] = added["devices", name] = unlike(name, [*devices, *names["device"].values()])
    names["bus"] |= joined
    series, names["series"] = _merged_series(hub, piece)
    for name, device in piece.devices.items():
        for kind, mapping in names.items():
            device = redirected(device, kind, mapping)
        devices[names["device"][name]] = device
    return Addition(hub.changed(buses=buses, devices=devices, series=series), added)


def _merged_series(hub: Hub, piece: Hub) -> tuple[dict[str, Series], dict[str, str]]:
    """One that the hub has already, under the same name or made up alike, is not added twice."""
    series, names, waiting = dict(hub.series), dict[str, str](), dict(piece.series)
    while waiting:
        name = next((name for name, one in waiting.items() if one.of not in waiting), next(iter(waiting)))
        one = redirected(waiting.pop(name), "series", names)
        if one.values and not one.step_minutes and piece.time.step_minutes != hub.time.step_minutes:
            one = one.changed(step_minutes=piece.time.step_minutes)
        alike = (known for known in (name, *series) if known.startswith((name, title(name))) or is_made_up(one))
        names[name] = next((known for known in alike if series.get(known) == one), None) or unlike(name, series)
        series[names[name]] = one
    return series, names


def refusal(hub: Hub, device: str, old: str, new: str) -> str | None:
    """Why a device's wire cannot be moved from one bus to another."""
    needed, found = hub.buses[old].carrier, hub.buses[new].carrier
    if needed != found:
        return tr(
            "This wire of “{device}” carries {needed}, but “{bus}” carries {found}.",
            device=title(device),
            bus=title(new),
            needed=carrier_label(needed).lower(),
            found=carrier_label(found).lower(),
        )
    if new != old and any(port.bus == new for port in hub.devices[device].ports()):
        return tr("“{device}” has another wire on “{bus}” already.", device=title(device), bus=title(new))
    return None


def rewired(hub: Hub, device: str, old: str, new: str) -> Hub:
    if reason := refusal(hub, device, old, new):
        raise InputError(reason)
    return with_entry(hub, "devices", device, redirected(hub.devices[device], "bus", {old: new}))


def switched(hub: Hub, names: Collection[str], on: bool) -> Hub:
    """To switch a mode on, its machine must be on too."""
    chosen = {*names, *(hub.machine_of(name) for name in names if on)}
    flag = None if on else False
    return hub.changed(devices={n: d.changed(enabled=flag) if n in chosen else d for n, d in hub.devices.items()})


def devices_on(hub: Hub, buses: Collection[str]) -> list[str]:
    return [name for name, device in hub.devices.items() if any(port.bus in buses for port in device.ports())]


def series_of(hub: Hub) -> set[str]:
    """Those that its devices follow, directly or through another series."""
    found = {m.name for m in mentions(hub) if m.kind == "series" and m.place[0] == "devices"}
    while bases := {one.of for name, one in hub.series.items() if name in found and one.of} - found:
        found |= bases
    return found


def without_devices(hub: Hub, names: Collection[str]) -> Hub:
    """Where a machine goes and its modes stay, the first of them inherits its capacity and price."""
    devices = {name: device for name, device in hub.devices.items() if name not in names}
    heirs: dict[str, str] = {}
    for name, device in devices.items():
        owner = device.shares_capacity_with
        if owner in heirs:
            devices[name] = device.changed(shares_capacity_with=heirs[owner])
        elif owner is not None and owner in names:
            heirs[owner] = name
            devices[name] = _inheriting(device, hub.devices[owner])
    new = hub.payback and tuple(dict.fromkeys(heirs.get(n, n) for n in hub.payback.new if n in heirs or n not in names))
    market = hub.market and hub.market.without(names)
    return hub.changed(devices=devices, payback=hub.payback and hub.payback.changed(new=new), market=market)


def _inheriting(mode: Device, machine: Device) -> Device:
    keys: dict[str, Any] = {k: v for k, v in machine.written().items() if k in {*INVESTMENT_KEYS, "capacity"}}
    if isinstance(machine, Converter) and machine.curve:
        keys["capacity"] = machine.own_capacity()
    if isinstance(mode, Converter) and mode.curve:
        keys |= {"capacity": None, "size": None}
    return mode.changed(shares_capacity_with=None, enabled=None if mode.enabled and machine.enabled else False, **keys)


def without(hub: Hub, nodes: Collection[tuple[str, str]]) -> Hub:
    """A bus takes its devices with it. Made-up series go with their last user; the user's own data stays."""
    buses = {name for section, name in nodes if section == "buses"}
    after = without_devices(hub, {*devices_on(hub, buses), *(name for section, name in nodes if section == "devices")})
    unused = series_of(hub) - {mention.name for mention in mentions(after) if mention.kind == "series"}
    return after.changed(
        buses={name: bus for name, bus in hub.buses.items() if name not in buses},
        series={name: one for name, one in hub.series.items() if not (name in unused and is_made_up(one))},
    )
