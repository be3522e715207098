"""A study's answer: a sentence, the point that can be taken over, charts and tables."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from engine.hub.model import Hub
from engine.reports.saving import joined
from engine.reports.uncertainty.summary import Summary
from engine.reports.uncertainty.wording import percent_text
from engine.reports.view import Figure
from gui.uncertainty.charts import LiveChart
from gui.widgets.basics import Choice, button, column, label, panel, row, say, with_titles
from gui.widgets.cards import TableCard, figure_cards


class Answer(QWidget):
    """Its points are confidence levels or risk weights, which `take` is called with."""

    def __init__(self, point_name: str, action: str, take: Callable[[float], None]) -> None:
        super().__init__()
        self.headline, self.remarks = label(role="headline", wrap=True), label(role="muted", wrap=True)
        self.warnings = label(role="warning", wrap=True)
        self.point = Choice()
        self.point.setAccessibleName(point_name)
        self.point.setMinimumContentsLength(7)
        self.point.activated.connect(self._pick)
        self.take_button = button(action, lambda: take(self._points[self.point.currentIndex()]), "check-circle-outline")
        self._picker = panel(row(label(point_name), self.point, self.take_button, None))
        self._points: list[float] = []
        self._picked: float | None = None
        self._figures: Sequence[Figure] = ()
        self._cards = QWidget()
        self.charts: list[LiveChart] = []
        self.tables: list[TableCard] = []
        self._top = column(self.headline, self.remarks, self.warnings, self._cards, self._picker)
        self._charts, self._tables = column(), column()
        self.setLayout(column(self._top, self._charts, self._tables, None))

    def show_summary(self, hub: Hub, summary: Summary, points: list[float], *, running: bool) -> None:
        names = [*hub.devices, *hub.buses]
        self.headline.setText(summary.headline)
        say(self.remarks, with_titles(joined(list(summary.remarks)), names))
        say(self.warnings, with_titles("\n".join(summary.warnings), names))
        if summary.figures != self._figures:
            old, self._figures, self._cards = self._cards, summary.figures, figure_cards(summary.figures)
            self._top.replaceWidget(old, self._cards)
            old.hide()
            old.deleteLater()
        self._cards.setVisible(bool(summary.figures))
        self._show_parts(summary)
        if points != self._points:
            self._points = points
            self.point.clear()
            self.point.addItems([percent_text(point) for point in points])
        self._picker.setVisible(bool(points))
        self.take_button.setEnabled(not running)
        self._show_point()

    def _show_parts(self, summary: Summary) -> None:
        for at, chart in enumerate(summary.charts):
            if at == len(self.charts):
                self.charts.append(LiveChart())
                self.charts[at].picked.connect(self._pick_near)
                self._charts.addWidget(self.charts[at])
            self.charts[at].show_chart(chart)
        for at, table in enumerate(summary.tables):
            if at == len(self.tables):
                self.tables.append(TableCard(table))
                self._tables.addWidget(self.tables[at])
            self.tables[at].heading.setText(table.heading)
            self.tables[at].show_table(table)
        for cards, count in ((self.charts, len(summary.charts)), (self.tables, len(summary.tables))):
            for at, card in enumerate(cards):
                card.setVisible(at < count)

    def _show_point(self) -> None:
        """The highest, until the user picks one."""
        shown = self._picked if self._picked in self._points else max(self._points, default=None)
        if shown is not None:
            self.point.setCurrentIndex(self._points.index(shown))
        for chart in self.charts:
            chart.mark(None if shown is None else shown * 100)

    def _pick(self, index: int) -> None:
        self._picked = self._points[index]
        self._show_point()

    def _pick_near(self, percent: float) -> None:
        self._picked = min(self._points, key=lambda point: abs(point * 100 - percent), default=None)
        self._show_point()
