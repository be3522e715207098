"""Editors for single values."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QDate, QDateTime, QSize, Qt, QTime, QTimeZone, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QDateTimeEdit, QLineEdit, QWidget

from engine.errors import InputError, Problem
from gui.inspector.notation import Notation
from gui.widgets.basics import Choice, button, label, row, tool
from resources.translations import tr

Path = tuple[str, ...]  # keys, from an editor to one inside it


class Editor(QWidget):
    """Shows a value, and tells of a new one. It changes nothing itself."""

    edited = Signal(object)  # None takes the key away
    refused = Signal(str)  # why what was typed cannot be used; empty when it is withdrawn

    wide = False  # it needs a form's whole width, under its label
    titled = False  # it shows its own labels
    # What takes the focus for it. As a focus proxy it would trap Tab: Qt reorders a proxy but leaves its owner behind.
    control: QWidget | None = None

    def focusInEvent(self, event: QFocusEvent) -> None:
        if self.control:
            self.control.setFocus(event.reason())

    def hasFocus(self) -> bool:
        return self.control.hasFocus() if self.control else super().hasFocus()

    def setAccessibleName(self, name: str) -> None:
        QWidget.setAccessibleName(self.control or self, name)

    def show_value(self, value: Any) -> None:
        raise NotImplementedError

    def parts(self) -> Mapping[str, "Editor"]:
        """The editors inside it that have been built, by their keys in a problem's place."""
        return {}

    def show_problems(self, problems: Sequence[Problem]) -> Sequence[Problem]:
        """Their places are relative to its value. Returns those that it has no room to show."""
        left = [problem for problem in problems if not problem.place or problem.place[0] not in self.parts()]
        for key, part in self.parts().items():
            left += part.show_problems(inside(problems, key))
        return left

    def reveal(self, *path: str) -> "Editor | None":
        """Give the focus to the editor that is nearest to the end of the path."""
        if path and path[0] in self.parts():
            return self.parts()[path[0]].reveal(*path[1:])
        (self.control or self).setFocus(Qt.FocusReason.TabFocusReason)  # which selects its text, to be typed over
        return self

    def path_to(self, widget: QWidget) -> Path:
        for key, part in self.parts().items():
            if part is widget or part.isAncestorOf(widget):
                return (key, *part.path_to(widget))
        return ()

    def hold(self, control: QWidget, unit: str | QWidget = "") -> None:
        layout = row(control, spacing=4)
        layout.setStretchFactor(control, 1)
        if unit:
            self.unit = label(unit, "muted") if isinstance(unit, str) else unit
            layout.addWidget(self.unit)
        self.setLayout(layout)
        self.control = control


def inside(problems: Sequence[Problem], *place: str) -> list[Problem]:
    """Those within a place, relative to it."""
    return [Problem(p.place[len(place) :], p.text, p.blocks) for p in problems if p.place[: len(place)] == place]


class TextEditor(Editor):
    def __init__(
        self, notation: Notation, unit: str | QWidget = "", *, required: bool = False, empty: str = ""
    ) -> None:
        super().__init__()
        self._notation, self._required = notation, required
        self._shown: str | None = None
        self.line = self._make_line(unit)
        self.line.setPlaceholderText(empty)
        self.line.editingFinished.connect(self._commit)
        self.refusal = ""  # why the text that stands in it was not taken
        self.refused.connect(self._keep_refusal)

    def _keep_refusal(self, why: str) -> None:
        self.refusal = why

    def _make_line(self, unit: str | QWidget) -> QLineEdit:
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


class WideChoice(Choice):
    """Its list is as wide as its longest entry, however narrow the form."""

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()


class ChoiceEditor(Editor):
    def __init__(self, labels: Mapping[Any, str]) -> None:
        super().__init__()
        self._values = list(labels)
        self.choice = WideChoice()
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

    def mousePressEvent(self, event: QMouseEvent) -> None:
        # Qt sizes the month by the Latin font, and the Chinese weekdays then push its last week out.
        self.calendarWidget().setMinimumSize(QSize(21, 17) * self.fontInfo().pixelSize())
        super().mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class MomentEditor(Editor):
    """`first` gives the value that an empty one starts from."""

    def __init__(
        self, *, with_time: bool, clearable: bool = False, first: Callable[[], dt.datetime] = dt.datetime.now
    ) -> None:
        super().__init__()
        self._clearable = clearable
        self.calendar = Calendar(with_time=with_time)
        self.calendar.setMinimumWidth(self.fontMetrics().horizontalAdvance("2000-00-00 00:00") + 34)
        self.calendar.dateTimeChanged.connect(lambda: self.edited.emit(self.calendar.moment()))
        self.set = button(tr("Set…"), lambda: self._change(first().replace(second=0, microsecond=0)))
        self.clear = tool("close", tr("Clear"), lambda: self._change(None))
        layout = row(self.calendar, self.set, self.clear, spacing=2)
        layout.setStretchFactor(self.calendar, 1)
        self.setLayout(layout)
        self.control = self.calendar

    def _change(self, value: dt.datetime | None) -> None:
        self.edited.emit(value)
        self.setFocus()

    def show_value(self, value: Any) -> None:
        self.calendar.setVisible(value is not None)
        self.clear.setVisible(value is not None and self._clearable)
        self.set.setVisible(value is None)
        self.control = self.set if value is None else self.calendar
        if value is not None:
            self.calendar.show_moment(value)


def first_mistyped(within: QWidget) -> TextEditor | None:
    """A field in sight whose text was refused, so that a run would use the value from before."""
    editors = within.findChildren(TextEditor)
    return next((each for each in editors if each.refusal and each.isEnabled() and each.isVisibleTo(within)), None)
