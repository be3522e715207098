"""Small widgets and layouts, made the same way everywhere."""

import html
import re
from collections.abc import Callable
from dataclasses import asdict

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QTabBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from engine.units import title
from gui.theme import icon, shades

Item = QWidget | QLayout | None  # None is a stretch
_TABS = """
QTabBar::tab {{ border: 0; border-bottom: 2px solid {line}; padding: 6px 14px; color: {muted}; }}
QTabBar::tab:hover {{ color: {text}; }}
QTabBar::tab:selected {{ border-color: {accent}; color: {text}; }}
QTabBar::tab:selected:focus {{ background: {tint}; }}
"""


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """Plain text, since names come from files that anyone may have written. Roles are styled in the theme."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    return widget


def say(widget: QLabel, text: str) -> None:
    """Show a label only while it has something to say."""
    widget.setText(text)
    widget.setVisible(bool(text))


def tip(text: str) -> str:
    """A tooltip that wraps, and shows no markup."""
    return f"<qt>{html.escape(text)}</qt>".replace("\n", "<br>")


def with_titles(message: str, names: list[str]) -> str:
    """The engine quotes names as files spell them; the window shows them as headings."""
    return re.sub("“([^”]*)”", lambda found: f"“{title(found[1])}”" if found[1] in names else found[0], message)


def button(text: str, clicked: Callable[[], object], icon_name: str = "", *, primary: bool = False) -> QPushButton:
    widget = QPushButton(text)
    widget.setAutoDefault(False)
    if primary:
        widget.setProperty("role", "primary")
    if icon_name:
        widget.setIcon(icon(icon_name, "white" if primary else None))
    widget.clicked.connect(lambda: clicked())
    return widget


def tool(icon_name: str, text: str, clicked: Callable[[], object] | None = None) -> QToolButton:
    widget = QToolButton()
    widget.setIcon(icon(icon_name))
    widget.setAutoRaise(True)
    widget.setToolTip(tip(text) if "<" in text else text)
    widget.setAccessibleName(text)
    if clicked:
        widget.clicked.connect(lambda: clicked())
    return widget


def underlined(tabs: QTabBar) -> QTabBar:
    """The tabs of a page."""
    tabs.setExpanding(False)
    tabs.setDrawBase(False)
    tabs.setStyleSheet(_TABS.format(**asdict(shades())))
    return tabs


class Choice(QComboBox):
    """It shrinks to fit a narrow form, and the wheel scrolls the form instead of changing it."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(20)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def _fill(layout: QBoxLayout, items: tuple[Item, ...], margin: int, spacing: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)


def row(*items: Item, margin: int = 0, spacing: int = 8) -> QHBoxLayout:
    _fill(layout := QHBoxLayout(), items, margin, spacing)
    return layout


def column(*items: Item, margin: int = 0, spacing: int = 8) -> QVBoxLayout:
    _fill(layout := QVBoxLayout(), items, margin, spacing)
    return layout


def panel(layout: QLayout, role: str = "") -> QFrame:
    widget = QFrame()
    widget.setProperty("role", role)
    widget.setLayout(layout)
    return widget


def hint(heading: str, text: str, *actions: QWidget) -> QFrame:
    """What an empty page shows: what to do next."""
    lines = [label(heading, "headline", wrap=True), label(text, "muted", wrap=True)]
    for line in lines:
        line.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return panel(column(None, *lines, row(None, *actions, None), None, margin=32, spacing=12))


class Scroller(QScrollArea):
    """Scrolls up and down only."""

    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_widget(self, widget: QWidget) -> None:
        """The old one is deleted later, since one of its own signals may be why it is replaced."""
        if old := self.takeWidget():
            old.hide()
            old.setParent(self)
            old.deleteLater()
        self.setWidget(widget)


def commit_typing() -> None:
    """A shortcut or a toolbar button leaves the focus where it is, so what is half typed would be missed."""
    if widget := QApplication.focusWidget():
        widget.clearFocus()
        if widget.isVisible():
            widget.setFocus()
