"""What the cards and bars show."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from engine.arrays import Floats
from engine.devices import Connection, Converter, Device, HeatPipe, Load, Source, Storage
from engine.display import DisplayUnits, device_unit
from engine.hub.edit import users_of
from engine.hub.equipment import Preset, presets
from engine.hub.equipment_shapes import on_made_up_data
from engine.hub.model import Hub, carrier_label
from engine.hub.review import Review
from engine.units import number_text, title
from gui.widgets.basics import with_titles
from projects.project import Node
from resources.colours import carrier_colour, device_colours
from resources.translations import LANGUAGES, catalogue, tr

_SUPPLIES = {"electricity": "transmission-tower", "gas": "pipe-valve"}
_STORES = {"electricity": "battery-high", "gas": "propane-tank-outline", "hydrogen": "propane-tank-outline"}
_LOADS = {"electricity": "factory", "heat": "radiator", "cold": "air-conditioner", "gas": "gas-burner"}
_MAKERS = {"electricity": "engine-outline", "heat": "water-boiler", "cold": "snowflake", "gas": "molecule"}


@dataclass(frozen=True)
class Look:
    text: str
    colour: str
    tip: str = ""
    icon: str = ""
    caption: str = ""
    faded: bool = False
    trouble: str = ""  # "error" or "warning"
    made_up: bool = False
    mode: bool = False
    level: float | None = None  # a store's, as a share of its capacity


@cache
def _by_label() -> dict[str, Preset]:
    return {catalogue(code).get(one.label, one.label): one for one in presets().values() for code in LANGUAGES}


def icon_name(hub: Hub, name: str) -> str:
    """For `theme.icon`: that of its preset or of its namesake, or else one for its type and carrier."""
    device = hub.devices[name]
    if preset := presets().get(device.equipment or "") or _by_label().get(title(name)):
        return preset.icon
    bus = device.output_buses[0] if isinstance(device, Converter) and device.output_buses else device.ports()[0].bus
    carrier = hub.buses[bus].carrier if bus in hub.buses else ""
    if isinstance(device, Source):
        return "solar-power-variant" if any(w in name.lower() for w in ("pv", "solar", "光")) else "wind-turbine"
    if isinstance(device, Converter) and device.input in hub.buses:
        drawn, efficiency = hub.buses[device.input].carrier, (device.outputs or {}).get(bus, 0)
        if drawn == carrier:
            return "swap-vertical"
        if (drawn, carrier) == ("electricity", "heat"):
            return "heat-pump-outline" if isinstance(efficiency, str) or efficiency > 1 else "heating-coil"
    for kind, icons, otherwise in (
        (Connection, _SUPPLIES, "pipe"),
        (Storage, _STORES, "storage-tank-outline"),
        (Load, _LOADS, "factory"),
        (Converter, _MAKERS, "cog-outline"),
    ):
        if isinstance(device, kind):
            return icons.get(carrier, otherwise)
    return "swap-vertical"


def preset_icon(preset: Preset) -> str:
    return preset.icon or icon_name(preset.piece(), next(iter(preset.piece().devices)))


def caption(hub: Hub, device: Device, units: DisplayUnits, series: Mapping[str, Floats]) -> str:
    """Its size, or failing that its peak or its price."""
    owner = hub.devices.get(device.shares_capacity_with or "", device)
    if math.isfinite(capacity := owner.own_capacity()):
        return device_unit(hub, units, owner, "capacity").text(capacity)
    if isinstance(device, HeatPipe):
        return device_unit(hub, units, device, "mass_flow").text(device.mass_flow)
    for key in ("demand", "forecast", "buy", "sell"):
        if (value := getattr(device, key, None)) is None:
            continue
        if isinstance(value, str) and value not in series:
            return title(value)
        low, high = (series[value].min(), series[value].max()) if isinstance(value, str) else (value, value)
        unit = device_unit(hub, units, device, key)
        if key in ("buy", "sell"):
            varies = isinstance(value, str) and low != high
            return title(value) if varies else _price_text(low * unit.factor, unit.label)
        return unit.text(high) if low == high else f"≤ {unit.text(round(high) if 100 < high < math.inf else high)}"
    return ""


def _price_text(price: float, unit: str) -> str:
    """A card has room for little more than cents, but they would turn 0.055 into 0.06."""
    return f"{number_text(float(f'{price:.2g}')) if 0 < abs(price) < 0.1 else number_text(price, 2)} {unit}"


def looks(hub: Hub, units: DisplayUnits, review: Review, *, marked: bool = True) -> dict[Node, Look]:
    """Only `marked` ones show their problems, and that their data is made up."""
    names, made_up = [*hub.buses, *hub.devices, *hub.series], set(on_made_up_data(hub) if marked else ())
    notes: dict[tuple[str, ...], list[str]] = {}
    trouble: dict[tuple[str, ...], str] = {}
    for problem in sorted(review.problems if marked else (), key=lambda problem: problem.blocks):
        for place in _bearers(hub, problem.place):
            notes.setdefault(place, []).append(with_titles(problem.text, names))
            trouble[place] = "error" if problem.blocks else "warning"
    found: dict[Node, Look] = {}
    for name, bus in hub.buses.items():
        node = ("buses", name)
        tip = "\n".join([title(name), carrier_label(bus.carrier), *notes.get(node, ())])
        found[node] = Look(title(name), carrier_colour(bus.carrier), tip, trouble=trouble.get(node, ""))
    machines = {device.shares_capacity_with for device in hub.devices.values()}
    for name, colour in device_colours(hub.devices).items():
        node, device = ("devices", name), hub.devices[name]
        text = caption(hub, device, units, review.series) if hub.is_on(name) else tr("Switched off")
        lines = [title(name), text, *notes.get(node, ())]
        if device.shares_capacity_with:
            lines.append(tr("A mode of “{name}”.", name=title(device.shares_capacity_with)))
        if name in made_up:
            lines.append(tr("It follows made-up data. Replace that with your own."))
        found[node] = Look(
            title(name),
            colour,
            "\n".join(filter(None, lines)),
            icon_name(hub, name),
            text,
            faded=not hub.is_on(name),
            trouble=trouble.get(node, ""),
            made_up=name in made_up,
            mode=bool(device.shares_capacity_with) or name in machines,
        )
    return found


def _bearers(hub: Hub, place: tuple[str, ...]) -> list[tuple[str, ...]]:
    """A series has no card, so its problem shows on the devices that follow it."""
    if place[0] != "series" or not place[1:]:
        return [place[:2]]
    return list(dict.fromkeys(user[:2] for user in users_of(hub, place[1])))
