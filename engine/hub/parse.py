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
from engine.fields import LARGEST_WHOLE, Record
from engine.hub.model import FORMAT, Bus, Hub
from engine.hub.references import SECTIONS, mentions
from engine.hub.review import closest, review, suggestion
from engine.hub.series import Series
from engine.time.horizon import Horizon
from resources.translations import later, tr

R = TypeVar("R", bound=Record)
Place = tuple[str, ...]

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
    guessed: set[Place] = field(default_factory=set)  # keys that were given the value of a misspelt one

    def finished(self) -> Hub:
        """The hub, if nothing was left out of it. Otherwise raises that together with its other faults."""
        if not self.problems:
            return self.hub
        # What was left out makes follow-on faults, which would only mislead.
        unread = {problem.place[:3] for problem in self.problems} | self.guessed
        damaged = {place[:2] for place in unread}
        echoes = {m.place for m in mentions(self.hub) if {(SECTIONS[m.kind],), (SECTIONS[m.kind], m.name)} & damaged}
        doubtful = set(self._doubtful_conflicts(unread - self.guessed))
        others = [
            problem
            for problem in review(self.hub).faults
            if problem.place not in echoes
            and problem not in doubtful
            and not any(place[: len(problem.place)] == problem.place[: len(place)] for place in unread)
        ]
        raise HubError(self.problems + others)

    def _doubtful_conflicts(self, unread: set[Place]) -> Iterator[Problem]:
        """Those of each record that lost a known key: that key might well have settled them."""
        records: dict[Place, Record] = {("time",): self.hub.time}
        for section in SECTIONS.values():
            records |= {(section, name): record for name, record in self.hub.get(section).items()}
        for place, record in records.items():
            if any((*place, key) in unread for key in record.declared()):
                yield from (problem.under(*place) for problem in record.conflicts())


def draft_of(data: Mapping[str, Any]) -> Draft:
    version = data.get("format", FORMAT)
    if type(version) in (int, float) and version != FORMAT and abs(version) <= LARGEST_WHOLE:
        text = tr("This is format {found}, and this Hubwright reads format {known}.", found=version, known=FORMAT)
        raise HubError([Problem(("format",), text)])
    reader = _Reader()
    head = reader.respelt(Hub, data, ())
    for section in SECTIONS.values():
        if isinstance(tables := head.get(section), dict):
            found = ((name, reader.entry(section, name, table)) for name, table in tables.items())
            head[section] = {name: record for name, record in found if record is not None}
    # An unreadable horizon is replaced by one that review refuses, so nothing is sampled on it.
    unreadable = Horizon(step_minutes=0, start=dt.datetime(2000, 1, 1), steps=1)
    head["time"] = reader.salvage(Horizon, head.get("time", {}), ("time",)) or unreadable
    hub = reader.salvage(Hub, head, ())
    assert hub is not None  # its only required key was supplied above
    return Draft(hub, reader.problems, reader.guessed)


@dataclass
class _Reader:
    problems: list[Problem] = field(default_factory=list)
    guessed: set[Place] = field(default_factory=set)

    def entry(self, section: str, name: str, table: Any) -> Record | None:
        place = (section, name)
        if section != "devices":
            return self.salvage(Bus if section == "buses" else Series, table, place)
        if not isinstance(table, dict):
            return self.salvage(Device, table, place)
        kind = table.get("type")
        if not isinstance(kind, str):
            text = tr(_EXPECTED["missing" if kind is None else "string_type"])
        elif kind in DEVICE_TYPES:
            return self.salvage(DEVICE_TYPES[kind], table, place)
        else:
            types = ", ".join(DEVICE_TYPES)
            text = tr("“{kind}” is not a type of device. The types are: {types}.", kind=kind, types=types)
        self.problems.append(Problem((*place, "type"), text))
        return None

    def respelt(self, kind: type[Record], table: Mapping[str, Any], place: Place) -> dict[str, Any]:
        """Unknown keys are reported, and read as the key that they resemble, so that it is not missed as well."""
        known = {info.alias or name for name, info in kind.model_fields.items()}
        result = {key: value for key, value in table.items() if key in known}
        for key in (key for key in table if key not in known):
            self.problems.append(Problem((*place, key), _unknown(key, kind)))
            if (guess := closest(key, kind.declared())) and guess not in result:
                result[guess] = table[key]
                self.guessed.add((*place, guess))
        return result

    def salvage(self, kind: type[R], table: Any, place: Place) -> R | None:
        """The record; failing that, the record without its faulty keys; failing that, None."""
        if isinstance(table, dict):
            table = self.respelt(kind, table, place)
        try:
            return kind.model_validate(table)
        except ValidationError as error:
            found = (problem.under(*place) for problem in explain(error, kind))
            self.problems += (problem for problem in found if problem.place[: len(place) + 1] not in self.guessed)
            faulty = {str(detail["loc"][0]) for detail in error.errors() if detail["loc"]}
        if not faulty:
            return None
        rest = {key: value for key, value in table.items() if key not in faulty}
        # A device needs its buses. With a stand-in for each, its other keys can still be checked.
        required = {info.alias or name for name, info in kind.model_fields.items() if info.is_required()}
        stand_ins = {key: "" for key, about in kind.declared().items() if about.names and key in required}
        try:
            return kind.model_validate(stand_ins | rest)
        except ValidationError:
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
        return _unknown(str(detail["loc"][-1]), kind)
    if detail["type"] == "value_error":
        return str(detail["ctx"]["error"])
    if detail["type"] == "literal_error":
        return tr("This must be one of: {choices}.", choices=detail["ctx"]["expected"].replace(" or", ","))
    return tr(_EXPECTED.get(detail["type"], later("This value cannot be used here.")))


def _unknown(key: str, kind: type[Record]) -> str:
    return tr("This key is not known.") + suggestion(key, kind.declared())


def record_type(kind: type[Record], key: str) -> type[Record] | None:
    """The type of the records that the field `key` holds, if it holds any."""
    pending = [kind.model_fields[kind.attribute(key)].annotation] if key in kind.declared() else []
    while pending:
        annotation = pending.pop()
        if isinstance(annotation, type) and issubclass(annotation, Record):
            return annotation
        pending += get_args(annotation)
    return None
