"""The pages of an open project, with the list that picks one."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from PySide6.QtCore import QCoreApplication, QEvent, Signal
from PySide6.QtWidgets import QStackedWidget, QWidget
from shiboken6 import delete

from engine.tariffs import is_tariff
from gui.document import Document
from gui.importing.importer import Importer
from gui.inspector.editors import TextEditor, first_mistyped
from gui.shell.navigation import Navigation
from gui.shell.page_classes import PAGE_CLASSES
from gui.shell.problems import ProblemList
from gui.widgets.basics import column, row
from gui.widgets.page import Host, Page
from gui.widgets.turns import Stepwise, in_turn


class Workspace(QWidget):
    """A page is made when it is first turned to."""

    page_changed = Signal()

    def __init__(self, document: Document, host: Host, parent: QWidget) -> None:
        super().__init__(parent)
        self.document = document
        self._host = host
        self.importer = Importer(document, host, self)
        self._pages: dict[str, Page] = {}
        self.current = ""
        self._turning = Stepwise(self)
        self.list = Navigation()
        self.list.picked.connect(self._pick)
        self._stack, self.problems = QStackedWidget(), ProblemList(document)
        self._stack.addWidget(QWidget())  # or the first page would be shown as it is made
        self.problems.picked.connect(self.reveal)
        self.setLayout(row(self.list, column(self._stack, self.problems, spacing=0), spacing=0))
        self.problems.hide()
        in_turn(self.problems, self.problems.refresh)  # reviewing a year takes a while

    @property
    def page(self) -> Page:
        """One that is on its way is shown at once."""
        self._turning.finish()
        return self._made(self.current)

    @property
    def shown(self) -> Page | None:
        """None while the page that was turned to is still on its way."""
        return None if self._turning.is_busy else self.page

    @property
    def mistyped(self) -> TextEditor | None:
        return first_mistyped(self.page)

    def _made(self, key: str) -> Page:
        if key not in self._pages:
            self._pages[key] = PAGE_CLASSES[key](self.document, self._host)
            self._stack.addWidget(self._pages[key])
        return self._pages[key]

    def _pick(self, key: str) -> None:
        if key != self.current:
            self.turn_to(key)

    def turn_to(self, key: str, *, focus: bool = False) -> None:
        """The page is made and filled out of sight, over several turns. Until then the one before it stays."""
        self.current = key
        self.list.show_key(key)
        if (page := self._pages.get(key)) and (page.isVisible() or page.is_ready):
            self._show(key, focus)
        else:
            self._turning.run(self._prepare(key), partial(self._show, key, focus))

    def _prepare(self, key: str) -> Iterator[object]:
        yield (page := self._made(key))
        page.resize(self._stack.size())
        page.catch_up()
        yield None
        while page.building.is_busy:
            page.building.step()
            yield None
        page.ensurePolished()
        yield None

    def _show(self, key: str, focus: bool) -> None:
        self._turning.stop()
        self._stack.setCurrentWidget(page := self._made(key))
        if focus:
            page.setFocus()
        self.page_changed.emit()

    def show_page(self, key: str) -> Any:
        """At once, for a caller that goes on to work with it."""
        self.current = key
        self.list.show_key(key)
        self._show(key, focus=False)
        return self._pages[key]

    def reveal(self, place: tuple[str, ...]) -> None:
        if place[0] == "series" and place[1:]:
            key = "tariffs" if is_tariff(self.document.hub, place[1]) else "data"
        else:
            key = "day" if place == ("time", "now") else "hub"
        self.show_page(key).reveal(place)

    def dismantle(self) -> None:
        """The window has given it up. Its pages go one by one, as deleting them together would be felt."""
        QCoreApplication.removePostedEvents(self, QEvent.Type.DeferredDelete)
        self.importer.deleteLater()
        self._turning.run(map(delete, self._pages.values()), partial(in_turn, self, partial(delete, self)))
