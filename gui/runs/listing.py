"""The list of runs. It reads only their rows, so none is unpacked."""

from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from engine.errors import InputError
from engine.reports.compare import STATUS
from engine.studies.kinds import KINDS, is_plan
from engine.units import money_label, number_text
from gui.document import Document
from gui.theme import shades
from gui.widgets.basics import tip
from gui.widgets.table import PADDING
from projects.runs import Run
from resources.translations import later, tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()

HEADERS = (
    later("Run no."),
    later("Name"),
    later("Study"),
    later("Scheme"),
    later("Plan from"),
    later("Solved"),
    later("Outcome"),
    later("Cost"),
    later("Inputs"),
)
NUMBER, NAME, STUDY, SCHEME, PLANNED, SOLVED, OUTCOME, COST, INPUTS = range(len(HEADERS))


class RunsModel(QAbstractTableModel):
    """The latest first."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.runs: list[Run] = []
        self.texts: list[list[str]] = []
        self._stale: list[bool] = []
        self._chosen: Run | None = None

    def reload(self) -> None:
        """Rows stay as they are unless runs came or went, so that a name being typed is not lost."""
        runs = list(reversed(self._document.project.runs))
        added = len(runs) - len(self.runs)
        grown = added >= 0 and [run.content for run in runs[added:]] == [run.content for run in self.runs]
        if not grown:
            self.beginResetModel()
        elif added:
            self.beginInsertRows(TOP, 0, added - 1)
        self.runs, self._chosen = runs, self._document.chosen_run
        self._stale = [self._is_stale(run) for run in runs]
        self.texts = [_texts(run, stale) for run, stale in zip(runs, self._stale, strict=True)]
        if not grown:
            self.endResetModel()
        elif added:
            self.endInsertRows()
        self.dataChanged.emit(self.index(0, 0), self.index(len(runs) - 1, INPUTS))

    def _is_stale(self, run: Run) -> bool:
        try:
            return self._document.is_stale(run)
        except InputError:
            return True

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.runs)

    def columnCount(self, parent: Index = TOP) -> int:
        return len(HEADERS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Role.TextAlignmentRole:
            return _alignment(section)
        return tr(HEADERS[section]) if orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if index.column() == NAME else Qt.ItemFlag(0))

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        run = self.runs[row]
        match role:
            case Role.DisplayRole:
                return self.texts[row][column]
            case Role.EditRole:
                return run.name
            case Role.TextAlignmentRole:
                return _alignment(column)
            case Role.ForegroundRole:
                inks = {
                    NAME: not run.name and shades().muted,
                    OUTCOME: run.status in ("infeasible", "stopped") and shades().error,
                    INPUTS: self._stale[row] and shades().warning,
                }
                return QColor(ink) if (ink := inks.get(column)) else None
            case Role.FontRole if run is self._chosen and column == NAME:
                font = QFont()
                font.setBold(True)
                return font
            case Role.ToolTipRole if column == INPUTS and self._stale[row]:
                return tip(tr("Its inputs have changed since, in a way that can alter the plan."))
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self._document.rename_run(self.runs[index.row()], " ".join(str(value).split()))
        return True


def _alignment(column: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column in (NUMBER, COST) else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


def _texts(run: Run, stale: bool) -> list[str]:
    return [
        str(run.number),
        run.name or tr("Run {number}", number=run.number),
        tr(KINDS[run.study].label),
        run.scheme or "",
        f"{run.planned:%Y-%m-%d %H:%M}".removesuffix(" 00:00") if run.planned else tr("Typical days"),
        f"{run.created:%Y-%m-%d %H:%M}",
        tr(STATUS.get(run.status, "")),
        "" if run.cost is None else f"{number_text(run.cost, 2)} {money_label(run.currency)}",
        tr("Out of date") if stale else tr("Up to date"),
    ]


class RunsTable(QTableView):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.runs = RunsModel(document)
        self.setModel(self.runs)
        self.setStyleSheet(PADDING)
        self.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().hide()
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setEditTriggers(QAbstractItemView.EditTrigger.SelectedClicked)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)

    def reload(self, preferred: Run | None) -> None:
        """`preferred` is selected if nothing else is."""
        self.runs.reload()
        for column, header in enumerate(HEADERS):
            texts = {tr(header), *(texts[column] for texts in self.runs.texts)}
            self.setColumnWidth(column, min(max(map(self.fontMetrics().horizontalAdvance, texts)) + 34, 240))
        self.setColumnHidden(STUDY, all(is_plan(run.study) for run in self.runs.runs))
        self.setColumnHidden(SCHEME, all(run.scheme is None for run in self.runs.runs))
        if preferred and not self.selected():
            self.select([preferred])

    def selected(self) -> list[Run]:
        """The oldest first."""
        rows = {row for part in self.selectionModel().selection() for row in range(part.top(), part.bottom() + 1)}  # type: ignore[attr-defined]
        return [self.runs.runs[row] for row in sorted(rows, reverse=True)]

    def select(self, runs: list[Run]) -> None:
        selection, flag = QItemSelection(), QItemSelectionModel.SelectionFlag
        for run in runs:
            self.setCurrentIndex(index := self.runs.index(self.runs.runs.index(run), NAME))
            selection.select(index, index)
        self.selectionModel().select(selection, flag.ClearAndSelect | flag.Rows)
