"""Editors that pick from a list: months, devices, and words such as a time zone."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QLineEdit, QSizePolicy, QToolButton, QWidget

from engine.errors import InputError
from engine.forms.quantities import plain
from engine.units import title
from gui.inspector.editors import Editor, TextEditor, WideChoice
from gui.inspector.notation import Notation
from gui.theme import shades
from gui.widgets.basics import column, label, row
from resources.translations import tr

YEAR = range(1, 13)


class MonthsEditor(Editor):
    """Twelve toggles. `all_if_empty` says that no value means the whole year, rather than that none is given."""

    wide = True

    def __init__(self, *, all_if_empty: bool) -> None:
        super().__init__()
        self._all_if_empty = all_if_empty
        self._chosen: set[int] = set()
        self._last = 1
        self.buttons = {month: self._button(month) for month in YEAR}
        self.setLayout(row(*self.buttons.values(), spacing=1))
        self.control = self.buttons[1]
        colours = shades()
        self.setStyleSheet(
            f"QToolButton {{ border: 1px solid {colours.line}; border-radius: 3px; padding: 2px 0;"
            f" background: {colours.paper}; color: {colours.muted}; }}"
            f"QToolButton:checked {{ background: {colours.accent}; border-color: {colours.accent}; color: white; }}"
            f"QToolButton:focus {{ border-color: {colours.text}; }}"
        )

    def _button(self, month: int) -> QToolButton:
        button = QToolButton()
        button.setText(str(month))
        button.setCheckable(True)
        button.setAccessibleName(tr("Month {month}", month=month))
        button.setToolTip(tr("Month {month}. Shift-click for a run of months.", month=month))
        button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        button.clicked.connect(lambda: self._toggle(month))
        return button

    def _toggle(self, month: int) -> None:
        if QApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier:
            run = set(range(min(month, self._last), max(month, self._last) + 1))
            chosen = self._chosen | run if self._last in self._chosen else self._chosen - run
        else:
            chosen = self._chosen ^ {month}
        self._last = month
        self._light()  # the new value is shown when the document has it
        if self._all_if_empty and not chosen:
            self.refused.emit(tr("Leave at least one month."))
            return
        self.refused.emit("")
        self.edited.emit(None if self._all_if_empty and len(chosen) == len(YEAR) else tuple(sorted(chosen)) or None)

    def show_value(self, value: Any) -> None:
        self._chosen = set(YEAR if self._all_if_empty else ()) if value is None else set(value) & set(YEAR)
        self._light()

    def _light(self) -> None:
        for month, button in self.buttons.items():
            button.setChecked(month in self._chosen)


class NamesEditor(Editor):
    """A box to tick for each name."""

    wide = True

    def __init__(self, names: tuple[str, ...]) -> None:
        super().__init__()
        self.boxes: dict[str, QCheckBox] = {}
        self._value: tuple[str, ...] = ()
        self._layout = column(*[label(tr("There are no devices yet."), "muted")] * (not names), spacing=2)
        self.setLayout(self._layout)
        for name in names:
            self._add(name)

    def _add(self, name: str) -> None:
        box = self.boxes[name] = QCheckBox(title(name).replace("&", "&&"))
        box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        box.clicked.connect(lambda: self._toggle(name))
        self._layout.addWidget(box)
        self.control = next(iter(self.boxes.values()))

    def _toggle(self, name: str) -> None:
        others = tuple(other for other in self._value if other != name)
        self.edited.emit((others if name in self._value else (*others, name)) or None)

    def show_value(self, value: Any) -> None:
        self._value = value or ()
        for name in self._value:
            if name not in self.boxes:  # it is not in the hub; the list of problems says so
                self._add(name)
        for name, box in self.boxes.items():
            box.setChecked(name in self._value)


class WordEditor(TextEditor):
    """A word that is searched for in a list, which is filled only when it is needed.

    `other` turns a word that is not in the list into the value. Without it, only the list's are allowed.
    """

    def __init__(
        self,
        options: Callable[[], Mapping[str, str]],
        write: Callable[[str], str] = str,
        other: Callable[[str], str] | None = None,
        *,
        required: bool = False,
        empty: str = "",
    ) -> None:
        self._options, self._other = options, other
        super().__init__(Notation(self._find, write), required=required, empty=empty)

    def _make_line(self, unit: str | QWidget) -> QLineEdit:
        self.choice = WideChoice()
        self.choice.setEditable(True)
        self.choice.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        completer, line = self.choice.completer(), self.choice.lineEdit()
        assert completer and line
        completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.choice.activated.connect(lambda index: self.edited.emit(self.choice.itemData(index)))
        self.choice.installEventFilter(self)
        self.hold(self.choice, unit)
        return line

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FocusIn, QEvent.Type.MouseButtonPress) and not self.choice.count():
            for value, text in self._options().items():
                self.choice.addItem(text, value)
            self.choice.setCurrentIndex(self.choice.findText(self._shown or ""))
            self._restore()
        return False

    def _find(self, text: str) -> str:
        wanted = plain(text).casefold().replace("_", " ")
        names = {
            value: (value.casefold().replace("_", " "), plain(name).casefold())
            for value, name in self._options().items()
        }
        if exact := [value for value, both in names.items() if wanted in both]:
            return exact[0]
        if self._other:
            return self._other(text)
        if len(near := [value for value, both in names.items() if wanted in both[1]]) != 1:
            raise InputError(tr("Pick one from the list. Type part of its name to search."))
        return near[0]


def zone_label(zone: str) -> str:
    name = zone.replace("_", " ")
    return tr("{zone} (China, Beijing time)", zone=name) if zone == "Asia/Shanghai" else name


def zones() -> dict[str, str]:
    return {zone: zone_label(zone) for zone in _zone_names()}


@cache
def _zone_names() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})
