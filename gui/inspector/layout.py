"""The parts that a form is laid out with.

They take their parents at once: under a style sheet, each change of parent restyles all that lies inside.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QLayout, QSizePolicy, QToolButton, QWidget

from engine.errors import Problem
from engine.forms.words import Field
from gui.inspector.editors import Editor
from gui.theme import icon, shades
from gui.widgets.basics import button, column, label, row, say, tip
from resources.translations import tr

LABEL_WIDTH = 126
_TAB_STOPS = (Qt.FocusPolicy.TabFocus, Qt.FocusPolicy.StrongFocus, Qt.FocusPolicy.WheelFocus)


def field_label(field: Field, editor: Editor, width: int | None = LABEL_WIDTH) -> QLabel:
    name = label(field.label, wrap=True)
    name.setToolTip(tip(field.help))
    editor.setToolTip(name.toolTip())
    editor.setAccessibleName(field.label)
    if width:
        name.setFixedWidth(width)
        name.setMinimumHeight(name.fontMetrics().height() + 8)  # level with the first line of its editor
    return name


class Line(QWidget):
    """A field's label and editor, over what is wrong with it."""

    def __init__(self, parent: QWidget, field: Field, editor: Editor, label_width: int = LABEL_WIDTH) -> None:
        super().__init__(parent)
        self._message: QLabel | None = None
        self._refusal = ""
        self._problems: Sequence[Problem] = ()
        if editor.titled:
            self._layout = column(editor, spacing=2)
        elif editor.wide:
            self._layout = column(field_label(field, editor, None), editor, spacing=3)
        else:
            pair = row(name := field_label(field, editor, label_width), editor, spacing=4)
            pair.setAlignment(name, Qt.AlignmentFlag.AlignTop)
            self._layout = column(pair, spacing=2)
        if field.note:
            self._layout.addWidget(label(field.note, "muted", wrap=True))
        self.setLayout(self._layout)
        editor.refused.connect(self._refuse)

    def _refuse(self, text: str) -> None:
        self._refusal = text
        self.show_problems(self._problems)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self._problems = problems
        text = self._refusal or "\n".join(problem.text for problem in problems)
        if text and self._message is None:
            self._message = label(wrap=True)
            self._layout.addWidget(self._message)
        if self._message and (text or not self._message.isHidden()):
            blocks = self._refusal or any(problem.blocks for problem in problems)
            self._message.setStyleSheet(f"color: {shades().error if blocks else shades().warning}")
            say(self._message, text)


class _Summary(QLabel):
    """One line, cut short where it does not fit."""

    def __init__(self, parent: QWidget, clicked: Callable[[], object]) -> None:
        super().__init__(parent)
        self._clicked = clicked
        self.colour = shades().muted
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, area = QPainter(self), self.rect().adjusted(20, 0, 0, 0)
        painter.setPen(QColor(self.colour))
        painter.drawText(area, self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._clicked()


@cache
def _chevron(way: str, colour: str) -> QIcon:
    """As a picture, since an icon font is drawn afresh at each paint."""
    return QIcon(icon(f"chevron-{way}", colour).pixmap(48, 48))


class Fold(QWidget):
    """A group of fields, built when it is first opened. Those that are open stay so from one device to the next."""

    opened: set[str] = set()  # noqa: RUF012

    def __init__(self, parent: QWidget, group: str, make_body: Callable[[QWidget], QWidget]) -> None:
        super().__init__(parent)
        self._group, self._make_body = group, make_body
        self._body: QWidget | None = None
        self.is_open = False
        self.head = QToolButton(self)
        self.head.setProperty("role", "fold")
        self.head.setText(tr(group))
        self.head.setIcon(_chevron("right", shades().text))
        self.head.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.head.clicked.connect(lambda: self.set_open(not self.is_open))
        self.summary = _Summary(self, self.head.click)
        self._layout = column(self.head, self.summary, spacing=0)
        self._layout.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setLayout(self._layout)
        self.summary.hide()

    @property
    def was_left_open(self) -> bool:
        return self._group in Fold.opened and not self.is_open

    def build(self) -> QWidget:
        if self._body is None:
            self._body = self._make_body(self)
            self._body.setContentsMargins(0, 0, 0, 6)
            self._body.hide()
            self._layout.addWidget(self._body)
            order_tabs(self)
        return self._body

    def set_open(self, is_open: bool) -> None:
        self.is_open = is_open
        (Fold.opened.add if is_open else Fold.opened.discard)(self._group)
        self.head.setIcon(_chevron("down" if is_open else "right", shades().text))
        self.build().setVisible(is_open)
        self.setMinimumHeight(0)
        self.summary.setVisible(bool(self.summary.text()) and not is_open)

    def show_summary(self, values: list[str], problems: Sequence[Problem]) -> None:
        """While it is closed, it tells what is wrong inside it, or else what has been set."""
        lines = [problem.text for problem in problems] or values
        blocks = any(problem.blocks for problem in problems)
        self.summary.colour = shades().error if blocks else shades().warning if problems else shades().muted
        self.summary.setText(" · ".join(lines))
        self.summary.setToolTip(tip("\n".join(lines)))
        self.summary.setVisible(bool(lines) and not self.is_open)


def order_tabs(root: QWidget) -> None:
    """Qt puts what is built late at the end of the window's tab order."""
    for first, second in pairwise(_tab_stops(root)):
        QWidget.setTabOrder(first, second)


def _tab_stops(within: QWidget | QLayout) -> Iterator[QWidget]:
    if isinstance(within, QWidget) and within.focusPolicy() in _TAB_STOPS:
        yield within
    elif layout := within.layout():
        for index in range(layout.count()):
            if (item := layout.itemAt(index)) and (inner := item.widget() or item.layout()):
                yield from _tab_stops(inner)


class Segments(QWidget):
    """A few buttons in a row, of which one is chosen. `picked` hears the index of another."""

    def __init__(self, texts: list[str], picked: Callable[[int], object]) -> None:
        super().__init__()
        self.chosen, self._picked = 0, picked
        self.buttons = [button(text, partial(self._pick, index)) for index, text in enumerate(texts)]
        for each in self.buttons:
            each.setCheckable(True)
        self.setLayout(row(*self.buttons, spacing=2))
        colours = shades()
        self.setStyleSheet(
            f"QPushButton {{ border: 1px solid {colours.line}; border-radius: 4px; padding: 4px;"
            f" color: {colours.muted}; }}"
            f"QPushButton:checked {{ background: {colours.tint}; border-color: {colours.accent};"
            f" color: {colours.text}; }}"
            f"QPushButton:focus {{ border-color: {colours.text}; }}"
        )

    def _pick(self, index: int) -> None:
        self.show_choice(self.chosen)
        if index != self.chosen:
            self._picked(index)

    def show_choice(self, chosen: int) -> None:
        self.chosen = chosen
        for index, each in enumerate(self.buttons):
            each.setChecked(index == chosen)


class Holder(QWidget):
    """Shows one widget at a time. The old one is deleted later, since its own signal may be why it is replaced."""

    def __init__(self) -> None:
        super().__init__()
        self.widget: QWidget | None = None
        self._layout = column()
        self.setLayout(self._layout)

    def hold(self, widget: QWidget, fill: Callable[[], object] = lambda: None) -> None:
        """It is filled once it has its place and before it is shown, so that its parts are styled only once."""
        if self.widget:
            self.widget.hide()
            self._layout.removeWidget(self.widget)
            self.widget.deleteLater()
        self.widget = widget
        self._layout.addWidget(widget)
        fill()
        widget.show()
