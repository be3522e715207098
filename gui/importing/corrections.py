"""The fields that correct how a file is read."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from engine.hub.importing.draft import FileDraft
from engine.sheets import SheetView, letters
from engine.time.horizon import STEP_CHOICES
from gui.importing.cells import column_number
from gui.widgets.basics import Choice, label, say, tip
from resources.translations import tr

_NONE = ("0", "-", "none", "无")
_MOST_IN_A_LIST = 50
_ACROSS = 4  # fields in a row


def parsed_numbers(text: str, number: Callable[[str], int], pattern: str) -> tuple[int, ...] | None:
    """From "1-3" or "A, C". None for an empty text, and () for none. Raises ValueError."""
    text = unicodedata.normalize("NFKC", text).strip()
    if not text or text.lower() in _NONE:
        return () if text else None
    found: set[int] = set()
    for part in re.split(r"[,;、\s]+", re.sub(r"\s*[-–~:]\s*", "-", text).strip(",;、")):
        if not (ends := re.fullmatch(rf"({pattern})(?:-({pattern}))?", part)):
            raise ValueError(part)
        first, last = number(ends[1]), number(ends[2] or ends[1])
        if not 0 <= last - first < _MOST_IN_A_LIST:
            raise ValueError(part)
        found |= set(range(first, last + 1))
    return tuple(sorted(found))


def parsed_start(text: str) -> dict[str, Any]:
    """The hints for a date such as 2026-01-15, for a year, or for neither. Raises ValueError."""
    parts = [int(part) for part in re.findall(r"\d{1,9}", text)]
    if not text.strip():
        return {"date": None, "year": None}
    if len(parts) not in (1, 3) or not 1900 <= parts[0] <= 2200:
        raise ValueError(text)
    return {"date": dt.date(*parts), "year": None} if parts[1:] else {"date": None, "year": parts[0]}


class Corrections(QWidget):
    edited = Signal(object)  # a function from the file's draft to its new one

    def __init__(self) -> None:
        super().__init__()
        self._sheet = ""
        self._values: dict[Choice, tuple[str, list[Any]]] = {}
        self.header_rows = self._line(tr("Such as 1 or 2-3. Type 0 if there is no header."), self._header_rows)
        self.time_columns = self._line(tr("Such as A or A, B. Type 0 if there are no times."), self._time_columns)
        self.start = self._line(tr("The first day, such as 2026-01-15, or only its year."), self._start)
        self.across = self._choice("across", {False: tr("Down the rows"), True: tr("Across the columns")})
        self.stamps = self._choice("stamps_end", {False: tr("The interval's start"), True: tr("The interval's end")})
        self.day_first = self._choice("day_first", {True: tr("Day, then month"), False: tr("Month, then day")})
        self.decimal = self._choice("decimal", {".": tr("Point: 1,234.5"), ",": tr("Comma: 1.234,5")})
        self.step = self._choice("step_minutes", {step: f"{step} {tr('min')}" for step in STEP_CHOICES})
        self.error = label(role="error", wrap=True)
        fields: dict[str, QWidget] = {
            tr("Header rows"): self.header_rows,
            tr("Time columns"): self.time_columns,
            tr("Time runs"): self.across,
            tr("A time names"): self.stamps,
            tr("Order of dates"): self.day_first,
            tr("Decimal sign"): self.decimal,
            tr("Missing date or year"): self.start,
            tr("Missing step"): self.step,
        }
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        for at, (text, field) in enumerate(fields.items()):
            field.setAccessibleName(text)
            grid.addWidget(label(text, "muted"), at // _ACROSS * 2, at % _ACROSS)
            grid.addWidget(field, at // _ACROSS * 2 + 1, at % _ACROSS)
            grid.setColumnStretch(at % _ACROSS, 1)
        for before, after in zip(fields.values(), list(fields.values())[1:], strict=False):
            self.setTabOrder(before, after)
        grid.addWidget(self.error, grid.rowCount(), 0, 1, _ACROSS, Qt.AlignmentFlag.AlignTop)

    def _line(self, example: str, parse: Callable[[str], None]) -> QLineEdit:
        line = QLineEdit()
        line.setToolTip(tip(example))

        def finish() -> None:
            if line.isModified():
                line.setModified(False)
                try:
                    parse(line.text())
                except ValueError:
                    say(self.error, tr("“{text}” is not understood.", text=line.text()) + " " + example)

        line.editingFinished.connect(finish)
        return line

    def _choice(self, key: str, options: dict[Any, str]) -> Choice:
        choice = Choice()
        choice.addItems([tr("Automatic"), *options.values()])
        values = [None, *options]
        self._values[choice] = key, values
        choice.activated.connect(lambda at: (self.correct if key == "across" else self._answer)({key: values[at]}))
        return choice

    def _header_rows(self, text: str) -> None:
        self.correct({"header_rows": parsed_numbers(text, lambda digits: int(digits) - 1, r"[1-9]\d{0,7}")})

    def _time_columns(self, text: str) -> None:
        self.correct({"time_columns": parsed_numbers(text, column_number, "[A-Za-z]{1,3}")})

    def _start(self, text: str) -> None:
        self._answer(parsed_start(text))

    def _answer(self, changes: dict[str, Any]) -> None:
        self.edited.emit(partial(FileDraft.with_hints, **changes))

    def correct(self, changes: dict[str, Any]) -> None:
        """The layout of the sheet that is shown."""
        sheet = self._sheet
        self.edited.emit(lambda file: replace(file, hints=file.hints.with_sheet(sheet, **changes)))

    def show_file(self, file: FileDraft, sheet: SheetView | None) -> None:
        self._sheet = sheet.name if sheet else ""
        hints, layout = file.hints, file.hints.for_sheet(self._sheet)
        for line, given, found, name in (
            (self.header_rows, layout.header_rows, sheet.header_rows if sheet else (), lambda at: str(at + 1)),
            (self.time_columns, layout.time_columns, sheet.time_columns if sheet else (), letters),
        ):
            _show(line, "" if given is None else ", ".join(map(name, given)) or "0")
            line.setPlaceholderText(tr("Found: {what}", what=", ".join(map(name, found[:6])) or tr("none")))
        _show(self.start, str(hints.date or hints.year or ""))
        for choice, (key, values) in self._values.items():
            value = getattr(layout if key == "across" else hints, key)
            choice.setCurrentIndex(values.index(value) if value in values else 0)
        dated = bool(file.columns) and all(column.start for column in file.columns) and not self.start.text()
        self.start.setPlaceholderText(tr("In the file") if dated else tr("YYYY-MM-DD"))
        self.start.setEnabled(not dated)
        say(self.error, "")


def _show(line: QLineEdit, text: str) -> None:
    if not line.isModified():  # the user is typing
        line.setText(text)
