"""Between a hub and plain data, as TOML and project files hold it."""

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from engine.arrays import Numbers
from engine.devices import DEVICE_TYPES, Device
from engine.errors import HubError, Problem
from engine.fields import Record
from engine.hub.model import FORMAT, Bus, Hub
from engine.hub.references import SECTIONS, mentions
from engine.hub.review import review, suggestion
from engine.hub.series import Series
from engine.time.horizon import Horizon
from resources.translations import later, tr

R = TypeVar("R", bound=Record)

_EXPECTED = {
    "missing": later("This key is missing."),
    "float_type": later("This must be a number."),
    "int_type": later("This must be a whole number."),
    "bool_type": later("This must be true or false."),
    "string_type": later("This must be text in quotes."),
    "tuple_type": later("This must be a list in square brackets."),
    "dict_type": later("This must be a table."),
    "model_type": later("This must be a table."),
}


def to_data(value: Any) -> Any:
    """Dictionaries, lists and plain values. A series' values stay one array."""
    if isinstance(value, Record):
        value = value.written()
    if isinstance(value, dict):
        return {key: to_data(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [to_data(item) for item in value]
    return value.array if isinstance(value, Numbers) else value


@dataclass
class Draft:
    """A hub made of all that could be read, so that one fault does not hide the others."""

    hub: Hub
    problems: list[Problem] = field(default_factory=list)

    def finished(self) -> Hub:
        """The hub, if nothing was left out of it. Otherwise raises that together with its other faults."""
        if not self.problems:
            return self.hub
        unread = {problem.place[:3] for problem in self.problems}
        # What was left out makes follow-on faults, which would only mislead.
        damaged = {place[:2] for place in unread}
        echoes = {m.place for m in mentions(self.hub) if {(SECTIONS[m.kind],), (SECTIONS[m.kind], m.name)} & damaged}
        others = [
            problem
            for problem in review(self.hub).faults
            if problem.place not in echoes
            and not any(place[: len(problem.place)] == problem.place[: len(place)] for place in unread)
        ]
        raise HubError(self.problems + others)


def draft_of(data: Mapping[str, Any]) -> Draft:
    version = data.get("format", FORMAT)
    if version != FORMAT:
        text = tr("This is format {found}, and this Hubwright reads format {known}.", found=version, known=FORMAT)
        raise HubError([Problem(("format",), text)])
    problems: list[Problem] = []
    head = dict(data)
    for section in ("buses", "devices", "series"):
        if isinstance(tables := data.get(section), dict):
            found = ((name, _entry(section, name, table, problems)) for name, table in tables.items())
            head[section] = {name: record for name, record in found if record is not None}
    # An unreadable horizon is replaced by one that review refuses, so nothing is sampled on it.
    unreadable = Horizon(step_minutes=0, start=dt.datetime(2000, 1, 1), steps=1)
    head["time"] = _salvage(Horizon, data.get("time", {}), ("time",), problems) or unreadable
    hub = _salvage(Hub, head, (), problems)
    assert hub is not None  # its only required key was supplied above
    return Draft(hub, problems)


def _entry(section: str, name: str, table: Any, problems: list[Problem]) -> Record | None:
    place = (section, name)
    if section != "devices":
        return _salvage(Bus if section == "buses" else Series, table, place, problems)
    if not isinstance(table, dict):
        return _salvage(Device, table, place, problems)
    kind = str(table.get("type", ""))
    if kind in DEVICE_TYPES:
        return _salvage(DEVICE_TYPES[kind], table, place, problems)
    text = tr("“{kind}” is not a type of device. The types are: {types}.", kind=kind, types=", ".join(DEVICE_TYPES))
    problems.append(Problem((*place, "type"), text if kind else tr(_EXPECTED["missing"])))
    return None


def _salvage(kind: type[R], table: Any, place: tuple[str, ...], problems: list[Problem]) -> R | None:
    """The record; failing that, the record without its faulty keys; failing that, None."""
    try:
        return kind.model_validate(table)
    except ValidationError as error:
        problems.extend(problem.under(*place) for problem in explain(error, kind))
        faulty = {detail["loc"][:1] for detail in error.errors()}
    try:
        return kind.model_validate({key: value for key, value in table.items() if (key,) not in faulty})
    except (ValidationError, AttributeError):
        return None


def explain(error: ValidationError, kind: type[Record]) -> Iterator[Problem]:
    for detail in error.errors():
        place = tuple(str(part + 1) if isinstance(part, int) else part for part in detail["loc"])
        yield Problem(place, _reason(detail, kind))


def _reason(detail: ErrorDetails, kind: type[Record]) -> str:
    if detail["type"] == "extra_forbidden":
        for part in detail["loc"][:-1]:
            if isinstance(part, str):
                kind = record_type(kind, part) or kind
        return tr("This key is not known.") + suggestion(str(detail["loc"][-1]), kind.declared())
    if detail["type"] == "value_error":
        return str(detail["ctx"]["error"])
    if detail["type"] == "literal_error":
        return tr("This must be one of: {choices}.", choices=detail["ctx"]["expected"].replace(" or", ","))
    return tr(_EXPECTED.get(detail["type"], later("This value cannot be used here.")))


def record_type(kind: type[Record], key: str) -> type[Record] | None:
    """The type of the records that the field `key` holds, if it holds any."""
    pending = [kind.model_fields[kind.attribute(key)].annotation] if key in kind.declared() else []
    while pending:
        annotation = pending.pop()
        if isinstance(annotation, type) and issubclass(annotation, Record):
            return annotation
        pending += get_args(annotation)
    return None
