"""The pages of an open project, with the list that picks one."""

from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from engine.tariffs import is_tariff
from gui.document import Document
from gui.importing.importer import Importer
from gui.shell.navigation import Navigation
from gui.shell.page_classes import PAGE_CLASSES
from gui.shell.problems import ProblemList
from gui.widgets.basics import column, row
from gui.widgets.page import Host, Page

TURN_MS = 3


class Workspace(QWidget):
    """A page is made when it is first shown."""

    page_changed = Signal()

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__()
        self.document = document
        self._host = host
        self.importer = Importer(document, host, self)
        self._pages: dict[str, Page] = {}
        self.current, self._takes_focus = "", False
        self._turning = QTimer(self, interval=TURN_MS)
        self._turning.timeout.connect(self._go_on_turning)
        self.list = Navigation()
        self.list.picked.connect(self.turn_to)
        self._stack, self.problems = QStackedWidget(), ProblemList(document)
        self._stack.addWidget(QWidget())  # or the first page would be shown as it is made
        self.problems.picked.connect(self.reveal)
        self.setLayout(row(self.list, column(self._stack, self.problems, spacing=0), spacing=0))
        self.problems.refresh()

    @property
    def page(self) -> Page:
        return self._made(self.current)

    @property
    def shown(self) -> Page | None:
        """None while the page that was turned to is still on its way."""
        return None if self._turning.isActive() else self.page

    def _made(self, key: str) -> Page:
        if key not in self._pages:
            self._pages[key] = PAGE_CLASSES[key](self.document, self._host)
            self._stack.addWidget(self._pages[key])
        return self._pages[key]

    def turn_to(self, key: str, *, focus: bool = False) -> None:
        """Making a page and filling it each take a turn of the event loop, as together they would hold it up."""
        if key in self._pages:
            self.show_page(key)
        else:
            self.current, self._takes_focus = key, focus
            self._turning.start()

    def _go_on_turning(self) -> None:
        if self.current not in self._pages:
            self._made(self.current)
        elif (page := self.show_page(self.current)) and self._takes_focus:
            page.setFocus()

    def show_page(self, key: str) -> Any:
        self._turning.stop()
        self._stack.setCurrentWidget(self._made(key))
        self.current = key
        self.list.show_key(key)
        self.page_changed.emit()
        return self._pages[key]

    def reveal(self, place: tuple[str, ...]) -> None:
        if place[0] == "series" and place[1:]:
            key = "tariffs" if is_tariff(self.document.hub, place[1]) else "data"
        else:
            key = "day" if place == ("time", "now") else "hub"
        self.show_page(key).reveal(place)
