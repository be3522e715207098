"""Load the sheets of an .xlsx, .xlsm, .xls or .ods workbook."""

import io
import zipfile

from engine.errors import InputError
from engine.sheets.grid import Grid, columns_of
from engine.sheets.limits import check_archive, check_cells
from resources.translations import tr

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """The content decides, since portals often name a text file .xls."""
    return data.startswith((_ZIP, _COMPOUND))


def workbook_grids(data: bytes, file: str) -> list[Grid]:
    from python_calamine import PasswordError

    try:
        if data.startswith(_ZIP):
            _check_package(data, file)
        elif "EncryptedPackage".encode("utf-16-le") in data:
            raise PasswordError
        return _grids(data, file)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError as error:
        raise InputError(tr("{file} is protected by a password. Save a copy without one.", file=file)) from error
    except BaseException as error:  # a panic in the Rust reader is no Exception
        text = tr("{file} is damaged, or is not a workbook ({cause}). Save it again as .xlsx.", file=file, cause=error)
        raise InputError(text) from error


def _check_package(data: bytes, file: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.bin" in archive.namelist():
            raise InputError(tr("{file} is a binary workbook (.xlsb). Save it as .xlsx.", file=file))
        check_archive(archive, file)


def _grids(data: bytes, file: str) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    grids, cells = [], 0
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end is None:
                continue
            cells += (sheet.end[0] + 1) * (sheet.end[1] + 1)
            check_cells(cells, file)
            columns = columns_of(sheet.to_python(skip_empty_area=False), file)
            grids.append(Grid(file, about.name, _without_booleans(columns), sheet.merged_cell_ranges or ()))
    return grids


def _without_booleans(columns: list[tuple[object, ...]]) -> list[tuple[object, ...]]:
    """TRUE is text, though Python would take it for 1."""
    return [
        tuple(str(cell).upper() if isinstance(cell, bool) else cell for cell in cells)
        if bool in set(map(type, cells))
        else cells
        for cells in columns
    ]
