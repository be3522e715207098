"""The units of a hub's numbers, and how numbers and names are written for people."""

import math
from enum import Enum

from resources.translations import language, later, tr


class Unit(Enum):
    NONE = ""
    SHARE = "%"
    KW = "kW"
    KWH = "kWh"
    KVA = "kVA"
    RAMP = "kW/h"
    RATE = "kW/kWh"
    HOURS = "h"
    BAR = "bar"
    CO2 = "kg/kWh"
    GRAMS = "g/kWh"
    KELVIN = "K"
    CELSIUS = "°C"
    METRES = "m"
    KG_PER_S = "kg/s"
    KW_PER_BAR = "kW/bar"
    W_PER_MK = "W/(m·K)"
    KWH_PER_M3 = "kWh/m³"
    MINUTES = later("min")
    YEARS = later("years")
    DAYS = later("days")
    PER_UNIT = later("per unit")
    MONEY = "{money}"
    PER_KWH = "{money}/kWh"
    PER_KW = "{money}/kW"
    PER_KG = "{money}/kg"
    PER_KW_MONTH = later("{money}/kW a month")
    PER_KVA_MONTH = later("{money}/kVA a month")
    PER_SIZE = "{money}/{size}"
    PER_SIZE_YEAR = later("{money}/{size} a year")
    SIZE = "{size}"

    def label(self, currency: str, size: str = "kW") -> str:
        """`size` is the unit of the device's capacity."""
        return tr(self.value, money=money_label(currency), size=size)


def money_label(currency: str) -> str:
    return "元" if currency == "CNY" and language() == "zh" else currency


def number_text(value: float, decimals: int | None = None) -> str:
    """With thousands separators. Without `decimals`, small numbers keep more digits and no zeros trail."""
    if decimals is not None:
        if abs(value) < 1e12:  # a half goes away from zero, as in Excel, so that a page and its report agree
            value = math.nextafter(value, 2 * value)
        return f"{round(value, decimals) + 0.0:,.{decimals}f}"
    text = number_text(value, 1 if abs(value) >= 100 else 2 if abs(value) >= 1 else 4)
    return text.rstrip("0").rstrip(".")


def title(name: str) -> str:
    """A name from a hub file as a heading: `gas_boiler` reads "Gas boiler", and `chp` "CHP"."""
    words = [word.upper() if word in {"pv", "chp", "cchp"} else word for word in name.split("_")]
    text = " ".join(words).strip() or name
    return text[:1].upper() + text[1:]


def listed(items: list[str]) -> str:
    """A, B and C."""
    if len(items) < 2:
        return "".join(items)
    return tr("{first} and {last}", first=tr(", ").join(items[:-1]), last=items[-1])


def quoted(name: str) -> str:
    return f"“{name}”"
