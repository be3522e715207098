"""Dates and times of day, as written in a single cell."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

DAY = 1440


class Day(NamedTuple):
    """Year (0 if there is none), month and day; unless `sure` is false, when the parts are in written order."""

    first: int
    second: int
    third: int
    sure: bool = True


class Stamp(NamedTuple):
    day: Day | None = None
    minute: int | None = None  # of the day; 24:00 is 1440
    until: int | None = None  # the end, where the cell holds a range
    offset: int | None = None  # minutes ahead of UTC


NO_YEAR = -1  # as the third part of a day that is not sure
DASH = r"\s*(?:-+|[–—~〜至到]+|to|bis)\s*(?:次日|翌日|第二天|next day)?\s*"

_MONTH_NAMES = "jan|feb|mar mär mrz|apr|may mai|jun|jul|aug|sep|oct okt|nov|dec dez"
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES.split("|"), 1) for name in names.split()}
_MONTH = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_DATES = [
    re.compile(pattern)
    for pattern in (
        r"(?P<y>\d{4}) ?[-/.年] ?(?P<m>\d\d?) ?[-/.月] ?(?P<d>\d\d?)(?!\d)(?: ?[日号])?",
        r"(?P<y>(?:19|20)\d\d)(?P<m>\d\d)(?P<d>\d\d)(?=[ t:_-])",
        r"(?P<a>\d\d)(?P<b>\d\d)(?P<c>\d\d)(?=[ t_](?:\d\d?[:时点]|\d{4}))",
        r"(?:(?P<y>\d\d)年)?(?P<m>\d\d?) ?月 ?(?P<d>\d\d?)(?!\d)(?: ?[日号])?",
        r"(?P<d>\d\d?)\. ?(?P<m>0?\d|1[012])\.(?:(?P<y>\d{4}|\d\d)(?![\d:])|(?= |$))",
        r"(?P<a>\d\d?)([-/.])(?P<b>\d\d?)\2(?P<c>\d{4}|\d\d)(?!\d)",
        rf"(?P<d>\d\d?)(?:st|nd|rd|th|\.)?[- /]?{_MONTH}(?:[- /,]*(?P<y>\d{{4}}|\d\d)(?![\d:]))?",
        rf"{_MONTH}[- ](?P<d>\d\d?)(?:st|nd|rd|th)?(?!\d)(?:[-, ]+(?P<y>\d{{4}}))?",
        r"(?P<a>\d\d?)[-/](?P<b>\d\d?)(?= |$)",
    )
]
_WEEKDAY = re.compile(r"\(?(?:星期|周)[一二三四五六日天]\)?|\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\.?,?")
_CLOCK = re.compile(
    r"(?P<before>上午|下午)? ?(?P<hour>\d\d?)"
    r"(?:(?:[ab]?:|h)(?P<minute>\d\d)(?::(?P<second>\d\d?)(?:[.,]\d+)?)?"
    r"| ?[时点](?:(?P<fen>\d\d?)分?(?:\d\d?秒)?|(?P<half>半))?"
    r"|(?= ?[ap]\.?m)| ?uhr) ?(?P<after>[ap])?(?(after)\.?m\.?|(?:uhr|h)?)"
)
_PACKED_CLOCK = re.compile(r"t?(\d\d)(?:\.?([0-5]\d)(?:00)?)?")
_ZONE = re.compile(r" ?(?:(z|utc|gmt)|(?:utc|gmt)?([-+])(\d\d)(?::?(\d\d))?)$")
_ZONE_NAME = re.compile(r" ?(?:\(?\b(?:dst|[cemp][sd]t|[cew]es?t|mes?z|bst|bjt)\b\)?|\*)$")
_HOUR_RANGE = re.compile(rf"(\d\d?)[时点h]?{DASH}(\d\d?) ?(?:[时点h]|uhr)?")
_DASH = re.compile(DASH)


def parse_stamp(cell: object) -> Stamp | None:
    if isinstance(cell, str):
        # Most stamps are a date and a time, and each of those recurs: parse the halves once.
        head, _, tail = cell.partition("T" if cell[10:11] == "T" else " ")
        if tail and (day := parse_day(head)) and (clock := _clock_after_date(tail)):
            return Stamp(day, *clock)
        return _parse_text(cell) if len(cell) <= 80 else None
    if isinstance(cell, datetime | time):
        minute = cell.hour * 60 + cell.minute + (cell.second >= 30)
        if isinstance(cell, time):
            return Stamp(None, minute)
        # Excel counts from 1900, so a bare 24:00 arrives as a moment of its first days.
        return Stamp(Day(cell.year, cell.month, cell.day), minute) if cell.year > 1900 else Stamp(None, DAY + minute)
    if isinstance(cell, date):
        return Stamp(Day(cell.year, cell.month, cell.day)) if cell.year > 1900 else Stamp(None, DAY)
    if isinstance(cell, timedelta):
        return Stamp(None, round(cell.total_seconds() / 60))
    return None


def parse_clock(text: str) -> int | None:
    """The minute of the day, from lower-case text."""
    found = _CLOCK.fullmatch(text)
    if not found:
        return None
    hour, minute = int(found["hour"]), int(found["minute"] or found["fen"] or (30 if found["half"] else 0))
    if (found["after"] or found["before"]) and hour <= 12:
        hour = hour % 12 + (12 if found["after"] == "p" or found["before"] == "下午" else 0)
    total = hour * 60 + minute + (int(found["second"] or 0) >= 30)
    return total if minute < 60 and total <= DAY else None


def plain_text(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).lower().split()).lstrip("='").strip('"')


@lru_cache(maxsize=1 << 14)
def parse_day(text: str) -> Day | None:
    """A date alone, also where the text could be a range of hours, as `1-2` can."""
    day, rest = _leading_date(plain_text(text))
    return None if rest else day


@lru_cache(maxsize=1 << 14)
def _parse_text(cell: str) -> Stamp | None:
    if cell.isascii() and cell.lstrip("-").replace(",", "", 1).replace(".", "", 1).isdigit():
        return None
    text = _WEEKDAY.sub("", plain_text(cell)).strip()
    if found := _HOUR_RANGE.fullmatch(text):
        start, end = int(found[1]), int(found[2])
        if start < 24 and end in (start + 1, (start + 1) % 24):
            return Stamp(None, start * 60, start * 60 + 60)
    day, rest = _leading_date(text)
    if day and not rest:
        return Stamp(day)
    if day and (clock := _clock_after_date(rest.lstrip(" t,:_-"))):
        return Stamp(day, *clock)
    if re.fullmatch(r"t\d{4}", text) and (clock := _clock_after_date(text)):
        return Stamp(None, *clock)
    span = _span(_ZONE_NAME.sub("", text))
    return Stamp(None, *span) if span else None


def _leading_date(text: str) -> tuple[Day | None, str]:
    for pattern in _DATES:
        if found := pattern.match(text):
            parts, rest = found.groupdict(), text[found.end() :].strip()
            if "a" in parts:
                first, second = int(parts["a"]), int(parts["b"])
                if first <= 31 and 0 < second <= 31 and min(first, second) <= 12:
                    return Day(first, second, int(parts.get("c") or NO_YEAR), sure=False), rest
                continue
            month = _MONTHS[parts["name"]] if "name" in parts else int(parts["m"])
            if 1 <= month <= 12 and 1 <= int(parts["d"]) <= 31:
                return Day(full_year(int(parts["y"])) if parts["y"] else 0, month, int(parts["d"])), rest
    return None, text


def days_within(title: str) -> Iterator[tuple[str, Day]]:
    """The dates in it that have a year and can be read in only one way, each with the words since the last."""
    text, end = f"{plain_text(title[:200])} ", 0
    for start in re.finditer(r"(?<![\da-z])[\da-z]", text):
        if start.start() >= end:
            tail = re.sub(r"^(\d{8})(?!\d)", r"\1 ", text[start.start() :])
            day, rest = _leading_date(tail)
            if day and day.sure and day.first:
                yield text[end : start.start()].strip(), day
                end = len(text.rstrip()) - len(rest)


def full_year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 70 else 1900)


@lru_cache(maxsize=1 << 14)
def _clock_after_date(written: str) -> tuple[int, int | None, int | None] | None:
    """The minute, the end of a range and the offset from UTC."""
    text = _ZONE_NAME.sub("", plain_text(written))
    span = _span(text)
    # 05:00-06:00 is a range, but 05:00:00-06:00 and 09:00-06:00 are times west of Greenwich.
    if span and (span[1] is None or (0 < (span[1] - span[0]) % DAY <= 60 and text.count(":") != 3)):
        return *span, None
    offset = None
    if zone := _ZONE.search(text):
        text = text[: zone.start()]
        offset = 0 if zone[1] else int(zone[2] + "1") * (int(zone[3]) * 60 + int(zone[4] or 0))
    minute = parse_clock(text)
    if minute is None and (packed := _PACKED_CLOCK.fullmatch(text)) and int(packed[1]) <= 24:
        minute = int(packed[1]) * 60 + int(packed[2] or 0)
    if minute is None:
        return (*span, None) if span else None
    return minute, None, offset


def _span(text: str) -> tuple[int, int | None] | None:
    """A time of day, or a range whose end may repeat the date."""
    if (minute := parse_clock(text)) is not None:
        return minute, None
    parts = _DASH.split(text.strip("()[]"), maxsplit=1)
    if len(parts) < 2:
        return None
    start, end = parse_clock(parts[0]), parse_clock(_leading_date(parts[1])[1].lstrip(" t"))
    return None if start is None or end is None else (start, end)
