"""A form for any record, made from its declarations."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QToolButton, QWidget

from engine.errors import Problem
from engine.fields import About, Record
from engine.hub.model import CARRIERS, Hub, carrier_label
from engine.time.horizon import STEP_CHOICES
from engine.units import Unit, title
from gui.inspector import notation
from gui.inspector.editors import ChoiceEditor, Editor, FlagEditor, MomentEditor, SignalEditor, TextEditor
from gui.inspector.lists import PerBusEditor, RecordsEditor
from gui.theme import icon
from gui.widgets.basics import column, label, panel, say, tip
from resources.translations import later, tr

LABEL_WIDTH = 112
_WORDS = {"demand": later("Maximum demand"), "capacity": later("Transformer capacity"), "cheaper": later("The cheaper")}


@dataclass(frozen=True)
class Context:
    """All of the hub that a form is built on. While it stays the same, a form only needs new values."""

    currency: str
    buses: tuple[str, ...]
    devices: tuple[str, ...]
    series: tuple[str, ...]
    size_unit: Unit = Unit.KW

    @classmethod
    def of(cls, hub: Hub, size_unit: Unit = Unit.KW) -> "Context":
        return cls(hub.currency, tuple(hub.buses), tuple(hub.devices), tuple(hub.series), size_unit)


def _bare(annotation: Any) -> Any:
    """Without Annotated and None."""
    if get_origin(annotation) is Annotated:
        return _bare(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType) and NoneType in get_args(annotation):
        return _bare(next(option for option in get_args(annotation) if option is not NoneType))
    return annotation


def _is_record(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, Record)


def blank(kind: type[Record]) -> Record:
    """A new record, with only what it cannot do without."""
    required = {key: field for key, field in kind.model_fields.items() if field.is_required()}
    return kind.model_validate(
        {k: dt.date.today() if _bare(f.annotation) in (dt.date, dt.datetime) else 0 for k, f in required.items()}
    )


def editor_for(kind: type[Record], key: str, context: Context) -> Editor:
    field, about = kind.model_fields[kind.attribute(key)], kind.declared()[key]
    if key == "step_minutes":
        return ChoiceEditor({minutes: f"{minutes} {tr('min')}" for minutes in STEP_CHOICES})
    if key == "carrier":
        return ChoiceEditor({carrier: carrier_label(carrier) for carrier in CARRIERS})
    return _editor(_bare(field.annotation), about, context, field.is_required())


def _editor(annotation: Any, about: About, context: Context, required: bool) -> Editor:
    unit = about.unit.label(context.currency, context.size_unit.value)
    if get_origin(annotation) in (dict, tuple) or _is_record(annotation):
        return _compound_editor(annotation, about, context, unit)
    if about.signal:
        return SignalEditor(notation.number(about), unit, list(context.series), required=required)
    if about.names or get_origin(annotation) is Literal:
        names = {"bus": context.buses, "device": context.devices, "series": context.series}.get(about.names or "", ())
        labels = {name: title(name) for name in names} | {word: tr(_WORDS[word]) for word in get_args(annotation)}
        return ChoiceEditor(labels if required else {None: "—"} | labels)
    if annotation is bool:
        return FlagEditor()
    if annotation in (dt.date, dt.datetime):
        return MomentEditor(with_time=annotation is dt.datetime)
    written = notation.TEXT if annotation is str else notation.number(about, whole=annotation is int)
    return TextEditor(written, unit, required=required)


def _compound_editor(annotation: Any, about: About, context: Context, unit: str) -> Editor:
    if _is_record(annotation):
        return OptionalForm(annotation, replace(context, size_unit=Unit.KW) if about.unit is Unit.KW else context)
    if get_origin(annotation) is dict:
        item = _bare(get_args(annotation)[1])
        first = (0.0, 100.0) if get_origin(item) is tuple else 1.0 if about.signal else 0.01
        return PerBusEditor(
            lambda: _editor(item, replace(about, names=None), context, True), list(context.buses), first
        )
    item = _bare(get_args(annotation)[0])
    if _is_record(item):
        return RecordsEditor(lambda: Form(item, context), lambda: blank(item))
    if item is float:
        return TextEditor(notation.numbers(about), unit)
    return TextEditor(notation.HOURS if item is str else notation.calendar_numbers(about), empty=tr("all"))


class Fold(QWidget):
    """A group of fields that is folded away. Those that the user opens stay open from one device to the next."""

    opened: set[str] = set()  # noqa: RUF012

    def __init__(self, group: str, body: QWidget) -> None:
        super().__init__()
        self._group, self._body = group, body
        self.head = QToolButton()
        self.head.setProperty("role", "fold")
        self.head.setText(tr(group))
        self.head.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.head.clicked.connect(lambda: self.set_open(body.isHidden()))
        self.setLayout(column(self.head, body, spacing=2))
        self.set_open(group in Fold.opened)

    def set_open(self, is_open: bool) -> None:
        (Fold.opened.add if is_open else Fold.opened.discard)(self._group)
        self.head.setIcon(icon("chevron-down" if is_open else "chevron-right"))
        self._body.setVisible(is_open)


class Form(Editor):
    """Edits a record, and tells of the whole new record."""

    def __init__(self, kind: type[Record], context: Context, keys: Iterable[str] | None = None) -> None:
        super().__init__()
        self._kind = kind
        self.record: Record | None = None
        self.editors = {key: editor_for(kind, key, context) for key in (kind.declared() if keys is None else keys)}
        self._messages: dict[str, QLabel] = {}
        self._refusals: dict[str, str] = {}
        self._problems: Sequence[Problem] = ()
        groups: dict[str, list[str]] = {"": []}
        # A type's own groups come before those that it inherits.
        for key in sorted(self.editors, key=lambda key: kind.attribute(key) not in kind.__annotations__):
            groups.setdefault(kind.declared()[key].group, []).append(key)
        groups[""].sort(key=list(self.editors).index)
        common = self._grid(groups.pop(""))
        self.folds = {group: Fold(group, self._grid(members)) for group, members in groups.items()}
        self.setLayout(column(common, *self.folds.values(), spacing=4))

    def _grid(self, keys: list[str]) -> QWidget:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(5)
        grid.setColumnStretch(1, 1)
        for key in keys:
            about, editor, line = self._kind.declared()[key], self.editors[key], grid.rowCount()
            name = label(tr(about.label), wrap=True)
            name.setToolTip(tip(tr(about.help)))
            editor.setToolTip(name.toolTip())
            (editor.focusProxy() or editor).setAccessibleName(name.text())
            if isinstance(editor, OptionalForm):
                editor.box.setText(name.text())
                grid.addWidget(editor, line, 0, 1, 2)
            elif isinstance(editor, PerBusEditor | RecordsEditor):
                grid.addWidget(name, line, 0, 1, 2)
                grid.addWidget(editor, line + 1, 0, 1, 2)
            else:
                name.setFixedWidth(LABEL_WIDTH)
                grid.addWidget(name, line, 0)
                grid.addWidget(editor, line, 1)
            self._messages[key] = label(role="error", wrap=True)
            grid.addWidget(self._messages[key], line + 2, 0, 1, 2)
            self._messages[key].hide()
            editor.edited.connect(lambda value, key=key: self._edit(key, value))
            editor.refused.connect(lambda text, key=key: self._refuse(key, text))
        return panel(grid)

    def _edit(self, key: str, value: Any) -> None:
        assert self.record
        self.last_key = key
        self.edited.emit(self.record.changed(**{key: value}))

    def _refuse(self, key: str, text: str) -> None:
        self._refusals[key] = text
        self.show_problems(self._problems)

    def show_value(self, value: Any) -> None:
        self.record = value
        for key, editor in self.editors.items():
            editor.show_value(value.get(key))

    def show_problems(self, problems: Sequence[Problem]) -> None:
        """Their places are relative to the record."""
        self._problems = problems
        for key, message in self._messages.items():
            texts = [problem.text for problem in problems if problem.place[:1] == (key,)]
            say(message, self._refusals.get(key) or "\n".join(texts))

    def reveal(self, key: str) -> Editor | None:
        if key not in self.editors:
            return None
        if fold := self.folds.get(self._kind.declared()[key].group):
            fold.set_open(True)
        self.editors[key].setFocus()
        return self.editors[key]


class OptionalForm(Editor):
    """A record that may be left out, such as a unit's present state."""

    def __init__(self, kind: type[Record], context: Context) -> None:
        super().__init__()
        self.box, self.form = QCheckBox(), Form(kind, context)
        self.box.clicked.connect(lambda: self.edited.emit(blank(kind) if self.box.isChecked() else None))
        self.form.edited.connect(self.edited)
        self.setLayout(column(self.box, self.form, spacing=4))
        self.setFocusProxy(self.box)

    def show_value(self, value: Any) -> None:
        self.box.setChecked(value is not None)
        self.form.setVisible(value is not None)
        if value is not None:
            self.form.show_value(value)
