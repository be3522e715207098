"""Values as people type them. Shares are typed as percentages."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import runs_of
from engine.errors import InputError
from engine.fields import About
from engine.time.clock import clock_text, parse_span
from engine.units import Unit
from resources.translations import tr

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


@dataclass(frozen=True)
class Notation:
    read: Callable[[str], Any]  # raises InputError
    write: Callable[[Any], str]


def plain(text: str) -> str:
    """Without the full-width forms that a Chinese keyboard gives."""
    return unicodedata.normalize("NFKC", text).replace("。", ".").strip()


def _items(text: str) -> list[str]:
    return [item for item in re.split(r"[,;、\s]+", re.sub(r"\s*([-–~])\s*(?=\d)", r"\1", plain(text))) if item]


def number(about: About, *, whole: bool = False) -> Notation:
    factor = 100 if about.unit is Unit.SHARE else 1

    def read(text: str) -> float:
        digits = plain(text).removesuffix("%" if factor == 100 else "").replace("∞", "inf")
        try:
            value = float(f"{float(digits.replace(',', '') if _GROUPED.fullmatch(digits) else digits) / factor:.15g}")
        except ValueError:
            raise InputError(tr("“{text}” is not a number.", text=text)) from None
        if about.range.excludes(np.array(value)):
            raise InputError(about.range.demand(factor))
        if whole and not value.is_integer():
            raise InputError(tr("This must be a whole number."))
        return int(value) if whole else value

    return Notation(read, lambda value: f"{value * factor:,.12g}")


def numbers(about: About) -> Notation:
    one = number(about)
    return Notation(
        lambda text: tuple(one.read(item) for item in re.split(r"[,;、\s]+", plain(text)) if item),
        lambda values: ", ".join(one.write(value).replace(",", "") for value in values),
    )


def calendar_numbers(about: About) -> Notation:
    """Months or weekdays, such as "1-3, 11". A range may wrap, as winter does."""
    one, last = number(about, whole=True), int(about.range.high)

    def read(text: str) -> tuple[int, ...]:
        chosen: set[int] = set()
        for item in _items(text):
            ends = [one.read(end) for end in re.split("[-–~]", item, maxsplit=1)]
            chosen |= {(ends[0] + step - 1) % last + 1 for step in range((ends[-1] - ends[0]) % last + 1)}
        return tuple(sorted(chosen))

    def write(values: tuple[int, ...]) -> str:
        runs = runs_of(np.isin(np.arange(last + 1), values))
        return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)

    return Notation(read, write)


def _span(text: str) -> str:
    whole_hours = re.sub(r"(?<![\d:])(\d{1,2})(?![\d:])", r"\1:00", text)
    return "-".join(map(clock_text, parse_span(whole_hours)))


HOURS = Notation(lambda text: tuple(map(_span, _items(text))), ", ".join)
TEXT = Notation(str.strip, str)
