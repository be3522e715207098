import zipfile

import pytest
from openpyxl import Workbook

from engine.errors import InputError
from engine.sheets import limits, read_sheet
from tests.engine.sheets.files import table, write_book


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (bytes(range(256)), "neither"),
        (b"only,words\n", "no series"),
        (b"\xff\xfea\x00b", "cut short"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
)
def test_unreadable_content(tmp_path, data, cause):
    (tmp_path / "bad.xlsx").write_bytes(data)
    with pytest.raises(InputError, match=f"bad.xlsx.*{cause}"):
        read_sheet(tmp_path / "bad.xlsx")


def test_missing_folder_and_truncated(tmp_path):
    book = write_book(tmp_path, [["a"], [1]])
    book.write_bytes(book.read_bytes()[:900])
    for path, cause in ((tmp_path / "absent.csv", "not exist"), (tmp_path, "folder"), (book, "damaged")):
        with pytest.raises(InputError, match=cause):
            read_sheet(path)


@pytest.mark.parametrize(("limit", "cause"), [("MAX_FILE_BYTES", "larger"), ("MAX_UNPACKED_BYTES", "unpacks")])
def test_size_limits(tmp_path, monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 1000)
    with pytest.raises(InputError, match=cause):
        read_sheet(write_book(tmp_path, [["a"], [1]]))


def test_a_far_cell_counts_only_if_filled(tmp_path):
    book, path = Workbook(), tmp_path / "far.xlsx"
    for row in (["a"], [4], [7]):
        book.active.append(row)
    book.active["XFD1048576"].number_format = "0.00"
    book.save(path)
    assert table(read_sheet(path)) == {"a": [4, 7]}
    book.active["XFD1048576"] = 1
    book.save(path)
    with pytest.raises(InputError, match="cells"):
        read_sheet(path)


def write_ods(path, repeats):
    cell = f'<table:table-cell office:value-type="float" office:value="7" table:number-columns-repeated="{repeats}"/>'
    row = f'<table:table-row table:number-rows-repeated="{repeats}">{cell}</table:table-row>'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<office:body><table:table table:name="S">{row}</table:table></office:body>')
    return path


def test_repeated_cells_of_an_ods_count(tmp_path):
    assert table(read_sheet(write_ods(tmp_path / "small.ods", 2))) == {"A": [7, 7], "B": [7, 7]}
    with pytest.raises(InputError, match="cells"):
        read_sheet(write_ods(tmp_path / "vast.ods", 16_000))
