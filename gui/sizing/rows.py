"""One line of the set-up's table: a size to tick, with its range and its prices."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QSizePolicy, QWidget

from engine.devices import Device, Storage
from engine.devices.device import Size
from engine.errors import Problem
from engine.forms.context import Context
from engine.forms.quantities import write_quantity
from engine.forms.size_ranges import in_way, ticked, unticked, way_of
from engine.forms.words import Field, field_of
from engine.hub.edit import with_entry
from engine.hub.sizes import RANGE_KEYS, why_not_sizable
from engine.units import title
from gui.document import Document
from gui.inspector import notation
from gui.inspector.editors import ChoiceEditor, Editor, TextEditor
from gui.inspector.layout import order_tabs
from gui.theme import shades
from gui.widgets.basics import column, label, panel, row, say, tip, with_titles
from gui.widgets.turns import in_turn
from resources.translations import later, tr

NAME_WIDTH, TODAY_WIDTH, GAP = 168, 92, 6
WAYS = {"any": later("Any size"), "steps": later("Whole cabinets"), "choices": later("Standard sizes")}
# The columns after the name and today's size, with their shares of the width.
COLUMNS = {"way": 14, "range": 27, "existing": 9, "price": 10, "capex_fixed": 10, "fixed_om": 12, "life": 8}
SPAN_KEYS = ("min", "max", "step")


def in_columns(cells: Sequence[QWidget], shares: Sequence[int]) -> QHBoxLayout:
    """Each has its share of the width whatever it holds, so that the lines of the table agree."""
    layout = row(spacing=GAP)
    for cell, share in zip(cells, shares, strict=True):
        cell.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        cell.setMinimumWidth(1)
        layout.addWidget(cell, share)
    return layout


def fixed(widget: QWidget, width: int) -> QWidget:
    widget.setFixedWidth(width)
    return widget


class SizeRow(QWidget):
    """Its editors are made when it is first ticked."""

    def __init__(self, parent: QWidget, document: Document, name: str, key: str, context: Context) -> None:
        super().__init__(parent)
        self._document, self._name, self._key, self._context = document, name, key, context
        self._range_key, self._price_key = RANGE_KEYS[key], "capex" if key == "capacity" else "power_capex"
        self._today_field = field_of(type(self.device), key, context)
        self.editors: dict[str, Editor] = {}
        self._cells: dict[str, QWidget] = {}
        self._labels: dict[str, str] = {}
        self._refusals: dict[str, str] = {}
        self._problems: Sequence[Problem] = ()
        self._fields: QWidget | None = None
        self._title = title(name)
        if isinstance(self.device, Storage) and not self.device.shares_capacity_with:
            self._title = tr("{name}: power" if key == "power" else "{name}: energy", name=title(name))
        shortened = self.fontMetrics().elidedText(self._title, Qt.TextElideMode.ElideMiddle, NAME_WIDTH - 24)
        self.box = QCheckBox(shortened.replace("&", "&&"))
        self.box.setAccessibleName(self._title)
        self.box.setToolTip(tip(self._title))
        self.box.clicked.connect(self._tick)
        self.today, self.note, self.message = label(role="muted"), label(role="muted", wrap=True), label(wrap=True)
        self.message.setIndent(NAME_WIDTH + TODAY_WIDTH + 2 * GAP)
        self._line = row(fixed(self.box, NAME_WIDTH), fixed(self.today, TODAY_WIDTH), spacing=GAP)
        self._line.addWidget(self.note, 1)
        for widget in (self.box, self.today):
            widget.setFixedHeight(self.fontMetrics().height() + 8)
            self._line.setAlignment(widget, Qt.AlignmentFlag.AlignTop)
        self.setLayout(column(self._line, self.message, spacing=0))

    @property
    def device(self) -> Device:
        return self._document.hub.devices[self._name]

    def owns(self, problem: Problem) -> bool:
        shared = ("capex_fixed", "fixed_om", "life") if self._key == "capacity" or not self.device.size else ()
        keys = (self._range_key, self._price_key, *shared)
        return any(problem.place[:3] == ("devices", self._name, key) for key in keys)

    def show_device(self, problems: Sequence[Problem]) -> None:
        device, is_on = self.device, self._document.hub.is_on(self._name)
        size, today = device.get(self._range_key), device.get(self._key)
        reason = why_not_sizable(device) if is_on else tr("It is switched off.")
        is_open = size is not None and is_on
        self.box.setChecked(size is not None)
        self.box.setEnabled(is_open or not reason)
        self.today.setText("—" if today is None else write_quantity(self._today_field, today))
        self.note.setText(with_titles(reason or self._stays_text(device), list(self._document.hub.devices)))
        self.note.setVisible(not (is_open and self._fields))
        if is_open and self._fields:
            self._show_values(device, size)
        elif is_open:
            in_turn(self, self._open)
        if self._fields:
            self._fields.setVisible(is_open)
        self._problems = [problem for problem in problems if self.owns(problem)]
        self._show_message()

    def _open(self) -> None:
        """A row takes a while to build, so those of a table are built in turn."""
        if self._fields is None and self._name in self._document.hub.devices:
            self._build()
            self.show_device(self._problems)

    def _stays_text(self, device: Device) -> str:
        if self._key != "power" or not device.size:
            return ""
        if device.get("power") is None:
            return tr("The power follows the energy, by its charge and discharge rates.")
        return tr("The power stays as it is today, however much energy is chosen.")

    def _show_values(self, device: Device, size: Size) -> None:
        way = way_of(size)
        for key, editor in self.editors.items():
            editor.show_value(way if key == "way" else (size if key in Size.declared() else device).get(key))
        for key in SPAN_KEYS:
            self._cells[key].setVisible(way != "choices")
        for part in self._cells["step"].findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
            part.setVisible(way == "steps")
        self._cells["choices"].setVisible(way == "choices")
        if self._key == "power":  # these are the whole store's, and stand in one of its lines
            for key in ("capex_fixed", "life"):
                self._cells[key].setVisible(device.size is None)

    def _build(self) -> None:
        kind = type(self.device)
        inner = self._context.inside(field_of(kind, self._range_key, self._context).unit)
        empty = {"min": "0", "max": tr("no limit"), "life": tr("project")}
        way = ChoiceEditor({key: tr(text) for key, text in WAYS.items()})
        self._cell("way", way, replace(self._today_field, label=tr("Bought as"), help=""), "")
        for key in (*Size.declared(), self._price_key, "capex_fixed", "fixed_om", "life"):
            if (self._key, key) == ("power", "fixed_om"):
                continue
            field = field_of(Size, key, inner) if key in Size.declared() else field_of(kind, key, self._context)
            written = notation.numbers(field) if key == "choices" else notation.number(field, whole=key == "life")
            editor = TextEditor(written, required=key in ("step", "choices"), empty=empty.get(key, ""))
            editor.line.setMinimumWidth(1)
            self._cell(key, editor, field, field.shown.label)
        span = [self._cells[key] for key in (*SPAN_KEYS, "choices")]
        cells = self._cells | {"range": panel(in_columns(span, [1] * 4)), "price": self._cells[self._price_key]}
        self._fields = panel(in_columns([cells.get(key) or QWidget() for key in COLUMNS], list(COLUMNS.values())))
        for key in ("capex_fixed", "life"):
            policy = cells[key].sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            cells[key].setSizePolicy(policy)
        self._line.addWidget(self._fields, 1)
        order_tabs(self)

    def _cell(self, key: str, editor: Editor, field: Field, unit: str) -> None:
        editor.setAccessibleName(tr("{name}: {what}", name=self._title, what=field.label))
        editor.setToolTip(tip("\n".join(filter(None, (field.label, field.help)))))
        editor.edited.connect(partial(self._edit, key))
        editor.refused.connect(partial(self._refuse, key))
        under = label(unit, "muted")
        under.setIndent(3)
        self.editors[key], self._labels[key] = editor, field.label
        self._cells[key] = panel(column(editor, under, spacing=0))

    def _refuse(self, key: str, text: str) -> None:
        if text != self._refusals.get(key, ""):
            self._refusals[key] = text
            self._show_message()

    def _show_message(self) -> None:
        refusals = [(key, text) for key, text in self._refusals.items() if text and self.box.isChecked()]
        found = [*refusals, *((self._key_of(problem), problem.text) for problem in self._problems)]
        lines = [
            tr("{name}: {what}", name=name, what=text) if (name := self._labels.get(key)) else text
            for key, text in found
        ]
        if lines:
            blocks = refusals or any(problem.blocks for problem in self._problems)
            self.message.setStyleSheet(f"color: {shades().error if blocks else shades().warning}")
        say(self.message, "\n".join(lines))

    def _key_of(self, problem: Problem) -> str:
        return next((key for key in reversed(problem.place[2:]) if key in self.editors), self._range_key)

    def reveal(self, problem: Problem) -> QWidget:
        self._open()
        editor = self.editors.get(self._key_of(problem)) or self.editors.get("way") or self.box
        editor.setFocus(Qt.FocusReason.TabFocusReason)
        return self

    def _tick(self, is_ticked: bool) -> None:
        document = self._document
        if is_ticked:
            self._commit(ticked(document.hub, document.review, document.project.units, self._name, self._key))
            self._open()
        else:
            self._commit(unticked(self.device, self._key))

    def _edit(self, key: str, value: Any) -> None:
        size = getattr(self._document.hub.devices.get(self._name), self._range_key, None)
        if size is None:
            return  # an undo took it away while this was half typed
        if key == "way":
            key, value = self._range_key, in_way(size, value, self._today_field.shown.factor)
        elif key in Size.declared():
            key, value = self._range_key, size.changed(**{key: value})
        self._commit(self.device.changed(**{key: value}))

    def _commit(self, device: Device) -> None:
        hub = with_entry(self._document.hub, "devices", self._name, device)
        self._document.edit(tr("Change the sizing of {name}", name=title(self._name)), hub=hub)
