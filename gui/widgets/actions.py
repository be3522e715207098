"""Commands that a page offers three ways: as buttons, in a table's context menu, and in the Edit menu."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton, QWidget

from gui.theme import icon
from gui.widgets.basics import commit_typing, tip


def command(table: QWidget, text: str, icon_name: str, act: Callable[[], object], hint: str, key: str = "") -> QAction:
    """Its key works while the table has the focus."""

    def trigger() -> None:
        commit_typing()
        act()

    action = QAction(icon(icon_name), text, table)
    action.setShortcut(key)
    action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    action.setToolTip(tip(f"{hint} ({key})" if key else hint))
    action.triggered.connect(trigger)
    table.addAction(action)
    table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    return action


def button_for(action: QAction) -> QToolButton:
    widget = QToolButton()
    widget.setDefaultAction(action)
    widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    widget.setAutoRaise(True)
    return widget
