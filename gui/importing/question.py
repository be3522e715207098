"""The question that is open, with a button for each answer."""

import datetime as dt
import math
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QDate, QRegularExpression, Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QDateEdit, QFrame, QLineEdit, QPushButton, QWidget

from engine.hub.importing.asks import Ask
from engine.hub.importing.draft import FileDraft
from gui.inspector.layout import Holder
from gui.theme import shades
from gui.widgets.basics import button, column, label, panel, row, say, tip
from gui.widgets.flow import FlowLayout
from resources.translations import tr

_LONGEST_ANSWER = 44


class QuestionBar(QFrame):
    """It keeps its place when nothing is open, and then says what comes next."""

    answered = Signal(int, object)  # a file, and its new draft

    def __init__(self, today: QDate) -> None:
        super().__init__()
        self.setObjectName("question")
        self._today = today
        self.text, self._count = label(role="heading", wrap=True), label(role="muted")
        self.buttons: dict[str, QPushButton] = {}
        self.entry: QLineEdit | QDateEdit | None = None
        self._answers = Holder()
        heading = row(self.text, self._count)
        heading.setStretchFactor(self.text, 1)
        self.setLayout(column(heading, self._answers, margin=8, spacing=4))

    def show_ask(self, ask: Ask, more: int, *, blocking: bool = True) -> None:
        widgets: list[QWidget] = []
        self.buttons, self.entry = {}, None
        for text, answer in ask.answers.items():
            shown = text if len(text) <= _LONGEST_ANSWER else text[:_LONGEST_ANSWER] + "…"
            self.buttons[text] = button(shown.replace("&", "&&"), partial(self._give, ask.file, answer))
            self.buttons[text].setToolTip(tip(text) if shown != text else "")
            widgets.append(self.buttons[text])
        widgets += self._typed_answer(ask)
        say(self._count, tr("{count} more to answer", count=more) if more else "")
        for widget in widgets:  # Chinese makes a button taller than Latin does
            widget.setFixedHeight(self._line_height())
        self._show(ask.text, panel(FlowLayout(widgets, 6, 4)), shades().notice if blocking else shades().tint)

    def show_status(self, text: str, detail: str, *, trouble: bool = False) -> None:
        self.buttons, self.entry = {}, None
        say(self._count, "")
        (lines := label(detail, wrap=True)).setMinimumHeight(self._line_height())
        self._show(text, lines, shades().notice if trouble else shades().tint)

    def _line_height(self) -> int:
        return self.fontMetrics().height() + 14

    def _give(self, file: int, answer: Callable[[], FileDraft]) -> None:
        self.answered.emit(file, answer())

    def _typed_answer(self, ask: Ask) -> list[QWidget]:
        if kilowatts := ask.kilowatts:
            self.entry = line = QLineEdit()
            line.setValidator(QRegularExpressionValidator(QRegularExpression(r"\d{1,9}(\.\d{0,6})?"), line))
            line.setFixedWidth(line.fontMetrics().horizontalAdvance("0") * 14)
            confirm = button(tr("Use this"), lambda: self.answered.emit(ask.file, kilowatts(float(line.text()))))
            confirm.setEnabled(False)
            line.textChanged.connect(
                lambda text: confirm.setEnabled(line.hasAcceptableInput() and 0 < float(text) < math.inf)
            )
            line.returnPressed.connect(confirm.click)
            parts: list[QWidget] = [line, label("kW"), confirm]
        elif date := ask.date:
            self.entry = picker = QDateEdit(self._today)
            picker.setCalendarPopup(True)
            picker.setDisplayFormat("yyyy-MM-dd")
            picker.setDateRange(QDate(1900, 1, 1), QDate(2200, 1, 1))
            confirm = button(
                tr("Use this"), lambda: self.answered.emit(ask.file, date(dt.date.fromisoformat(picker.text())))
            )
            parts = [picker, confirm]
        else:
            return []
        self.entry.setAccessibleName(ask.text)
        self.buttons[confirm.text()] = confirm
        return [panel(row(*parts, spacing=4))]

    def _show(self, text: str, answers: QWidget, colour: str) -> None:
        self.text.setText(text)
        self.setStyleSheet(f"#question {{ background: {colour}; border-radius: 6px; }}")
        self._answers.hold(answers)

    def take_focus(self) -> bool:
        first = next(iter(self.buttons.values()), None)
        if target := self.entry if isinstance(self.entry, QLineEdit) else first:
            target.setFocus()
        return target is not None
