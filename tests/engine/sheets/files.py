"""Write the files that the tests read."""

import numpy as np
from openpyxl import Workbook

from engine.sheets import read_sheet


def read_text(folder, text, encoding="utf-8", name="data.csv"):
    (folder / name).write_bytes(text.encode(encoding))
    return read_sheet(folder / name)


def write_book(folder, rows, merges=(), cover=False):
    book = Workbook()
    if cover:
        book.active.append(["Read me"])
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    for merge in merges:
        sheet.merge_cells(merge)
    book.save(folder / "data.xlsx")
    return folder / "data.xlsx"


def read_book(folder, rows, **options):
    return read_sheet(write_book(folder, rows, **options))


def values(column):
    return [None if np.isnan(value) else value for value in column.values.tolist()]


def table(reading):
    return {column.name: values(column) for column in reading.columns}


def warned(reading, *words):
    return any(all(word in warning for word in words) for warning in reading.warnings)
