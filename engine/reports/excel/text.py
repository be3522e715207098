"""Text as a workbook can hold it, and the room that it takes."""

import math
import re
from collections.abc import Iterable

from engine.reports.console import display_width

LONGEST_SHEET_NAME = 31  # in UTF-16 units
LONGEST_TEXT = 2000  # a cell takes 32,767 characters, but a row can show far fewer

_NOT_IN_XML = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# Excel allows some of these, but they would need quoting in the ranges of charts and print areas.
_NOT_IN_SHEET_NAME = re.compile(r"""[\\/*?:\[\]'"!,;$]""")


def clean(text: str) -> str:
    text = _NOT_IN_XML.sub(" ", text)
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 1] + "…"


def sheet_name(wanted: str, taken: Iterable[str]) -> str:
    """A legal name that Excel, which ignores case, tells apart from those `taken`."""
    legal = " ".join(_NOT_IN_SHEET_NAME.sub(" ", clean(wanted)).split())
    used = {name.casefold() for name in taken}
    name, number = _cut(legal, LONGEST_SHEET_NAME), 1
    while name.casefold() in used:
        number += 1
        name = f"{_cut(legal, LONGEST_SHEET_NAME - len(str(number)) - 1)} {number}"
    return name


def _cut(text: str, units: int) -> str:
    return text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", errors="ignore").strip()


def column_width(texts: Iterable[str], least: float = 10, most: float = 44) -> float:
    """For the longest to fit on one line."""
    return min(max([least, *(display_width(text) * 1.05 + 2 for text in texts)]), most)


def line_count(text: str, width: float) -> int:
    """The lines that wrapped text takes. Excel does not fit the height of merged cells, nor of any before an edit."""
    room = max(width - 1, 2) / 1.05
    lines = 0
    for paragraph in text.split("\n"):
        used = math.inf
        for size in map(display_width, paragraph.split(" ")):
            if used + 1 + size <= room:
                used += 1 + size
            else:
                taken = max(math.ceil(size / room), 1)
                lines, used = lines + taken, size - (taken - 1) * room
    return lines
