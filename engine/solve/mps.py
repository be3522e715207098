"""A program in free MPS format. Column 7 is called x7, and row 7 r7."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.solve.matrix import Matrix

INFINITE = 1e30

Words = NDArray[Any]  # of strings, each with a space before it


def mps_text(matrix: Matrix) -> str:
    columns, rows = _names("x", len(matrix.cost)), _names("r", len(matrix.row_lower))
    low, high = matrix.row_lower.clip(min=-INFINITE), matrix.row_upper.clip(max=INFINITE)
    has_floor = low > -INFINITE
    sides, ranged = np.where(has_floor, low, high), has_floor & (high < INFINITE) & (low != high)
    sections = [
        "NAME m FREE\nROWS\n N cost\n",
        _lines(np.where(low == high, " E", np.where(has_floor, " G", " L")), rows),
        "COLUMNS\n",
        _entries(matrix, columns, rows),
        f"RHS\n s cost {-matrix.offset!r}\n",
        _lines(" s", rows[sides != 0], _numbers(sides[sides != 0])),
        "RANGES\n",
        _lines(" s", rows[ranged], _numbers((high - low)[ranged])),
        "BOUNDS\n",
        _bounds(matrix, columns),
        "ENDATA\n",
    ]
    return "".join(sections)


def _entries(matrix: Matrix, columns: Words, rows: Words) -> str:
    """Column by column. Each has a cost, if only of 0, or one that is in no row would be unknown."""
    owners = np.concatenate([np.arange(len(columns)), matrix.columns])
    places = np.concatenate([np.full(len(columns), " cost", dtype=object), rows[matrix.rows]])
    order = np.argsort(owners, kind="stable")
    return _lines(columns[owners[order]], places[order], _numbers(np.concatenate([matrix.cost, matrix.factors])[order]))


def _bounds(matrix: Matrix, columns: Words) -> str:
    low, high = matrix.lower, matrix.upper.clip(max=INFINITE)
    free, capped = low <= -INFINITE, matrix.integer | (high < INFINITE)
    floored = ~free & ((low != 0) | (high < 0))  # readers take a negative upper bound to remove a lower one of 0
    return (
        _lines(" MI b", columns[free])
        + _lines(" LO b", columns[floored], _numbers(low[floored]))
        + _lines(np.where(matrix.integer[capped], " UI b", " UP b"), columns[capped], _numbers(high[capped]))
    )


def _names(letter: str, count: int) -> Words:
    return np.array([f" {letter}{index}" for index in range(count)], dtype=object)


def _numbers(values: Floats) -> Words:
    """Few differ, and spelling one out is the slow part."""
    distinct, which = np.unique(values, return_inverse=True)
    return np.array([f" {value!r}" for value in distinct.tolist()], dtype=object)[which]


def _lines(*fields: Words | str) -> str:
    table = np.empty((len(fields[-1]), len(fields) + 1), dtype=object)
    for index, words in enumerate([*fields, "\n"]):
        table[:, index] = words
    return "".join(table.ravel().tolist())
