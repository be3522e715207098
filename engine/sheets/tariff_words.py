"""The words of a tariff: spans of hours, months, kinds of day and the names of bands."""

import re
from typing import NamedTuple

from engine.sheets.stamps import DASH, DAY, parse_clock, plain_text

Span = tuple[int, int]  # minutes of the day; the end may be past midnight
YEAR, WEEK = frozenset(range(1, 13)), frozenset(range(1, 8))
OTHER_MONTHS = frozenset({0})  # those that no other period names

_TIME = r"\d\d?(?::\d\d(?::00)?|[时点](?:\d\d?分|半)?)?(?: ?[ap]m)?"
_RANGE = re.compile(rf"(?<![\d.:/-])({_TIME}){DASH}({_TIME})(?![\d.:/]\d|\d| ?[月日号k千])")
_NAMES = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_NAME = rf"\b({'|'.join(_NAMES)})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\b\.?"
_NUMERALS = ["一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二"]
_LINK = r" ?(?:[-–—~〜至到]+|to|through) ?(?:[次翌]年)?"
_NUMBER = r"(?:1[012]|0?[1-9])"
_MONTHS = re.compile(
    rf"(?<![\d:.])(?<!\d年)(?:{_NUMBER}(?:月份?)?(?:{_LINK}| ?(?:[、,/和及与&]|and) ?))*{_NUMBER} ?月份?"
)
_OTHER_MONTHS = re.compile(r"其[余他它]的?(?:月|季)|非夏|非冬|\b(?:other|remaining) months|rest of the year")
_SEASON = re.compile(r"[春夏秋冬]+季|丰水期|枯水期|平水期|summer|winter")
_WEEKENDS = re.compile(r"周末|双休日|休息日|非工作日|周六[、和及至]?周?日|weekends?|\bsat\w* ?(?:-|to|and|&) ?sun")
_WEEKDAYS = re.compile(r"(?<!非)工作日|周一 ?[-~至到] ?周?五|weekdays?|working days?|\bmon\w* ?(?:-|to) ?fri")
_BANDS = {
    "sharp": r"尖|critical|sharp|super[- ]?peak",
    "deep valley": r"深谷|super[- ]?off|deep valley",
    "valley": r"谷|off[- ]?peak|valley",
    "flat": r"平[段时期]|^平\b|flat|shoulder|mid[- ]?peak|standard",
    "peak": r"峰|peak",
}
_PART = "凌晨|清晨|早[上晨]?|上午|中午|下午|傍晚|晚[上间]?|夜[间里]|深夜"
_SPOKEN = re.compile(rf"({_PART})? ?(?<![\d.:])({_TIME}){DASH}({_PART})? ?({_TIME})")


class Scope(NamedTuple):
    """The days on which a period holds; None where nothing is said."""

    months: frozenset[int] | None = None
    weekdays: frozenset[int] | None = None

    def or_else(self, other: "Scope") -> "Scope":
        return Scope(self.months or other.months, self.weekdays or other.weekdays)

    @property
    def days(self) -> set[tuple[int, int]]:
        return {(month, day) for month in self.months or YEAR for day in self.weekdays or WEEK}


def spans_in(text: str) -> list[Span]:
    spans = []
    for pair in _RANGE.findall(_in_24_hours(_MONTHS.sub(" ", _with_numbered_months(text)))):
        start, end = (int(part) * 60 if part.isdigit() else parse_clock(part) for part in pair)
        if start is not None and end is not None and max(start, end) <= DAY:
            end += end % 5 == 4  # 10:59 stands for 11:00
            spans.append((start % DAY, start % DAY + ((end - start) % DAY or DAY)))
    return spans


def _in_24_hours(text: str) -> str:
    """From 下午2点至5点, 6-9pm or noon to midnight."""
    return _SPOKEN.sub(_spoken_span, re.sub(r"(?:12 ?)?\b(noon|midnight)\b", _noon_or_midnight, text))


def _noon_or_midnight(found: re.Match[str]) -> str:
    return "12pm" if found[1] == "noon" else "12am"


