"""The icon and the caption of a device's card."""

import math

from engine.devices import Connection, Converter, Device, Load, Source, Storage
from engine.hub.model import Hub
from engine.units import Unit, number_text, title

_SUPPLIES = {"electricity": "transmission-tower", "gas": "pipe-valve"}
_STORES = {"electricity": "battery-high", "gas": "propane-tank-outline", "hydrogen": "propane-tank-outline"}
_LOADS = {"electricity": "factory", "heat": "radiator", "cold": "air-conditioner", "gas": "stove"}
_MAKERS = {"electricity": "engine-outline", "heat": "water-boiler", "cold": "snowflake", "gas": "molecule"}


def icon_name(hub: Hub, name: str) -> str:
    device = hub.devices[name]
    bus = device.output_buses[0] if isinstance(device, Converter) and device.output_buses else device.ports()[0].bus
    carrier = hub.buses[bus].carrier if bus in hub.buses else ""
    if isinstance(device, Source):
        return "solar-power-variant" if any(w in name.lower() for w in ("pv", "solar", "光")) else "wind-turbine"
    for kind, icons, otherwise in (
        (Connection, _SUPPLIES, "pipe"),
        (Storage, _STORES, "storage-tank-outline"),
        (Load, _LOADS, "factory"),
        (Converter, _MAKERS, "cog-outline"),
    ):
        if isinstance(device, kind):
            return icons.get(carrier, otherwise)
    return "swap-vertical"


def caption(hub: Hub, device: Device) -> str:
    """Its size, or failing that what it follows."""
    owner = hub.devices.get(device.shares_capacity_with or "", device)
    if math.isfinite(capacity := owner.own_capacity()):
        return f"{number_text(capacity)} {device.size_unit.value}"
    for key, unit in (("demand", Unit.KW), ("forecast", Unit.KW), ("buy", Unit.PER_KWH)):
        if (value := getattr(device, key, None)) is not None:
            return title(value) if isinstance(value, str) else f"{number_text(value)} {unit.label(hub.currency)}"
    return ""
