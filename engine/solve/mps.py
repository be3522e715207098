"""A program in free MPS format. Column 7 is called x7, and row 7 r7."""

import numpy as np

from engine.solve.matrix import Matrix

INFINITE = 1e30


def mps_text(matrix: Matrix) -> str:
    low, high = matrix.row_lower.clip(min=-INFINITE), matrix.row_upper.clip(max=INFINITE)
    has_floor = low > -INFINITE
    senses = np.where(low == high, "E", np.where(has_floor, "G", "L")).tolist()
    sides = np.where(has_floor, low, high).tolist()
    ranged = np.flatnonzero(has_floor & (high < INFINITE) & (low != high)).tolist()
    lines = [
        "NAME m FREE",
        "ROWS",
        " N cost",
        *(f" {sense} r{row}" for row, sense in enumerate(senses)),
        "COLUMNS",
        *_columns(matrix),
        "RHS",
        f" s cost {-matrix.offset!r}",
        *(f" s r{row} {side!r}" for row, side in enumerate(sides) if side),
        "RANGES",
        *(f" s r{row} {float(high[row] - low[row])!r}" for row in ranged),
        "BOUNDS",
        *_bounds(matrix),
        "ENDATA\n",
    ]
    return "\n".join(lines)


def _columns(matrix: Matrix) -> list[str]:
    """Each has a cost, if only of 0, or one that is in no row would be unknown."""
    entries = zip(matrix.columns.tolist(), matrix.rows.tolist(), matrix.factors.tolist(), strict=True)
    lines = [f" x{column} cost {cost!r}" for column, cost in enumerate(matrix.cost.tolist())]
    lines += [f" x{column} r{row} {factor!r}" for column, row, factor in entries]
    order = np.argsort(np.concatenate([np.arange(len(matrix.cost)), matrix.columns]), kind="stable")
    return [lines[index] for index in order.tolist()]


def _bounds(matrix: Matrix) -> list[str]:
    lines = []
    columns = zip(matrix.lower.tolist(), matrix.upper.tolist(), matrix.integer.tolist(), strict=True)
    for column, (low, high, whole) in enumerate(columns):
        if low or high < 0:  # readers take a negative upper bound to remove the lower one
            lines.append(f" LO b x{column} {low!r}" if low > -INFINITE else f" MI b x{column}")
        if whole or high < INFINITE:
            lines.append(f" {'UI' if whole else 'UP'} b x{column} {min(high, INFINITE)!r}")
    return lines
