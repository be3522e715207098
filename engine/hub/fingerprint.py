"""A digest of all that a plan depends on. Two hubs with the same one have the same plan."""

import hashlib
from collections.abc import Mapping
from typing import Any

from engine.arrays import Floats
from engine.devices.device import INVESTMENT, UNCERTAINTY, Size
from engine.fields import Record
from engine.hub.model import Hub
from engine.hub.review import Review, review
from engine.studies.kinds import KINDS, is_plan

# Project files keep fingerprints. Raise this when the recipe changes, and the kept ones are made anew.
RECIPE = "1:"

_HUB_KEYS_UNREAD = {"name", "finance", "payback", "market", "series"}
_KEYS_UNREAD = {"equipment", "format", "temperature_range", "usable_share"}


def fingerprint(hub: Hub, reviewed: Review | None = None, study: str = "dispatch") -> str:
    """Series count by their values in the plan's steps. Devices and buses count by name too: a plan names them.

    Other studies than dispatch also read prices of equipment, size ranges and forecast errors.
    """
    if study == "caution":  # it tries every level, whichever the hub has
        hub = hub.changed(confidence=None)
    sampled = (reviewed or review(hub)).series
    essence = _essence(hub.switched_on(), sampled)
    essence += sorted((name, hub.caution(name)) for name in hub.switched_on().devices if hub.caution(name) != 1)
    if not is_plan(study):
        essence += _unread_by_dispatch(hub.switched_on(), sampled, study)
    return RECIPE + hashlib.sha256(repr(essence).encode()).hexdigest()[:32]


def _unread_by_dispatch(hub: Hub, sampled: Mapping[str, Floats], study: str) -> list[Any]:
    is_market = KINDS[study].page == "market"
    tables = ("finance",) if study == "size" else ("finance", "market" if is_market else "payback")
    found = [(key, _plain(hub.get(key), sampled, False)) for key in tables if hub.get(key)]
    for name, device in sorted(hub.devices.items()):
        for key, about in sorted(device.declared().items()):
            if about.group in (INVESTMENT, UNCERTAINTY) and device.get(key) != type(device).model_fields[key].default:
                found.append((f"{name} {key}", _plain(device.get(key), sampled, about.signal)))
    if is_market:  # its accounts tell fees and customers by how prices are made up
        found += sorted((f"series {name}", (s.of, s.scale, s.offset)) for name, s in hub.series.items())
    return found


def _essence(record: Record, sampled: Mapping[str, Floats]) -> list[Any]:
    """Defaults are left out, so that a key which a later version adds changes nothing."""
    essence: list[Any] = []
    for key, value in sorted(record.written().items()):
        about = record.declared().get(key)
        if isinstance(value, Size):  # what stands already is the size, where none is given
            essence += [(key, float(value.existing))] * (record.get("capacity" if key == "size" else "power") is None)
        elif not (
            key in _KEYS_UNREAD
            or (isinstance(record, Hub) and key in _HUB_KEYS_UNREAD)
            or (about and about.group in (INVESTMENT, UNCERTAINTY))
            or (about and value == type(record).model_fields[record.attribute(key)].default)
        ):
            essence.append((key, _plain(value, sampled, bool(about and about.signal))))
    return essence


def _plain(value: Any, sampled: Mapping[str, Floats], signal: bool) -> Any:
    if isinstance(value, Record):
        return _essence(value, sampled)
    if isinstance(value, dict):
        items = [(key, _plain(item, sampled, signal)) for key, item in value.items()]
        # The order of devices and buses means nothing, but a converter's first output is the rated one.
        return sorted(items) if any(isinstance(item, Record) for item in value.values()) else items
    if isinstance(value, tuple):
        return [_plain(item, sampled, signal) for item in value]
    if signal and value in sampled:
        return hashlib.sha256(sampled[value].astype("<f8").tobytes()).hexdigest()
    return float(value) if isinstance(value, int) else value if isinstance(value, float) else str(value)