def _spoken_span(found: re.Match[str]) -> str:
    part, first, later_part, last = found.groups()
    opens, closes = (int(time) * 60 if time.isdigit() else parse_clock(time) for time in (first, last))
    shares_suffix = last.endswith("m") and not first.endswith("m")
    if opens is None or closes is None or not (part or later_part or shares_suffix):
        return found[0]
    start, end, half = _in_part(opens, part), _in_part(closes, later_part), DAY // 2
    # A time that names no half of the day is the one nearest to the other end.
    if shares_suffix and 0 < start < half + 60:
        start = min(start % half, start % half + half, key=lambda time: (end - time - 1) % DAY)
    elif part and not later_part and 0 < end < half + 60 and not re.search("次日|翌日|第二天", found[0]):
        end = min(end % half, end % half + half, key=lambda time: (time - start - 1) % DAY)
    return " {}:{:02}-{}:{:02} ".format(*divmod(start, 60), *divmod(end, 60))


def _in_part(minute: int, part: str | None) -> int:
    hour = minute // 60
    if part and hour == 12 and re.search("[晚夜]|凌晨", part):
        return minute - DAY // 2
    later = {"中": range(1, 4), "下": range(1, 12), "晚": range(5, 12), "夜": range(6, 12)}
    return minute + DAY // 2 * any(sign in (part or "") and hour in hours for sign, hours in later.items())


def clauses(text: str) -> list[str]:
    """Split a cell such as `7-8月 20:00-22:00，1月 18:00-20:00`, so that each part has one scope."""
    text = _with_numbered_months(text)
    marks = sorted(
        mark.span() for words in (_MONTHS, _OTHER_MONTHS, _WEEKDAYS, _WEEKENDS) for mark in words.finditer(text)
    )
    trailing = bool(marks) and not spans_in(text[marks[-1][1] :])
    edges = [0]
    for start, end in marks:
        if spans_in(text[edges[-1] : start]):
            edges.append(end if trailing else start)
        elif trailing:
            edges[-1] = end if len(edges) > 1 else 0
    return [text[start:end] for start, end in zip(edges, [*edges[1:], len(text)], strict=True)]


def scope_in(text: str, seasons: dict[str, frozenset[int]]) -> Scope:
    text = _with_numbered_months(text)
    months = frozenset(month for found in _MONTHS.findall(text) for month in _months_of(found))
    if months and re.search(r"除|except|excluding", text):
        months = YEAR - months
    if not months and _OTHER_MONTHS.search(text):
        months = OTHER_MONTHS
    months = months or frozenset(month for word in _SEASON.findall(text) for month in seasons.get(word, ()))
    days = {*((6, 7) if _WEEKENDS.search(text) else ()), *(range(1, 6) if _WEEKDAYS.search(text) else ())}
    return Scope(months if months and months != YEAR else None, frozenset(days) if days and days != WEEK else None)


def seasons_in(text: str) -> dict[str, frozenset[int]]:
    """From a note such as `夏季为7-9月，冬季为1、12月`."""
    found = re.findall(rf"(?<!非)({_SEASON.pattern})[^\d,;。]{{0,6}}({_MONTHS.pattern})", _with_numbered_months(text))
    return {word: frozenset(_months_of(months)) for word, months in found}


def has_unplaced_days(text: str, scope: Scope) -> bool:
    """A season whose months are not given, or dates within a month."""
    text = plain_text(text)
    return bool(re.search(r"月 ?\d\d?日 ?[-–—~至到]", text) or (_SEASON.search(text) and not scope.months))


def band_in(text: str) -> str | None:
    text = plain_text(text)
    return next((name for name, words in _BANDS.items() if re.search(words, text)), None)


def _with_numbered_months(text: str) -> str:
    text = re.sub(_NAME, lambda found: f"{_NAMES.index(found[1]) + 1}月", plain_text(text))
    numerals = r"(十[一二]?|[一二三四五六七八九])(?=[、至到和及十一二三四五六七八九]*月)"
    return re.sub(numerals, lambda found: str(_NUMERALS.index(found[1]) + 1), text)


def _months_of(text: str) -> list[int]:
    months = []
    for first, last in re.findall(rf"(\d+)(?:(?:月份?)?{_LINK}(\d+))?", text):
        months += [(int(first) + n - 1) % 12 + 1 for n in range((int(last or first) - int(first)) % 12 + 1)]
    return months
