"""The prices and limits of the neighbour's connections, a line for each."""

from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from engine.devices import Connection
from engine.forms.context import Context
from engine.hub.edit import with_fields
from engine.hub.wiring import without
from engine.studies.trading_terms import neighbours_of
from engine.units import title
from gui.document import Document
from gui.inspector.editors import Editor
from gui.inspector.form import editor_for
from gui.widgets.basics import column, label, panel, tip, tool
from resources.translations import tr

KEYS = ("enabled", "buy", "sell", "import_limit", "export_limit")


class Terms(QWidget):
    refused = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._contexts: dict[str, Context] = {}
        self.editors: dict[tuple[str, str], Editor] = {}
        self._body = QWidget()
        self._layout = column(self._body)
        self.setLayout(self._layout)

    def refresh(self) -> None:
        hub, units = self._document.hub, self._document.project.units
        contexts = {name: Context.around(hub, meter, units) for name, meter in neighbours_of(hub).items()}
        if contexts != self._contexts:
            self._contexts, self.editors = contexts, {}
            self._layout.replaceWidget(self._body, body := self._grid())
            self._body.hide()
            self._body.deleteLater()
            self._body = body
        for (name, key), editor in self.editors.items():
            editor.show_value(hub.devices[name].get(key))

    def _grid(self) -> QWidget:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(4)
        for place, key in enumerate(KEYS, 1):
            about = Connection.declared()[key]
            grid.addWidget(label(tr(about.label), "muted"), 0, place)
            grid.setColumnStretch(place, {"enabled": 0, "buy": 3, "sell": 3}.get(key, 2))
        for line, (name, context) in enumerate(self._contexts.items(), 1):
            grid.addWidget(label(title(name)), line, 0)
            for place, key in enumerate(KEYS, 1):
                about, editor = Connection.declared()[key], editor_for(Connection, key, context)
                editor.setToolTip(tip(tr(about.help)))
                editor.setAccessibleName(f"{title(name)}: {tr(about.label)}")
                editor.edited.connect(partial(self._edit, name, key))
                editor.refused.connect(self.refused)
                grid.addWidget(editor, line, place)
                self.editors[name, key] = editor
            grid.addWidget(tool("delete-outline", tr("Remove"), partial(self._remove, name)), line, len(KEYS) + 1)
        return panel(grid)

    def _edit(self, name: str, key: str, value: Any) -> None:
        hub = with_fields(self._document.hub, "devices", name, **{key: value})
        self._document.edit(tr("Change the trade"), hub=hub)

    def _remove(self, name: str) -> None:
        drawing = {node: at for node, at in self._document.project.drawing.items() if node != ("devices", name)}
        hub = without(self._document.hub, [("devices", name)])
        self._document.edit(tr("Change the trade"), hub=hub, drawing=drawing)
