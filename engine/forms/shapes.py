"""What kind of value a field holds, and how a value reads in a few words."""

import datetime as dt
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

import numpy as np

from engine.arrays import runs_of
from engine.fields import MONTH, Record
from engine.forms.context import Context
from engine.forms.quantities import write_number, write_quantity
from engine.forms.words import choice_label, field_of
from engine.units import title
from resources.translations import tr


def _bare(annotation: Any) -> Any:
    if get_origin(annotation) is Annotated:
        return _bare(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType) and NoneType in get_args(annotation):
        return _bare(next(option for option in get_args(annotation) if option is not NoneType))
    return annotation


@cache
def shape_of(kind: type[Record], key: str, *, item: bool = False) -> Any:
    """The field's type without Annotated and None. With `item`, that of a list's items."""
    shape = _bare(kind.model_fields[kind.attribute(key)].annotation)
    return _bare(get_args(shape)[0]) if item and get_origin(shape) is tuple else shape


def is_record(shape: Any) -> bool:
    return isinstance(shape, type) and get_origin(shape) is None and issubclass(shape, Record)


def runs_text(numbers: tuple[int, ...], last: int) -> str:
    """Months or weekdays, such as "1-3, 11"."""
    runs = runs_of(np.isin(np.arange(last + 1), numbers))
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def settings_of(record: Record, keys: list[str], context: Context) -> list[str]:
    """Such as "Minimum load 50 %", for each of the keys that is not at its default."""
    kind, found = type(record), []
    for key in keys:
        value = record.get(key)
        if value == kind.model_fields[kind.attribute(key)].default or value in (None, ()):
            continue
        field = field_of(kind, key, context)
        if isinstance(value, Record):
            inner = settings_of(value, list(value.declared()), context.inside(field.unit))
            is_the_group = field.group and field.group.lower() in (key, kind.declared()[key].label.lower())
            found += inner if is_the_group else [f"{field.label} {_bracketed(inner)}"]
        elif isinstance(value, str):
            found.append(tr("{name}: {what}", name=field.label, what=_text(kind, key, value, context)))
        else:
            found.append(f"{field.label} {_text(kind, key, value, context)}")
    return [text.rstrip() for text in found]


def _bracketed(texts: list[str]) -> str:
    return f"({', '.join(texts)})" if texts else ""


def _text(kind: type[Record], key: str, value: Any, context: Context) -> str:
    field, about = field_of(kind, key, context), kind.declared()[key]
    match value:
        case bool():
            return ""
        case str():
            return title(value) if about.names or about.signal else choice_label(value, context)
        case dt.date():
            return f"{value:%Y-%m-%d %H:%M}"
        case dict():
            return _bracketed([title(bus) for bus in value])
        case (Record(), *_):
            return f"× {len(value)}"
        case (str(), *_):
            return _bracketed([title(name) for name in value])
        case tuple() if about.range == MONTH:
            return runs_text(value, 12)
        case tuple():
            return _bracketed([write_number(field, number) for number in value]) + f" {field.shown.label}"
    return write_quantity(field, value)
