"""An answer on the screen. Its cards stay while it grows, and are made a few at a time."""

from collections.abc import Iterator, Sequence

from PySide6.QtWidgets import QGridLayout, QWidget

from engine.reports.market.answer import Answer
from engine.reports.table import Table
from engine.reports.view import Figure
from gui.market.charts import ChartCard
from gui.widgets.basics import Scroller, column, label, panel, row, say, with_titles
from gui.widgets.cards import TableCard, figure_cards
from gui.widgets.turns import Stepwise

WIDE_TABLE = 5  # columns; one with more has a row to itself
CHART_SHARE, TABLE_SHARE = 2, 3  # of a row: a chart can shrink, but a table would be cut off


class AnswerPane(Scroller):
    """`actions` stand beside the headline."""

    def __init__(self, *actions: QWidget) -> None:
        super().__init__()
        self.answer: Answer | None = None
        self.headline, self.cautions = label(role="headline", wrap=True), label(role="banner", wrap=True)
        self.remarks = label(role="muted", wrap=True)
        self.charts: list[ChartCard] = []
        self.tables: list[TableCard] = []
        self.filling = Stepwise(self)
        self._figures = QWidget()
        self._shown_figures: Sequence[Figure] = ()
        self._shown_tables: dict[TableCard, Table] = {}
        self._grid = QGridLayout()
        self._grid.setSpacing(8)
        head = row(self.headline, *actions)
        head.setStretchFactor(self.headline, 1)
        self._layout = column(head, self._figures, self.cautions, self._grid, self.remarks, None)
        self._layout.setContentsMargins(0, 4, 4, 0)
        self.setWidget(panel(self._layout))
        self._figures.hide()

    def show_answer(self, answer: Answer, names: Sequence[str] = ()) -> None:
        """`names` are those of the hub that its cautions may quote."""
        if answer == self.answer:
            return
        self.answer = answer
        self.headline.setText(answer.headline)
        say(self.cautions, with_titles("\n".join(answer.cautions), list(names)))
        if not self.charts and not self.tables:
            self.remarks.hide()  # or it would be pushed down card by card
        self.filling.run(self._fill(answer), lambda: say(self.remarks, "\n".join(answer.remarks)))

    def _fill(self, answer: Answer) -> Iterator[None]:
        if answer.figures != self._shown_figures:
            self._shown_figures = answer.figures
            self._layout.replaceWidget(self._figures, cards := figure_cards(answer.figures))
            self._figures.hide()
            self._figures.deleteLater()
            self._figures = cards
            cards.setVisible(bool(answer.figures))
            yield
        for spare in (*self.charts[len(answer.charts) :], *self.tables[len(answer.tables) :]):
            spare.hide()
        places = _places(answer)
        beside_charts = {left for _, left, _, span in places[len(answer.charts) :] if span == 1}
        for at in range(3):
            is_used = any(at < left + span for _, left, _, span in places)
            self._grid.setColumnStretch(at, (TABLE_SHARE if at in beside_charts else CHART_SHARE) * is_used)
        for at, chart in enumerate(answer.charts):
            if at == len(self.charts):
                self.charts.append(ChartCard())
                yield
            self.charts[at].show_chart(chart)
            self._put(self.charts[at], places[at])
            yield
        for at, table in enumerate(answer.tables):
            if at == len(self.tables):
                self.tables.append(TableCard(table, tight=True))
            elif table != self._shown_tables[self.tables[at]]:
                self.tables[at].heading.setText(table.heading)
                self.tables[at].show_table(table)
            self._shown_tables[self.tables[at]] = table
            self._put(self.tables[at], places[len(answer.charts) + at])
            yield

    def _put(self, card: QWidget, place: tuple[int, int, int, int]) -> None:
        at = self._grid.indexOf(card)
        if at < 0 or self._grid.getItemPosition(at) != place:
            self._grid.removeWidget(card)
            self._grid.addWidget(card, *place)
        card.show()


def _places(answer: Answer) -> list[tuple[int, int, int, int]]:
    """The row, column and spans of each chart, then of each table. The last of a row takes what is left of it."""
    across, rows = 3 if len(answer.charts) > 4 else 2, [0]
    for is_wide in [False] * len(answer.charts) + [len(table.headers) > WIDE_TABLE for table in answer.tables]:
        rows[-1:] = [rows[-1], 1, 0] if is_wide else [rows[-1], 1] if rows[-1] == across else [rows[-1] + 1]
    return [
        (line, at, 1, across - at if at == count - 1 else 1)
        for line, count in enumerate(filter(None, rows))
        for at in range(count)
    ]
