"""The present state of each store, unit and meter, as a form."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QGridLayout, QWidget

from engine.devices import Connection, Converter, Device, Storage
from engine.devices.commitment import Initial
from engine.fields import Record
from engine.forms.context import Context
from engine.hub.edit import with_fields
from engine.hub.model import Hub
from engine.units import title
from gui.document import Document
from gui.inspector.editors import Editor
from gui.inspector.form import editor_for
from gui.inspector.layout import Holder
from gui.widgets.basics import column, label, panel, say, tip
from resources.translations import tr

FIELD_WIDTH = 130


def state_keys(device: Device) -> list[tuple[type[Record], str]]:
    """Only those that can change its plan."""
    if isinstance(device, Storage):
        cycles = ["drawn_so_far"] if device.cycles_per_day is not None else []
        return [(Storage, key) for key in ("soc_now", "soc_end", *cycles)]
    if isinstance(device, Converter):
        timed = device.min_up_hours or device.min_down_hours
        tied = timed or device.start_cost or device.ramp_up is not None or device.ramp_down is not None
        return [(Initial, key) for key, matters in (("output", tied), ("hours", timed)) if matters]
    return [(Connection, "peak_so_far")] if isinstance(device, Connection) and device.bills_demand else []


class StateForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._built: object = None
        self.editors: dict[tuple[str, str], Editor] = {}
        self._refusal, self._body = label(role="error", wrap=True), Holder()
        self._refusal.hide()
        self.setLayout(column(self._body, self._refusal))

    def refresh(self) -> None:
        hub = self._document.hub
        lines = {name: keys for name, device in hub.devices.items() if hub.is_on(name) and (keys := state_keys(device))}
        if self._built != (built := (lines, Context.of(hub), self._document.project.units)):
            self._built, self.editors = built, {}
            nothing = label(tr("No device here has a state: there is no store, timed unit or demand charge."), "muted")
            self._body.hold(self._grid(hub, lines) if lines else nothing)
        for (name, key), editor in self.editors.items():
            device = hub.devices[name]
            record = device.initial if isinstance(device, Converter) else device
            editor.show_value(record and record.get(key))

    def _grid(self, hub: Hub, lines: dict[str, list[tuple[type[Record], str]]]) -> QWidget:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(10)
        grid.setVerticalSpacing(4)
        for line, (name, keys) in enumerate(lines.items()):
            grid.addWidget(label(title(name)), line, 0)
            for place, (kind, key) in enumerate(keys):
                about, editor = kind.declared()[key], editor_for(kind, key, Context.of(hub))
                editor.setFixedWidth(FIELD_WIDTH)
                editor.setToolTip(tip(tr(about.help)))
                editor.setAccessibleName(f"{title(name)}: {tr(about.label)}")
                editor.edited.connect(partial(self._edit, name, key))
                editor.refused.connect(partial(say, self._refusal))
                grid.addWidget(words := label(tr(about.label), "muted"), line, 1 + 2 * place)
                words.setIndent(16)
                grid.addWidget(editor, line, 2 + 2 * place)
                self.editors[name, key] = editor
        grid.setColumnStretch(grid.columnCount(), 1)
        return panel(grid)

    def _edit(self, name: str, key: str, value: Any) -> None:
        hub = self._document.hub
        if isinstance(unit := hub.devices[name], Converter):
            key, value = "initial", (unit.initial or Initial(output=0)).changed(**{"idling": None, key: value})
        hub = with_fields(hub, "devices", name, **{key: value})
        hub = hub.changed(time=hub.time.changed(now=hub.time.now or hub.time.start))
        self._document.edit(tr("Change the present state"), hub=hub)
