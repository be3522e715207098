"""The single values of a hub, each at its place: to be read, named as the forms name them, and changed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, get_args, get_origin

from engine.display import DisplayUnits
from engine.fields import ANY, About, Record
from engine.forms.messages import spot_of
from engine.forms.words import Field
from engine.hub.edit import with_entry, with_fields
from engine.hub.model import Hub
from engine.hub.references import SECTIONS, mentions
from engine.tariffs.bands import band_label
from engine.units import title
from resources.translations import tr

Place = tuple[str, ...]  # keys of the hub file. A record in a list goes by its name, or else by its number from 1


@dataclass(frozen=True)
class Setting:
    """Where one value stands."""

    place: Place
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
    shown = title(name)
    if section == "devices":
        return shown
    return tr("Bus “{name}”", name=shown) if section == "buses" else tr("Series “{name}”", name=shown)


def owners(hub: Hub) -> list[Place]:
    return [*((section, name) for section in ("devices", "series", "buses") for name in hub.get(section)), ()]


def record_at(hub: Hub, owner: Place) -> Any:
    """None if there is no such bus, device or series."""
    return hub.get(owner[0]).get(owner[1]) if owner else hub


def settings_of(hub: Hub, owner: Place, only: Place = ()) -> dict[Place, Setting]:
    """Also those that are empty. Records of one name in a list count as one, where their values agree.

    `only` narrows the search to those keys of the owner.
    """
    found: dict[Place, Setting] = {}
    unlike = set()
    for setting in _settings(record, owner, only) if (record := record_at(hub, owner)) is not None else ():
        if found.setdefault(setting.place, setting).value != setting.value:
            unlike.add(setting.place)
    return {place: setting for place, setting in found.items() if place not in unlike}


def _settings(record: Record, place: Place, only: Place = ()) -> Iterator[Setting]:
    skipped = SECTIONS.values() if isinstance(record, Hub) else getattr(record, "unused", ())
    for key, about in record.declared().items():
        if key in skipped or (only and key not in only):
            continue
        value, here = record.get(key), (*place, key)
        kinds = _kinds(type(record), key)
        if isinstance(value, Record):
            yield from _settings(value, here)
        elif isinstance(value, tuple) and value and isinstance(value[0], Record):
            for name, item in _named(value):
                yield from _settings(item, (*here, name))
        elif isinstance(value, dict):
            for bus, item in value.items():
                numeric = not isinstance(item, tuple)
                yield Setting((*here, bus), about, item, numeric, False)
        else:
            yield Setting(here, about, value, float in kinds, type(None) in kinds)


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


def setting_at(hub: Hub, place: Place) -> Setting | None:
    owner = owner_of(place)
    return settings_of(hub, owner, place[len(owner) :][:1]).get(place)


def with_value(hub: Hub, place: Place, value: float | str | None) -> Hub:
    """The place must be one of the hub's settings. None empties it."""
    owner = owner_of(place)
    record, (key, *rest) = record_at(hub, owner), place[len(owner) :]
    if owner and not rest:
        return with_fields(hub, *owner, **{key: value})
    changed = _put(record, [key, *rest], value)
    return with_entry(hub, owner[0], owner[1], changed) if owner else changed


def _put(holder: Any, path: list[str], value: Any) -> Any:
    if not path:
        return value
    key, *rest = path
    if isinstance(holder, dict):
        return holder | {key: value}
    if isinstance(holder, tuple):
        return tuple(_put(item, rest, value) if name == key else item for name, item in _named(holder))
    return holder.changed(**{key: _put(holder.get(key), rest, value)})


def field_at(hub: Hub, place: Place, units: DisplayUnits) -> Field:
    """One of the hub's settings in the forms' words and units. Its label holds within its owner."""
    owner, numbered, band = owner_of(place), place, ""
    if owner[:1] == ("series",) and place[2:3] == ("periods",) and len(place) > 3:
        periods = hub.series[owner[1]].periods or ()
        index = [name for name, _ in _named(periods)].index(place[3])
        numbered, band = (*place[:3], str(index + 1), *place[4:]), periods[index].name or ""
    spot = spot_of(hub, units, numbered)
    assert spot.field
    field = replace(spot.field, label=" › ".join(spot.names[bool(owner) :]))
    if band:
        field = replace(field, label=f"{spot.field.label} ({band_label(band)})")
    if owner[:1] == ("series",) and place[-1] in ("offset", "price"):  # in the unit of the field that follows it
        users = (m.place for m in mentions(hub) if (m.kind, m.name, m.place[0]) == ("series", owner[1], "devices"))
        if user := next(filter(None, (spot_of(hub, units, each).field for each in users)), None):
            return replace(field, unit=user.unit, context=user.context, range=ANY)
    return field


def place_label(hub: Hub, place: Place, units: DisplayUnits) -> str:
    """With its owner. A place that the hub lacks is named by its keys."""
    owner = owner_of(place)
    if place[2:] == ("enabled",):
        return owner_label(owner)
    own = field_at(hub, place, units).label if setting_at(hub, place) else ".".join(place[len(owner) :])
    return f"{owner_label(owner)} › {own}" if owner else own
