"""Values as people type them. Shares are typed as percentages."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine.errors import InputError
from engine.forms.quantities import plain, read_number, write_number
from engine.forms.shapes import runs_text
from engine.forms.words import Field
from engine.time.clock import clock_text, parse_span
from resources.translations import tr


@dataclass(frozen=True)
class Notation:
    read: Callable[[str], Any]  # raises InputError
    write: Callable[[Any], str]


def _items(text: str) -> list[str]:
    return [item for item in re.split(r"[,;、\s]+", re.sub(r"\s*([-–~])\s*(?=\d)", r"\1", plain(text))) if item]


def number(field: Field, *, whole: bool = False) -> Notation:
    return Notation(lambda text: read_number(field, text, whole=whole), lambda value: write_number(field, value))


def numbers(field: Field) -> Notation:
    """Items that are left as they were shown keep their stored values, of which the text may be a rounding."""
    shown: dict[str, float] = {}

    def read(text: str) -> tuple[float, ...]:
        items = [item.strip() for item in re.split(r"[,;、]|\s+(?=[-+.\d])", plain(text))]
        if re.search(r"\d,0\d\d(?!\d)", text) or (re.search(r"\d,\d{3}(?!\d)", text) and re.search(r"[;\s]", text)):
            raise InputError(tr("Commas part the numbers here. Write 1500, not 1,500."))
        return tuple(shown[item] if item in shown else read_number(field, item) for item in items if item)

    def write(values: tuple[float, ...]) -> str:
        texts = [write_number(field, value).replace(",", "") for value in values]
        shown.clear()
        shown.update(zip(texts, values, strict=True))
        return ", ".join(texts)

    return Notation(read, write)


def calendar_numbers(field: Field) -> Notation:
    """Months or weekdays, such as "1-3, 11". A range may wrap, as winter does."""
    one, last = number(field, whole=True), int(field.range.high)

    def read(text: str) -> tuple[int, ...]:
        chosen: set[int] = set()
        for item in _items(text):
            ends = [one.read(end) for end in re.split("[-–~]", item, maxsplit=1)]
            chosen |= {(ends[0] + step - 1) % last + 1 for step in range((ends[-1] - ends[0]) % last + 1)}
        return tuple(sorted(chosen))

    return Notation(read, lambda values: runs_text(values, last))


def _span(text: str) -> str:
    whole_hours = re.sub(r"(?<![\d:])(\d{1,2})(?![\d:])", r"\1:00", text)
    return "-".join(map(clock_text, parse_span(whole_hours)))


HOURS = Notation(lambda text: tuple(map(_span, _items(text))), ", ".join)
TEXT = Notation(str.strip, str)
