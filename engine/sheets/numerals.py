"""Numbers as people write them: `1,234.5`, `1 234,5`, `１２`, `(3.2)`, `45 %`."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from engine.sheets.units import is_unit

_BLANKS = {
    "",
    "n/a",
    "na",
    "n.a.",
    "n/e",
    "nan",
    "null",
    "none",
    "nil",
    "#n/a",
    "\\n",
    "无",
    "空",
    "缺",
    "缺失",
    "缺测",
}
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?(?:[¥$€£]\ ?(?P<inner>-?))?
    (?P<digits>
        (?: [1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d+)?
          | [1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?
          | [1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?
          | \d+(?:[.,]\d*)? | [.,]\d+
        )(?:[eE][-+]?\d{1,3})?
    )(?P<minus>-?)\ ?(?P<unit>[^\d\s.,].{0,11})?""",
    re.VERBOSE | re.ASCII,
)
_CURRENCIES = ("元", "€", "$", "£", "¥")
# A mark is proved decimal by any form that a thousands separator cannot take.
_PROOF = r"{0}(?:\d\d?(?!\d)|\d{{4}}|\d{{3}}[eE])|(?<![\d.,])0?{0}\d|\d{{4}}{0}\d|\d[ ']\d{{3}}{0}|{1}\d{{3}}[.,]\d"
_PROOFS = {
    ".": re.compile(_PROOF.format(r"\.", ",")),
    ",": re.compile(_PROOF.format(",", r"\.")),
}
_EITHER_WAY = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}")


def plain_floats(cells: Sequence[object]) -> NDArray[np.float64] | None:
    """The quick way, for cells that all are ordinary finite numbers."""
    try:
        values = np.array(cells, dtype=np.float64)
    except (ValueError, TypeError, OverflowError):
        return None
    return values if np.isfinite(values).all() else None


def is_blank(text: str) -> bool:
    return unicodedata.normalize("NFKC", text).strip().lower() in _BLANKS or not text.strip(" -–—−－/.…")


@lru_cache(maxsize=1 << 16)
def split_number(text: str) -> tuple[str, str] | None:
    """The signed digits with their marks, and the unit after them; None if the text is no number."""
    if len(text) > 60:
        return None
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-").replace("’", "'")
    text = text.strip().lstrip("='").strip('"\u200b\u200e\u200f ')
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    found = _NUMBER.fullmatch(text)
    if not found:
        return None
    unit = "" if found["unit"] in _CURRENCIES else found["unit"] or ""
    digits = ("-" if "-" in (found["sign"], found["inner"], found["minus"]) else "") + found["digits"]
    return (digits, unit) if (not unit or is_unit(unit)) and math.isfinite(to_float(digits, ".")) else None


def marks_in(cells: Iterable[object]) -> set[str]:
    """The decimal marks that these numbers prove."""
    text = unicodedata.normalize("NFKC", "\n".join([cell for cell in cells if isinstance(cell, str)]))
    return {mark for mark, proof in _PROOFS.items() if ("," in text or mark in text) and proof.search(text)}


def doubtful_mark(digits: str) -> str | None:
    """The mark of a number such as 1,234, which alone could be read either way."""
    found = _EITHER_WAY.fullmatch(digits)
    return found[1] if found else None


def to_float(digits: str, decimal: str) -> float:
    """`decimal` settles only what the number itself leaves open."""
    if not doubtful_mark(digits):
        last = "," if digits.rfind(",") > digits.rfind(".") else "."
        decimal = last if digits.count(last) <= 1 else ".,".replace(last, "")
    for grouping in " '.,".replace(decimal, ""):
        digits = digits.replace(grouping, "")
    return float(digits.replace(",", "."))


def loose_floats(cells: Sequence[object]) -> NDArray[np.float64]:
    """Numbers that count time, where no thousands occur with a doubtful mark; NaN for anything else."""
    values = plain_floats(cells)
    if values is not None:
        return values
    parts = [split_number(str(cell)) for cell in cells]
    return np.array([to_float(part[0], ".") if part and not part[1] else np.nan for part in parts])
