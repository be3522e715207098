"""Which editor a field gets, where it holds no records."""

import datetime as dt
from typing import Any, Literal, get_args, get_origin

from engine.fields import MONTH, Record
from engine.forms.context import Context
from engine.forms.quantities import plain
from engine.forms.shapes import shape_of
from engine.forms.words import Field, choice_label, field_of
from engine.hub.model import CARRIERS, carrier_label
from engine.hub.slips.values import PRICE_LEVELS
from engine.time.horizon import STEP_CHOICES, Horizon, TypicalDay
from engine.units import title
from gui.inspector import notation
from gui.inspector.desk import Desk, unit_widget
from gui.inspector.editors import ChoiceEditor, Editor, FlagEditor, MomentEditor, TextEditor
from gui.inspector.lists import PerBusEditor
from gui.inspector.pickers import MonthsEditor, NamesEditor, WordEditor, zone_label, zones
from gui.inspector.signals import SignalEditor
from resources.translations import tr

NEW_OUTPUT_SHARE = 0.1  # of the input, until the user types it


def simple_editor(kind: type[Record], key: str, context: Context, desk: Desk | None) -> Editor:
    if editor := _special_editor(kind, key, context):
        return editor
    field, shape, about = field_of(kind, key, context), shape_of(kind, key), kind.declared()[key]
    required = kind.model_fields[kind.attribute(key)].is_required()
    if get_origin(shape) is dict:
        return _per_bus_editor(kind, key, context, desk)
    if get_origin(shape) is tuple:
        return _list_editor(kind, key, field, desk)
    if about.signal:
        return SignalEditor(field, desk, required=required)
    if about.names or get_origin(shape) is Literal:
        labels: dict[Any, str] = {name: title(name) for name in _names(key, about.names, context, desk)}
        labels |= {word: choice_label(word, context) for word in get_args(shape)}
        optional = kind.model_fields[kind.attribute(key)].default is None
        return ChoiceEditor({None: field.if_empty or "—"} | labels if optional else labels)
    if shape is bool:
        return FlagEditor()
    if shape in (dt.date, dt.datetime):
        clearable = not required and (kind, key) != (Horizon, "start")
        first = desk.plan_start if desk else dt.datetime.now
        return MomentEditor(with_time=shape is dt.datetime, clearable=clearable, first=first)
    if shape is str:
        return TextEditor(notation.TEXT, required=required)
    written = notation.number(field, whole=shape is int)
    return TextEditor(written, unit_widget(field, desk), required=required, empty=field.if_empty)


def _special_editor(kind: type[Record], key: str, context: Context) -> Editor | None:
    if (kind, key) == (Horizon, "step_minutes"):
        return ChoiceEditor({minutes: f"{minutes} {tr('min')}" for minutes in STEP_CHOICES})
    if key == "carrier":
        carriers = {carrier: carrier_label(carrier) for carrier in (*CARRIERS, *context.bus_carriers)}
        return WordEditor(lambda: carriers, carrier_label, str, required=True)
    if key == "currency":
        codes = {code: code for code in sorted(PRICE_LEVELS)}
        return WordEditor(lambda: codes, other=_currency, required=True)
    return WordEditor(zones, zone_label, empty=tr("no clock changes")) if key == "timezone" else None


def _currency(text: str) -> str:
    return "CNY" if plain(text).upper() in ("元", "人民币", "RMB") else plain(text)


def _names(key: str, names: str | None, context: Context, desk: Desk | None) -> tuple[str, ...]:
    if key == "rated" and context.machine:
        return (*context.machine.outputs, context.machine.input)
    if names == "device" and desk and desk.node:
        alike = (name for name, other in desk.document.hub.devices.items() if type(other) is type(desk.record))
        return tuple(name for name in alike if name != desk.node[1])
    return {"bus": context.buses, "device": context.devices, "series": context.series}.get(names or "", ())


def _list_editor(kind: type[Record], key: str, field: Field, desk: Desk | None) -> Editor:
    item = shape_of(kind, key, item=True)
    if kind.declared()[key].names:
        return NamesEditor(field.context.devices)
    if item is float:
        return TextEditor(notation.numbers(field), unit_widget(field, desk))
    if field.range == MONTH and desk:
        return MonthsEditor(all_if_empty=kind is not TypicalDay)
    if item is str:
        return TextEditor(notation.HOURS, empty=tr("all day, or as 8-11"))
    return TextEditor(notation.calendar_numbers(field), empty=tr("all"))


def _per_bus_editor(kind: type[Record], key: str, context: Context, desk: Desk | None) -> Editor:
    def field_for(bus: str) -> Field:
        return field_of(kind, key, context, bus)

    def value_editor(field: Field) -> Editor:
        if kind.declared()[key].signal:
            return SignalEditor(field, desk, required=True)
        return TextEditor(notation.number(field), unit_widget(field, desk), required=True)

    if key != "outputs" or not (machine := context.machine):
        return PerBusEditor(field_for, value_editor, dict.fromkeys(context.buses, 0.01), tr("Add a bus"))
    offered = {bus: NEW_OUTPUT_SHARE if machine.outputs else 0.9 for bus in context.buses if bus != machine.input}
    editor = PerBusEditor(field_for, value_editor, offered, tr("Add an output"), least=1)
    editor.titled = True
    return editor
