"""The names that tie a hub together: finding them, and changing them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from engine.fields import About, Record, Reference, leaves
from engine.hub.model import Hub

SECTIONS: dict[Reference, str] = {"bus": "buses", "device": "devices", "series": "series"}


@dataclass(frozen=True)
class Mention:
    """The field at `place` names a bus, a device or a series."""

    place: tuple[str, ...]
    kind: Reference
    name: str
    about: About


def mentions(hub: Hub) -> Iterator[Mention]:
    for place, record in _records(hub):
        for key, about in record.declared().items():
            if not (about.names or about.signal) or (value := record.get(key)) is None:
                continue
            if about.names:
                names = [value] if isinstance(value, str) else value
                yield from (Mention((*place, key), about.names, name, about) for name in names)
            if about.signal:
                series = ((path, leaf) for path, leaf in leaves(value) if isinstance(leaf, str))
                yield from (Mention((*place, key, *path), "series", name, about) for path, name in series)


def _records(hub: Hub) -> Iterator[tuple[tuple[str, ...], Record]]:
    yield from ((("devices", name), device) for name, device in hub.devices.items())
    yield from ((("series", name), series) for name, series in hub.series.items())
    if hub.payback:
        yield ("payback",), hub.payback
    if hub.market:
        yield ("market",), hub.market


def redirected(record: Record, kind: Reference, names: dict[str, str]) -> Any:
    """The record, naming other buses, devices or series."""

    def swap(value: Any) -> Any:
        return names.get(value, value) if isinstance(value, str) else value

    changes: dict[str, Any] = {}
    for key, value in record.written().items():
        about = record.declared().get(key)
        if about and about.names == kind:
            if isinstance(value, dict):
                changes[key] = {swap(name): item for name, item in value.items()}
            else:
                changes[key] = tuple(map(swap, value)) if isinstance(value, tuple) else swap(value)
        elif about and about.signal and kind == "series":
            changes[key] = (
                {name: swap(item) for name, item in value.items()} if isinstance(value, dict) else swap(value)
            )
    # Tables that differ only in order are equal, but the first output is the rated one.
    same = all(repr(value) == repr(record.get(key)) for key, value in changes.items())
    return record if same else record.changed(**changes)


def renamed(hub: Hub, kind: Reference, names: dict[str, str]) -> Hub:
    """The hub with buses, devices or series renamed wherever they are named. The new names must be free."""
    changes: dict[str, Any] = {
        "buses": hub.buses,
        "devices": {name: redirected(device, kind, names) for name, device in hub.devices.items()},
        "series": {name: redirected(series, kind, names) for name, series in hub.series.items()},
        "payback": hub.payback and redirected(hub.payback, kind, names),
        "market": hub.market and redirected(hub.market, kind, names),
    }
    changes[SECTIONS[kind]] = {names.get(name, name): item for name, item in changes[SECTIONS[kind]].items()}
    return hub.changed(**changes)
