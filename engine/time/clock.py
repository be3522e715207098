"""Hours of the day as tariffs and quotas write them: "08:00-11:00", "23:00-07:00"."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

import numpy as np

from engine.arrays import Mask
from engine.errors import InputError, Problem
from engine.fields import fault
from resources.translations import tr

DAY = 1440  # minutes

_SPAN = re.compile(r"\s*(\d{1,2}):([0-5]\d)\s*[-–—~]\s*(\d{1,2}):([0-5]\d)\s*")


def parse_span(text: str) -> tuple[int, int]:
    """Its first minute and its end. An end that is not after the start is on the next day."""
    if match := _SPAN.fullmatch(unicodedata.normalize("NFKC", text)):
        start, end = int(match[1]) * 60 + int(match[2]), int(match[3]) * 60 + int(match[4])
        if start <= DAY and end <= DAY:
            return start % DAY, end
    raise InputError(tr("“{text}” is not a span of hours. Write it like 08:00-11:00.", text=text))


def minutes_covered(hours: Iterable[str] | None) -> Mask:
    """For each minute of a day, whether it lies in `hours`. None means always."""
    covered = np.full(DAY, hours is None)
    for start, end in map(parse_span, hours or ()):
        covered[np.arange(start, end if end > start else end + DAY) % DAY] = True
    return covered


def hours_problems(hours: Iterable[str] | None) -> Iterator[Problem]:
    for text in hours or ():
        try:
            parse_span(text)
        except InputError as error:
            yield fault("hours", str(error))


def clock_text(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"
