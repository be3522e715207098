"""Let the window's shortcuts work while a text field has the focus."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

# On Linux a field takes these as Emacs does: to go to the end, and to delete.
_NEVER_THE_FIELDS = ("Ctrl+E", "Ctrl+D", "Ctrl+K")


class WindowKeys(QObject):
    """A field claims Undo and Redo even when it has no typing of its own to undo."""

    def __init__(self, app: QApplication, parent: QObject) -> None:
        super().__init__(parent)
        app.focusChanged.connect(self._follow_focus)

    def _follow_focus(self, _: QWidget | None, widget: QWidget | None) -> None:
        if widget is not None:
            widget.installEventFilter(self)

    def eventFilter(self, widget: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        line = widget if isinstance(widget, QLineEdit) else widget.findChild(QLineEdit)
        if line is None:
            return False
        if QKeySequence(event.keyCombination()).toString() in _NEVER_THE_FIELDS:
            return True
        if event.matches(QKeySequence.StandardKey.Undo):
            return not line.isUndoAvailable()
        return event.matches(QKeySequence.StandardKey.Redo) and not line.isRedoAvailable()
