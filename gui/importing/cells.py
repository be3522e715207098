"""A sheet's cells, coloured by the part that each was found to play."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QColor, QFont, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QLabel, QMenu, QTableView, QWidget

from engine.sheets import Column, SheetView, letters
from gui.importing.pick_list import Index, add_option
from gui.theme import shades
from gui.widgets.basics import label, panel, row, tip
from gui.widgets.plot import swatch
from resources.translations import later, tr

Role = Qt.ItemDataRole
Position = tuple[int, int]
PARTS = {
    "header": later("Header"),
    "time": later("Time"),
    "values": later("Values"),
    "skipped": later("Skipped"),
    "fault": later("Fault"),
}
_TOP = QModelIndex()
_MEASURED_ROWS, _MEASURED_COLUMNS = 24, 40
_LONGEST_TEXT = 200


def column_number(name: str) -> int:
    """From 0, for letters such as "AB"."""
    return sum((ord(sign) - ord("A") + 1) * 26**power for power, sign in enumerate(reversed(name.upper()))) - 1


def position_of(cell: str) -> Position | None:
    found = re.fullmatch(r"([A-Z]+)(\d+)", cell)
    return (int(found[2]) - 1, column_number(found[1])) if found else None


def tint(part: str) -> QColor:
    """Opaque, so that it reads the same in the legend as in the table."""
    colour, share = {
        "header": ("#E69F00", 0.3),
        "time": ("#009E73", 0.24),
        "values": (shades().accent, 0.08),
        "chosen": (shades().accent, 0.26),
        "skipped": (shades().muted, 0.2),
        "fault": (shades().error, 0.5),
    }[part]
    mixed = np.array(QColor(colour).getRgbF()) * share + np.array(QColor(shades().paper).getRgbF()) * (1 - share)
    return QColor.fromRgbF(*mixed[:3])


def legend() -> QWidget:
    keys: list[QWidget] = []
    for part, text in PARTS.items():
        keys += [square := QLabel(), label(tr(text) + " ", "muted")]
        square.setPixmap(swatch(tint("chosen" if part == "values" else part).name()).pixmap(16, 16))
    return panel(row(*keys, spacing=3))


class CellModel(QAbstractTableModel):
    """It looks only at the cells that are on screen."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.sheet: SheetView | None = None
        self.faults: set[Position] = set()
        self.chosen = (range(0), range(0))  # the rows and columns of the series that is plotted
        self._tints = {part: tint(part) for part in (*PARTS, "chosen")}

    def rowCount(self, parent: Index = _TOP) -> int:
        return self.sheet.height if self.sheet and not parent.isValid() else 0

    def columnCount(self, parent: Index = _TOP) -> int:
        return self.sheet.width if self.sheet and not parent.isValid() else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        return letters(section) if orientation == Qt.Orientation.Horizontal else str(section + 1)

    def part(self, at: Position) -> str:
        assert self.sheet
        part = "fault" if at in self.faults else self.sheet.role(*at)
        if part == "values" and at[0] in self.chosen[0] and at[1] in self.chosen[1]:
            return "chosen"
        return "skipped" if part == "title" else part

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        assert self.sheet
        at = index.row(), index.column()
        if role == Role.DisplayRole:
            return " ".join(self.sheet.text(*at)[:_LONGEST_TEXT].split())
        if role == Role.BackgroundRole:
            return self._tints.get(self.part(at))
        if role == Role.ToolTipRole:
            return tip(self.sheet.text(*at)[: 5 * _LONGEST_TEXT]) if self.sheet.text(*at) else None
        if role == Role.TextAlignmentRole and self.sheet.role(*at) == "values":
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.FontRole and self.sheet.role(*at) == "header":
            font = QFont()
            font.setBold(True)
            return font
        return None


class CellView(QTableView):
    corrected = Signal(object)  # changes to the sheet's hints, as a dictionary

    def __init__(self) -> None:
        super().__init__()
        self.cells = CellModel(self)
        self.setModel(self.cells)
        self.setAccessibleName(tr("Cells"))
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        for header in (self.verticalHeader(), self.horizontalHeader()):
            # Qt would look at each cell of a selected column, to paint its header.
            header.setSelectionModel(QItemSelectionModel(self.cells, header))
            header.setSectionsClickable(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._offer_corrections)

    def show_sheet(self, sheet: SheetView | None, faults: Iterable[Position], chosen: Column | None) -> None:
        old, model = self.cells.sheet, self.cells
        model.faults, model.chosen = set(faults), _extent(chosen)
        if old and sheet and (old.name, old.height, old.width) == (sheet.name, sheet.height, sheet.width):
            model.sheet = sheet  # read again: the view stays where it is
        else:
            model.beginResetModel()
            model.sheet = sheet
            model.endResetModel()
            self.scrollToTop()
        if sheet and sheet is not old:
            self._fit_columns(sheet)
        self.viewport().update()

    def _fit_columns(self, sheet: SheetView) -> None:
        measure, rows = self.fontMetrics().horizontalAdvance, range(min(sheet.height, _MEASURED_ROWS))
        for column in range(min(sheet.width, _MEASURED_COLUMNS)):
            roles = {at: sheet.role(at, column) for at in rows}
            # A long note would widen the data's column. But where nothing is read yet, the user must see why.
            narrow = ("title", "skipped") if {"time", "values"} & {*roles.values()} else ("title",)
            texts = [sheet.text(at, column)[:40] for at in rows if roles[at] not in narrow]
            self.setColumnWidth(column, min(int(max([40, *map(measure, texts)]) * 1.1) + 14, measure("0") * 26))

    def point_at(self, position: Position) -> None:
        index = self.cells.index(*position)
        self.setCurrentIndex(index)
        self.scrollTo(index, QAbstractItemView.ScrollHint.PositionAtCenter)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.currentIndex().isValid():  # it was pointed at before the view had its size
            self.scrollTo(self.currentIndex(), QAbstractItemView.ScrollHint.PositionAtCenter)

    def reveal_chosen(self) -> None:
        rows, columns = self.cells.chosen
        if rows:
            top = max(self.rowAt(0), 0)
            self.scrollTo(self.cells.index(top if len(rows) > 1 and top < rows.stop else rows.start, columns.start))

    def _offer_corrections(self, point: QPoint) -> None:
        if not (selection := self.selectionModel().selection()).count():
            return
        area, menu = selection.at(0), QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        rows, columns = tuple(range(area.top(), area.bottom() + 1)), tuple(range(area.left(), area.right() + 1))
        add_option(menu, tr("These rows are the header"), lambda: self.corrected.emit({"header_rows": rows}))
        add_option(menu, tr("These columns tell the time"), lambda: self.corrected.emit({"time_columns": columns}))
        menu.popup(self.viewport().mapToGlobal(point))


def _extent(column: Column | None) -> tuple[range, range]:
    if column is None or column.places is None or not (known := column.places[:, 0] >= 0).any():
        return range(0), range(0)
    rows, columns = (column.places[:, side][known] for side in (0, 1))
    return range(rows.min(), rows.max() + 1), range(columns.min(), columns.max() + 1)
