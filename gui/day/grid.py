"""A grid of devices by time, which shows outages and must-run hours."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRect, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QTableView,
    QWidget,
)

from engine.arrays import Ints, runs_of
from engine.devices import Converter, Device
from engine.hub.model import Hub
from engine.time.clock import DAY
from engine.time.timeline import Timeline
from engine.units import title
from gui.theme import shades
from resources import colours
from resources.translations import tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()
MOST_RULED = 100  # steps; more need not fit the width
FREE, OUT, RUNS = range(3)
ROW_HEIGHT, LEAST_STEP_WIDTH, LABEL_WIDTH, MOST_ROWS = 26, 4, 46, 40


class OrdersModel(QAbstractTableModel):
    def __init__(self, hub: Hub, timeline: Timeline, parent: QWidget) -> None:
        super().__init__(parent)
        self.timeline, self.names = timeline, [name for name in hub.devices if hub.is_on(name)]
        self.show_hub(hub)

    def show_hub(self, hub: Hub) -> None:
        self.marks = [self._marks(hub.devices[name]) for name in self.names]
        now = hub.time.now
        self.past = self.timeline.steps_before(now) if now and self.timeline.holds(now) else 0

    def _marks(self, device: Device) -> Ints:
        marks = np.full(len(self.timeline), FREE)
        for mark, spans in ((RUNS, device.must_run if isinstance(device, Converter) else ()), (OUT, device.outages)):
            for span in spans:
                marks[span.steps(self.timeline)] = mark
        return marks

    def rowCount(self, parent: Index = _TOP) -> int:
        return len(self.names)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.timeline)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        step = index.column()
        mark = self.marks[index.row()][step]
        if role in (Role.ToolTipRole, Role.AccessibleTextRole):
            what = {FREE: tr("No order"), OUT: tr("Out of service"), RUNS: tr("Must run")}[mark]
            return f"{what} {self.timeline.span_text(range(step, step + 1))}"
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_name = role == Role.DisplayRole and orientation == Qt.Orientation.Vertical
        return title(self.names[section]) if is_name else None


class _TimeHeader(QHeaderView):
    """A step is narrower than its time, so times are written across several."""

    def paintEvent(self, event: QPaintEvent) -> None:
        model = self.model()
        if not isinstance(model, OrdersModel):
            return
        timeline, painter = model.timeline, QPainter(self.viewport())
        needed = LABEL_WIDTH / self.sectionSize(0) * timeline.step_minutes
        spacing = next((minutes for minutes in (60, 120, 180, 360, 720) if minutes >= needed), DAY)
        first = max(self.logicalIndexAt(-LABEL_WIDTH), 0)
        for step in range(first, min(first + self.width() // self.sectionSize(0) + LABEL_WIDTH, len(timeline))):
            if timeline.starts[step] % spacing == 0:
                left, moment = self.sectionViewportPosition(step) - 1, timeline.moment(step)
                is_date = len(timeline.days) > 1 and timeline.starts[step] % DAY == 0
                painter.setPen(QColor(shades().muted))
                painter.drawLine(left, 6, left, self.height())
                place = QRect(left + 4, 0, 2 * LABEL_WIDTH, self.height())
                painter.drawText(
                    place, Qt.AlignmentFlag.AlignVCenter, f"{moment:%m-%d}" if is_date else f"{moment:%H:%M}"
                )


class OrdersGrid(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.setHorizontalHeader(header := _TimeHeader(Qt.Orientation.Horizontal))
        header.setMinimumSectionSize(LEAST_STEP_WIDTH)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setFixedHeight(ROW_HEIGHT)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(tr("Outages and must-run hours"))
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def show_model(self, model: OrdersModel) -> None:
        self.setModel(model)
        scroll_bar = self.horizontalScrollBar().sizeHint().height() * (len(model.timeline) > MOST_RULED)
        self.setFixedHeight((min(len(model.names), MOST_ROWS) + 1) * ROW_HEIGHT + scroll_bar + 2)

    def _area(self, rows: range, steps: range) -> QRect:
        left, top = self.columnViewportPosition(steps[0]), self.rowViewportPosition(rows[0])
        right = self.columnViewportPosition(steps[-1]) + self.columnWidth(steps[-1])
        return QRect(left, top, right - left, len(rows) * ROW_HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        """By spans: asking the model about each of a thousand cells would hold up the window."""
        model = self.model()
        if not isinstance(model, OrdersModel) or not model.names:
            return
        painter, rows = QPainter(self.viewport()), range(len(model.names))
        if model.past:
            painter.fillRect(self._area(rows, range(model.past)), QColor(shades().window))
        # Outages are hatched, so that the two differ in more than colour.
        brushes = {OUT: QBrush(QColor(shades().error), Qt.BrushStyle.DiagCrossPattern), RUNS: QColor(colours.REVENUE)}
        for line, marks in enumerate(model.marks):
            for mark, brush in brushes.items():
                for steps in runs_of(marks == mark):
                    painter.fillRect(self._area(range(line, line + 1), steps), brush)
        selection = self.selectionModel().selection()
        for block in map(selection.at, range(selection.count())):
            area = self._area(range(block.top(), block.bottom() + 1), range(block.left(), block.right() + 1))
            painter.fillRect(area, QColor(shades().accent))
        self._rule(painter, model)
        if self.hasFocus() and self.currentIndex().isValid():
            painter.setPen(QColor(shades().text))
            painter.drawRect(self.visualRect(self.currentIndex()).adjusted(0, 0, -1, -1))

    def _rule(self, painter: QPainter, model: OrdersModel) -> None:
        painter.setPen(QColor(shades().line))
        for line in range(len(model.names)):
            bottom = self.rowViewportPosition(line) + ROW_HEIGHT - 1
            painter.drawLine(0, bottom, self.width(), bottom)
        every = 60 if len(model.timeline) <= MOST_RULED or len(model.timeline.days) == 1 else DAY
        for step in np.flatnonzero(model.timeline.starts % every == 0).tolist():
            left = self.columnViewportPosition(step) - 1
            painter.drawLine(left, 0, left, self.height())
