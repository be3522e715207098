"""From a file to its series."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from engine.errors import InputError
from engine.sheets.across import read_across
from engine.sheets.column import Column, Reading
from engine.sheets.decoding import decode
from engine.sheets.delimited import text_grid
from engine.sheets.down import read_down
from engine.sheets.epw import is_epw, read_epw
from engine.sheets.folds import unfolded
from engine.sheets.grid import Grid
from engine.sheets.hints import Hints, Question
from engine.sheets.limits import check_file_size
from engine.sheets.meters import with_readings_settled
from engine.sheets.slots import find_slots, has_bare_rows, has_dates_across
from engine.sheets.tariff import read_tariff
from engine.sheets.title_date import ask_of_title_date, with_title_date
from engine.sheets.view import SheetView
from engine.sheets.workbook import is_workbook, workbook_grids
from resources.translations import language, tr

_FILE_DECIDES = Hints()
_MOST_BYTES_REMEMBERED = 5_000_000


def read_sheet(path: Path, hints: Hints = _FILE_DECIDES) -> Reading:
    """Every numeric series of every sheet. Whatever the file holds, only InputError is raised."""
    return _with_series(inspect_sheet(path, hints))


def read_pasted(text: str, name: str, hints: Hints = _FILE_DECIDES) -> Reading:
    """A range copied from a spreadsheet; `name` stands for the file in messages."""
    return _with_series(inspect_pasted(text, name, hints))


def inspect_sheet(path: Path, hints: Hints = _FILE_DECIDES) -> Reading:
    """A file without series still gives its cells, and the causes as warnings, so that hints can be tried."""
    data = _bytes_of(path)
    if len(data) > _MOST_BYTES_REMEMBERED:
        return _read(data, path.name, path.stem, hints)
    known = _remembered(data, path.name, path.stem, hints, language())
    columns = [replace(column, values=column.values.copy()) for column in known.columns]
    return replace(known, columns=columns, warnings=list(known.warnings), notes=list(known.notes))


def inspect_pasted(text: str, name: str, hints: Hints = _FILE_DECIDES) -> Reading:
    data = text.encode("utf-8", "replace")
    check_file_size(len(data), name)
    return _read(data, name, name, hints)


def _with_series(reading: Reading) -> Reading:
    if reading.columns:
        return reading
    causes = "\n".join(reading.warnings)
    if blocking := [question for question in reading.questions if question.guess is None]:
        raise Question(causes, blocking[0].question, blocking[0].answers)
    raise InputError(causes)


@lru_cache(maxsize=4)
def _remembered(data: bytes, file: str, stem: str, hints: Hints, _language: str) -> Reading:
    """A hub often takes several series from one file. The key is the content, so an edit is never missed."""
    return _read(data, file, stem, hints)


def _bytes_of(path: Path) -> bytes:
    try:
        if not path.exists():
            raise InputError(tr("{file} does not exist.", file=path))
        if not path.is_file():
            raise InputError(tr("{file} is a folder or a device, not a file.", file=path))
        check_file_size(path.stat().st_size, path.name)
        return path.read_bytes()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(tr("{file} cannot be read: {cause}", file=path, cause=cause)) from error


def _read(data: bytes, file: str, stem: str, hints: Hints) -> Reading:
    columns: list[Column] = []
    warnings: list[str] = []
    problems: list[str] = []
    questions: list[Question] = []
    told: set[str] = set()
    sheets = []
    try:
        for grid in _grids(data, file, stem, hints, warnings):
            marks = np.zeros((grid.width, grid.height), np.int8)
            sheets.append(SheetView(grid.sheet, grid.columns, marks))
            try:
                hinted = replace(grid, hints=hints, warnings=warnings, questions=questions, of_faults=told, marks=marks)
                found = _series(with_title_date(hinted), problems)
                ask_of_title_date(hinted, found)
                columns += with_readings_settled(hinted, found)
            except InputError as error:
                problems.append(str(error))
    except InputError:
        raise
    except Exception as error:  # no layout, however odd, may end in a traceback
        raise InputError(tr("{file} cannot be read: {cause}", file=file, cause=repr(error))) from error
    if not columns:
        nothing = tr("{file} has no series of numbers. Formulas count only with their saved results.", file=file)
        warnings = [] if problems else [nothing, *warnings[:3]]
    # One answer settles all questions that offer it; those that block come first.
    distinct: dict[tuple[Hints, ...], Question] = {}
    for question in sorted(questions, key=lambda question: question.guess is not None):
        distinct.setdefault(tuple(answer.hints for answer in question.answers), question)
    warnings = list(dict.fromkeys(problems + warnings))
    told |= set(map(str, questions))
    notes = [warning for warning in warnings if warning not in told]
    return Reading(columns, warnings, file, sheets, list(distinct.values()), notes)


def _grids(data: bytes, file: str, stem: str, hints: Hints, warnings: list[str]) -> list[Grid]:
    if is_workbook(data):
        return workbook_grids(data, file)
    text = decode(data, file, warnings)
    if not text.strip():
        raise InputError(tr("{file} is empty.", file=file))
    if text.lstrip().startswith("<") and "<table" in text.lower():
        from engine.sheets.web_table import web_grids

        return web_grids(text, file)
    return [text_grid(text, file, stem, hints)]


def _series(grid: Grid, problems: list[str]) -> list[Column]:
    if not grid.height:
        return []
    if is_epw(grid):
        return read_epw(grid)
    layout = grid.layout
    _check_layout(grid)
    if layout.time_columns is None and (tariff := read_tariff(grid)):
        return tariff
    if layout.time_columns is None and layout.header_rows is None:
        grid = unfolded(grid)
    if layout.across is False or (layout.time_columns == () and not layout.across):
        return read_down(grid, problems)
    if slots := find_slots(grid):
        return read_across(grid, slots, problems)
    if has_dates_across(grid) and (slots := find_slots(turned := grid.transposed())):
        return read_across(turned, slots, problems)
    return read_down(grid.transposed() if layout.across or has_bare_rows(grid) else grid, problems)


def _check_layout(grid: Grid) -> None:
    rows, columns = grid.layout.header_rows or (), grid.layout.time_columns or ()
    if not all(0 <= row < grid.height - 1 for row in rows):
        raise InputError(tr("{sheet} has no values below the chosen header.", sheet=grid.label))
    if not all(0 <= column < grid.width for column in columns):
        raise InputError(tr("{sheet} does not have the chosen time column.", sheet=grid.label))
