"""The set points as a table, beside the reasons for the one that is selected."""

from functools import cache
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QMenu, QSplitter, QTableView, QWidget

from engine.reports.view import PlanView
from engine.reports.wording import with_unit
from engine.units import number_text, title
from gui.results.why import WhyPanel
from gui.theme import shades
from gui.widgets.basics import button, column, label, row, tip
from gui.widgets.exporting import copy_steps
from gui.widgets.time_link import TimeLink
from resources.translations import tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
WIDEST_COLUMN = 220
STRONGEST_TINT = 80  # of 255, behind a column's greatest value


class ScheduleModel(QAbstractTableModel):
    """A cell is tinted in its device's colour, the more the harder that works, so that the day shows at a glance."""

    def __init__(self, view: PlanView) -> None:
        super().__init__()
        self.timeline, self.traces = view.timeline, view.set_points()
        self.greatest = [float(trace.values.max()) for trace in self.traces]
        self._moment_text = cache(view.timeline.moment_text)  # a header asks for each many times
        self.heads = []
        for trace in self.traces:
            what = trace.label.removeprefix(tr("{name}: {what}", name=title(trace.device), what=""))
            self.heads.append(f"{title(trace.device)}\n{with_unit(what, trace.unit)}")

    def rowCount(self, parent: Index = _TOP) -> int:
        return len(self.timeline)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.traces)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return _RIGHT
        if role not in (Role.DisplayRole, Role.ForegroundRole, Role.BackgroundRole):
            return None
        trace = self.traces[index.column()]
        value = float(trace.values[index.row()])
        if role == Role.DisplayRole:
            return number_text(value, 1) if trace.unit else tr("On") if value else tr("Off")
        if role == Role.ForegroundRole:
            return None if round(value, 1) > 0 else QColor(shades().muted)
        tint = QColor(trace.colour)
        tint.setAlpha(round(STRONGEST_TINT * value / self.greatest[index.column()]) if round(value, 1) > 0 else 0)
        return tint

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self._moment_text(section) if role == Role.DisplayRole else None
        if role == Role.ToolTipRole:
            return tip(self.traces[section].label)
        return self.heads[section] if role == Role.DisplayRole else None


class ScheduleTable(QTableView):
    def __init__(self, view: PlanView, parent: QWidget) -> None:
        super().__init__(parent)
        self.ensurePolished()  # while it is empty: each change of style measures every row again
        self.schedule = ScheduleModel(view)
        self.setModel(self.schedule)
        self.setAccessibleName(tr("Set points"))
        self.setTabKeyNavigation(False)
        # A header asks of each cell under it whether it is selected, which takes long for a year.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.schedule, self))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        for at, (head, greatest) in enumerate(zip(self.schedule.heads, self.schedule.greatest, strict=True)):
            texts = [*head.split("\n"), number_text(greatest, 1)]
            self.setColumnWidth(at, min(max(map(self.fontMetrics().horizontalAdvance, texts)) + 22, WIDEST_COLUMN))

    def copy_all(self) -> None:
        copy_steps(self, self.schedule.timeline, self.schedule.traces)

    def copy_selection(self) -> None:
        """With its headers and times, however little is selected."""
        selection = self.selectionModel().selection()
        blocks = [selection.at(at) for at in range(selection.count())]
        steps = sorted({step for block in blocks for step in range(block.top(), block.bottom() + 1)})
        columns = sorted({at for block in blocks for at in range(block.left(), block.right() + 1)})
        if steps:
            traces = [self.schedule.traces[at] for at in columns]
            copy_steps(self, self.schedule.timeline, traces, steps)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_selection()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(tr("Copy the selection"), self.copy_selection)
        menu.addAction(tr("Copy the whole table"), self.copy_all)
        menu.popup(event.globalPos())


class ScheduleView(QWidget):
    def __init__(self, view: PlanView, moment: TimeLink, parent: QWidget) -> None:
        super().__init__(parent)
        self._moment = moment
        splitter = QSplitter(self)
        self.table, self.why = ScheduleTable(view, splitter), WhyPanel(view)
        self.copy_button = button(tr("Copy for Excel"), self._copy, "content-copy")
        self._note = label(tr("Select a cell to see why the device runs or rests then."), "muted")
        splitter.setChildrenCollapsible(False)
        splitter.addWidget(self.why)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([800, 370])
        layout = column(row(self.copy_button, self._note, None, spacing=12), splitter)
        layout.setStretchFactor(splitter, 1)
        self.setLayout(layout)
        self.table.selectionModel().currentChanged.connect(self._explain)
        self.why.device_picked.connect(self._go_to_device)

    def _copy(self) -> None:
        self.table.copy_all()
        self._note.setText(tr("Copied. Paste it into a sheet."))

    def _explain(self, index: QModelIndex) -> None:
        if index.isValid():
            self._moment.point_at(index.row())
            self.why.explain(self.table.schedule.traces[index.column()].device, index.row())

    def _go_to_device(self, name: str) -> None:
        """A load or a line has no set point, and so no column."""
        step, owners = self._moment.step or 0, [trace.device for trace in self.table.schedule.traces]
        if name in owners:
            self.table.setCurrentIndex(self.table.schedule.index(step, owners.index(name)))
        else:
            self.table.selectionModel().clear()
        self.why.explain(name, step)

    def showEvent(self, event: QShowEvent) -> None:
        step, current = self._moment.step or 0, self.table.currentIndex()
        if current.row() != step:
            self.table.setCurrentIndex(self.table.schedule.index(step, max(current.column(), 0)))
