"""A page of the workspace."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from gui.document import Document


class Page(QWidget):
    """It follows the document while it is shown, and catches up when it is shown again."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._behind = True
        document.changed.connect(self.invalidate)

    def refresh(self) -> None:
        raise NotImplementedError

    def reveal(self, place: tuple[str, ...]) -> None:
        """Show the field at a place in the hub, such as a problem's."""

    def invalidate(self) -> None:
        self._behind = not self.isVisible()
        if not self._behind:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._behind:
            self._behind = False
            self.refresh()
