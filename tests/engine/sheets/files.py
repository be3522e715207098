"""Write the files that the tests read."""

import re
import zipfile
from xml.sax.saxutils import escape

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


def rewrite(path, name, *swaps):
    """A copy of a workbook with some bytes of its parts swapped."""
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(path.with_name(name), "w") as copy:
        for part in source.namelist():
            content = source.read(part)
            for old, new in swaps:
                content = re.sub(old, new, content)
            copy.writestr(part, content)
    return path.with_name(name)


def with_macros(path):
    kind = rb"openxmlformats-officedocument.spreadsheetml.sheet.main", b"ms-excel.sheet.macroEnabled.main"
    with zipfile.ZipFile(copy := rewrite(path, "data.xlsm", kind), "a") as book:
        book.writestr("xl/vbaProject.bin", b"\xd0\xcf\x11\xe0 not a real macro")
    return copy


def write_ods(folder, rows):
    def cell(value):
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f'<table:table-cell office:value-type="string"><text:p>{escape(value or "")}</text:p></table:table-cell>'
        return text if value else "<table:table-cell/>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row or [None]))}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    with zipfile.ZipFile(folder / "data.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Data">'
            f"{body}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return folder / "data.ods"


def values(column):
    return [None if np.isnan(value) else value for value in column.values.tolist()]


def table(reading):
    return {column.name: values(column) for column in reading.columns}


def warned(reading, *words):
    return any(all(word in warning for word in words) for warning in reading.warnings)
