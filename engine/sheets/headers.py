"""Name the columns of a table from the rows above it."""

from dataclasses import dataclass

from engine.sheets.grid import EMPTY, TEXT, Grid
from engine.sheets.units import is_unit, stated_unit, states_unit, unit_in
from engine.sheets.view import HEADER, letters
from engine.sheets.words import role_of

_MOST_HEADER_ROWS = 4
_MOST_TITLE_ROWS = 6


@dataclass(frozen=True)
class Header:
    name: str
    unit: str | None = None
    aliases: tuple[str, ...] = ()
    written: bool = True


def read_headers(grid: Grid, above: range, columns: list[int], numbers: list[int]) -> dict[int, Header]:
    """`above` is the rows between the table and the one before it; `numbers` is the columns with values."""
    filled = [row for row in above[-50:] if (grid.kinds[:, row] != EMPTY).any()]
    chosen = grid.layout.header_rows
    rows = _header_rows(grid, filled, columns, numbers) if chosen is None else sorted(chosen)
    for row in rows:
        grid.mark(HEADER, row, columns)
    unit = title_unit(grid, [row for row in filled if row not in rows])
    texts = [_row_texts(grid, row, columns, rows) for row in rows]
    headers = {}
    for column in columns:
        parts = list(dict.fromkeys(text[column] for text in texts if text[column].strip("-–—")))
        stand_in = str(column + 1) if grid.flipped else letters(column)
        headers[column] = header_of(parts, unit) if parts else Header(stand_in, unit, written=False)
    return headers


def header_of(parts: list[str], unit: str | None) -> Header:
    """Join the cells of a header, from the top. The lowest unit counts, and else that of the title."""
    own = next(filter(None, map(_unit_of_part, reversed(parts))), None)
    without_unit = " ".join(part for part in parts if not is_unit(part))
    return Header(" ".join(parts), own or unit, (*parts, without_unit) if len(parts) > 1 else ())


def title_unit(grid: Grid, rows: list[int]) -> str | None:
    return stated_unit(" ".join(str(cell) for row in rows[-_MOST_TITLE_ROWS:] for cell in grid.row(row)[:400]))


def footer_unit(grid: Grid, last_row: int) -> str | None:
    """Only a note that says "unit" counts: brackets in a legend belong to single columns."""
    rows = range(last_row + 1, min(grid.height, last_row + 1 + _MOST_TITLE_ROWS))
    return stated_unit(" ".join(note for row in rows for note in map(str, grid.row(row)) if states_unit(note)))


def _unit_of_part(part: str) -> str | None:
    return unit_in(part) or (part.strip("()[]（）") if is_unit(part) else None)


def _header_rows(grid: Grid, filled: list[int], columns: list[int], numbers: list[int]) -> list[int]:
    """From the lowest up. Titles and notes may stand among them, and between them and the values."""
    rows: list[int] = []
    notes = 0
    for row in reversed(filled):
        if len(rows) == _MOST_HEADER_ROWS or notes > _MOST_TITLE_ROWS:
            break
        if _is_title(grid, row, columns, numbers) and not _is_header_too(grid, row, rows, columns):
            notes += 1
            continue
        if rows and row != rows[0] - 1:
            if not (_lacks_names(grid, rows, numbers) and _looks_like_header(grid, row, columns, numbers)):
                break
        elif rows:
            if not _needs_row_above(grid, rows, columns, numbers):
                break
        elif notes > 1 and not _looks_like_header(grid, row, columns, numbers):
            break
        rows.insert(0, row)
    return rows


def _looks_like_header(grid: Grid, row: int, columns: list[int], numbers: list[int]) -> bool:
    if any(states_unit(cell) for cell in map(str, grid.row(row))):
        return False
    lead = grid.text(row, columns[0])
    return role_of(lead) == "time" or all(grid.kinds[grid.merged_origin(row, at)[::-1]] == TEXT for at in numbers)


def _lacks_names(grid: Grid, rows: list[int], numbers: list[int]) -> bool:
    names = [" ".join(grid.text(row, column) for row in rows).strip() for column in numbers]
    return not all(names) or len(set(names)) < len(names) or any(map(is_unit, names))


def _is_title(grid: Grid, row: int, columns: list[int], numbers: list[int]) -> bool:
    used = [column for column in range(grid.width) if grid.kinds[column, row] != EMPTY]
    first = grid.text(row, used[0])
    if len(columns) > 1 and len(used) == 1 and used[0] <= columns[0]:
        return True
    is_note = first.endswith((":", "：")) and len(used) <= 2
    return (is_note and len(columns) > 1) or not any(columns[0] <= column <= max(numbers) for column in used)


def _is_header_too(grid: Grid, row: int, rows: list[int], columns: list[int]) -> bool:
    """A lone "Time" above an empty cell is the top of a header."""
    text = grid.text(row, columns[0])
    return bool(rows) and len(text) < 8 and role_of(text) == "time" and not grid.text(rows[0], columns[0])


def _needs_row_above(grid: Grid, rows: list[int], columns: list[int], numbers: list[int]) -> bool:
    """Whether the row above these belongs to the header, rather than to the notes before it."""
    upper = rows[0] - 1
    if _lacks_names(grid, rows, numbers):
        return True
    if len(columns) == 1 or any(states_unit(cell) for cell in map(str, grid.row(upper))):
        return False
    lead, lower_lead = grid.text(upper, columns[0]), grid.text(rows[0], columns[0])
    spans = any(top <= upper <= bottom for (top, _), (bottom, _) in grid.merges)
    return spans or not lead or not lower_lead or role_of(lead) == "time" or _has_units(grid, upper, numbers)


def _has_units(grid: Grid, row: int, numbers: list[int]) -> bool:
    return any(is_unit(grid.text(row, column)) for column in numbers)


def _row_texts(grid: Grid, row: int, columns: list[int], rows: list[int]) -> dict[int, str]:
    """A row's texts, each also given to the columns that it spans."""
    texts: dict[int, str] = {}
    carried = ""
    for column in columns:
        text = grid.text(row, column) or grid.text(*grid.merged_origin(row, column))
        # Text files cannot merge cells: a group's name stands over its first column only.
        has_subheader = not grid.merges and any(grid.text(lower, column) for lower in rows if lower > row)
        if text or not has_subheader:
            carried = text if has_subheader and not is_unit(text) and role_of(text) != "time" else ""
        texts[column] = " ".join((text or carried).split())
    return texts
