"""The pages of an open project, with the list that picks one."""

from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QWidget

from engine.tariffs import is_tariff
from gui.canvas.page import HubPage
from gui.data.page import DataPage
from gui.day.page import DayPage
from gui.day.replay import ReplayPage
from gui.document import Document
from gui.importing.importer import Importer
from gui.results.page import DispatchPage
from gui.runs.page import RunsPage
from gui.schemes.page import SchemesPage
from gui.shell.pages import PAGES
from gui.shell.problems import ProblemList
from gui.tariffs.page import TariffsPage
from gui.theme import icon
from gui.widgets.basics import column, row
from gui.widgets.page import Host, Page
from resources.translations import tr

KINDS: dict[str, type[Page]] = {
    "hub": HubPage,
    "data": DataPage,
    "tariffs": TariffsPage,
    "day": DayPage,
    "dispatch": DispatchPage,
    "replay": ReplayPage,
    "schemes": SchemesPage,
    "runs": RunsPage,
}


class Workspace(QWidget):
    """A page is made when it is first shown."""

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__()
        self.document = document
        self._host = host
        self.importer = Importer(document, host, self)
        self._pages: dict[str, Page] = {}
        self.list = QListWidget()
        self.list.setProperty("role", "pages")
        self.list.setIconSize(QSize(20, 20))
        self.list.setFixedWidth(132)
        for text, icon_name in PAGES.values():
            QListWidgetItem(icon(icon_name), tr(text), self.list).setSizeHint(QSize(0, 40))
        self.list.currentRowChanged.connect(lambda at: self.show_page(list(PAGES)[at]))
        self._stack, self.problems = QStackedWidget(), ProblemList(document)
        self.problems.picked.connect(self.reveal)
        self.setLayout(row(self.list, column(self._stack, self.problems, spacing=0), spacing=0))
        self.problems.refresh()

    @property
    def current(self) -> str:
        return list(PAGES)[self.list.currentRow()]

    def show_page(self, key: str) -> Any:
        if key not in self._pages:
            self._pages[key] = KINDS[key](self.document, self._host)
            self._stack.addWidget(self._pages[key])
        self._stack.setCurrentWidget(self._pages[key])
        self.list.setCurrentRow(list(PAGES).index(key))
        return self._pages[key]

    def reveal(self, place: tuple[str, ...]) -> None:
        if place[0] == "series" and place[1:]:
            key = "tariffs" if is_tariff(self.document.hub, place[1]) else "data"
        else:
            key = "day" if place == ("time", "now") else "hub"
        self.show_page(key).reveal(place)
