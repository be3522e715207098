"""A card of the set-up: rows of editors, each over what is wrong with it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QWidget

from engine.errors import Problem
from engine.forms.words import Field
from engine.hub.model import Hub
from gui.document import Document
from gui.inspector.editors import Editor
from gui.theme import shades
from gui.widgets.basics import column, label, row, say, tip
from resources.translations import tr

Place = tuple[str, ...]
NAME_WIDTH = 210  # at most
UNIT_WIDTH = 58


@dataclass(frozen=True, eq=False)
class Bound:
    """An editor, and the part of the hub that it shows."""

    place: Place
    editor: Editor
    field: Field
    read: Callable[[Hub], Any]
    write: Callable[[Hub, Any], Hub]
    is_open: Callable[[Hub], bool] = lambda hub: True


class Rows(QFrame):
    def __init__(self, document: Document, heading: str, note: str, *actions: QWidget) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._document = document
        self.bound: dict[Place, Bound] = {}
        self.messages: dict[Place, QLabel] = {}
        self._refusals: dict[Place, str] = {}
        self._problems: Sequence[Problem] = ()
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(10)
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnStretch(1, 3)
        head = row(label(heading, "heading"), None, *actions)
        self.setLayout(column(head, label(note, "muted", wrap=True), self._grid, None, margin=10, spacing=5))

    def add_headings(self, *texts: str) -> None:
        line = self._grid.rowCount()
        for at, text in enumerate(texts, 1):
            self._grid.addWidget(label(text, "muted"), line, at)
            self._grid.setColumnStretch(at, 3 if at == 1 else 1)

    def add(self, name: str, *cells: Bound) -> None:
        line, message, title = self._grid.rowCount(), label(wrap=True), label()
        title.setText(title.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, NAME_WIDTH))
        title.setToolTip(tip(name))
        self._grid.addWidget(title, line, 0)
        self._grid.addWidget(message, line + 1, 0, 1, max(self._grid.columnCount(), 2))
        message.hide()
        for at, cell in enumerate(cells, 1):
            self.bound[cell.place], self.messages[cell.place] = cell, message
            cell.editor.setToolTip(tip(cell.field.help))
            is_named = name == cell.field.label
            cell.editor.setAccessibleName(name if is_named else tr("{name}: {what}", name=name, what=cell.field.label))
            cell.editor.edited.connect(partial(self._edit, cell))
            cell.editor.refused.connect(partial(self._refuse, cell.place))
            self._grid.addWidget(cell.editor, line, at)
            if at == 1 and (layout := cell.editor.layout()):  # so that the fields end in line, whatever their units
                if hasattr(cell.editor, "unit"):
                    cell.editor.unit.setMinimumWidth(UNIT_WIDTH)
                else:
                    layout.setContentsMargins(0, 0, UNIT_WIDTH + layout.spacing(), 0)

    def _edit(self, cell: Bound, value: Any) -> None:
        self._document.edit(tr("Change the market's set-up"), hub=cell.write(self._document.hub, value))

    def _refuse(self, place: Place, text: str) -> None:
        if text != self._refusals.get(place, ""):
            self._refusals[place] = text
            self._show_messages()

    @property
    def refusal(self) -> Problem | None:
        """Something that was typed and could not be used."""
        return next((Problem(place, text) for place, text in self._refusals.items() if text), None)

    def refresh(self, problems: Sequence[Problem]) -> None:
        self._problems, hub = problems, self._document.hub
        for cell in self.bound.values():
            cell.editor.show_value(cell.read(hub))
            cell.editor.setEnabled(cell.is_open(hub))
        self._show_messages()

    def _show_messages(self) -> None:
        refused = [Problem(place, text) for place, text in self._refusals.items() if text]
        for message in set(self.messages.values()):
            own = [one for one in (*refused, *self._problems) if self.messages.get(one.place) is message]
            if own:
                ink = shades().error if any(one.blocks for one in own) else shades().warning
                message.setStyleSheet(f"color: {ink}")
            say(message, "\n".join(one.text for one in own))
