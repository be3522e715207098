"""A piece of a hub, complete in itself: what is copied, and what a preset holds. It is only ever data."""

import datetime as dt
import json
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from engine.errors import HubError, InputError
from engine.hub.model import Hub
from engine.hub.parse import draft_of, to_data
from engine.hub.references import SECTIONS, mentions
from engine.hub.wiring import series_of, without_devices
from resources.translations import tr

Nodes = Collection[tuple[str, str]]  # ("buses" or "devices", name)

LARGEST = 50_000_000  # bytes: many years of 5-minute data


def piece_of(hub: Hub, nodes: Nodes) -> Hub:
    """Some buses and devices, with the buses and series that they need."""
    piece = without_devices(hub, [name for name in hub.devices if ("devices", name) not in nodes])
    wired = {mention.name for mention in mentions(piece) if mention.kind == "bus"}
    followed = series_of(piece)
    return Hub(
        currency=hub.currency,
        time=hub.time,
        buses={name: bus for name, bus in hub.buses.items() if name in wired or ("buses", name) in nodes},
        devices=piece.devices,
        series={name: series for name, series in hub.series.items() if name in followed},
    )


def piece_data(piece: Hub) -> dict[str, Any]:
    data: dict[str, Any] = to_data(piece)
    for series in data.get("series", {}).values():
        if isinstance(series.get("values"), np.ndarray):
            series["values"] = series["values"].tolist()
    return data


def piece_from(data: Mapping[str, Any]) -> Hub:
    """Raises HubError for what cannot be read. Like a project, a piece may hold values that are out of range."""
    time = {"step_minutes": 60, "start": dt.datetime(2000, 1, 1), "steps": 24}
    draft = draft_of({"time": time} | {k: data[k] for k in ("currency", "time", *SECTIONS.values()) if k in data})
    if draft.problems:
        raise HubError(draft.problems)
    return draft.hub


def packed(hub: Hub, nodes: Nodes, drawing: Mapping[tuple[str, str], tuple[float, float]]) -> bytes:
    piece = piece_of(hub, nodes)
    places: dict[str, dict[str, tuple[float, float]]] = {
        section: {name: drawing[section, name] for name in piece.get(section)} for section in ("buses", "devices")
    }
    chosen = [name for section, name in nodes if section == "buses"]
    content = piece_data(piece) | {"drawing": places, "chosen_buses": chosen}
    return json.dumps(content, default=lambda moment: moment.isoformat()).encode()


def unpacked(content: bytes) -> tuple[Hub, list[str], Any]:
    """The piece, the buses that were copied for their own sake, and its drawing as plain data."""
    try:
        if len(content) > LARGEST:
            raise InputError(tr("What is on the clipboard is too large to paste."))
        data = json.loads(content)
        piece = piece_from(data)
        return piece, [name for name in piece.buses if name in data["chosen_buses"]], data["drawing"]
    except (ValueError, TypeError, KeyError, RecursionError, HubError):
        raise InputError(tr("What is on the clipboard is damaged. Copy it again.")) from None
