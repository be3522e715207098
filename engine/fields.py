"""A field is declared once. The declaration yields its checks, its form, its saved value and its reference docs."""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, Strict

from engine.arrays import Floats, Mask
from engine.errors import Problem
from engine.units import Unit
from resources.translations import language, tr

REQUIRED: Any = ...


LARGEST_WHOLE = 10**9


def refuse_huge(value: object, most: float = sys.float_info.max) -> object:
    """TOML's integers have no bound in Python, and would overflow wherever they met a float or an array."""
    if isinstance(value, int) and abs(value) > most:
        raise ValueError(tr("This number is too large."))
    return value


def _signal(value: object) -> float | str:
    if isinstance(value, str):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        refuse_huge(value)
        return float(value)
    raise ValueError(tr("This must be a number or the name of a series."))


def _whole(value: object) -> object:
    return refuse_huge(int(value) if isinstance(value, float) and value.is_integer() else value, LARGEST_WHOLE)


Number = Annotated[float, Strict(), BeforeValidator(lambda value: refuse_huge(value))]
Whole = Annotated[int, Strict(), BeforeValidator(_whole)]
Flag = Annotated[bool, Strict()]
Signal = Annotated[float | str, PlainValidator(_signal)]  # a number, or the name of a series

Reference = Literal["bus", "device", "series"]


@dataclass(frozen=True)
class Range:
    low: float = -math.inf
    high: float = math.inf
    above: bool = False  # the low end itself is out
    endless: bool = False  # `inf` is allowed, and means no limit

    def excludes(self, values: Floats) -> Mask:
        inside = (values > self.low if self.above else values >= self.low) & (values <= self.high)
        return ~(inside & (np.isfinite(values) | self.endless))

    def holds(self, value: float) -> bool:
        """For a single number, without the cost of an array."""
        above_low = value > self.low if self.above else value >= self.low
        return above_low and value <= self.high and (self.endless or math.isfinite(value))

    def demand(self, factor: float = 1) -> str:
        """What a value must be, in a unit that is `factor` times the file's."""
        low, high = f"{self.low * factor:g}", f"{self.high * factor:g}"
        if math.isinf(self.low):
            return tr("It must be a finite number.")
        if math.isinf(self.high):
            return tr("It must be above {low}.", low=low) if self.above else tr("It must be {low} or more.", low=low)
        if self.above:
            return tr("It must be above {low} and at most {high}.", low=low, high=high)
        return tr("It must be from {low} to {high}.", low=low, high=high)


ANY = Range()
NOT_NEGATIVE = Range(0)
POSITIVE = Range(0, above=True)
LIMIT = Range(0, endless=True)
SHARE = Range(0, 1)
EFFICIENCY = Range(0, 1, above=True)
MONTH = Range(1, 12)


@dataclass(frozen=True)
class About:
    """What a field means. Its texts are English, and pass through `tr` when shown."""

    label: str
    help: str
    unit: Unit
    range: Range
    group: str  # forms show the fields of no group, and fold the rest
    names: Reference | None  # what its text names; for a table, what its keys name
    signal: bool  # a text value names a series


def declare(
    default: Any,
    label: str,
    help: str,
    unit: Unit = Unit.NONE,
    within: Range = ANY,
    *,
    group: str = "",
    names: Reference | None = None,
    signal: bool = False,
    key: str | None = None,
) -> Any:
    """`key` is the name in files, where that cannot be a Python name."""
    field = Field(default, alias=key)
    field.metadata.append(About(label, help, unit, within, group, names, signal))
    return field


class Record(BaseModel):
    """An immutable table of the hub file.

    Only types are enforced when one is made. Ranges and relations are reported by `problems`, so that the window
    can hold and save a hub that is not finished.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def declared(cls) -> dict[str, About]:
        """The declared fields, by their keys in files."""
        return _declared(cls)

    @classmethod
    def attribute(cls, key: str) -> str:
        return next(name for name, field in cls.model_fields.items() if (field.alias or name) == key)

    def get(self, key: str) -> Any:
        return getattr(self, key if key in type(self).model_fields else self.attribute(key))

    def written(self) -> dict[str, Any]:
        """The keys that were given, with nested records as they are."""
        fields = type(self).model_fields
        return {field.alias or name: getattr(self, name) for name, field in fields.items() if self._has(name)}

    def _has(self, name: str) -> bool:
        return name in self.model_fields_set and getattr(self, name) is not None

    def changed(self, **changes: Any) -> Self:
        """A copy with other values, by their keys in files. None takes a key away."""
        values = self.written() | changes
        return self.model_validate({key: value for key, value in values.items() if value is not None})

    def problems(self) -> Iterator[Problem]:
        """All that is wrong within this record and those inside it, at places relative to it."""
        if language() not in self._problems_by_language:
            self._problems_by_language[language()] = tuple(self._find_problems())
        return iter(self._problems_by_language[language()])

    @cached_property
    def _problems_by_language(self) -> dict[str, tuple[Problem, ...]]:
        """An edit leaves most records as they were, and the hub is reviewed after each."""
        return {}

    def _find_problems(self) -> Iterator[Problem]:
        found = [
            problem.under(key, *path)
            for key, about in self.declared().items()
            for path, value in leaves(self.get(key))
            for problem in _value_problems(value, about)
        ]
        yield from found
        # A value that is out of range is bound to clash with others too; saying so would only distract.
        out_of_range = {problem.place for problem in found}
        yield from (problem for problem in self.conflicts() if problem.place not in out_of_range)

    def conflicts(self) -> Iterator[Problem]:
        """Faults that no single field shows."""
        return iter(())


@cache
def _declared(record: type[Record]) -> dict[str, About]:
    fields = record.model_fields.items()
    return {field.alias or name: m for name, field in fields for m in field.metadata if isinstance(m, About)}


def leaves(value: Any) -> Iterator[tuple[tuple[str, ...], Any]]:
    """The single values in a field, each with its path. Records in a list are numbered from 1."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from (((key, *path), leaf) for path, leaf in leaves(item))
    elif isinstance(value, tuple):
        for index, item in enumerate(value, 1):
            yield ((str(index),) if isinstance(item, Record) else ()), item
    elif value is not None:
        yield (), value


def _value_problems(value: Any, about: About) -> Iterator[Problem]:
    if isinstance(value, Record):
        yield from value.problems()
    elif isinstance(value, int | float) and not about.range.holds(value):
        demand = ANY.demand() if value == about.range.high == math.inf else about.range.demand()
        text = tr("{value} is out of range.", value=f"{value:g}") + " " + demand
        if about.unit is Unit.SHARE and 1 < value <= 100:
            text += " " + tr("For {percent} %, write {share}.", percent=f"{value:g}", share=f"{value / 100:g}")
        yield Problem((), text)


def fault(key: str, text: str) -> Problem:
    return Problem((key,), text)


def caution(key: str, text: str) -> Problem:
    return Problem((key,), text, blocks=False)
