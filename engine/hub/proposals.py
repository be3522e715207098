"""Which device a sheet's column is for, judged by the words of its header."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from engine.devices import Connection, Load, Source
from engine.hub.edit import Slot, market_slots
from engine.hub.model import Hub
from engine.series.template import slot_for
from engine.units import title

Kind = Literal["load", "wind", "pv", "buy", "sell"]


def _words(pattern: str) -> re.Pattern[str]:
    """`<` and `>` are the edges of an English word, which may touch a digit or a Chinese character."""
    return re.compile(pattern.replace("<", "(?<![a-z])").replace(">", "(?![a-z])"))


_NOT_ENERGY = _words(
    r"温度|气温|湿度|风速|风向|辐照|辐射|光照|气压|电压|电流|无功|因数|频率|台数|负荷率|装机|容量|备用|误差|竞价空间|"
    r"<(temp|temperature|humidity|speed|direction|irradiance|radiation|pressure|voltage|reactive|error|installed)>"
)
_PRICE = _words(r"价|<(prices?|tariffs?|lmp|spot)>|preis|<(strom|gas)pr>")
_SELL = _words(r"上网|售电|卖电|外送|<(sell|selling|export|feed ?in)>")
_WIND = _words(r"风电|风机|风力|风场|风功率|<(wind|windfarm|wt|wtg)>")
_PV = _words(r"光伏|太阳能|光电|<(pv|solar|photovoltaics?)>")
_LOAD = _words(r"负荷|负载|需求|用[电热冷气氢能]|耗[电热气]|供[暖热冷]量|<(loads?|demands?|consumption|usage)>")
_CARRIERS = {
    "hydrogen": _words(r"氢|<(hydrogen|h2)>"),
    "cold": _words(r"冷|<(cool|cooling|cold|chilled)>"),
    "heat": _words(r"热|暖|蒸汽|<(heat|heating|thermal|th|steam|dhw|hot water)>"),
    "gas": _words(r"(天然|燃|用|耗|购)气|气(负荷|价)|<gas"),
    "electricity": _words(r"电|<(el|elec|electric|electrical|electricity|power)>|<strom"),
}
_AHEAD = _words(r"预测|预报|日前|计划|<(forecast|predicted|day ahead)>")
_PAST = _words(r"实际|实时|实测|历史|<(actual|measured|real time)>")
# The two languages' words for where a thing is, so that 东区负荷 finds “east load”.
_PLACES = {
    "东": "east",
    "西": "west",
    "南": "south",
    "北": "north",
    "园区": "park",
    "办公": "office",
    "工厂": "factory",
}
_MARKET_KEYS = {"buy": "realtime_buy", "sell": "realtime_sell"}  # any other field's is `actual`
_NUMERALS = str.maketrans("一二三四五六七八九", "123456789")
_BRACKETS = re.compile(r"[(\[【][^()\[\]【】]*[)\]】]")


@dataclass(frozen=True)
class Topic:
    kind: Kind
    carrier: str | None = None  # None where the words do not say


@dataclass(frozen=True)
class Header:
    name: str
    quantity: str | None  # what its unit measures
    context: str = ""  # the names of the sheet and the file, which speak for a lone column that says nothing
    measured: bool = False  # the user has said that the file holds actual values and real-time prices


@dataclass(frozen=True)
class Proposals:
    slots: dict[int, Slot]  # by the column's index
    rivals: dict[Slot, list[int]]  # fields that several columns fit equally well


def _plain(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text))
    return re.sub(r"[\s_\-./]+", " ", spaced).lower().strip()


def topic_of(header: Header) -> Topic | None:
    if header.quantity == "other" or _NOT_ENERGY.search(_plain(header.name)):
        return None
    found = _topic(_plain(header.name), header.quantity)
    if found is None and not _NOT_ENERGY.search(_plain(header.context)):
        return _topic(_plain(f"{header.context} {header.name}"), header.quantity)
    return found


def _topic(text: str, quantity: str | None) -> Topic | None:
    carriers = [carrier for carrier, words in _CARRIERS.items() if words.search(text)]
    carrier = carriers[0] if carriers else "gas" if quantity == "volume" else None
    if quantity == "price" or (quantity is None and _PRICE.search(text)):
        return Topic("sell" if _SELL.search(text) else "buy", carrier)
    wind, sun, load = _WIND.search(text), _PV.search(text), _LOAD.search(text)
    if sum(map(bool, (wind, sun, load))) > 1:
        return None
    if wind or sun:
        return Topic("wind" if wind else "pv", "electricity")
    return Topic("load", carrier) if load or (carrier and _bare(text) in _LONE_CARRIERS) else None


_LONE_CARRIERS = {"电", "热", "冷", "electricity", "heat", "heating", "cooling", "cold", "gas", "steam", "hydrogen"}


def _bare(text: str) -> str:
    return re.sub(r"(?<![a-z])[kmg]wh?(?![a-z])", "", _BRACKETS.sub("", text)).strip()


def _marks(text: str) -> set[str]:
    """What tells one load or wind farm from another: the words that are left without those for its kind."""
    text = _bare(_plain(text))
    for words in (_WIND, _PV, _LOAD, _PRICE, _AHEAD, _PAST):
        text = words.sub(" ", text)
    text = re.sub(r"出力|功率|标幺值?|数据|(?<![a-z])p u(?![a-z])", " ", text).translate(_NUMERALS)
    for chinese, english in _PLACES.items():
        text = text.replace(chinese, f" {english} ")
    return set(re.findall(r"[a-z]+|\d+|[^\W\da-z]", text)) - set("区场站号电")


def is_generic(name: str) -> bool:
    """Whether a header such as “Load (kW)” or “Value” could stand over any device's column."""
    return len(name) < 2 or _marks(name) <= {"value", "values", "power", "energy", "p", "数", "值", "量", "发"}


