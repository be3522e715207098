"""Writes the manual's tables of keys, in each language, from the declarations: `python -m tests.reference`."""

import math
import re
from typing import get_args

from engine.devices import DEVICE_TYPES, Device
from engine.devices.commitment import Initial
from engine.devices.connection import Quota
from engine.devices.converter import MustRun
from engine.devices.device import Size
from engine.display import DisplayUnits
from engine.finance.settings import Finance, Payback
from engine.hub.model import Bus, Hub
from engine.hub.series import Period, Series
from engine.market.settings import MarketSettings
from engine.time.horizon import Horizon, TypicalDay
from engine.time.spans import Span
from engine.units import Unit
from gui.manual.library import folder
from resources.translations import LANGUAGES, language, set_language, tr

RECORDS = [Hub, Finance, Payback, MarketSettings, DisplayUnits, Horizon, TypicalDay, Series, Period, Bus]
RECORDS += [Device, Size, Span, Quota, Initial, MustRun, *DEVICE_TYPES.values()]
BLOCK = re.compile(r"<!-- keys: (\w+) -->\n.*?<!-- end -->", re.DOTALL)
# The words of the tables themselves, which the window has no use for.
CHINESE = {
    "| Key | In the window | Values | Meaning |": "| 键 | 窗口中的名称 | 取值 | 含义 |",
    "Common keys that mean nothing for this type: {}.": "对此类型无效的通用键：{}。",
    "share": "比例",
    "money": "货币",
    "size": "容量单位",
    "a bus's name": "母线名称",
    "a device's name": "设备名称",
    "a series' name": "序列名称",
    "or a series": "或序列",
    "or `inf`": "或 `inf`",
    "required": "必填",
    "default {}": "默认 {}",
    "{} to {}": "{}～{}",
    ", ": "，",
    "; ": "；",
}
NAMES = {"bus": "a bus's name", "device": "a device's name", "series": "a series' name"}


def pages(code):
    return [folder(code) / "hub-file.md", folder(code) / "devices.md"]


def _say(text, *values):
    return (CHINESE[text] if language() == "zh" else text).format(*values)


def table(record):
    """A device type lists only the keys that it adds to, or changes in, those of all devices."""
    common = Device.declared() if record in DEVICE_TYPES.values() else {}
    rows = [_row(record, key, about) for key, about in record.declared().items() if common.get(key) != about]
    lines = [_say("| Key | In the window | Values | Meaning |"), "|---|---|---|---|", *rows]
    if unused := tr(", ").join(f"`{key}`" for key in sorted(getattr(record, "unused", ()))):
        lines += ["", _say("Common keys that mean nothing for this type: {}.", unused)]
    return "\n".join(lines)


def _row(record, key, about):
    field = record.model_fields[record.attribute(key)]
    size = record.size_unit.value if record in DEVICE_TYPES.values() else _say("size")
    unit = _say("share") if about.unit is Unit.SHARE else about.unit.label(_say("money"), size)
    name = [_say(NAMES[about.names])] if about.names and not unit else []
    allowed = [unit, *(_choices(field.annotation) or name or _range(about.range)), _say("or a series") * about.signal]
    values = _say("; ").join(filter(None, [_say(", ").join(filter(None, allowed)), _default(field)]))
    return f"| `{key}` | {tr(about.label)} | {values} | {tr(about.help)} |"


def _choices(kind):
    return [f'`"{kind}"`'] if isinstance(kind, str) else [word for part in get_args(kind) for word in _choices(part)]


def _range(limits):
    if math.isinf(limits.low):
        return []
    low = f"{'>' if limits.above else '≥'} {limits.low:g}"
    if math.isinf(limits.high):
        return [low, _say("or `inf`") * limits.endless]
    return [low, f"≤ {limits.high:g}"] if limits.above else [_say("{} to {}", f"{limits.low:g}", f"{limits.high:g}")]


def _default(field):
    if field.is_required():
        return _say("required")
    if field.default in (None, (), {}, ""):
        return ""
    return _say("default {}", str(field.default).lower() if isinstance(field.default, bool) else field.default)


def up_to_date(text, code):
    records, before = {record.__name__: record for record in RECORDS}, language()
    set_language(code)
    try:
        return BLOCK.sub(lambda found: f"<!-- keys: {found[1]} -->\n{table(records[found[1]])}\n\n<!-- end -->", text)
    finally:
        set_language(before)


if __name__ == "__main__":
    for code in LANGUAGES:
        for page in pages(code):
            page.write_text(up_to_date(page.read_text(encoding="utf-8"), code), encoding="utf-8", newline="\n")
