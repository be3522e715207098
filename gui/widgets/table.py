"""Tables of text."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QScrollArea,
    QTableView,
    QTableWidget,
    QTableWidgetItem,
)

from engine.reports.table_text import rows_text
from gui.widgets.basics import tip

PADDING = "QTableView::item { padding: 0 8px; } QHeaderView::section { padding: 3px 10px; }"
SEEN = QAbstractItemView.ScrollHint.EnsureVisible
_NUMBER = re.compile(r"[-+]?\d{1,3}(,\d{3})*(\.\d+)?")


@dataclass(frozen=True)
class Cell:
    text: str = ""
    number: bool = False
    bold: bool = False
    ink: str | None = None
    fill: str | None = None
    hint: str = ""

    def item(self) -> QTableWidgetItem:
        item = QTableWidgetItem(self.text)
        side = Qt.AlignmentFlag.AlignRight if self.number else Qt.AlignmentFlag.AlignLeft
        item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
        item.setToolTip(tip(self.hint) if self.hint else "")
        item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
        if self.bold:
            font = item.font()
            font.setBold(True)
            item.setFont(font)
        if self.ink:
            item.setForeground(QColor(self.ink))
        if self.fill:
            item.setBackground(QColor(self.fill))
        return item


def narrowed(header: str) -> str:
    """With its name on two lines, where that has a space."""
    name, newline, unit = header.partition("\n")
    spaces = [at for at, letter in enumerate(name) if letter == " "]
    if not spaces:
        return header
    at = min(spaces, key=lambda at: abs(2 * at + 1 - len(name)))
    return f"{name[:at]}\n{name[at + 1 :]}{newline}{unit}"


def copy_rows(rows: Sequence[Sequence[str]]) -> None:
    """To the clipboard, as Excel pastes it. Numbers lose their thousands separators, which depend on the locale."""
    cells = ([float(text.replace(",", "")) if _NUMBER.fullmatch(text) else text for text in row] for row in rows)
    QApplication.clipboard().setText(rows_text(cells))


class _FirstColumn(QTableView):
    """Lies over a table that is scrolled sideways, so that its rows keep their labels."""

    def __init__(self, table: QTableWidget) -> None:
        super().__init__(table)
        self._table = table
        self.setModel(table.model())
        self.setSelectionModel(table.selectionModel())
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setAutoScroll(False)
        self.setWordWrap(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(table.verticalHeader().defaultSectionSize())
        self.hide()

    def follow(self) -> None:
        table, edge = self._table, self._table.frameWidth()
        self.setVisible(table.horizontalScrollBar().value() > 0)
        self.horizontalHeader().setVisible(not table.horizontalHeader().isHidden())
        self.setColumnWidth(0, table.columnWidth(0))
        self.setGeometry(edge, edge, table.columnWidth(0), table.viewport().geometry().bottom() + 1 - edge)
        self.raise_()


class FitTable(QTableWidget):
    """As tall as its rows, for a page that scrolls as a whole. Ctrl+C copies what is selected."""

    WIDEST = 380

    def __init__(self) -> None:
        super().__init__()
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.horizontalHeader().setHighlightSections(False)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setStyleSheet(PADDING)
        self._headers: Sequence[str] = ()
        self._wanted: list[int] = []  # by each column's cells
        self._labels = _FirstColumn(self)
        self.horizontalScrollBar().valueChanged.connect(self._labels.follow)

    def show_cells(self, headers: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
        self.show_items(headers, [[cell.item() for cell in cells] for cells in rows])

    def show_items(self, headers: Sequence[str], rows: Sequence[Sequence[QTableWidgetItem]]) -> None:
        """With no headers, the first row serves as such."""
        with QSignalBlocker(self):
            self.setRowCount(len(rows))
            self.setColumnCount(len(headers or rows[0]))
            self.setHorizontalHeaderLabels(list(headers))
            self.horizontalHeader().setVisible(bool(headers))
            for row, items in enumerate(rows):
                for column, item in enumerate(items):
                    self.setItem(row, column, item)
                    if row == 0 and (header := self.horizontalHeaderItem(column)):
                        header.setTextAlignment(Qt.AlignmentFlag(item.textAlignment()))
        self._headers, self._wanted = headers, [self.sizeHintForColumn(at) + 8 for at in range(self.columnCount())]
        self._fit()

    def _widths_under(self, headers: Sequence[str]) -> list[int]:
        with QSignalBlocker(self):
            self.setHorizontalHeaderLabels(list(headers))
        heading = self.horizontalHeader().sectionSizeHint if headers else lambda _: 0
        return [min(max(width, heading(at)), self.WIDEST) for at, width in enumerate(self._wanted)]

    def _fit(self) -> None:
        """Spare width is shared out. With too little, the headers take another line."""
        room = self.width() - 2 * self.frameWidth()
        if sum(widths := self._widths_under(self._headers)) > room:
            widths = self._widths_under([narrowed(header) for header in self._headers])
        spare = room - sum(widths)
        share, rest = divmod(max(spare, 0), len(widths) or 1)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width + share + (column < rest))
        header = self.horizontalHeader()
        height = self.verticalHeader().length() + header.sizeHint().height() * (not header.isHidden())
        bar = self.horizontalScrollBar().sizeHint().height() * (spare < 0)
        self.setFixedHeight(height + bar + 2 * self.frameWidth())
        self._labels.follow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)

    def scrollTo(self, index: QModelIndex | QPersistentModelIndex, hint: QAbstractItemView.ScrollHint = SEEN) -> None:
        """Clear of the first column, which stays in view."""
        super().scrollTo(index, hint)
        if index.column() > 0 and (covered := self.columnWidth(0) - self.visualRect(index).left()) > 0:
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - covered)

    def moveCursor(self, action: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        """The page scrolls to follow the arrow keys."""
        index, page = super().moveCursor(action, modifiers), self.parentWidget()
        while page and not isinstance(page, QScrollArea):
            page = page.parentWidget()
        if isinstance(page, QScrollArea) and (content := page.widget()):
            page.ensureVisible(0, self.viewport().mapTo(content, self.visualRect(index).center()).y())
        return index

    def texts(self) -> list[list[str]]:
        """All of it, with its headers."""
        columns = range(self.columnCount())
        headers = [str(self.model().headerData(at, Qt.Orientation.Horizontal)).replace("\n", " ") for at in columns]
        rows = [[self.model().index(row, at).data() or "" for at in columns] for row in range(self.rowCount())]
        return rows if self.horizontalHeader().isHidden() else [headers, *rows]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            return super().keyPressEvent(event)
        chosen = self.selectedIndexes()
        rows, columns = sorted({index.row() for index in chosen}), sorted({index.column() for index in chosen})
        if len(chosen) in (0, self.rowCount() * self.columnCount()):
            return copy_rows(self.texts())
        return copy_rows([[self.model().index(row, column).data() or "" for column in columns] for row in rows])
