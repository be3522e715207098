"""Find the unit in a header, and tell what it means."""

import re
import unicodedata
from typing import Literal, NamedTuple

Kind = Literal["power", "energy", "price", "share", "volume", "flow", "volume price", "other", "unclear"]

UNITS = [
    *("kW", "MW", "万kW", "W", "kWh", "MWh", "万kWh", "GJ", "GJ/h"),
    *("/kWh", "/MWh", "ct/kWh", "p.u.", "%", "m³", "m³/h"),
]
PERCENT_OR_SHARE = "% or p.u."


class Meaning(NamedTuple):
    kind: Kind
    factor: float = 1.0  # to kW, kWh, currency per kWh, per unit, m³, m³/h or currency per m³


def _table(kind: Kind, factors: dict[str, float]) -> dict[str, Meaning]:
    return {word: Meaning(kind, factor) for words, factor in factors.items() for word in words.split()}


_SIMPLE = (
    _table("power", {"w 瓦": 1e-3, "kw 千瓦": 1, "mw 兆瓦": 1e3, "gw 吉瓦": 1e6, "冷吨 usrt": 3.516853})
    | _table("energy", {"wh 瓦时": 1e-3, "kwh 千瓦时 度": 1, "mwh 兆瓦时": 1e3, "gwh 吉瓦时": 1e6, "twh": 1e9})
    | _table("energy", {"kj 千焦": 1 / 3600, "mj 兆焦": 1 / 3.6, "gj 吉焦": 1e3 / 3.6, "tj": 1e6 / 3.6})
    | _table("energy", {"kcal 大卡 千卡": 1.163e-3, "gcal": 1163, "therm therms": 29.3071})
    | _table("energy", {"btu": 2.93071e-4, "kbtu": 0.293071, "mmbtu": 293.071})
    | _table("volume", {"m3 nm3 sm3 立方米 标准立方米 立方 标方 方": 1})
    | _table("share", {"pu p.u. p.u 标幺值 标幺 perunit": 1, "% pct percent": 0.01})
    | _table("other", {"°c °f degc degf 摄氏度 ° m/s km/h pa hpa kpa mpa bar kva mva kvar mvar kvarh kv kg t/h mm": 1})
)
_MONEY = {
    **dict.fromkeys(["", "元", "¥", "€", "$", "£", "us$", "cny", "rmb", "yuan", "eur", "euro", "usd", "gbp"], 1.0),
    **dict.fromkeys(["chf", "dkk", "nok", "sek", "kr", "pln", "czk", "aud", "cad", "nzd", "jpy", "inr", "krw"], 1.0),
    **dict.fromkeys(["ct", "cts", "c", "cent", "cents", "¢", "c€", "€ct", "p", "pence", "分", "öre", "øre"], 0.01),
    "角": 0.1,
    "厘": 0.001,
}
_MASSES = {"g", "kg", "t", "lb", "gco2", "kgco2", "tco2", "gco2eq", "gco2e", "kgco2e", "吨", "千克", "克"}
_AREAS = {"m2", "平方米"}
_PER_HOUR = {"h": 1, "hr": 1, "小时": 1, "时": 1, "s": 3600, "d": 1 / 24, "天": 1 / 24}
_MULTIPLES = {"百万": 1e6, "万": 1e4, "亿": 1e8, "千": 1e3}
# These are also ordinary words or letters (温度, "Wing W"), so they count only where they are set apart.
_WEAK = {"w", "度", "方", "瓦", "立方", "bar", "pa", "mm", "tj"}

_SUPERSCRIPT = re.compile(r"(?<=10)[⁰¹²³⁴⁵⁶⁷⁸⁹]")
_POWER_OF_TEN = re.compile(r"[x×*]?(?:10\^|1e\+?)(\d)[x×*]?(.+)")
_PERIOD = re.compile(r"([1-9]\d?)(?:min|分钟)|interval|step|period|时段")
_BRACKETS = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_STATED = re.compile(r"(?:单位|\bunits?|\beinheit)\s*[:为=]\s*([^\s,;。()]+)", re.IGNORECASE)
_PRICE_WORDS = re.compile(r"价|price|preis|prix|tarif|cost|lmp", re.IGNORECASE)
_UNIT_INSIDE = re.compile(r"(?<![a-z])[kmg]wh?(?![a-z])|[千兆]瓦", re.IGNORECASE)


def meaning(unit: str) -> Meaning:
    """What a unit measures. One that mentions kW or the like but cannot be parsed is "unclear"."""
    unclear = unit == PERCENT_OR_SHARE or _UNIT_INSIDE.search(_plain(unit))
    return _parse(unit) or Meaning("unclear" if unclear else "other")


def is_unit(text: str) -> bool:
    return _parse(_plain(text).strip("()[] ")) is not None


