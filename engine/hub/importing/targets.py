"""What a column can be used for, and the units that each use takes."""

import re
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.devices import Load, Source
from engine.display import DisplayUnits, main_carrier
from engine.hub.edit import Slot, all_slots
from engine.hub.model import Hub, carrier_label
from engine.hub.proposals import Topic
from engine.hub.repairs import Nature
from engine.sheets import Column, quantity, to_hub_units
from engine.sheets.units import meaning
from engine.units import Unit, money_label, title
from resources.translations import tr


@dataclass(frozen=True)
class NewDevice:
    """A load, a wind farm or a PV plant that the import adds."""

    kind: str
    carrier: str = "electricity"


@dataclass(frozen=True)
class AsSeries:
    """A series that nothing follows yet."""


Target = Slot | NewDevice | AsSeries

AS_WRITTEN = "1"  # the unit of values that are not to be converted
_CO2_FACTORS = {"kg/kWh": 1.0, "g/kWh": 1e-3, "kg/MWh": 1e-3, "t/MWh": 1.0}
_CURRENCIES = {"CNY": "元|¥|￥|cny|rmb|yuan", "EUR": "€|eur", "USD": r"\$|usd", "GBP": "£|gbp"}
_NOISE = 1e-9  # what a formula leaves of zero


def target_text(target: Target) -> str:
    if isinstance(target, AsSeries):
        return tr("Keep as a series")
    if isinstance(target, NewDevice):
        if target.kind == "load":
            return tr("New load: {carrier}", carrier=carrier_label(target.carrier))
        return tr("New wind farm") if target.kind == "wind" else tr("New PV plant")
    what = tr(target.about.label) + (f" ({title(target.bus)})" if target.bus else "")
    return tr("{name}: {what}", name=title(target.device), what=what)


def unit_label(unit: str, currency: str) -> str:
    if unit == AS_WRITTEN:
        return tr("As written")
    return money_label(currency) + unit if unit.startswith("/") else unit


def new_device_for(topic: Topic | None) -> NewDevice | None:
    if topic is None or topic.kind in ("buy", "sell"):
        return None
    return NewDevice(topic.kind, topic.carrier or "electricity")


def is_output(target: Target) -> bool:
    """Wind or sun, which is given either in kW or per unit."""
    return target.kind != "load" if isinstance(target, NewDevice) else getattr(target, "key", "") in _OUTPUTS


_OUTPUTS = ("profile", "forecast")


def takes_sums(target: Target | None) -> bool:
    """Powers add up; prices and shares do not."""
    return isinstance(target, Slot) and target.key in ("demand", "forecast", "actual") and target.about.unit is Unit.KW


def _is_actual_share(target: Target) -> bool:
    """The actual output of a source that has a profile. A meter gives it in kW, and it is kept per unit."""
    return isinstance(target, Slot) and target.key == "actual" and target.about.unit is Unit.PER_UNIT


def _capacity(hub: Hub, target: Target) -> float:
    return (hub.devices[target.device].capacity or 0) if isinstance(target, Slot) else 0


def hub_unit(target: Target, column: Column) -> Unit:
    """That of the series which the column becomes."""
    if isinstance(target, AsSeries):
        kinds = {"power": Unit.KW, "volume": Unit.KW, "price": Unit.PER_KWH, "share": Unit.PER_UNIT}
        return kinds.get(quantity(column) or "", Unit.NONE)
    if is_output(target):
        return Unit.PER_UNIT if quantity(column) == "share" else Unit.KW
    unit = target.about.unit if isinstance(target, Slot) else Unit.KW
    return Unit.PER_UNIT if unit is Unit.SHARE else unit


def carrier_of(hub: Hub, target: Target) -> str | None:
    if isinstance(target, AsSeries):
        return "gas"  # it matters only to m³
    return target.carrier if isinstance(target, NewDevice) else main_carrier(hub, hub.devices[target.device])


