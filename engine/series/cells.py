"""Typing, pasting and filling in a column of values. Each returns new values."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats, Ints
from engine.errors import InputError
from engine.sheets.numerals import is_blank, marks_in, plain_floats, split_number, to_float
from resources.translations import tr


def numbers_in(texts: Sequence[str], decimal: str = ".", *, percent: bool = False) -> Floats:
    """NaN where blank. `decimal`, the computer's own mark, settles 1,234 where the other numbers do not."""
    if decimal == "." and (plain := plain_floats([text or "0" for text in texts])) is not None:
        return np.where([bool(text) for text in texts], plain, np.nan)
    texts = [text.replace("。", ".") for text in texts]
    proved = marks_in(texts)
    decimal = proved.pop() if len(proved) == 1 else decimal
    values = np.full(len(texts), np.nan)
    for index, text in enumerate(texts):
        if (number := split_number(text)) and (not number[1] or (percent and number[1] == "%")):
            values[index] = to_float(number[0], decimal) / (100 if number[1] else 1)
        elif not is_blank(text):
            if len(texts) == 1:
                raise InputError(tr("“{text}” is not a number.", text=text[:40]))
            raise InputError(tr("Value {place}, “{value}”, is not a number.", place=index + 1, value=text[:40]))
    return values


def copied_cells(text: str) -> list[str]:
    """The cells of one column or one row, as a spreadsheet copies them."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")
    if not text.strip():
        raise InputError(tr("Nothing was copied. Copy a column of numbers first."))
    if len(lines) > 1 and "\t" in text:
        raise InputError(
            tr("Copy one column or one row of numbers. For a table with times, use “Import copied cells”.")
        )
    return lines if len(lines) > 1 else lines[0].split("\t")


def pasted(values: Floats, rows: Ints, new: Floats, *, may_grow: bool) -> Floats:
    """As in Excel, what was copied repeats where it fills the selected rows a whole number of times."""
    if len(rows) % len(new):
        rows = rows[0] + np.arange(len(new))
    if rows[-1] >= len(values) and not may_grow:
        room = len(values) - int(rows[0])
        raise InputError(tr("{count} values were copied, but only {room} fit from here.", count=len(new), room=room))
    result = np.append(values, np.full(max(0, rows[-1] + 1 - len(values)), np.nan))
    result[rows] = np.resize(new, len(rows))
    return result


def filled_down(values: Floats, rows: Ints) -> Floats:
    """A single row takes the value above it."""
    return pasted(values, rows, values[[rows[0] if len(rows) > 1 else max(rows[0] - 1, 0)]], may_grow=False)


def ramped(values: Floats, rows: Ints) -> Floats:
    """A straight line from the first row to the last."""
    ends = rows[[0, -1]]
    if len(rows) < 3 or np.isnan(values[ends]).any():
        raise InputError(tr("Select three rows or more, with a value in the first and the last."))
    return pasted(values, rows, np.interp(rows, ends, values[ends]), may_grow=False)


def repeated(values: Floats, rows: Ints) -> Floats:
    """The rows, such as one day, again and again to the end."""
    return np.append(values[: rows[0]], np.resize(values[rows[0] : rows[-1] + 1], len(values) - rows[0]))
