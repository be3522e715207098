"""Refuse files that would exhaust memory, before they are loaded."""

import re
import zipfile
from collections.abc import Iterator

from engine.errors import InputError
from resources.translations import tr

MAX_FILE_BYTES = 250_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_CELLS = 25_000_000  # ten years of 5-minute data are 1.05 million rows

_PIECE_BYTES = 1 << 22
_FILLED_CELL = re.compile(rb""" r=["']([A-Za-z]{1,7})(\d{1,10})["'][^<>/]*>(?!</)""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
_ODS_REPEAT = re.compile(rb"""-repeated=["'](\d{1,18})""")


def check_file_size(size: int, file: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(tr("{file} is larger than {most} MB. Split it.", file=file, most=MAX_FILE_BYTES // 10**6))


def check_cells(count: int, file: str) -> None:
    if count > MAX_CELLS:
        raise InputError(
            tr(
                "{file} spans more than {most} cells. Split it, or delete stray cells far from the data.",
                file=file,
                most=f"{MAX_CELLS:,}",
            )
        )


def check_archive(archive: zipfile.ZipFile, file: str) -> None:
    """The workbook reader allocates the rectangle around all filled cells, and aborts the process if it cannot."""
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        most = MAX_UNPACKED_BYTES // 10**6
        raise InputError(tr("{file} unpacks to more than {most} MB. Split it.", file=file, most=most))
    cells = 0
    for member in archive.infolist():
        # Reading to the end also proves the stated size: the checksum fails where that is too small.
        count = _ods_cells if member.filename == "content.xml" else _xlsx_cells
        cells += count(_pieces(archive, member))
        check_cells(cells, file)


def _pieces(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """A member in pieces that never cut a tag."""
    rest = b""
    with archive.open(member) as stream:
        while piece := stream.read(_PIECE_BYTES):
            whole, bracket, cut = (rest + piece).rpartition(b"<")
            rest = (bracket + cut)[:_PIECE_BYTES]
            yield whole
    yield rest


def _xlsx_cells(pieces: Iterator[bytes]) -> int:
    height = width = 0
    for piece in pieces:
        if found := _FILLED_CELL.findall(piece):
            width = max(width, *map(_column_number, {cell[0] for cell in found}))
            height = max(height, *map(int, {cell[1] for cell in found}))
        elif b"/v>" in piece or b"/is>" in piece:  # cells need not state their addresses
            rows = piece.split(b"/row>")
            height += len(rows) - 1
            width = max(width, *(row.count(b"/v>") + row.count(b"/is>") for row in rows))
        if height * width > MAX_CELLS:
            break
    return height * width


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def _ods_cells(pieces: Iterator[bytes]) -> int:
    earlier = height = width = row = column = 0
    for piece in pieces:
        for tag, attributes in _ODS_TAG.findall(piece):
            repeat = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                earlier, height, width, row = earlier + height * width, 0, 0, 0
            elif tag == b"table-row":
                row, column = row + repeat, 0
            else:
                column += repeat
                if b"value" in attributes:
                    height, width = row, max(width, column)
    return earlier + height * width
