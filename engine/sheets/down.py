"""Read tables in which time runs down the rows."""

from dataclasses import replace

import numpy as np

from engine.errors import InputError
from engine.sheets.axis import make_axis
from engine.sheets.column import Column
from engine.sheets.grid import EMPTY, NUMBER, Cells, Grid, Indices
from engine.sheets.headers import Header, footer_unit, read_headers
from engine.sheets.numerals import loose_floats
from engine.sheets.quarters import joined, parts_of_hours, without_minutes
from engine.sheets.tables import Table, find_tables
from engine.sheets.timing import numbered_labels, read_moments, time_columns
from engine.sheets.units import is_unit, unit_in
from engine.sheets.values import make_column
from engine.sheets.view import TIME
from engine.sheets.words import is_identifier
from resources.translations import tr


def read_down(grid: Grid, problems: list[str]) -> list[Column]:
    """The series of all tables. What cannot be read goes to `problems`, and spares the rest."""
    tables = find_tables(grid)
    longest = max((len(table.rows) for table in tables), default=0)
    columns = []
    for table in tables:
        headers = read_headers(grid, table.above, table.columns, table.numbers)
        is_bare = not table.stamps and (len(table.rows) == 1 or not any(headers[at].written for at in table.numbers))
        if is_bare and len(table.rows) < longest:
            continue  # facts about the site, before or after the data
        if len(tables) == 1 and (unit := footer_unit(grid, int(table.rows[-1]))):
            headers = {column: replace(header, unit=header.unit or unit) for column, header in headers.items()}
        try:
            _check_alignment(grid, table, headers)
            _warn_of_wordy_columns(grid, table, headers)
            for part in _side_by_side(grid, table, headers):
                for label, group in _groups(grid, part, headers):
                    columns += _read_table(grid, group, headers, label, problems)
        except InputError as error:
            problems.append(str(error))
    return columns


def _read_table(grid: Grid, table: Table, headers: dict[int, Header], label: str, problems: list[str]) -> list[Column]:
    found = time_columns(grid, table, headers)
    rows, moments = read_moments(found)
    series = [column for column in table.numbers if column not in found.used]
    if not series:
        return []
    for column in found.used:
        grid.mark(TIME, rows, column)
    axis = None
    if moments:
        axis = make_axis(grid, moments, (grid.kinds[:, rows][series] != NUMBER).all(axis=0))
    else:
        rows = _without_bare_total(grid, rows, series)
    columns = []
    for parts in parts_of_hours(grid, headers, series, axis):
        header = headers[parts[0]]
        if not header.unit:
            header = replace(header, unit=unit_in(label) or _unit_column(grid, table))
        if parts[1:]:
            header = without_minutes(grid, header)
        if label:
            header = replace(header, name=f"{label} {header.name}", aliases=(label, header.name))
        try:
            if axis and parts[1:]:
                columns.append(joined(grid, header, rows, parts, axis))
            else:
                columns.append(make_column(grid, header, _cells(grid, rows, parts[0]), axis))
        except InputError as error:
            problems.append(str(error))
    return columns


def _cells(grid: Grid, rows: Indices, column: int) -> Cells:
    contents = grid.columns[column][rows[0] : rows[-1] + 1]
    if len(contents) != len(rows):
        contents = [grid.columns[column][row] for row in rows.tolist()]
    return Cells(contents, grid.kinds[column, rows], rows, np.full_like(rows, column))


def _unit_column(grid: Grid, table: Table) -> str | None:
    """The unit that a column of its own repeats in each row."""
    for column in table.labels:
        units = {grid.text(row, column) for row in table.rows.tolist()} - {""}
        if len(units) == 1 and is_unit(unit := units.pop()):
            return unit
    return None


def _check_alignment(grid: Grid, table: Table, headers: dict[int, Header]) -> None:
    """An unquoted 1,234.5 splits in two, and shifts all that follows it."""
    last = table.numbers[-1]
    if grid.separator != "," or grid.flipped or last != table.columns[-1] or headers[last].written:
        return
    if any(header.written for header in headers.values()):
        row = int(table.rows[(grid.kinds[last, table.rows] == NUMBER).argmax()])
        text = tr(
            "{place}: this row has more cells than the header. Name each column, and quote numbers with commas.",
            place=grid.place(row, last),
        )
        raise InputError(text)


def _warn_of_wordy_columns(grid: Grid, table: Table, headers: dict[int, Header]) -> None:
    for column in table.labels:
        is_number = grid.kinds[column, table.rows] == NUMBER
        if is_number.any() or unit_in(headers[column].name):
            place, name = grid.place(int(table.rows[is_number.argmin()]), column), headers[column].name
            grid.warnings.append(tr('{place}: "{name}" is mostly text, and was left out.', place=place, name=name))


def _side_by_side(grid: Grid, table: Table, headers: dict[int, Header]) -> list[Table]:
    """Split where a further time column stands between series."""
    inner = [column for column in table.stamps[1:] if column < table.numbers[-1]]
    if not inner:
        return [table]
    found = time_columns(grid, table, headers)
    series = [column for column in table.numbers if column not in found.used and column not in found.counters]
    edges = [0]
    for column in inner:
        if any(max(edges[-1], table.stamps[0]) < other < column for other in series):
            edges.append(column)
    parts = []
    for left, right in zip(edges, [*edges[1:], grid.width], strict=True):
        numbers, stamps, labels = (
            [column for column in columns if left <= column < right]
            for columns in (table.numbers, table.stamps, table.labels)
        )
        rows = table.rows[(grid.kinds[left:right, table.rows] != EMPTY).any(axis=0)]
        parts.append(Table(table.above, rows, numbers, stamps, labels))
    return parts


def _groups(grid: Grid, table: Table, headers: dict[int, Header]) -> list[tuple[str, Table]]:
    """Split a long table, where a label such as the meter's name tells rows of the same time apart."""
    steps = numbered_labels(grid, table, headers)
    keys = [column for column in table.labels if column not in steps]
    keys += [column for column in table.numbers if is_identifier(headers[column].name)]
    if not table.stamps or not keys:
        return [("", table)]
    rows = table.rows.tolist()
    times = list(zip(*(grid.stamps(column, table.rows) for column in table.stamps), strict=True))
    for column in steps:
        times = [(*time, grid.text(row, column)) for time, row in zip(times, rows, strict=True)]
    distinct = set(times)
    if len(distinct) > 0.75 * len(rows):
        return [("", table)]
    for column in keys:
        labels = [grid.text(row, column) for row in rows]
        groups: dict[str, list[int]] = {}
        for label, row in zip(labels, rows, strict=True):
            groups.setdefault(label, []).append(row)
        shares_times = len(set(zip(labels, times, strict=True))) >= 1.3 * len(distinct)
        if shares_times and all(groups) and 1 < len(groups) <= len(rows) / 3:
            numbers = [other for other in table.numbers if other != column]
            return [
                (label, replace(table, rows=np.array(members), numbers=numbers)) for label, members in groups.items()
            ]
    return [("", table)]


def _without_bare_total(grid: Grid, rows: Indices, series: list[int]) -> Indices:
    """Drop a last row that has no label, but is the sum of those above it."""
    if len(rows) < 6:
        return rows
    for column in series:
        values = loose_floats(_cells(grid, rows, column).contents)
        if np.count_nonzero(values) < 4 or not np.isclose(np.nansum(values[:-1]), values[-1], rtol=1e-5, atol=0):
            return rows
    place = grid.place(int(rows[-1]), series[0])
    grid.warnings.append(tr("{place}: the last row is the sum of the others, and was left out.", place=place))
    return rows[:-1]
