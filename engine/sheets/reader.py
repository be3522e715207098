"""Read a plain table: headers above, an optional time column first."""

import csv
from datetime import datetime, time
from pathlib import Path
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.sheets.column import Column, Reading
from engine.sheets.units import unit_in


def read_sheet(path: Path) -> Reading:
    try:
        rows: list[list[Any]]
        if path.suffix == ".xlsx":
            from python_calamine import CalamineWorkbook

            rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
            first = next(index for index, row in enumerate(rows) if isinstance(row[0], time))
        else:
            rows, first = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines())), 1
        lead, start, step = rows[first][0], None, None
        if isinstance(lead, time):
            step = 1440 // (len(rows) - first)
        elif ":" in lead:
            start = datetime.fromisoformat(lead)
            step = (datetime.fromisoformat(rows[first + 1][0]) - start).seconds // 60
        columns = []
        for cells in list(zip(*rows, strict=True))[1 if step else 0 :]:
            name = " ".join(filter(None, cells[:first]))
            columns.append(Column(path.stem, name, unit_in(name), np.array(cells[first:], dtype=float), start, step))
    except Exception as error:
        raise InputError(f"{path}: {error}") from error
    return Reading(columns, file=path.name)
