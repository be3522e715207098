"""What the plan was made from: the hub's values under their declared labels, and its series step by step."""

import datetime as dt
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from engine.arrays import Numbers
from engine.devices import Device
from engine.fields import About, Record, leaves
from engine.forms.context import Context
from engine.forms.words import choice_label
from engine.hub.inputs import Inputs
from engine.hub.model import Hub, carrier_label
from engine.hub.references import SECTIONS, mentions
from engine.hub.series import Period
from engine.reports.excel.book import LEAD, NOTE, TEXT, Book, Style, Value
from engine.reports.excel.steps import HEAD_ROWS, heading, write_steps
from engine.reports.excel.text import column_width
from engine.reports.view import Trace
from engine.tariffs.bands import band_label
from engine.units import Unit, title
from resources.translations import tr

OWNER = Style(align="left", bold=True, fill="E8EDF4")
_STYLES: dict[type, Style] = {
    dt.datetime: Style("yyyy-mm-dd hh:mm", align="left"),
    dt.date: Style("yyyy-mm-dd", align="left"),
}


@dataclass(frozen=True)
class Line:
    label: str
    value: Value
    unit: str = ""


def write_inputs(book: Book, hub: Hub) -> None:
    groups = [("", tr("Hub"), hub), *_parts(hub)]
    rows = [(kind, name, list(_lines(record, hub.currency, _size_unit(record)))) for kind, name, record in groups]
    lines = [line for _, _, lines in rows for line in lines]
    widths = [
        column_width((name for _, name, _ in rows), most=26),
        column_width((line.label for line in lines), most=36),
        column_width((line.value for line in lines if isinstance(line.value, str)), least=18, most=36),
        column_width((line.unit for line in lines), most=20),
    ]
    page = book.page(tr("Inputs"))
    page.lay_out(widths, frozen=(HEAD_ROWS, 0))
    page.paragraph(tr("Inputs"), LEAD)
    page.paragraph(tr("What is not listed has its default."), NOTE)
    page.header([tr("Name"), tr("Setting"), tr("Value"), tr("Unit")])
    for kind, name, lines in rows:
        page.row([(name, OWNER), (kind or None, OWNER), (None, OWNER), (None, OWNER)])
        for line in lines:
            value = (line.value, _STYLES.get(type(line.value), TEXT))
            page.row([(None, TEXT), (line.label, TEXT), value, (line.unit or None, TEXT)])


def _parts(hub: Hub) -> Iterator[tuple[str, str, Record]]:
    yield from ((tr("Bus"), title(name), bus) for name, bus in hub.buses.items())
    yield from ((tr(device.kind_label), title(name), device) for name, device in hub.devices.items())
    yield from ((tr("Series"), title(name), series) for name, series in hub.series.items())


def _size_unit(record: Record) -> str:
    return record.size_unit.value if isinstance(record, Device) else "kW"


def _lines(record: Record, currency: str, size: str) -> Iterator[Line]:
    for key, value in record.written().items():
        about = record.declared().get(key)
        if about is None or (isinstance(record, Hub) and key in SECTIONS.values()):
            continue
        for path, item in _items(value):
            label = " ".join([tr(about.label), *path])
            if isinstance(item, Record):
                inner = _lines(item, currency, "kW" if about.unit is Unit.KW else size)
                yield from (replace(line, label=tr("{name}: {what}", name=label, what=line.label)) for line in inner)
            elif key == "fuzzy":  # in percent, as it is typed
                yield Line(label, _in_words(key, tuple(100.0 * corner for corner in item), currency), "%")
            elif isinstance(record, Period) and key == "name" and item:
                yield Line(label, band_label(item))
            else:
                shown = _titled(item) if about.names and not about.signal else item
                yield _line(label, _in_words(key, shown, currency), about, about.unit.label(currency, size))


def _items(value: Any) -> Iterator[tuple[tuple[str, ...], Any]]:
    """A list of plain values stays together, as one line."""
    if isinstance(value, dict):
        return (((f"→ {title(bus)}",), item) for bus, item in value.items())
    if isinstance(value, tuple) and value and not isinstance(value[0], Record):
        return iter([((), value)])
    return leaves(value)


def _titled(value: Any) -> Any:
    """Names as the rest of the report shows them."""
    return tuple(map(_titled, value)) if isinstance(value, tuple) else title(value) if isinstance(value, str) else value


def _in_words(key: str, value: Any, currency: str) -> Any:
    if key == "carrier":
        return carrier_label(value)
    if key == "billing":
        return choice_label(value, Context(currency, (), (), ()))
    if isinstance(value, bool):
        return tr("Yes") if value else tr("No")
    if isinstance(value, Numbers):
        return tr("{count} values", count=len(value))
    if isinstance(value, tuple):
        return ", ".join(f"{item:.10g}" if isinstance(item, float) else str(item) for item in value)
    return value


def _line(label: str, value: Any, about: About, unit: str) -> Line:
    if about.signal and isinstance(value, str):
        return Line(label, tr("Series “{name}”", name=title(value)), Unit.PER_UNIT.label("") if unit == "%" else unit)
    if value == math.inf:
        return Line(label, tr("No limit"))
    return Line(label, round(value * 100, 10) if about.unit is Unit.SHARE else value, unit)


def write_series(book: Book, inputs: Inputs) -> None:
    if not inputs.series:
        return
    hub = inputs.hub
    units: dict[str, str] = {}
    for mention in mentions(hub):
        if mention.kind == "series" and mention.about.signal:
            unit = Unit.PER_UNIT if mention.about.unit is Unit.SHARE else mention.about.unit
            units.setdefault(mention.name, unit.label(hub.currency))
    used = [name for name in hub.series if name in inputs.series]
    traces = [Trace(title(name), units.get(name, ""), inputs.series[name], "") for name in used]
    note = tr("Each series as the plan used it: on the plan's steps, after its scale and offset.")
    write_steps(book.page(tr("Series")), inputs.timeline, traces, heading(inputs, tr("Series")), note, landscape=False)
