"""Cells that hold both a formula and its value. openpyxl writes only one, and a preview calculates nothing."""

import re
from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

Formulas = Mapping[str, tuple[str, float | str]]  # [cell]: its formula without "=", and its value

_CELL = re.compile(r'<c r="([A-Z]+\d+)"( s="\d+")?[^>/]*(?:/>|>.*?</c>)', re.DOTALL)


def put_formulas(path: Path, sheet_number: int, formulas: Formulas) -> None:
    """Into cells that the saved workbook has already, which keep their styles."""

    def live(cell: re.Match[str]) -> str:
        if cell[1] not in formulas:
            return cell[0]
        formula, value = formulas[cell[1]]
        kind, text = ("str", escape(value)) if isinstance(value, str) else ("n", repr(float(value)))
        return f'<c r="{cell[1]}"{cell[2] or ""} t="{kind}"><f>{escape(formula)}</f><v>{text}</v></c>'

    with ZipFile(BytesIO(path.read_bytes())) as old, ZipFile(path, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            content = old.read(name)
            if name == f"xl/worksheets/sheet{sheet_number}.xml":
                content = _CELL.sub(live, content.decode()).encode()
            new.writestr(name, content)
