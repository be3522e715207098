"""Find the tables of a sheet among its titles, notes and totals."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.sheets.grid import EMPTY, NUMBER, STAMP, TEXT, Grid, Indices
from engine.sheets.words import is_summary, role_of
from resources.translations import tr


@dataclass(frozen=True)
class Table:
    above: range  # the rows that may hold its headers
    rows: Indices
    numbers: list[int]  # columns, by what most of their cells are
    stamps: list[int]
    labels: list[int]

    @property
    def columns(self) -> list[int]:
        return sorted(self.numbers + self.stamps + self.labels)


def find_tables(grid: Grid) -> list[Table]:
    tables: list[Table] = []
    top = 0
    if header := grid.layout.header_rows:
        table = _table(grid, top, range(max(header) + 1, grid.height))
        return [table] if table else []
    for block in _blocks(grid):
        if table := _table(grid, top, block):
            tables.append(table)
            top = int(table.rows[-1]) + 1
    return tables


def sort_columns(kinds: NDArray[np.int8]) -> list[list[int]]:
    """The columns that hold mostly stamps, mostly numbers and mostly text."""
    counts = np.stack([(kinds == kind).sum(axis=1) for kind in (STAMP, NUMBER, TEXT)])
    return [np.flatnonzero(counts.any(axis=0) & (counts.argmax(axis=0) == index)).tolist() for index in range(3)]


def _blocks(grid: Grid) -> list[range]:
    """Runs of rows, each under a heading of its own."""
    kinds = grid.kinds
    has_data = ((kinds == NUMBER) | (kinds == STAMP)).any(axis=0)
    has_text = (kinds == TEXT).any(axis=0)
    starts, stops = [0], []
    heading: list[object] = []
    for row in np.flatnonzero(has_text & ~has_data).tolist():
        if _next_data(has_data, starts[-1]) > row:
            starts[-1], heading = row + 1, grid.row(row)
        elif grid.row(row) == heading and not _starts_over(grid, starts[-1], row, has_data):
            continue  # repeated on each printed page
        elif grid.row(row) == heading or _is_heading(grid, row, heading, has_data):
            stops.append(row)
            starts.append(row + 1)
            heading = grid.row(row)
    return [range(start, stop) for start, stop in zip(starts, [*stops, grid.height], strict=True) if start < stop]


def _next_data(has_data: NDArray[np.bool_], row: int) -> int:
    found = row + int(has_data[row:].argmax())
    return found if has_data[found] else len(has_data)


def _is_heading(grid: Grid, row: int, heading: list[object], has_data: NDArray[np.bool_]) -> bool:
    """Tell the header of a further table from a remark in place of a row's values."""
    texts = {grid.text(row, column) for column in np.flatnonzero(grid.kinds[:, row] == TEXT).tolist()}
    if grid.width == 1:
        return bool(grid.kinds[0, row - 1] == EMPTY)
    if len(texts) < 2:
        return False
    if not heading or not has_data[max(row - 2, 0) : row].all() or not has_data[row + 1 : row + 2].any():
        return True
    same_shape = (grid.kinds[:, row - 1] == grid.kinds[:, row + 1]).all()
    return not same_shape or heading[0] == grid.columns[0][row] != ""


def _starts_over(grid: Grid, start: int, row: int, has_data: NDArray[np.bool_]) -> bool:
    """Whether the rows under a repeated header are another series for the same times."""
    first, again = _next_data(has_data, start), _next_data(has_data, row)
    if again == grid.height:
        return False
    filled = np.flatnonzero(grid.kinds[:, first] != EMPTY).tolist()
    leads = [column for column in filled if grid.kinds[column, first] == STAMP] or filled[:1]
    return all(grid.columns[column][first] == grid.columns[column][again] for column in leads)


def _table(grid: Grid, top: int, block: range) -> Table | None:
    kinds = grid.kinds[:, block.start : block.stop]
    stamps, numbers, labels = sort_columns(kinds[:, (kinds == NUMBER).any(axis=0)])
    if not numbers:
        return None
    if (chosen := grid.layout.time_columns) is not None:
        stamps = [column for column in stamps if column in chosen]
    is_data = _stamped_rows(kinds, stamps, numbers) if stamps else _plain_rows(grid, block, numbers)
    for index in np.flatnonzero((kinds == TEXT).any(axis=0) & ~(kinds == STAMP).any(axis=0)).tolist():
        row = block.start + index
        if _is_total(grid, row) or (block.start and grid.row(row) == grid.row(block.start - 1)):
            is_data[index] = False
    rows = block.start + np.flatnonzero(is_data)
    if not rows.size:
        return None
    first = _top_of_values(grid, block, int(rows[0]), numbers, stamps)
    _warn_of_strays(grid, range(first, block.stop), rows, numbers, stamps)
    # A column that only a title or a total fills is not part of the table.
    numbers = [column for column in numbers if (grid.kinds[column, rows] == NUMBER).any()]
    labels = [column for column in labels if (grid.kinds[column, rows] == TEXT).any()]
    return Table(range(top, first), rows, numbers, stamps, labels) if numbers else None


