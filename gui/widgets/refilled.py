"""A card and a table that keep their widgets while the numbers change, as they do with each key that is typed."""

from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from engine.reports.payback.tables import Table
from engine.reports.table_text import rows_text
from gui.widgets import cards
from gui.widgets.basics import say
from gui.widgets.table import Cell, FitTable

TIGHT = "QTableView::item { padding: 0 3px; } QHeaderView::section { padding: 3px 5px; }"


def _values(table: Table) -> list[list[str | float]]:
    return [["" if cell is None else cell for cell in line] for line in table.rows]


class Card(cards.Card):
    """Its body takes all the spare height."""

    def __init__(self, body: QWidget) -> None:
        super().__init__("", lambda: [self.table.columns, *_values(self.table)], fills=True)
        self.table = Table("", [], [], [])
        self.body.addWidget(body)

    def show_table(self, table: Table, note: str = "") -> None:
        self.table = table
        self.heading.setText(table.heading)
        say(self.note, note)


class Grid(FitTable):
    """Ctrl+C copies the selected numbers unrounded."""

    def __init__(self) -> None:
        super().__init__()
        self.setStyleSheet(TIGHT)  # it stands beside a form

    def show_table(self, table: Table) -> None:
        self._table, total = table, len(table.rows) - 1 if table.has_total else None
        self.setAccessibleName(table.heading)
        rows = [
            [Cell(text, number=place > 0, bold=index == total) for place, text in enumerate(texts)]
            for index, texts in enumerate(table.texts())
        ]
        self.show_cells([text.replace(" (", "\n(") for text in table.columns], rows)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy) and (picked := self.selectedIndexes()):
            body, columns = _values(self._table), sorted({index.column() for index in picked})
            lines = sorted({index.row() for index in picked})
            QApplication.clipboard().setText(rows_text([body[line][place] for place in columns] for line in lines))
        else:
            super().keyPressEvent(event)
