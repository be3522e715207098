"""A grid of devices by time, on which outages and must-run hours are marked."""

import datetime as dt
from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRect, Qt
from PySide6.QtGui import QBrush, QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QSpinBox,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from engine.arrays import Ints, runs_of
from engine.devices import Converter, Device
from engine.hub import orders
from engine.hub.model import Hub
from engine.time.clock import DAY
from engine.time.spans import Span
from engine.time.timeline import Timeline, moment_of
from engine.units import number_text, title
from gui.document import Document
from gui.theme import shades
from gui.widgets.basics import button, column, label, row, say
from resources import colours
from resources.translations import tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()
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
        self._past = self.timeline.steps_before(now) if now and self.timeline.holds(now) else 0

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

    def brush(self, index: Index) -> QBrush | QColor | None:
        step = index.column()
        mark = self.marks[index.row()][step]
        if mark == OUT:  # hatched, so that the two differ in more than colour
            return QBrush(QColor(shades().error), Qt.BrushStyle.DiagCrossPattern)
        return QColor(colours.REVENUE) if mark == RUNS else QColor(shades().line) if step < self._past else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_name = role == Role.DisplayRole and orientation == Qt.Orientation.Vertical
        return title(self.names[section]) if is_name else None


class _Marks(QStyledItemDelegate):
    """The usual delegate asks seven things of each cell, and a day has a thousand cells."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, state = index.model(), option.state
        assert isinstance(model, OrdersModel)
        if brush := QColor(shades().accent) if state & QStyle.StateFlag.State_Selected else model.brush(index):
            painter.fillRect(option.rect, brush)
        if state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QColor(shades().text))
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))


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


class Orders(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._model: OrdersModel | None = None
        self.table = QTableView()
        self.table.setHorizontalHeader(header := _TimeHeader(Qt.Orientation.Horizontal))
        header.setMinimumSectionSize(LEAST_STEP_WIDTH)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setFixedHeight(ROW_HEIGHT)
        self.table.setItemDelegate(_Marks(self.table))
        self.table.setTabKeyNavigation(False)
        self.table.setAccessibleName(tr("Outages and must-run hours"))
        self.table.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.out_button = button(tr("Out of service"), lambda: self._mark(orders.out_of_service), "wrench-outline")
        self.run_button = button(tr("Must run"), lambda: self._mark(self._must_run), "engine-outline")
        self.free_button = button(tr("No order"), lambda: self._mark(orders.released), "eraser")
        self.share = QSpinBox(minimum=1, maximum=100, value=50, suffix=" %")
        self.share.setAccessibleName(tr("of its capacity, at least"))
        share = row(self.share, label(tr("of its capacity, at least"), "muted"), spacing=4)
        self.summary = label(wrap=True)
        tools = row(self.out_button, self.free_button, self.run_button, share, None)
        self.setLayout(column(tools, self.table, self.summary))

    def refresh(self, timeline: Timeline) -> None:
        hub, old = self._document.hub, self._model
        if old and old.timeline is timeline and old.names == [name for name in hub.devices if hub.is_on(name)]:
            old.show_hub(hub)
            self.table.viewport().update()
        else:
            self._model = OrdersModel(hub, timeline, self)
            self.table.setModel(self._model)
            self.table.selectionModel().selectionChanged.connect(self._enable)
            self.table.setShowGrid(len(timeline) <= 100)
            scroll_bar = self.table.horizontalScrollBar().sizeHint().height() * (len(timeline) > 100)
            self.table.setFixedHeight((min(len(self._model.names), MOST_ROWS) + 1) * ROW_HEIGHT + scroll_bar + 2)
            if old:
                old.deleteLater()
        self._enable()
        say(self.summary, "\n".join(line for name in hub.devices for line in _sentences(name, hub.devices[name])))

    def _selected(self) -> dict[str, list[range]]:
        assert self._model
        chosen = np.full((len(self._model.names), len(self._model.timeline)), False)
        selection = self.table.selectionModel().selection()
        for block in map(selection.at, range(selection.count())):
            chosen[block.top() : block.bottom() + 1, block.left() : block.right() + 1] = True
        return {name: runs_of(steps) for name, steps in zip(self._model.names, chosen, strict=True) if steps.any()}

    def _enable(self) -> None:
        devices = [self._document.hub.devices[name] for name in self._selected()]
        self.out_button.setEnabled(bool(devices))
        self.free_button.setEnabled(bool(devices))
        self.run_button.setEnabled(bool(devices) and all(isinstance(device, Converter) for device in devices))

    def _must_run(self, device: Device, start: dt.datetime, end: dt.datetime) -> Device:
        assert isinstance(device, Converter)
        capacity = self._document.hub.devices.get(device.shares_capacity_with or "", device).own_capacity()
        return orders.must_run(device, start, end, capacity * self.share.value() / 100 if capacity < np.inf else 0)

    def _mark(self, order: Callable[[Device, dt.datetime, dt.datetime], Device]) -> None:
        assert self._model
        hub, minutes = self._document.hub, self._model.timeline.minutes
        devices = dict(hub.devices)
        for name, spans in self._selected().items():
            for steps in spans:
                covered = minutes[steps.start : steps.stop]
                devices[name] = order(devices[name], moment_of(covered.min()), moment_of(covered.max() + 1))
        self.table.setFocus()
        self.table.clearSelection()  # it would hide the marks
        self._document.edit(tr("Mark hours"), hub=hub.changed(devices=devices))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self._mark(orders.released)
        else:
            super().keyPressEvent(event)


def _sentences(name: str, device: Device) -> list[str]:
    def facts(span: Span) -> dict[str, str]:
        end = f"{span.end:%H:%M}" if span.end.date() == span.start.date() else f"{span.end:%Y-%m-%d %H:%M}"
        return {"name": title(name), "start": f"{span.start:%Y-%m-%d %H:%M}", "end": end}

    return [tr("{name} is out of service from {start} to {end}.", **facts(span)) for span in device.outages] + [
        tr("{name} must give at least {kw} kW from {start} to {end}.", kw=number_text(span.output), **facts(span))
        for span in (device.must_run if isinstance(device, Converter) else ())
    ]
