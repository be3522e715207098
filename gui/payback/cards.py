"""The cards that a payback's charts and tables are shown on."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QFrame, QTableWidget, QTableWidgetItem, QWidget

from engine.reports.payback.tables import Figure, Table
from engine.reports.table_text import rows_text
from gui.widgets.basics import column, label, row, say
from gui.widgets.exporting import ExportMenu, Rows, picture_of


def _rows(table: Table) -> Rows:
    return Rows([table.columns, *(["" if cell is None else cell for cell in line] for line in table.rows)])


class FigureCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.name, self.value, self.unit = label(role="heading"), label(role="figure"), label(role="muted")
        lines = column(self.name, row(self.value, self.unit, None, spacing=5), spacing=0)
        lines.setContentsMargins(12, 6, 12, 6)
        self.setLayout(lines)

    def show_figure(self, figure: Figure) -> None:
        self.name.setText(figure.label)
        self.value.setText(figure.text)
        self.unit.setText(figure.unit)


class Card(QFrame):
    """A heading and a note around a body, and a menu that copies or saves the table behind it."""

    def __init__(self, body: QWidget) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.table = Table("", [], [], [])
        self._heading, self._note = label(role="heading"), label(role="muted", wrap=True)
        self.menu = ExportMenu(
            self, self._heading.text, lambda: picture_of(self, [self._button]), lambda: _rows(self.table)
        )
        self._button = self.menu.button()
        layout = column(row(self._heading, None, self._button), body, self._note, margin=10, spacing=4)
        layout.setStretchFactor(body, 1)
        self.setLayout(layout)

    def show_table(self, table: Table, note: str = "") -> None:
        self.table = table
        self._heading.setText(table.heading)
        say(self._note, note)


class Grid(QTableWidget):
    """Read-only, and as tall as its rows: the page scrolls."""

    def __init__(self) -> None:
        super().__init__()
        self._table = Table("", [], [], [])
        self._widths: list[int] = []
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def show_table(self, table: Table) -> None:
        self._table, header = table, self.horizontalHeader()
        self.setAccessibleName(table.heading)
        self.setColumnCount(len(table.columns))
        self.setRowCount(len(table.rows))
        self.setHorizontalHeaderLabels([text.replace(" (", "\n(") for text in table.columns])
        if first := self.horizontalHeaderItem(0):
            first.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        bold = self.font()
        bold.setBold(True)
        for index, texts in enumerate(table.texts()):
            for place, text in enumerate(texts):
                item = QTableWidgetItem(text)
                side = Qt.AlignmentFlag.AlignRight if place else Qt.AlignmentFlag.AlignLeft
                item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
                if table.has_total and index == len(table.rows) - 1:
                    item.setFont(bold)
                self.setItem(index, place, item)
        self.resizeColumnsToContents()
        self._widths = [self.columnWidth(place) for place in range(self.columnCount())]
        self._spread()
        frame = header.sizeHint().height() + self.horizontalScrollBar().sizeHint().height()
        self.setFixedHeight(self.verticalHeader().length() + frame)

    def _spread(self) -> None:
        spare = max(self.viewport().width() - sum(self._widths), 0)
        for place, width in enumerate(self._widths):
            self.setColumnWidth(place, width + spare // len(self._widths))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._spread()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy) and (picked := self.selectedIndexes()):
            body, columns = _rows(self._table).rows[1:], sorted({index.column() for index in picked})
            lines = sorted({index.row() for index in picked})
            QApplication.clipboard().setText(rows_text([body[line][place] for place in columns] for line in lines))
        else:
            super().keyPressEvent(event)
