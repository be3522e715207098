"""Small pieces that the page's panes share."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QScrollArea, QWidget

from engine.errors import Problem
from engine.fields import Record
from engine.forms.context import Context
from engine.forms.words import field_of
from gui.document import Document
from gui.inspector.desk import Desk
from gui.inspector.editors import Editor, inside
from gui.inspector.form import editor_for
from gui.inspector.layout import Line, order_tabs
from gui.widgets.basics import column

FORM_WIDTH = 400


def context_of(document: Document, device: str | None) -> Context:
    """Without the names of series, so that making one does not rebuild the form that made it."""
    hub, units = document.hub, document.project.units
    context = Context.around(hub, hub.devices[device], units) if device else Context.of(hub, units=units)
    return replace(context, series=(), devices=())


def put_in_tab_order(widget: QWidget) -> None:
    """Of all that lies in the same scrolled pane, once everything that is being built is there."""
    if (area := scroller_of(widget)) and (pane := area.widget()) and not pane.property("unordered"):
        pane.setProperty("unordered", True)
        QTimer.singleShot(0, pane, lambda: _order(pane))


def _order(pane: QWidget) -> None:
    pane.setProperty("unordered", False)
    order_tabs(pane)


def scroller_of(widget: QWidget | None) -> QScrollArea | None:
    return widget if widget is None or isinstance(widget, QScrollArea) else scroller_of(widget.parentWidget())


class OpenForm(QWidget):
    """Some fields of a record, with none folded away."""

    changed = Signal(str, object)  # a key and its new value

    def __init__(self, kind: type[Record], keys: Sequence[str], context: Context, desk: Desk) -> None:
        super().__init__()
        self.editors: dict[str, Editor] = {key: editor_for(kind, key, context, desk) for key in keys}
        self._lines = {key: Line(self, field_of(kind, key, context), editor) for key, editor in self.editors.items()}
        for key, editor in self.editors.items():
            editor.edited.connect(partial(self._tell, key))
        self.setLayout(column(*self._lines.values(), spacing=5))
        self.setMaximumWidth(FORM_WIDTH)

    def _tell(self, key: str, value: Any) -> None:
        self.changed.emit(key, value)

    def show_record(self, record: Record, problems: Sequence[Problem] = ()) -> None:
        """The problems' places are relative to the record."""
        for key, editor in self.editors.items():
            editor.show_value(record.get(key))
            self._lines[key].show_problems(inside(problems, key))
