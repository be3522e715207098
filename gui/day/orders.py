"""Marking outages and must-run hours."""

import datetime as dt
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QSpinBox,
    QWidget,
)

from engine.arrays import runs_of
from engine.devices import Converter, Device
from engine.hub import orders
from engine.time.spans import Span
from engine.time.timeline import Timeline, moment_of
from engine.units import number_text, title
from gui.day.grid import OrdersGrid, OrdersModel
from gui.document import Document
from gui.widgets.basics import button, column, label, row, say
from resources.translations import tr


class Orders(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._model: OrdersModel | None = None
        self.table = OrdersGrid()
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
            self.table.show_model(self._model)
            self.table.selectionModel().selectionChanged.connect(self._enable)
            if old:
                old.deleteLater()
        self._enable()
        lines = (line for name, device in hub.devices.items() for line in _sentences(name, device, timeline.moment(0)))
        say(self.summary, "\n".join(lines))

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


def _sentences(name: str, device: Device, start: dt.datetime) -> list[str]:
    """Of the orders that have not lapsed by `start`."""

    def facts(span: Span) -> dict[str, str]:
        end = f"{span.end:%H:%M}" if span.end.date() == span.start.date() else f"{span.end:%Y-%m-%d %H:%M}"
        return {"name": title(name), "start": f"{span.start:%Y-%m-%d %H:%M}", "end": end}

    outages = [span for span in device.outages if span.end > start]
    runs = [span for span in device.must_run if span.end > start] if isinstance(device, Converter) else []
    return [tr("{name} is out of service from {start} to {end}.", **facts(span)) for span in outages] + [
        tr("{name} must give at least {kw} kW from {start} to {end}.", kw=number_text(span.output), **facts(span))
        for span in runs
    ]