def units_for(hub: Hub, target: Target) -> list[str]:
    """The likeliest first."""
    carrier = carrier_of(hub, target)
    by_volume, thermal = carrier in ("gas", "hydrogen"), carrier in ("heat", "cold")
    if isinstance(target, AsSeries):
        return [AS_WRITTEN, "kW", "MW", "p.u.", "/kWh", "/MWh", "万kW", "W", "kWh", "MWh", "GJ", "%", "m³", "m³/h"]
    if is_output(target) or (_is_actual_share(target) and _capacity(hub, target)):
        return ["kW", "MW", "万kW", "p.u.", "%", "kWh", "MWh", "W"]
    unit = target.about.unit if isinstance(target, Slot) else Unit.KW
    if unit is Unit.KW:
        special = ["m³/h", "m³"] * by_volume + ["GJ/h", "GJ"] * thermal
        return ["kW", "MW", *special, "万kW", "kWh", "MWh", "p.u.", "%", "W", "万kWh"]
    if unit is Unit.PER_KWH:
        return ["/kWh", "/MWh", *["/m³"] * by_volume, *["/GJ"] * (thermal or by_volume), "ct/kWh"]
    return list(_CO2_FACTORS) if unit is Unit.CO2 else ["p.u.", "%"]


def unit_fits(hub: Hub, target: Target, column: Column) -> bool:
    """Whether the column has a unit, and one that can be converted for this use."""
    measured = quantity(column)
    if column.periods and measured != "price":
        return False
    if isinstance(target, AsSeries) or measured is None:
        return measured is not None
    if hub_unit(target, column) is Unit.CO2:
        return _co2_factor(column) is not None
    offered = {quantity(replace(column, unit=unit)) for unit in units_for(hub, target)}
    return measured in offered - {"other"}


def _co2_factor(column: Column) -> float | None:
    unit = re.sub(r"co[2₂](eq?)?|\s", "", (column.unit or "").lower())
    return next((factor for known, factor in _CO2_FACTORS.items() if known.lower() == unit), None)


def is_by_volume(column: Column) -> bool:
    return meaning(column.unit or "").kind in ("volume", "flow", "volume price")


def needs_base(hub: Hub, target: Target, column: Column) -> bool:
    """Values per unit need the power that they are a share of, unless the device has a capacity already."""
    if quantity(column) != "share":
        return False
    if isinstance(target, Slot) and is_output(target):
        return hub.devices[target.device].capacity is None
    return isinstance(target, NewDevice) or hub_unit(target, column) is Unit.KW


def targets_for(hub: Hub, column: Column) -> list[Slot]:
    """The fields that its unit allows. A source's profile and forecast count as one, which the unit picks."""
    found = []
    for slot in all_slots(hub):
        if slot.key != "forecast" and (quantity(column) is None or unit_fits(hub, slot, column)):
            found.append(matched_to_unit(hub, slot, column))
    return found


def matched_to_unit(hub: Hub, slot: Slot, column: Column) -> Slot:
    device = hub.devices[slot.device]
    if not isinstance(device, Source) or slot.key not in _OUTPUTS or quantity(column) is None:
        return slot
    key = "profile" if quantity(column) == "share" else "forecast"
    return Slot(slot.device, key, device.declared()[key])


def converted(hub: Hub, units: DisplayUnits, target: Target, column: Column, base_kw: float | None) -> Floats:
    """The values in the hub's units, whatever is wrong with their times."""
    heating_value = units.heating_value(carrier_of(hub, target))
    values = to_hub_units(replace(column, fault=None), hub.time.step_minutes, kwh_per_m3=heating_value)
    if hub_unit(target, column) is Unit.CO2:
        values = values * (_co2_factor(column) or 1)
    elif hub_unit(target, column) is Unit.KW and quantity(column) == "share":
        values = values * (base_kw or 1)
    elif _is_actual_share(target) and quantity(column) != "share":
        values = values / _capacity(hub, target)
    return np.where(np.abs(values) < _NOISE, 0.0, values)


def nature_of(hub: Hub, target: Target, column: Column) -> Nature:
    if hub_unit(target, column) is Unit.PER_KWH:
        return "price"
    if isinstance(target, Slot):
        is_load = isinstance(hub.devices[target.device], Load) and target.key in ("demand", "actual")
        return "load" if is_load else "weather"
    return "load" if isinstance(target, NewDevice) and target.kind == "load" else "weather"


def lowest_allowed(target: Target) -> float:
    return target.about.range.low if isinstance(target, Slot) else 0 if isinstance(target, NewDevice) else -np.inf


def foreign_currency(hub: Hub, column: Column) -> bool:
    """Whether its unit names one well-known currency, and the hub another."""
    named = [code for code, signs in _CURRENCIES.items() if re.search(signs, (column.unit or "").lower())]
    return bool(named) and hub.currency in _CURRENCIES and hub.currency not in named
