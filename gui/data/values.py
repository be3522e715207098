"""A series' values in a table that is edited as in Excel."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QHeaderView, QTableView, QWidget

from engine.arrays import Floats, Ints
from engine.display import Shown
from engine.errors import InputError
from engine.series import cells
from engine.series.extent import Extent
from engine.units import number_text
from gui.theme import icon, shades
from resources.translations import tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TIME, _VALUE = range(2)
_ROOT = QModelIndex()


def decimal_mark() -> str:
    """The one that Excel uses on this computer."""
    return "," if QLocale.system().decimalPoint() == "," else "."


def _decimals(values: Floats) -> int:
    """As few as show them all in full, but no more than give the largest five digits."""
    most = int(np.clip(4 - np.floor(np.log10(np.abs(values).max(initial=1e-9))), 0, 6))
    return next((n for n in range(most) if np.allclose(values.round(n), values, rtol=1e-12, atol=0)), most)


class _Model(QAbstractTableModel):
    typed = Signal(int, str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.extent = Extent(np.zeros(0), 60, np.zeros(0, np.int64), dated=False)
        self.unit, self.editable, self._decimals = Shown(""), False, 0

    def show(self, extent: Extent, unit: Shown, *, editable: bool) -> None:
        """The selection stays where the count of rows does."""
        if resized := len(extent) != len(self.extent):
            self.beginResetModel()
        self.extent, self.unit, self.editable = extent, unit, editable
        self._decimals = _decimals(extent.known * unit.factor)
        if resized:
            self.endResetModel()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, _TIME, _VALUE)

    def exact(self, row: int) -> str:
        value = self.extent.values[row] * self.unit.factor
        return "" if np.isnan(value) else f"{value:.15g}".replace(".", decimal_mark())

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.extent)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 2

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole or orientation != Qt.Orientation.Horizontal:
            return None
        return tr("Start time") if section == _TIME else self.unit.label or tr("Value")

    def flags(self, index: Index) -> Qt.ItemFlag:
        if index.column() == _TIME:
            return Qt.ItemFlag.ItemIsEnabled
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if self.editable else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, is_time = index.row(), index.column() == _TIME
        value = self.extent.drawn[row] * self.unit.factor
        if role == Role.DisplayRole:
            return (
                self.extent.time_text(row)
                if is_time
                else number_text(value, self._decimals)
                if np.isfinite(value)
                else ""
            )
        if role == Role.EditRole:
            return self.exact(row)
        if role == Role.TextAlignmentRole and not is_time:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole and is_time:
            return QColor(shades().muted)
        return QColor(shades().notice) if role == Role.BackgroundRole and not is_time and np.isnan(value) else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.exact(index.row()):
            self.typed.emit(index.row(), value)
        return True


class ValuesTable(QTableView):
    """It changes nothing itself."""

    edited = Signal(object)  # all the values, as they are stored
    refused = Signal(str)
    moved = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self._may_grow = self._is_share = False
        self.setModel(self._model)
        self._model.typed.connect(self._type)
        self.selectionModel().currentRowChanged.connect(lambda index: self.moved.emit(index.row()))
        self.setAccessibleName(tr("Values"))
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setSectionResizeMode(_VALUE, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setHighlightSections(False)
        # A header asks of each cell whether it is selected, which takes long for a year.
        self.horizontalHeader().setSelectionModel(type(self.selectionModel())(self._model, self))
        self.horizontalHeader().setSectionsClickable(False)
        self.setColumnWidth(_TIME, self.fontMetrics().horizontalAdvance("2026-00-00 00:00") + 16)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.copy = self._action(tr("Copy"), "content-copy", "Ctrl+C", self._copy)
        self.edits = [
            self._action(tr("Paste"), "content-paste", "Ctrl+V", lambda: self._change(self._pasted)),
            self._action(tr("Fill down"), "arrow-down", "Ctrl+D", lambda: self._change(cells.filled_down)),
            self._action(tr("Fill with a straight line"), "vector-line", "Ctrl+L", lambda: self._change(cells.ramped)),
            self._action(tr("Repeat to the end"), "repeat", "Ctrl+Shift+D", lambda: self._change(cells.repeated)),
            self._action(tr("Leave blank"), "eraser", "Del", lambda: self._change(self._cleared)),
        ]

    def show_extent(self, extent: Extent, unit: Shown, *, editable: bool, may_grow: bool, is_share: bool) -> None:
        current = self.currentIndex().row()
        self._may_grow, self._is_share = may_grow, is_share
        self._model.show(extent, unit, editable=editable)
        if not self.currentIndex().isValid() and 0 <= current < len(extent):
            self.go_to(current)
        for action in self.edits:
            action.setEnabled(editable)
        self.viewport().update()

    def go_to(self, row: int) -> None:
        self.setCurrentIndex(self._model.index(row, _VALUE))

    def moveCursor(self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        return super().moveCursor(action, modifiers).siblingAtColumn(_VALUE)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter goes on to the next row."""
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            self.go_to(min(self.currentIndex().row() + 1, len(self._model.extent) - 1))

    def selectAll(self) -> None:
        self.selectColumn(_VALUE)

    def _action(self, text: str, icon_name: str, keys: str, act: Callable[[], None]) -> QAction:
        action = QAction(icon(icon_name), text, self)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(f"{text} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        action.triggered.connect(lambda: act())
        self.addAction(action)
        return action

    def _rows(self) -> Ints:
        selection = self.selectionModel().selection()
        parts = [selection.at(index) for index in range(selection.count())]
        current = max(self.currentIndex().row(), 0)
        first = min((part.top() for part in parts), default=current)
        return np.arange(first, max((part.bottom() for part in parts), default=current) + 1)

    def _change(self, change: Callable[[Floats, Ints], Floats]) -> None:
        try:
            self.edited.emit(change(self._model.extent.values, self._rows()))
        except InputError as error:
            self.refused.emit(str(error))

    def _stored(self, texts: list[str]) -> Floats:
        shown, unit = cells.numbers_in(texts, decimal_mark(), percent=self._is_share), self._model.unit
        return shown if unit.factor == 1 else np.array([unit.stored(value) for value in shown.tolist()])

    def _type(self, row: int, text: str) -> None:
        self._change(lambda values, _: cells.pasted(values, np.array([row]), self._stored([text]), may_grow=False))

    def _pasted(self, values: Floats, rows: Ints) -> Floats:
        new = self._stored(cells.copied_cells(QApplication.clipboard().text()))
        return cells.pasted(values, rows, new, may_grow=self._may_grow)

    def _cleared(self, values: Floats, rows: Ints) -> Floats:
        return cells.pasted(values, rows, np.array([np.nan]), may_grow=False)

    def _copy(self) -> None:
        shown = (self._model.extent.values[self._rows()] * self._model.unit.factor).tolist()
        text = "".join(f"{value:.15g}\n" for value in shown)
        QApplication.clipboard().setText(text.replace("nan", "").replace(".", decimal_mark()))
