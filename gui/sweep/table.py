"""Every figure of every point. Cells are made as they come into sight, since a sweep may have thousands."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QTableView

from engine.reports.sweep.view import SweepView
from engine.reports.table_text import rows_text
from gui.sweep.drawing import LEFT, RIGHT
from gui.theme import shades
from gui.widgets.basics import tip
from gui.widgets.table import PADDING, narrowed
from resources.translations import tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()
MOST_ROWS = 12  # in sight at once
SAMPLE = 25  # rows that the columns are fitted to


def rows_of(view: SweepView) -> list[list[str | float]]:
    return [[*view.headers()], *map(view.row, range(len(view.points)))]


class _Points(QAbstractTableModel):
    view: SweepView | None = None

    def __init__(self) -> None:
        super().__init__()
        self.headers: list[str] = []
        self.is_narrow = False
        self._rows: dict[int, list[str]] = {}

    def take(self, view: SweepView) -> None:
        """While its shape stays, so do the scroll bars."""
        headers = [*(f"{one.label}\n{one.unit}".strip() for one in (*view.scales, *view.measures)), tr("Outcome")]  # type: ignore[attr-defined]
        is_new = headers != self.headers or len(view.points) != self.rowCount()
        if is_new:
            self.beginResetModel()
        self.view, self.headers, self._rows = view, headers, {}
        if is_new:
            self.endResetModel()

    def texts(self, row: int) -> list[str]:
        if self.view and row not in self._rows:
            self._rows[row] = self.view.row_texts(row)
        return self._rows[row]

    def rowCount(self, parent: Index = TOP) -> int:
        return len(self.view.points) if self.view and not parent.isValid() else 0

    def columnCount(self, parent: Index = TOP) -> int:
        return len(self.headers)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        scales = self.view.scales if self.view else []
        is_text = column == len(self.headers) - 1 or (column < len(scales) and not scales[column].numbers)
        return LEFT if is_text else RIGHT

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        if role == Role.DisplayRole:
            return narrowed(self.headers[section]) if self.is_narrow else self.headers[section]
        side = self._alignment(section) & Qt.AlignmentFlag.AlignHorizontal_Mask
        return side | Qt.AlignmentFlag.AlignBottom if role == Role.TextAlignmentRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self.texts(index.row())[index.column()]
        if role == Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role in (Role.ToolTipRole, Role.ForegroundRole) and self.view and self.view.has_failed(index.row()):
            return tip(self.view.reason(index.row())) if role == Role.ToolTipRole else QColor(shades().error)
        return None


class PointTable(QTableView):
    """Ctrl+C copies all of it."""

    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._points = _Points()
        self._widths: list[int] = []  # that the columns' texts need
        self.setModel(self._points)
        self.setAccessibleName(tr("All points"))
        self.setStyleSheet(PADDING)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setStretchLastSection(True)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.selectionModel().currentRowChanged.connect(self._tell)

    def _tell(self, current: QModelIndex) -> None:
        if current.isValid():
            self.picked.emit(current.row())

    def show_view(self, view: SweepView) -> None:
        self._points.take(view)
        count, metrics = len(view.points), self.fontMetrics()
        sample = [self._points.texts(row) for row in (*range(0, count, count // SAMPLE + 1), count - 1)]
        self._widths = [
            min(max(map(metrics.horizontalAdvance, texts)) + 28, 380) for texts in zip(*sample, strict=True)
        ]
        self._fit()
        self.viewport().update()

    def _fit(self) -> None:
        """Headers take another line rather than push columns out of sight."""
        header, count = self.horizontalHeader(), self._points.rowCount()
        room = self.width() - 2 * self.frameWidth() - self.verticalScrollBar().sizeHint().width() * (count > MOST_ROWS)
        for is_narrow in (False, True):
            self._points.is_narrow = is_narrow
            widths = [max(width, header.sectionSizeHint(column)) for column, width in enumerate(self._widths)]
            if sum(widths) <= room:
                break
        self._points.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(widths) - 1)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)
        rows = min(count, MOST_ROWS) * self.verticalHeader().defaultSectionSize()
        bar = self.horizontalScrollBar().sizeHint().height() * (sum(widths) > room)
        self.setFixedHeight(rows + header.sizeHint().height() + bar + 2 * self.frameWidth())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._widths and event.size().width() != event.oldSize().width():
            self._fit()
        super().resizeEvent(event)

    def select(self, index: int | None) -> None:
        with QSignalBlocker(self):
            if index is None:
                self.selectionModel().clear()
            elif index != self.currentIndex().row():
                self.selectRow(index)

    def copy(self) -> None:
        if self._points.view:
            QApplication.clipboard().setText(rows_text(rows_of(self._points.view)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)
