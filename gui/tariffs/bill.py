"""A plan's bill, laid out as the utility would send it."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QTableView, QWidget

from engine.display import DisplayUnits
from engine.reports.view import PlanView
from engine.reports.wording import period_text
from engine.tariffs.bands import kind_of, price_text
from engine.tariffs.bill_table import Row, bill_rows, headers, tab_separated
from engine.units import number_text
from gui.theme import shades
from gui.widgets.basics import button, column, hint, label, row, tip
from resources.translations import tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()
ITEM, QUANTITY, UNIT, PRICE, PRICE_UNIT, AMOUNT, NOTE = range(7)


def _texts(line: Row) -> list[str]:
    if line.style == "heading":
        return [" · ".join(filter(None, (line.party, line.month))), *[""] * 5, line.note]
    quantity = "" if line.quantity is None else number_text(line.quantity, 1)
    price = "" if line.price is None else number_text(line.price, 4)
    if line.price is not None and line.style == "band":  # as the notice gives it, which may be to six decimals
        price = max(price, price_text(line.price), key=len)
    amount = "" if line.amount is None else number_text(line.amount, 2)
    return [line.item, quantity, line.unit, price, line.price_unit, amount, line.note]


class BillModel(QAbstractTableModel):
    def __init__(self, view: PlanView, rows: list[Row]) -> None:
        super().__init__()
        self._rows, self.texts = rows, [_texts(line) for line in rows]
        self.heads = ["" if at in (UNIT, PRICE_UNIT) else text for at, text in enumerate(headers(view)[2:])]
        self._bold = QFont()
        self._bold.setBold(True)

    def rowCount(self, parent: Index = _TOP) -> int:
        return len(self._rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.heads)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return _alignment(section)
        return self.heads[section] if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        line, at = self._rows[index.row()], index.column()
        if role == Role.DisplayRole:
            return self.texts[index.row()][at]
        if role == Role.TextAlignmentRole:
            return _alignment(at)
        if role == Role.FontRole and line.style in ("heading", "total") and at != NOTE:
            return self._bold
        if role == Role.BackgroundRole and line.style == "heading":
            return QColor(shades().tint)
        if role == Role.ForegroundRole and (line.style in ("aside", "band") or at in (UNIT, PRICE_UNIT, NOTE)):
            return QColor(shades().muted)
        if role == Role.DecorationRole and line.style == "band" and at == ITEM:
            return QColor(kind.colour if (kind := kind_of(line.item)) else shades().line)
        return tip(line.note) if role == Role.ToolTipRole and line.note else None


def _alignment(at: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if at in (QUANTITY, PRICE, AMOUNT) else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


class BillTable(QTableView):
    def __init__(self, view: PlanView, rows: list[Row]) -> None:
        super().__init__()
        self._view, self._rows, self._model = view, rows, BillModel(view, rows)
        self.setModel(self._model)
        self.setAccessibleName(tr("Bill"))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setStyleSheet("QTableView::item { padding: 0 4px; } QHeaderView::section { padding: 3px 6px; }")
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(NOTE, QHeaderView.ResizeMode.Stretch)
        for at, spare in {ITEM: 44, QUANTITY: 22, UNIT: 18, PRICE: 26, PRICE_UNIT: 18, AMOUNT: 30}.items():
            texts = {self._model.heads[at], *(line[at] for line in self._model.texts)}
            self.setColumnWidth(at, min(max(map(self.fontMetrics().horizontalAdvance, texts)) + spare, 320))

    def copy(self, rows: list[Row]) -> None:
        QApplication.clipboard().setText(tab_separated(self._view, rows))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            chosen = sorted(index.row() for index in self.selectionModel().selectedRows())
            self.copy([self._rows[at] for at in chosen] or self._rows)
        else:
            super().keyPressEvent(event)


class BillView(QWidget):
    """With `units`, gas is billed in m³ and heat in GJ where the project's forms are."""

    def __init__(self, view: PlanView, units: DisplayUnits | None = None) -> None:
        super().__init__()
        self.rows = bill_rows(view, units)
        if not self.rows:
            self.setLayout(column(hint(tr("No bill"), tr("This plan has no connection and no load that pays."))))
            return
        self.table = BillTable(view, self.rows)
        self._copied = label(role="muted")
        self.copy_button = button(tr("Copy for Excel"), self._copy, "content-copy")
        heading = label(tr("The bill for {period}", period=period_text(view.inputs)), "heading")
        self.setLayout(column(row(heading, None, self._copied, self.copy_button), self.table, margin=8))

    def _copy(self) -> None:
        self.table.copy(self.rows)
        self._copied.setText(tr("Copied. Paste it into a sheet."))