def _stamped_rows(kinds: NDArray[np.int8], stamps: list[int], numbers: list[int]) -> NDArray[np.bool_]:
    stamped, valued = (kinds[stamps] == STAMP).any(axis=0), (kinds[numbers] == NUMBER).any(axis=0)
    # A date may stand only in the first row of its day.
    continued = valued & (kinds[stamps] == EMPTY).all(axis=0) & (np.cumsum(stamped) > 0)
    return _joined(stamped | continued, valued)


def _plain_rows(grid: Grid, block: range, numbers: list[int]) -> NDArray[np.bool_]:
    kinds = grid.kinds[numbers, block.start : block.stop]
    valued, worded = (kinds == NUMBER).any(axis=0), (kinds == TEXT).any(axis=0)
    is_data = np.asarray((kinds != EMPTY).any(axis=0))
    if len(numbers) > 1:
        is_data &= valued | ~worded | (kinds != EMPTY).all(axis=0)
    elif is_data.sum() < 5 or (is_data[1:] & is_data[:-1]).any():  # not double-spaced
        is_data[is_data.argmax() :] = True  # in a lone column, an empty cell is a missing value
    if not _has_header(grid, block, numbers):
        is_data[: (valued & ~worded).argmax()] = False
    last = np.flatnonzero(valued)[-1]
    is_data[last + 1 :] = False
    for index in range(last + 1, len(block)):
        texts = [grid.text(block.start + index, column) for column in numbers]
        # A word in each cell stands for a missing value; anything longer is a footer.
        if not any(texts) or (worded[index] and not all(re.fullmatch(r"#?\w{1,6}[!?]?", text) for text in texts)):
            break
        is_data[index] = True
    return is_data


def _joined(is_data: NDArray[np.bool_], valued: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Drop rows without values that stand apart at either end, such as the date of an export."""
    runs = np.cumsum(~is_data)
    with_values = runs[is_data & valued]
    return is_data & (runs >= with_values[0]) & (runs <= with_values[-1]) if with_values.size else is_data & valued


def _has_header(grid: Grid, block: range, numbers: list[int]) -> bool:
    return block.start > 0 and bool((grid.kinds[numbers[1:] or numbers, block.start - 1] == TEXT).any())


def _top_of_values(grid: Grid, block: range, first: int, numbers: list[int], stamps: list[int]) -> int:
    """Where the header ends. A row with numbers and no time is a header only if nothing else can be."""
    if first == block.start or not stamps or not _has_header(grid, block, numbers):
        return first
    lead = grid.text(first - 1, stamps[0])
    is_header = (grid.kinds[numbers, first - 1] == TEXT).any() or (lead and role_of(lead))
    return first if is_header else block.start


def _is_total(grid: Grid, row: int) -> bool:
    first = int((grid.kinds[:, row] != EMPTY).argmax())
    return is_summary(grid.text(row, first))


def _warn_of_strays(grid: Grid, span: range, rows: Indices, numbers: list[int], stamps: list[int]) -> None:
    others = np.setdiff1d(np.arange(span.start, span.stop), rows, assume_unique=True)
    valued = others[(grid.kinds[:, others][numbers] == NUMBER).any(axis=0)].tolist()
    if stamps and (strays := [row for row in valued if not _is_total(grid, row)]):
        warn_of_untimed(grid, strays, stamps[0])
    inside = others[(others > rows[0]) & (others < rows[-1])]
    if not stamps and inside.size:
        place = grid.place(int(inside[0]), numbers[0])
        text = tr("{place}: a row without values was skipped ({count} in all).", place=place, count=inside.size)
        grid.warnings.append(text)


def warn_of_untimed(grid: Grid, rows: list[int], column: int) -> None:
    place = grid.place(rows[0], column)
    text = tr("{place}: values without a readable time were left out ({count} in all).", place=place, count=len(rows))
    grid.warnings.append(text)
