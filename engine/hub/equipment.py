"""The palette's equipment: presets that wire themselves into a hub."""

import re
import tomllib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from engine.hub.clipboard import piece_from
from engine.hub.equipment_shapes import FOLDER, shapes
from engine.hub.model import Bus, Hub, carrier_label
from engine.hub.references import mentions, renamed
from engine.hub.wiring import Addition, matching_buses, unlike, with_piece
from resources.translations import LANGUAGES, catalogue, language, tr


@dataclass(frozen=True, eq=False)
class Preset:
    key: str
    label: str
    help: str
    category: str
    icon: str
    piece: Callable[[], Hub]  # with its names in the user's language
    words: str = ""
    fuel: str | None = None  # the supply that comes with it, where it has to make that supply's bus
    own: bool = False  # the user's, whose texts are not translated

    @property
    def name(self) -> str:
        return self.label if self.own else tr(self.label)

    def rank(self, search: str) -> int:
        """2 if its name has all the words, in any language; 1 if its description does; otherwise 0."""
        for rank, texts in ((2, [self.label]), (1, [self.label, self.help, self.category, self.words])):
            known = " ".join(catalogue(code).get(text, text) for text in texts for code in LANGUAGES).casefold()
            if all(re.search(_start_of(word), known) for word in search.casefold().split()):
                return rank
        return 0


def _start_of(word: str) -> str:
    """So that "chp" does not find CCHP first. Chinese has no spaces, so its words match anywhere."""
    return f"(?<![a-z]){re.escape(word)}" if word.isascii() else re.escape(word)


@cache
def presets() -> dict[str, Preset]:
    """In the palette's order."""
    found = {}
    for path in sorted(FOLDER.glob("[0-9]*.toml")):
        data = tomllib.loads(path.read_text(encoding="utf-8"))
        for key, table in data["presets"].items():
            texts = table["label"], table["help"], data["category"], table["icon"]
            found[key] = Preset(key, *texts, _in_each_language(key, table), table["words"], table.get("fuel"))
    return found


def _in_each_language(key: str, table: dict[str, Any]) -> Callable[[], Hub]:
    made = cache(lambda code: _piece(key, table))
    return lambda: made(language())


def _piece(key: str, table: dict[str, Any]) -> Hub:
    devices = {
        device.get("label", table["label"]): {k: v for k, v in device.items() if k != "label"} | {"equipment": key}
        for device in table.get("devices", ())
    }
    piece = piece_from({"devices": devices, "buses": table.get("buses", {})})
    named = list(mentions(piece))
    buses = {m.name: Bus(carrier=m.name) for m in named if m.kind == "bus"} | piece.buses
    followed = {m.name: shapes()[m.name] for m in named if m.kind == "series"}
    piece = piece.changed(buses=buses, series={name: series for name, (_, series) in followed.items()})
    bus_names: dict[str, str] = {}
    for name, bus in buses.items():
        bus_names[name] = unlike(bus_name(bus.carrier), bus_names.values())
    piece = renamed(piece, "bus", bus_names)
    piece = renamed(piece, "series", {name: tr(label) for name, (label, _) in followed.items()})
    return renamed(piece, "device", {name: tr(name) for name in devices})


def bus_name(carrier: str) -> str:
    bare = presets().get(f"{carrier}_bus")
    return bare.name if bare else carrier_label(carrier)


def joined_buses(hub: Hub, piece: Hub, preferred: Sequence[str]) -> dict[str, str]:
    """A bare bus is always a new one."""
    return matching_buses(hub, piece, preferred) if piece.devices else {}


def with_preset(hub: Hub, preset: Preset, preferred: Sequence[str] = ()) -> Addition:
    """Each wire goes to a bus of its carrier, `preferred` ones first. Where there is none, one is made."""
    piece = preset.piece()
    added = with_piece(hub, piece, joined_buses(hub, piece, preferred))
    if preset.fuel and not set(presets()[preset.fuel].piece().carriers()) <= set(hub.carriers()):
        supplied = with_preset(added.hub, presets()[preset.fuel])
        return Addition(supplied.hub, added.names | supplied.names)
    return added
