"""Writes the tables of keys in docs/hub-file.md from the declarations: `python -m tests.reference`."""

import math
import re
from pathlib import Path
from typing import get_args

from engine.devices import DEVICE_TYPES, Device
from engine.devices.commitment import Initial
from engine.devices.connection import Quota
from engine.devices.converter import MustRun
from engine.devices.device import Size
from engine.finance.settings import Finance, Payback
from engine.hub.model import Bus, Hub
from engine.hub.series import Period, Series
from engine.time.horizon import Horizon, TypicalDay
from engine.time.spans import Span
from engine.units import Unit

PAGE = Path(__file__).parents[1] / "docs" / "hub-file.md"
RECORDS = [Hub, Finance, Payback, Horizon, TypicalDay, Series, Period, Bus, Device, Size, Quota, Initial]
RECORDS += [Span, MustRun]
RECORDS += DEVICE_TYPES.values()
BLOCK = re.compile(r"<!-- keys: (\w+) -->\n.*?<!-- end -->", re.DOTALL)


def table(record):
    """A device type lists only the keys that it adds to, or changes in, those of all devices."""
    common = Device.declared() if record in DEVICE_TYPES.values() else {}
    rows = [_row(record, key, about) for key, about in record.declared().items() if common.get(key) != about]
    lines = ["| Key | In the window | Unit | Range | Default | Meaning |", "|---|---|---|---|---|---|", *rows]
    if unused := sorted(getattr(record, "unused", ())):
        lines += ["", f"Common keys that mean nothing for this type: {', '.join(f'`{key}`' for key in unused)}."]
    return "\n".join(lines)


def _row(record, key, about):
    field = record.model_fields[record.attribute(key)]
    unit = "share" if about.unit is Unit.SHARE else about.unit.label("money", _size_unit(record))
    choices = [f'`"{word}"`' for part in get_args(field.annotation) for word in get_args(part) if isinstance(word, str)]
    allowed = ", ".join(choices) or (f"{about.names} name" if about.names and not unit else _range(about.range))
    cells = [f"`{key}`" + " *s*" * about.signal, about.label, unit, allowed, _default(field), about.help]
    return f"| {' | '.join(cells)} |"


def _size_unit(record):
    return record.size_unit.value if record in DEVICE_TYPES.values() else "size"


def _range(limits):
    if math.isinf(limits.low):
        return ""
    low = f"{'>' if limits.above else '≥'} {limits.low:g}"
    return low + (f", ≤ {limits.high:g}" if math.isfinite(limits.high) else ", or `inf`" * limits.endless)


def _default(field):
    if field.is_required():
        return "required"
    return "" if field.default in (None, (), {}, "") else str(field.default).replace("False", "false")


def up_to_date(text):
    records = {record.__name__: record for record in RECORDS}
    return BLOCK.sub(lambda found: f"<!-- keys: {found[1]} -->\n{table(records[found[1]])}\n\n<!-- end -->", text)


if __name__ == "__main__":
    PAGE.write_text(up_to_date(PAGE.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
