"""A front beside the point that is picked on it."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QAbstractItemView, QSizePolicy, QTabWidget, QWidget

from engine.reports.pareto.view import FrontView
from gui.results.charts import time_charts
from gui.tradeoffs.chart import FrontChart
from gui.widgets.basics import Scroller, button, column, label, panel, row, underlined
from gui.widgets.cards import TableCard, figure_cards
from gui.widgets.exporting import ExportMenu, Rows, picture_of
from gui.widgets.section_tab import Parts, SectionTab
from resources.translations import tr


class Results(QWidget):
    picked = Signal()

    view: FrontView

    def __init__(self, apply: Callable[[], object]) -> None:
        super().__init__()
        self._picked: tuple[float, float] | None = None  # by its figures, since places shift as points come in
        self._filled: dict[QWidget, object] = {}
        self.chart, self.name = FrontChart(), label(role="heading")
        self.applying = label(role="muted", wrap=True)
        self.apply = button(tr("Apply these sizes"), apply, primary=True)
        self.menu = ExportMenu(self, lambda: tr("The front"), lambda: picture_of(self.chart), self._rows)
        how = label(tr("Click a point, or use the arrow keys."), "muted")
        head = row(label(tr("The front"), "heading"), how, None, self.menu.button())
        card = panel(column(head, self.chart, margin=10, spacing=0), "card")
        self.chart.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.tabs, self.summary, self.schedule, self._listing = QTabWidget(), SectionTab(), SectionTab(), Scroller()
        self.table: TableCard | None = None
        self.tabs.setDocumentMode(True)
        underlined(self.tabs.tabBar())
        self.tabs.addTab(self.summary, tr("Sizes and costs"))
        self.tabs.addTab(self.schedule, tr("The year's operation"))
        self.tabs.addTab(self._listing, tr("Points of the front"))
        side = column(row(self.name, None, self.apply), self.applying, self.tabs, spacing=4)
        layout = row(card, side, spacing=12)
        layout.setStretch(0, 4)
        layout.setStretch(1, 5)
        self.setLayout(layout)
        self.chart.picked.connect(self._pick)
        self.tabs.currentChanged.connect(self._fill)

    def _rows(self) -> Rows:
        return Rows(self.view.points_table().values())

    def _key(self, index: int) -> tuple[float, float]:
        point = self.view.points[index]
        return point.cost, point.harm(self.view.front.against)

    @property
    def selected(self) -> int:
        """The compromise, until the user picks a point."""
        places = range(len(self.view.points))
        return next((at for at in places if self._key(at) == self._picked), self.view.compromise or 0)

    def show_view(self, view: FrontView) -> None:
        self.view = view
        self.chart.show_front(view, self.selected)
        self.name.setText(view.name(self.selected))
        self.applying.setText(view.applying_text())
        self._fill()

    def _pick(self, index: int) -> None:
        if index >= 0:
            self._picked = self._key(index)
            self.show_view(self.view)
            self.picked.emit()

    def _fill(self) -> None:
        """Only the tab that is shown is made, and only when what it shows has changed."""
        tab, view, index = self.tabs.currentWidget(), self.view, self.selected
        if tab is self._listing:
            self._list(view, index)
            return
        state = (view.hub, view.units, self._key(index), tab is self.summary and view.figures(index))
        if isinstance(tab, SectionTab) and self._filled.get(tab) != state:
            self._filled[tab] = state
            tab.show_parts((_summary if tab is self.summary else _schedule)(view, index))

    def _list(self, view: FrontView, index: int) -> None:
        if self.table is None:
            self.table = TableCard(view.points_table(), tight=True)
            self.table.grid.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
            self.table.grid.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
            self.table.grid.currentCellChanged.connect(lambda at, *_: self._pick(at))
            layout = column(self.table, None)
            layout.setContentsMargins(0, 8, 8, 8)
            self._listing.show_widget(panel(layout))
        elif self._filled[self._listing] is not view:
            self.table.show_table(view.points_table())
        self._filled[self._listing] = view
        if self.table.grid.currentRow() != index:
            with QSignalBlocker(self.table.grid):
                self.table.grid.selectRow(index)


def _summary(view: FrontView, index: int) -> Parts:
    yield figure_cards(view.figures(index))
    yield from map(TableCard, filter(None, (view.sizes_table(index), view.costs_table(index))))


def _schedule(view: FrontView, index: int) -> Parts:
    yield from time_charts(view.plan(index))
    yield label(tr("The cost of one more kWh includes that of keeping to this point."), "muted", wrap=True)
