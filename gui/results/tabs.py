"""The views of one plan. Each is made when it is first opened, and they share the chosen step."""

from functools import cached_property

from PySide6.QtWidgets import QTabWidget, QWidget

from engine.reports.networks.view import has_links
from engine.reports.view import PlanView
from gui.document import Document
from gui.networks.tab import NetworksTab
from gui.results.playback import Playback
from gui.results.sankey import SankeyView
from gui.results.schedule import ScheduleView
from gui.tariffs.bill import BillView
from gui.widgets.basics import column, panel, underlined
from gui.widgets.time_link import TimeLink
from resources.translations import later, tr

TABS = {
    "schedule": later("Set points, and why"),
    "playback": later("Flows by time"),
    "sankey": later("Sankey diagram"),
    "bill": later("Bill"),
    "networks": later("Networks"),
}


class ResultTabs(QTabWidget):
    def __init__(self, document: Document, view: PlanView, overview: QWidget) -> None:
        super().__init__()
        self._document, self._view, self._moment = document, view, TimeLink()
        self.setDocumentMode(True)
        underlined(self.tabBar())
        self.addTab(overview, tr("Overview"))
        texts = [text for key, text in TABS.items() if key != "networks" or has_links(view)]
        self._holders = [column() for _ in texts]
        self._panes = [panel(holder) for holder in self._holders]
        for holder, pane, text in zip(self._holders, self._panes, texts, strict=True):
            holder.setContentsMargins(0, 8, 0, 0)
            self.addTab(pane, tr(text))
        self.currentChanged.connect(self._fill)

    def _fill(self, index: int) -> None:
        if index > 0 and not self._holders[index - 1].count():
            self._holders[index - 1].addWidget(getattr(self, list(TABS)[index - 1]))

    @cached_property
    def schedule(self) -> ScheduleView:
        return ScheduleView(self._view, self._moment, self._panes[0])

    @cached_property
    def playback(self) -> Playback:
        return Playback(self._view, self._document.project.drawing, self._moment)

    @cached_property
    def sankey(self) -> SankeyView:
        return SankeyView(self._view)

    @cached_property
    def bill(self) -> BillView:
        return BillView(self._view, self._document.project.units)

    @cached_property
    def networks(self) -> NetworksTab:
        return NetworksTab(self._view)
