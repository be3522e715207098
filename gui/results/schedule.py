"""The set points as a table."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView

from engine.reports.view import PlanView
from engine.units import number_text
from resources.translations import tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()


class ScheduleModel(QAbstractTableModel):
    def __init__(self, view: PlanView) -> None:
        super().__init__()
        self._timeline, self._traces = view.timeline, view.set_points()

    def rowCount(self, parent: Index = _TOP) -> int:
        return len(self._timeline)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self._traces)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role != Role.DisplayRole:
            return None
        trace = self._traces[index.column()]
        value = float(trace.values[index.row()])
        return number_text(value, 1) if trace.unit else tr("On") if value else tr("Off")

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return self._timeline.moment_text(section)
        return f"{self._traces[section].label}\n{self._traces[section].unit}"


class ScheduleTable(QTableView):
    def __init__(self, view: PlanView) -> None:
        super().__init__()
        self._model = ScheduleModel(view)
        self.setModel(self._model)
        self.setAlternatingRowColors(True)
        self.horizontalHeader().setResizeContentsPrecision(0)
        self.resizeColumnsToContents()
