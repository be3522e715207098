"""Editors for single values."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QDate, QDateTime, Qt, QTime, QTimeZone, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateTimeEdit, QLineEdit, QWidget

from engine.errors import InputError
from engine.units import title
from gui.inspector.notation import Notation
from gui.widgets.basics import Choice, label, row
from resources.translations import tr


class Editor(QWidget):
    """Shows a value, and tells of a new one. It changes nothing itself."""

    edited = Signal(object)  # None takes the key away
    refused = Signal(str)  # why what was typed cannot be used; empty when it is withdrawn

    def show_value(self, value: Any) -> None:
        raise NotImplementedError

    def hold(self, control: QWidget, unit: str = "") -> None:
        layout = row(control, spacing=6)
        layout.setStretchFactor(control, 1)
        if unit:
            self.unit = label(unit, "muted")
            layout.addWidget(self.unit)
        self.setLayout(layout)
        self.setFocusProxy(control)


class TextEditor(Editor):
    def __init__(self, notation: Notation, unit: str = "", *, required: bool = False, empty: str = "") -> None:
        super().__init__()
        self._notation, self._required = notation, required
        self._shown: str | None = None
        self.line = self._make_line(unit)
        self.line.setPlaceholderText(empty)
        self.line.editingFinished.connect(self._commit)

    def _make_line(self, unit: str) -> QLineEdit:
        self.hold(line := QLineEdit(), unit)
        line.setMinimumWidth(56)
        return line

    def _write(self, value: Any) -> str:
        return "" if value is None else self._notation.write(value)

    def _read(self, text: str) -> Any:
        return self._notation.read(text)

    def show_value(self, value: Any) -> None:
        if self._write(value) != self._shown:  # otherwise what is being typed stays
            self._shown = self._write(value)
            self._restore()

    def _restore(self) -> None:
        self.line.setText(self._shown or "")
        self.line.setCursorPosition(0)
        self.refused.emit("")

    def _commit(self) -> None:
        text = self.line.text().strip()
        if text == self._shown:
            self.refused.emit("")
            return
        try:
            if not text and self._required:
                raise InputError(tr("This cannot be empty."))
            value = self._read(text) if text else None
        except InputError as error:
            self.refused.emit(str(error))
            return
        self._restore()  # the new value is shown when the document has it
        self.edited.emit(value)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.line.text() != self._shown:
            self._restore()
        else:
            super().keyPressEvent(event)


class SignalEditor(TextEditor):
    """A number that is typed, or a series that is picked."""

    def __init__(self, notation: Notation, unit: str, series: list[str], *, required: bool = False) -> None:
        self._series = series
        super().__init__(notation, unit, required=required, empty=tr("number or series"))

    def _make_line(self, unit: str) -> QLineEdit:
        self.choice = Choice()
        self.choice.setEditable(True)
        self.choice.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.choice.setCompleter(None)  # type: ignore[arg-type]
        self.choice.addItems([title(name) for name in self._series])
        self.choice.view().setMinimumWidth(self.choice.view().sizeHintForColumn(0) + 24)
        self.choice.activated.connect(lambda index: self.edited.emit(self._series[index]))
        self.hold(self.choice, unit)
        line = self.choice.lineEdit()
        assert line
        return line

    def _write(self, value: Any) -> str:
        return title(value) if isinstance(value, str) else super()._write(value)

    def _read(self, text: str) -> Any:
        return next((name for name in self._series if text in (name, title(name))), None) or super()._read(text)

    def show_value(self, value: Any) -> None:
        if self._write(value) != self._shown:
            self.choice.setCurrentIndex(self._series.index(value) if value in self._series else -1)
        super().show_value(value)


class ChoiceEditor(Editor):
    def __init__(self, labels: Mapping[Any, str]) -> None:
        super().__init__()
        self._values = list(labels)
        self.choice = Choice()
        self.choice.addItems(list(labels.values()))
        self.choice.activated.connect(lambda index: self.edited.emit(self._values[index]))
        self.hold(self.choice)

    def show_value(self, value: Any) -> None:
        if value not in self._values:  # such as a bus that does not exist; the list of problems says so
            self._values.append(value)
            self.choice.addItem("" if value is None else str(value))
        self.choice.setCurrentIndex(self._values.index(value))


class FlagEditor(Editor):
    def __init__(self) -> None:
        super().__init__()
        self.box = QCheckBox()
        self.box.clicked.connect(lambda: self.edited.emit(self.box.isChecked()))
        self.hold(self.box)

    def show_value(self, value: Any) -> None:
        self.box.setChecked(bool(value))


class Calendar(QDateTimeEdit):
    """Wall-clock times, which the computer's own time zone must not shift."""

    def __init__(self, *, with_time: bool) -> None:
        super().__init__()
        self.setTimeZone(QTimeZone.utc())
        self.setDisplayFormat("yyyy-MM-dd HH:mm" if with_time else "yyyy-MM-dd")
        self.setDateRange(QDate(1900, 1, 1), QDate(2200, 12, 31))
        self.setCalendarPopup(True)
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def moment(self) -> dt.datetime:
        day, time = self.date(), self.time()
        return dt.datetime(day.year(), day.month(), day.day(), time.hour(), time.minute())

    def show_moment(self, moment: dt.date) -> None:
        time = QTime(moment.hour, moment.minute) if isinstance(moment, dt.datetime) else QTime(0, 0)
        self.blockSignals(True)
        self.setDateTime(QDateTime(QDate(moment.year, moment.month, moment.day), time, QTimeZone.utc()))
        self.blockSignals(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class MomentEditor(Editor):
    def __init__(self, *, with_time: bool) -> None:
        super().__init__()
        self.calendar = Calendar(with_time=with_time)
        self.calendar.dateTimeChanged.connect(lambda: self.edited.emit(self.calendar.moment()))
        self.hold(self.calendar)

    def show_value(self, value: Any) -> None:
        self.calendar.setEnabled(value is not None)
        if value is not None:
            self.calendar.show_moment(value)
