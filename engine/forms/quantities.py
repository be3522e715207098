"""Numbers as people type them into a field: "1,500", "１．５ MW", "3万", "3.2 元/m³"."""

import math
import re
import unicodedata
from typing import TYPE_CHECKING

import numpy as np

from engine.errors import InputError
from engine.forms.context import Context
from engine.forms.words import Field
from engine.units import Unit
from resources.translations import tr

if TYPE_CHECKING:
    from engine.sheets.units import Meaning

_TYPED = re.compile(
    r"([-+]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)\s*([^\d\s.,].*)?", re.IGNORECASE
)
_ENDLESS = {"∞", "inf", "nolimit", "unlimited", "不限", "无限"}
_MULTIPLES = {"万": 1e4, "亿": 1e8, "千": 1e3, "thousand": 1e3, "million": 1e6, "k": 1e3}
_MONEY_SIGNS = {"CNY": ("元", "¥", "yuan", "rmb"), "EUR": ("€",), "USD": ("$",), "GBP": ("£",), "JPY": ("¥",)}
_KILOGRAMS = {"g": 1e-3, "克": 1e-3, "kg": 1, "千克": 1, "公斤": 1, "t": 1e3, "吨": 1e3}
_PLAIN: dict[Unit, dict[str, float]] = {
    Unit.SHARE: {"%": 0.01},
    Unit.PER_UNIT: {"%": 0.01, "p.u.": 1, "pu": 1},
    Unit.KVA: {"kva": 1, "mva": 1e3, "千伏安": 1, "兆伏安": 1e3},
    Unit.RAMP: {"kw/h": 1, "mw/h": 1e3, "kw/min": 60, "mw/min": 6e4},
    Unit.RATE: {"c": 1},
    Unit.HOURS: {"h": 1, "小时": 1, "min": 1 / 60, "分钟": 1 / 60, "d": 24, "天": 24},
    Unit.BAR: {"bar": 1, "mpa": 10, "kpa": 0.01},
    Unit.KELVIN: {"k": 1, "°c": 1, "度": 1},
}


def plain(text: str) -> str:
    """Without the full-width forms that a Chinese keyboard gives."""
    return unicodedata.normalize("NFKC", text).replace("。", ".").replace("−", "-").strip()


def _bare(text: str) -> str:
    return re.sub(r"[\s()]", "", plain(text).lower()).replace("每", "/")


def write_number(field: Field, value: float) -> str:
    """In the field's unit. A conversion such as to m³ leaves endless digits, of which six are shown."""
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    shown = value * field.shown.factor
    if len(f"{shown:.12g}".replace(".", "").strip("-0")) > 9:
        shown = round(shown) if abs(shown) >= 1e5 else float(f"{shown:.6g}")
    return f"{shown:,.12g}"


def write_quantity(field: Field, value: float) -> str:
    return f"{write_number(field, value)} {field.shown.label}".rstrip()


def read_number(field: Field, text: str, *, whole: bool = False) -> float:
    """The value to store. Without a unit, the number is in the field's."""
    if _bare(text) in _ENDLESS:
        value = math.inf
    elif typed := _TYPED.fullmatch(plain(text)):
        factor = _factor(field, _bare(typed[2] or ""))
        if factor is None:
            raise InputError(_wrong_unit(field, text, typed[2]))
        value = float(f"{float(typed[1].replace(',', '')) * factor:.15g}")
    else:
        raise InputError(tr("“{text}” is not a number.", text=text) + " " + demand(field))
    if field.range.excludes(np.array(value)):
        raise InputError(demand(field))
    if whole and not value.is_integer():
        raise InputError(tr("This must be a whole number."))
    return int(value) if whole else value


def demand(field: Field) -> str:
    return field.range.demand(field.shown.factor)


def _wrong_unit(field: Field, text: str, unit: str) -> str:
    if not field.shown.label:
        return tr("“{text}” is not a number.", text=text)
    return tr("“{unit}” cannot be converted to {wanted}.", unit=unit, wanted=field.shown.label)


def _factor(field: Field, unit: str) -> float | None:
    """What one of `unit` is in the file's unit."""
    if unit in ("", _bare(field.shown.label)):
        return 1 / field.shown.factor
    if (factor := _named(field, unit)) is not None:
        return factor
    word = next((word for word in _MULTIPLES if unit.startswith(word)), None)
    if word is None:
        return None
    rest = unit.removeprefix(word)
    if rest in ("", _bare(field.shown.label)):
        return _MULTIPLES[word] / field.shown.factor
    factor = _named(field, rest)
    return factor and factor * _MULTIPLES[word]


def _named(field: Field, unit: str) -> float | None:
    context = field.context
    kind = context.size_unit if field.unit is Unit.SIZE else field.unit
    top, _, bottom = unit.partition("/")
    match kind:
        case Unit.MONEY:
            return _money(unit, context)
        case Unit.PER_KWH:
            return _ratio(_money(top, context), _amount(Unit.KWH, bottom, context, None))
        case Unit.CO2 | Unit.GRAMS:
            kilograms = _ratio(_KILOGRAMS.get(top), _amount(Unit.KWH, bottom, context, None))
            return _ratio(kilograms, 1e-3 if kind is Unit.GRAMS else 1)
        case Unit.PER_KG:
            return _ratio(_money(top, context), _KILOGRAMS.get(bottom))
        case Unit.PER_SIZE | Unit.PER_SIZE_YEAR | Unit.PER_KW | Unit.PER_KW_MONTH | Unit.PER_KVA_MONTH:
            each = {Unit.PER_KW: Unit.KW, Unit.PER_KW_MONTH: Unit.KW, Unit.PER_KVA_MONTH: Unit.KVA}
            size = _amount(each.get(kind, context.size_unit), bottom, context, context.tank)
            return _ratio(_money(top, context), size)
        case Unit.KWH_PER_M3:
            energy, volume = _meaning(top), _meaning(bottom)
            return energy.factor / volume.factor if (energy.kind, volume.kind) == ("energy", "volume") else None
    return _amount(kind, unit, context, context.tank)


def _ratio(top: float | None, bottom: float | None) -> float | None:
    return top / bottom if top and bottom else None


def _money(unit: str, context: Context) -> float | None:
    """Only the project's own currency. "3万" is 30,000 of it, whether sums are shown in 元 or in 万元."""
    word = next((word for word in _MULTIPLES if unit.startswith(word)), "")
    names = ("", context.currency.lower(), *_MONEY_SIGNS.get(context.currency, ()))
    return 1 if unit in names else _MULTIPLES.get(word) if unit.removeprefix(word) in names else None


def _meaning(unit: str) -> "Meaning":
    from engine.sheets.units import meaning  # its package is slow to import, and the welcome page needs none of it

    return meaning(unit)


def _amount(kind: Unit, unit: str, context: Context, tank: float | None) -> float | None:
    if kind not in (Unit.KW, Unit.KWH):
        return _PLAIN.get(kind, {}).get(unit)
    found = _meaning("usrt" if unit == "rt" else unit)
    direct, by_volume = ("power", "flow") if kind is Unit.KW else ("energy", "volume")
    kwh_per_m3 = (tank if kind is Unit.KWH else None) or context.units.heating_value(context.carrier)
    if found.kind == by_volume and kwh_per_m3:
        return found.factor * kwh_per_m3
    return found.factor if found.kind == direct else None
