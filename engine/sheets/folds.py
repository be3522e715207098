"""Unfold a day that is printed in blocks, such as 00:00-11:00 beside 12:00-23:00."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from engine.sheets.grid import NUMBER, STAMP, TEXT, Grid
from engine.sheets.numerals import loose_floats
from engine.sheets.stamps import DAY
from engine.sheets.words import role_of

_MOST_CELLS = 20_000  # a table is folded to fit a page
_ROWS_SEARCHED = 10


def unfolded(grid: Grid) -> Grid:
    """With the blocks in one run, whether they stand beside or below each other. Addresses stay the file's."""
    if grid.width * grid.height > _MOST_CELLS:
        return grid
    if found := _stacked(grid):
        return found
    found = _stacked(grid.transposed())
    return found.transposed() if found else grid


def _stacked(grid: Grid) -> Grid | None:
    for row in range(min(grid.height, _ROWS_SEARCHED)):
        if not (blocks := _blocks(grid, row)):
            continue
        firsts, columns = blocks
        bodies = [_times(grid, row, first) for first in firsts]
        if all(bodies) and _run_on([list(body.values()) for body in bodies]):
            places = [(at, 0) for at in range(row + 1)]
            places += [(at, first - firsts[0]) for first, body in zip(firsts, bodies, strict=True) for at in body]
            return _rebuilt(grid, row, places, columns)
    return None


def _blocks(grid: Grid, row: int) -> tuple[list[int], range] | None:
    """Where a row repeats its headers: each block's time column, and the columns of the first block."""
    texts = [grid.text(row, at) if grid.kinds[at, row] == TEXT else "" for at in range(grid.width)]
    clock = next((text for text in texts if text and role_of(text) in ("time", "hour")), None)
    firsts = [at for at, text in enumerate(texts) if text == clock]
    if len(firsts) < 2:
        return None
    left, period = next(at for at, text in enumerate(texts) if text), firsts[1] - firsts[0]
    block = texts[left : left + period]
    repeated = [text for text in block * len(firsts) if text] == [text for text in texts if text]
    if not repeated or period < 2 or set(np.diff(firsts)) != {period}:
        return None
    return firsts, range(left, left + period)


def _times(grid: Grid, header: int, column: int) -> dict[int, float]:
    """By row, in any scale that rises with time."""
    times: dict[int, float] = {}
    for row in range(header + 1, grid.height):
        if grid.kinds[column, row] == NUMBER:
            times[row] = float(loose_floats([grid.columns[column][row]])[0])
        elif grid.kinds[column, row] == STAMP and (stamp := grid.stamps(column, np.array([row]))[0]):
            if stamp.minute is None or stamp.day:
                return {}
            times[row] = stamp.minute or (DAY if times else 0)
    return times


def _run_on(bodies: list[list[float]]) -> bool:
    if len(bodies[0]) < 3:
        return False
    step = bodies[0][1] - bodies[0][0]
    return step > 0 and all(np.isclose(later[0] - earlier[-1], step) for earlier, later in pairwise(bodies))


def _rebuilt(grid: Grid, header: int, places: list[tuple[int, int]], block: range) -> Grid:
    """`places` has, for each new row, its old one and how far its cells move left. Titles and footers stay."""
    last = max(row for row, _ in places)
    between = range(header + 1, places[header + 1][0])  # such as a row of units
    places = [*places[: header + 1], *((row, 0) for row in between), *places[header + 1 :]]
    places += [(row, 0) for row in range(last + 1, grid.height)]
    columns = [
        [
            grid.columns[at + shift][row] if (at in block or row < header) and at + shift < grid.width else ""
            for row, shift in places
        ]
        for at in range(grid.width)
    ]
    rows, shifts = np.array(places).T
    lines = np.broadcast_arrays(rows[:, None], np.minimum(np.add.outer(shifts, range(grid.width)), grid.width - 1))
    origins = np.stack([lines[1].T, lines[0].T] if grid.flipped else lines)
    return replace(grid, columns=columns, origins=origins)
