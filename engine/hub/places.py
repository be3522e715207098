"""The single values of a hub, each at its place: to be read, named as the forms name them, and changed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args, get_origin

from engine.devices import Device
from engine.display import DisplayUnits, Shown, main_carrier, shown_unit, tank_kwh_per_m3
from engine.fields import About, Record
from engine.hub.edit import with_entry, with_fields
from engine.hub.model import Hub
from engine.hub.references import SECTIONS, mentions
from engine.units import Unit, title
from resources.translations import tr

Place = tuple[str, ...]  # keys of the hub file. A record in a list goes by its name, or else by its number from 1


@dataclass(frozen=True)
class Spot:
    """Where one value stands."""

    place: Place
    label: str  # within its owner
    about: About
    value: Any
    numeric: bool
    optional: bool


def owner_of(place: Place) -> Place:
    """The bus, device or series that a place lies in; () for the hub itself."""
    return place[:2] if len(place) > 1 and place[0] in SECTIONS.values() else ()


def owner_label(owner: Place) -> str:
    if not owner:
        return tr("Hub")
    section, name = owner
    if section == "devices":
        return title(name)
    return tr("Bus “{name}”", name=name) if section == "buses" else tr("Series “{name}”", name=name)


def owners(hub: Hub) -> list[Place]:
    return [*((section, name) for section in ("devices", "series", "buses") for name in hub.get(section)), ()]


def record_at(hub: Hub, owner: Place) -> Any:
    """None if there is no such bus, device or series."""
    return hub.get(owner[0]).get(owner[1]) if owner else hub


def spots(hub: Hub, owner: Place) -> dict[Place, Spot]:
    """Also those that are empty. Records of one name in a list count as one, where their values agree."""
    found: dict[Place, Spot] = {}
    unlike = set()
    for spot in _spots(record, owner, "") if (record := record_at(hub, owner)) is not None else ():
        if found.setdefault(spot.place, spot).value != spot.value:
            unlike.add(spot.place)
    return {place: spot for place, spot in found.items() if place not in unlike}


def _spots(record: Record, place: Place, prefix: str) -> Iterator[Spot]:
    skipped = SECTIONS.values() if isinstance(record, Hub) else getattr(record, "unused", ())
    for key, about in record.declared().items():
        if key in skipped:
            continue
        value, here, label = record.get(key), (*place, key), prefix + tr(about.label)
        kinds = _kinds(type(record), key)
        if isinstance(value, Record):
            yield from _spots(value, here, label + tr(": "))
        elif isinstance(value, tuple) and value and isinstance(value[0], Record):
            for name, item in _named(value):
                yield from _spots(item, (*here, name), f"{label} ({name})" + tr(": "))
        elif isinstance(value, dict):
            for bus, item in value.items():
                numeric = not isinstance(item, tuple)
                yield Spot((*here, bus), f"{label} → {title(bus)}", about, item, numeric, False)
        else:
            yield Spot(here, label, about, value, float in kinds, type(None) in kinds)


def _named(records: tuple[Record, ...]) -> list[tuple[str, Record]]:
    return [(getattr(record, "name", None) or str(number), record) for number, record in enumerate(records, 1)]


@cache
def _kinds(record: type[Record], key: str) -> set[Any]:
    """The types that a field may hold, without those inside its lists and tables."""
    kinds, pending = set(), [record.model_fields[record.attribute(key)].annotation]
    while pending:
        annotation = pending.pop()
        if isinstance(annotation, type):
            kinds.add(annotation)
        elif get_origin(annotation) not in (tuple, dict):
            pending += get_args(annotation)
    return kinds


def spot_at(hub: Hub, place: Place) -> Spot | None:
    return spots(hub, owner_of(place)).get(place)


def with_value(hub: Hub, place: Place, value: float | str | None) -> Hub:
    """The place must be one of the hub's spots. None empties it."""
    owner = owner_of(place)
    record, (key, *rest) = record_at(hub, owner), place[len(owner) :]
    if owner and not rest:
        return with_fields(hub, *owner, **{key: value})
    changed = _put(record, [key, *rest], value)
    return with_entry(hub, owner[0], owner[1], changed) if owner else changed  # type: ignore[no-any-return]


def _put(holder: Any, path: list[str], value: Any) -> Any:
    if not path:
        return value
    key, *rest = path
    if isinstance(holder, dict):
        return holder | {key: value}
    if isinstance(holder, tuple):
        return tuple(_put(item, rest, value) if name == key else item for name, item in _named(holder))
    return holder.changed(**{key: _put(holder.get(key), rest, value)})


def unit_of(hub: Hub, spot: Spot, units: DisplayUnits) -> Shown:
    """As the forms show it. What is added to a series has the unit of the field that follows that series."""
    owner, unit = owner_of(spot.place), spot.about.unit
    record = record_at(hub, owner)
    if isinstance(record, Device):
        on_bus = hub.buses.get(spot.place[-1]) if spot.about.names == "bus" else None
        carrier = on_bus.carrier if on_bus else main_carrier(hub, record)
        return shown_unit(unit, carrier, hub.currency, units, record.size_unit, tank_kwh_per_m3(record))
    if owner[:1] == ("series",) and spot.place[-1] in ("offset", "price"):
        users = (m.place for m in mentions(hub) if (m.kind, m.name, m.place[0]) == ("series", owner[1], "devices"))
        if user := spot_at(hub, next(users, ("devices",))):
            return unit_of(hub, user, units)
    return shown_unit(unit, getattr(record, "carrier", None), hub.currency, units, Unit.KW)


def exact_text(value: float, unit: Shown) -> str:
    """With every digit that was typed, so that values which differ never look the same."""
    if value == math.inf:
        return tr("No limit")
    return f"{value * unit.factor:,.10g} {unit.label}".rstrip()
