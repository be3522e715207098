"""The pages of an open project, with the list that picks one."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QWidget

from gui.canvas.page import HubPage
from gui.data.page import DataPage
from gui.document import Document
from gui.results.page import DispatchPage
from gui.results.runs_page import RunsPage
from gui.shell.problems import ProblemList
from gui.tariffs.page import TariffsPage
from gui.theme import icon
from gui.widgets.basics import column, row
from gui.widgets.page import Page
from resources.translations import later, tr

PAGES = {
    "hub": (later("Hub"), "sitemap-outline"),
    "data": (later("Data"), "table-large"),
    "tariffs": (later("Tariffs"), "cash-clock"),
    "dispatch": (later("Dispatch"), "chart-areaspline"),
    "runs": (later("Runs"), "history"),
}


class Workspace(QWidget):
    """A page is made when it is first shown."""

    def __init__(self, document: Document, run: Callable[[], object]) -> None:
        super().__init__()
        self.document = document
        self._makers: dict[str, Callable[[], Page]] = {
            "hub": lambda: HubPage(document),
            "data": lambda: DataPage(document),
            "tariffs": lambda: TariffsPage(document),
            "dispatch": lambda: DispatchPage(document, run),
            "runs": self._make_runs_page,
        }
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

    def _make_runs_page(self) -> Page:
        page = RunsPage(self.document)
        page.opened.connect(lambda: self.show_page("dispatch"))
        return page

    @property
    def current(self) -> str:
        return list(PAGES)[self.list.currentRow()]

    def show_page(self, key: str) -> Any:
        if key not in self._pages:
            self._pages[key] = self._makers[key]()
            self._stack.addWidget(self._pages[key])
        self._stack.setCurrentWidget(self._pages[key])
        self.list.setCurrentRow(list(PAGES).index(key))
        return self._pages[key]

    def reveal(self, place: tuple[str, ...]) -> None:
        if place[0] != "series":
            key = "hub"
        else:
            key = "data" if self.document.hub.series[place[1]].periods is None else "tariffs"
        self.show_page(key).reveal(place)
