"""Some of a record's fields, and a device's row in the list of new devices."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QSizePolicy, QWidget

from engine.devices import Device
from engine.errors import Problem
from engine.fields import Record
from engine.forms.context import Context
from engine.forms.shapes import settings_of
from engine.forms.words import field_of
from engine.units import title
from gui.inspector.desk import Desk
from gui.inspector.editors import TextEditor, inside
from gui.inspector.form import editor_for
from gui.inspector.layout import Fold, Line, order_tabs
from gui.widgets.basics import column, label, row, say
from gui.widgets.turns import in_turn
from resources.translations import later, tr

LABEL_WIDTH = 112
PRICE_KEYS = ("capex", "fixed_om", "life")
MORE_KEYS = ("power_capex", "capex_fixed", "replacement", "salvage", "cycle_life", "fade", "replace_by_cycles")
MORE = later("Other costs and ageing")

Edited = Callable[[str, Any], None]  # a key and its new value


class Fields(QWidget):
    """Unlike a form, it folds none of them away."""

    def __init__(
        self, parent: QWidget, kind: type[Record], keys: Iterable[str], context: Context, desk: Desk, edited: Edited
    ) -> None:
        super().__init__(parent)
        self.editors = {key: editor_for(kind, key, context, desk) for key in keys}
        self._lines = {
            key: Line(self, field_of(kind, key, context), editor, LABEL_WIDTH) for key, editor in self.editors.items()
        }
        for key, editor in self.editors.items():
            editor.edited.connect(partial(edited, key))
        self.setLayout(column(*self._lines.values(), spacing=3))

    def show_record(self, record: Record, problems: Sequence[Problem]) -> None:
        for key, editor in self.editors.items():
            editor.show_value(record.get(key))
            self._lines[key].show_problems(inside(problems, key))


class FoldedFields(Fold):
    def __init__(
        self, parent: QWidget, group: str, keys: list[str], context: Context, make: Callable[[QWidget], Fields]
    ) -> None:
        super().__init__(parent, group, self._make_fields)
        self.keys, self._context, self._make = keys, context, make
        self.fields: Fields | None = None
        self._shown: tuple[Record, Sequence[Problem]] | None = None

    def _make_fields(self, parent: QWidget) -> QWidget:
        self.fields = self._make(parent)
        if self._shown:
            self.fields.show_record(*self._shown)
        return self.fields

    def show_record(self, record: Record, problems: Sequence[Problem]) -> None:
        self._shown = record, problems
        own = [problem for problem in problems if problem.place and problem.place[0] in self.keys]
        self.show_summary(settings_of(record, self.keys, self._context), own)
        if self.fields:
            self.fields.show_record(record, problems)


def folded(
    parent: QWidget, group: str, kind: type[Record], keys: list[str], context: Context, desk: Desk, edited: Edited
) -> FoldedFields:
    return FoldedFields(parent, group, keys, context, lambda body: Fields(body, kind, keys, context, desk, edited))


class DeviceRow(QWidget):
    """Its prices are built when they are first shown."""

    def __init__(self, parent: QWidget, name: str, context: Context, desk: Desk, edited: Edited) -> None:
        super().__init__(parent)
        self.context, self._desk, self._edited = context, desk, edited
        self.box = QCheckBox(title(name).replace("&", "&&"))
        self.box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._size, self._problem = label(role="muted"), label(role="warning", wrap=True)
        head = row(self.box, self._size)
        head.setStretchFactor(self.box, 1)
        self._shown: tuple[Device, Sequence[Problem]] | None = None
        self.prices: Fields | None = None
        self.more: FoldedFields | None = None
        self._layout = column(head, self._problem, spacing=2)
        self.setLayout(self._layout)

    def show_device(self, device: Device, size: str, is_new: bool, problems: Sequence[Problem]) -> None:
        self.box.setChecked(is_new)
        self._size.setText(size)
        say(self._problem, "\n".join(problem.text for problem in inside(problems, "capacity")) * is_new)
        self._shown = device, problems
        if is_new and self.prices is None and "capex" not in device.unused:
            in_turn(self, partial(self._build, type(device)))
        self._show_prices()

    def _show_prices(self) -> None:
        for part in (self.prices, self.more):
            if part and self._shown:
                part.setVisible(self.box.isChecked())
                part.show_record(*self._shown)

    def _build(self, kind: type[Device]) -> None:
        more = [key for key in MORE_KEYS if key in kind.declared()]
        self.prices = Fields(self, kind, PRICE_KEYS, self.context, self._desk, self._edited)
        if isinstance(life := self.prices.editors["life"], TextEditor):
            life.line.setPlaceholderText(tr("project"))
        self.more = folded(self, MORE, kind, more, self.context, self._desk, self._edited)
        for part in (self.prices, self.more):
            part.setContentsMargins(20, 0, 0, 0)
            self._layout.addWidget(part)
        self._show_prices()
        order_tabs(self)