def unit_in(header: str) -> str | None:
    """The unit of `负荷(kW)`, `P/MW`, `power_kw` or `Price [€/MWh] hourly`."""
    text = _plain(header)[-200:]
    bracketed = [part.strip() for part in reversed(_BRACKETS.findall(text))]
    bare = _BRACKETS.sub(" ", text).strip()
    pieces = [piece.strip() for part in bracketed for piece in (part, *re.split("[,;:]", part))]
    unit = next((piece for piece in pieces if _parse(piece)), None) or _unit_in_words(bare)
    if unit is None:
        # "PV (100 kW)" may be a rating or a multiple; keeping it makes the conversion ask.
        return next((part for part in bracketed if _UNIT_INSIDE.search(part)), None)
    if unit == "度" and re.search("温|角|向", bare):
        return "°"
    if meaning(unit).kind in ("energy", "volume") and _PRICE_WORDS.search(bare):
        return f"/{unit}"
    return unit


def states_unit(note: str) -> bool:
    return _STATED.search(_plain(note)) is not None


def stated_unit(note: str) -> str | None:
    """The unit that a title gives to its whole table: `单位：万kW`, or `Load (MW)`."""
    text = _plain(note)
    units = {unit.strip() for unit in _STATED.findall(text) + _BRACKETS.findall(text) if _parse(unit)}
    return units.pop() if len(units) == 1 else None


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", _SUPERSCRIPT.sub(r"^\g<0>", text)).strip()


def _unit_in_words(text: str) -> str | None:
    """The last unit in a header without brackets, at its longest: €/MWh rather than MWh."""
    ends = [len(text), *reversed([found.start() for found in re.finditer(r"[\s_,]", text)])]
    for end in ends:
        for start in range(max(0, end - 24), end):
            before, unit = text[:start], text[start:end]
            if _stands_alone(before, unit) and _parse(unit):
                return unit
    return None


def _stands_alone(before: str, unit: str) -> bool:
    if unit[0] in "/_ " or (unit[0].isascii() and unit[0].isalnum() and re.search("[A-Za-z0-9]$", before)):
        return False
    if re.match("[pc][/_ ]", unit, re.IGNORECASE) and not before:  # "P/MWh" names a quantity, not pence
        return False
    if unit[0] in "分角" and not before.endswith(("/", " ", "价")):
        return False
    if unit.lower() in _WEAK:
        return before.endswith(("/", "_", " in ", ":")) or (unit == "W" and bool(before) and not before[-1].isascii())
    return not re.search(r"(?<![\w.])\d+(\.\d+)? $", before)  # "Turbine 2 MW" is a rating


def _parse(unit: str) -> Meaning | None:
    text = re.sub(r"(?:^|[_ ])per[_ ](?!unit)", "/", _plain(unit).lower())
    text = re.sub(r"(?<=w)[·.*⋅•-](?=h)|[\s()]|(?<=m)\^", "", text)
    top, slash, bottom = text.replace("每", "/").replace("_", "/").partition("/")
    if text in _SIMPLE or not slash:
        return _scaled(text)
    return _ratio(top, bottom)


def _multiple(text: str) -> tuple[float, str]:
    if found := _POWER_OF_TEN.fullmatch(text):
        return 10.0 ** int(found[1]), found[2]
    for word, factor in _MULTIPLES.items():
        if text.startswith(word) and text != word and text not in _SIMPLE:
            return factor, text.removeprefix(word)
    return 1.0, text


def _scaled(text: str) -> Meaning | None:
    multiple, rest = _multiple(text)
    base = _SIMPLE.get(rest) or _SIMPLE.get(re.sub(r"(?<=[wh])(?:el|th|e|p|ac|dc)$", "", rest))
    return Meaning(base.kind, base.factor * multiple) if base else None


def _ratio(top: str, bottom: str) -> Meaning | None:
    above, below = _scaled(top), _scaled(bottom)
    multiple, money = _multiple(top)
    if below and money in _MONEY:
        kinds: dict[Kind, Kind] = {"energy": "price", "volume": "volume price"}
        if below.kind in kinds:
            return Meaning(kinds[below.kind], multiple * _MONEY[money] / below.factor)
        return Meaning("other") if money not in ("p", "c") else None
    if above and above.kind in ("energy", "volume") and bottom in _PER_HOUR:
        return Meaning("power" if above.kind == "energy" else "flow", above.factor * _PER_HOUR[bottom])
    if above and above.kind in ("energy", "volume") and (period := _PERIOD.fullmatch(bottom)):
        rate = Meaning("power" if above.kind == "energy" else "flow", above.factor * 60 / int(period[1] or 60))
        return rate if period[1] else above
    if above and below and above.kind == below.kind == "power":
        return Meaning("share", above.factor / below.factor)
    if (above and (below or bottom in _AREAS)) or (below and below.kind == "energy" and top in _MASSES):
        return Meaning("other")
    return None