def source_kind(hub: Hub, name: str) -> Kind | None:
    """Whether a source is wind or PV, by its preset, its name or its series' name."""
    device = hub.devices[name]
    assert isinstance(device, Source)
    for text in (getattr(device, "equipment", None), name, device.profile, device.forecast):
        found = _topic(_plain(text), None) if isinstance(text, str) else None
        if found and found.kind in ("wind", "pv"):
            return found.kind
    return None


def _key_for(hub: Hub, name: str, topic: Topic, quantity: str | None) -> str | None:
    """The device's field for a column on this topic, if it has one."""
    device = hub.devices[name]
    if not isinstance(device, Load | Source | Connection) or device.bus not in hub.buses:
        return None
    carrier = hub.buses[device.bus].carrier
    if carrier != (topic.carrier or "electricity") and (topic.carrier or "electricity" in hub.carriers()):
        return None
    if isinstance(device, Source) and topic.kind in ("wind", "pv") and source_kind(hub, name) in (topic.kind, None):
        return "profile" if quantity == "share" or (quantity is None and device.forecast is None) else "forecast"
    if isinstance(device, Connection) and topic.kind in ("buy", "sell"):
        return topic.kind
    return "demand" if isinstance(device, Load) and topic.kind == "load" else None


def _own_key(hub: Hub, name: str, quantity: str | None) -> str | None:
    """The field that a column headed with just the device's name is for."""
    device = hub.devices[name]
    if isinstance(device, Connection):
        return "buy" if quantity == "price" else None
    if quantity in ("price", "other"):
        return None
    if isinstance(device, Source):
        return "profile" if quantity == "share" else "forecast"
    return "demand" if isinstance(device, Load) else None


def fitting(hub: Hub, header: Header) -> list[tuple[float, Slot]]:
    """The fields that the column may be for, each with a score; the best first."""
    if re.search("[:：]", header.name) and (templated := slot_for(hub, header.name)):
        return [(100, templated)]
    topic, text = topic_of(header), _plain(header.name)
    marks, found = _marks(header.name), []
    market = {(slot.device, slot.key): slot for slot in market_slots(hub)} if _is_for_market(hub, header) else {}
    for name, device in hub.devices.items():
        named = _bare(text) in (_plain(name), _plain(title(name)))
        key = (_key_for(hub, name, topic, header.quantity) if topic else None) or (
            _own_key(hub, name, header.quantity) if named else None
        )
        if key is None:
            continue
        own, slot = _marks(name), market.get((name, _MARKET_KEYS.get(key, "actual")))
        slot = slot or Slot(name, key, device.declared()[key])
        if _clash(marks, own):
            continue
        score = 10 * named + 2 * len(marks & own) / max(len(own), 1) + 0.5 * hub.is_on(name)
        score += 0.2 * bool(_AHEAD.search(text)) - 0.2 * bool(_PAST.search(text)) * (-1 if market else 1)
        score += 1 * (isinstance(device, Source) and source_kind(hub, name) is not None)
        found.append((round(score, 6), slot))
    return sorted(found, key=lambda pair: -pair[0])


def _is_for_market(hub: Hub, header: Header) -> bool:
    """In a hub with no market, what was measured is as a rule there to be replayed as if it were the forecast."""
    text = _plain(header.name)
    if header.measured:
        return not _AHEAD.search(text)
    return bool(_PAST.search(text)) and any(slot.value(hub) is not None for slot in market_slots(hub))


def _clash(marks: set[str], own: set[str]) -> bool:
    """Park A's column is not for park B's load, nor the east's for the west's."""
    kinds = (r"[a-z]", r"\d{1,2}", r"east|west|south|north")
    labels = [[{mark for mark in each if re.fullmatch(kind, mark)} for each in (marks, own)] for kind in kinds]
    return any(first and second and not first & second for first, second in labels)


def propose(hub: Hub, headers: Mapping[int, Header], taken: Sequence[Slot] = ()) -> Proposals:
    """A field gets the column that fits it best. Where two fit equally well, neither is proposed."""
    pairs = [(score, index, slot) for index, header in headers.items() for score, slot in fitting(hub, header)]
    result = Proposals({}, {})
    closed_fields, closed_columns = {field_of(slot) for slot in taken}, set()
    for score in sorted({pair[0] for pair in pairs}, reverse=True):
        level = [(i, s) for own, i, s in pairs if own == score and i not in closed_columns]
        level = [(index, slot) for index, slot in level if field_of(slot) not in closed_fields]
        for index, slot in level:
            columns = [i for i, other in level if field_of(other) == field_of(slot)]
            if len(columns) == 1 == sum(i == index for i, _ in level):
                result.slots[index] = slot
            elif index == columns[0]:
                result.rivals[slot] = columns
        closed_fields |= {field_of(slot) for _, slot in level}
        closed_columns |= set(result.slots)
    return result


def field_of(slot: Slot) -> tuple[str, str, str | None]:
    """A source's profile and its forecast are one field: each replaces the other."""
    return slot.device, "profile" if slot.key == "forecast" else slot.key, slot.bus
