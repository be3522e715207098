"""The box over a card or a bus in which its new name is typed."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from engine.errors import InputError
from resources.translations import tr

WIDTH = 160


class NameBox(QLineEdit):
    refused = Signal(str)

    def __init__(self, over: QWidget) -> None:
        super().__init__(over)
        self._over = over
        self._take: Callable[[str], object] | None = None
        self.setAccessibleName(tr("Name"))
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hide()

    def ask(self, text: str, centre: QPoint, take: Callable[[str], object]) -> None:
        """`take` may refuse the name with an InputError."""
        left, height = max(0, min(centre.x() - WIDTH // 2, self._over.width() - WIDTH)), self.sizeHint().height()
        self.setGeometry(left, centre.y() - height // 2, WIDTH, height)
        self.setText(text)
        self.selectAll()
        self.show()
        self.setFocus()
        self._take = take

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.key() == Qt.Key.Key_Escape or (entered and self._offer()):
            self._take = None
            self._over.setFocus()
        elif not entered:
            super().keyPressEvent(event)
        event.accept()  # or an arrow would reach the diagram and move the card

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._offer()
            self._take = None
            self.hide()

    def _offer(self) -> bool:
        try:
            if self._take:
                self._take(self.text().strip())
        except InputError as error:
            self.refused.emit(str(error))
            return False
        self.refused.emit("")
        return True
