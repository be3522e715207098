"""Pick a column from a reading, and show a reading as JSON."""

import math
import unicodedata
from typing import Any

from engine.errors import InputError
from engine.sheets.column import Column, Reading
from resources.translations import tr

_MOST_LISTED = 40


def find_column(reading: Reading, name: str, sheet: str | None = None) -> Column:
    """The column with this header. An exact match wins over one that differs in spacing, width or case."""
    columns = reading.columns if sheet is None else _on_sheet(reading, sheet)
    key = _key(name)
    found = (
        [column for column in columns if column.name == name]
        or [column for column in columns if _key(column.name) == key]
        or [column for column in columns if key in map(_key, column.aliases)]
        or [column for column in columns if _key(column.name).casefold() == key.casefold()]
    )
    if not found:
        headers = _listed([column.name for column in columns])
        text = tr('{file} has no column "{name}". It has: {headers}.', file=reading.file, name=name, headers=headers)
        # A warning may tell why the column was left out.
        raise InputError("\n".join([text, *(warning for warning in reading.warnings if f'"{name}"' in warning)]))
    if len(found) > 1:
        raise InputError(
            tr(
                '{file}: "{name}" is ambiguous: {places}. Name the sheet, or give each column a header of its own.',
                file=reading.file,
                name=name,
                places=_listed([f"{column.name} ({column.sheet}!{column.cell})" for column in found]),
            )
        )
    return found[0]


def describe(reading: Reading) -> dict[str, Any]:
    series = [
        {
            "sheet": column.sheet,
            "name": column.name,
            "unit": column.unit,
            "start": column.start.isoformat(timespec="minutes") if column.start else None,
            "step_minutes": column.step_minutes,
            "values": [None if math.isnan(value) else value for value in column.values.tolist()],
        }
        for column in reading.columns
    ]
    return {"series": series, "warnings": list(reading.warnings)}


def _on_sheet(reading: Reading, sheet: str) -> list[Column]:
    columns = [column for column in reading.columns if column.sheet == sheet] or [
        column for column in reading.columns if _key(column.sheet).casefold() == _key(sheet).casefold()
    ]
    if not columns:
        sheets = _listed([column.sheet for column in reading.columns])
        names = {"file": reading.file, "sheet": sheet, "sheets": sheets}
        raise InputError(tr('{file} has no sheet "{sheet}" with series. It has: {sheets}.', **names))
    return columns


def _key(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).split())


def _listed(names: list[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(f'"{name}"' for name in distinct[:_MOST_LISTED]) + (", …" if distinct[_MOST_LISTED:] else "")
