"""The units that a project's forms are written in. Files and results keep kW and kWh."""

from dataclasses import dataclass
from typing import Literal

from engine.devices import Converter, Device, Storage
from engine.fields import Number, Range, Record, declare
from engine.hub.model import Hub
from engine.units import Unit, money_label, number_text
from resources.translations import language, tr

GJ_PER_KWH = 0.0036
HEATING_VALUE = Range(0.1, 100)
WATER_KWH = 1.163  # to warm a cubic metre by one kelvin


class DisplayUnits(Record):
    power: Literal["kW", "MW"] = declare("kW", "Power", "The unit of powers; energies follow it.")
    price: Literal["kWh", "MWh"] = declare("kWh", "Prices per", "The energy that a price refers to.")
    heat: Literal["kWh", "GJ"] = declare("kWh", "Heat and cold", "In GJ, their prices are per GJ too.")
    gas: Literal["kWh", "m3"] = declare("kWh", "Gas", "In m³, its prices and emissions are per m³ too.")
    gas_kwh_per_m3: Number = declare(
        9.9,
        "Heating value of gas",
        "The lower one, from your supplier. 9.9 kWh/m³ is only typical.",
        Unit.KWH_PER_M3,
        HEATING_VALUE,
    )
    hydrogen: Literal["kWh", "m3"] = declare("kWh", "Hydrogen", "In m³, its prices and emissions are per m³ too.")
    hydrogen_kwh_per_m3: Number = declare(
        3, "Heating value of hydrogen", "The lower one, for a normal cubic metre.", Unit.KWH_PER_M3, HEATING_VALUE
    )
    tank: Literal["kWh", "m3"] = declare("m3", "Water tanks", "For a tank that has a temperature range.")
    money: Literal["plain", "large"] = declare("plain", "Large sums", "The unit of sums such as a fixed price.")
    mass: Literal["kg", "t"] = declare("kg", "Emission prices per", "Carbon is usually quoted by the tonne.")

    def heating_value(self, carrier: str | None) -> float | None:
        """In kWh/m³, for the carriers that have one."""
        value = self.get(f"{carrier}_kwh_per_m3") if carrier in ("gas", "hydrogen") else 0
        return value if HEATING_VALUE.low <= value <= HEATING_VALUE.high else None


@dataclass(frozen=True)
class Shown:
    """A unit on the screen: what is shown is the stored value times `factor`."""

    label: str
    factor: float = 1

    def text(self, stored: float) -> str:
        return f"{number_text(stored * self.factor)} {self.label}".rstrip()

    def stored(self, shown: float) -> float:
        """Without the noise of the division, so that 1.1 MW is exactly 1100 kW."""
        return float(f"{shown / self.factor:.15g}")


def shown_unit(
    unit: Unit, carrier: str | None, currency: str, units: DisplayUnits, size: Unit = Unit.KW, tank: float | None = None
) -> Shown:
    """`size` is the unit of the device's capacity, and `tank` a water tank's kWh for each m³."""
    money = money_label(currency)
    # Prices of equipment and monthly charges are quoted per kW even where the plant is measured in MW.
    plain = units.model_copy(update={"power": "kW"})
    match unit:
        case Unit.SIZE:
            return shown_unit(size, carrier, currency, units, tank=tank)
        case Unit.KW | Unit.KWH | Unit.KVA | Unit.RAMP:
            return _amount(unit, carrier, units, tank)
        case Unit.PER_KWH | Unit.CO2 | Unit.GRAMS:
            energy = _amount(Unit.KWH, carrier, units.model_copy(update={"power": units.price[:2]}))
            return Shown({Unit.CO2: "kg", Unit.GRAMS: "g"}.get(unit, money) + f"/{energy.label}", 1 / energy.factor)
        case Unit.PER_SIZE | Unit.PER_SIZE_YEAR | Unit.PER_KW:
            each = _amount(Unit.KW if unit is Unit.PER_KW else size, carrier, plain, tank)
            pattern = Unit.PER_SIZE if unit is Unit.PER_KW else unit
            return Shown(
                pattern.label(currency, f"({each.label})" if "/" in each.label else each.label), 1 / each.factor
            )
        case Unit.PER_KG if units.mass == "t":
            return Shown(f"{money}/t", 1000)
        case Unit.MONEY if units.money == "large":
            return large_money(currency)
    return Shown(unit.label(currency), 100 if unit is Unit.SHARE else 1)


def large_money(currency: str) -> Shown:
    if currency == "CNY" and language() == "zh":
        return Shown("万元", 1e-4)
    return Shown(tr("thousand {money}", money=currency), 1e-3)


def _amount(unit: Unit, carrier: str | None, units: DisplayUnits, tank: float | None = None) -> Shown:
    per = {Unit.KWH: "", Unit.KW: "/h", Unit.RAMP: "/h²"}.get(unit)
    if unit is Unit.KWH and tank and units.tank == "m3":
        return Shown("m³", 1 / tank)
    if per is not None and carrier in ("heat", "cold") and units.heat == "GJ":
        return Shown(f"GJ{per}", GJ_PER_KWH)
    if per is not None and (kwh := units.heating_value(carrier)) and units.get(str(carrier)) == "m3":
        return Shown(f"m³{per}", 1 / kwh)
    return Shown(f"M{unit.value[1:]}", 1e-3) if units.power == "MW" else Shown(unit.value)


def tank_kwh_per_m3(device: Device) -> float | None:
    if isinstance(device, Storage) and (device.temperature_range or 0) > 0 and device.usable_share > 0:
        kwh = WATER_KWH * (device.temperature_range or 0) * device.usable_share
        return kwh if 1e-6 < kwh < 1e6 else None
    return None


def main_carrier(hub: Hub, device: Device) -> str | None:
    """That of the bus which its capacity, prices and limits refer to."""
    bus = hub.buses.get(device.rated_bus if isinstance(device, Converter) else device.ports()[0].bus)
    return bus.carrier if bus else None


def device_unit(hub: Hub, units: DisplayUnits, device: Device, key: str) -> Shown:
    """The unit of one of a device's fields, such as its `capacity`."""
    unit, carrier = device.declared()[key].unit, main_carrier(hub, device)
    return shown_unit(unit, carrier, hub.currency, units, size_unit(device, carrier), tank_kwh_per_m3(device))


def size_unit(device: Device, carrier: str | None) -> Unit:
    """Only electricity comes through a transformer."""
    return Unit.KW if device.size_unit is Unit.KVA and carrier != "electricity" else device.size_unit
