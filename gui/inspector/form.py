"""A form for any record, made from its declarations."""

import datetime as dt
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, get_origin

from PySide6.QtWidgets import QCheckBox, QWidget

from engine.errors import Problem
from engine.fields import Record
from engine.forms.context import Context
from engine.forms.edits import moved_span, next_record
from engine.forms.shapes import is_record, settings_of, shape_of
from engine.forms.words import Field, field_of
from engine.time.spans import Span
from gui.inspector.curve import CurveEditor
from gui.inspector.desk import Desk
from gui.inspector.editors import Editor, inside
from gui.inspector.layout import LABEL_WIDTH, Fold, Line, order_tabs
from gui.inspector.lists import RecordsEditor
from gui.inspector.simple import simple_editor
from gui.widgets.basics import column, tip
from gui.widgets.turns import in_turn

CARD_LABEL_WIDTH = 92


def editor_for(kind: type[Record], key: str, context: Context, desk: Desk | None = None) -> Editor:
    """With a desk, units can be picked at the field and a series shows its shape."""
    item = shape_of(kind, key, item=True)
    if key == "curve" and desk:
        return CurveEditor(context, desk)
    if not is_record(item):
        return simple_editor(kind, key, context, desk)
    field = field_of(kind, key, context)
    inner = context.inside(field.unit)

    def new(others: Sequence[Record] = ()) -> Record:
        start = desk.plan_start() if desk else dt.datetime.combine(dt.date.today(), dt.time())
        return next_record(item, others, start, desk.record if desk else None)

    if get_origin(shape_of(kind, key)) is not tuple:
        if key in ("finance", "payback", "market"):
            return InlineForm(item, inner, desk=desk)
        return OptionalForm(field, partial(Form, item, inner, desk=desk, label_width=LABEL_WIDTH - 16), new)
    make_form = partial(Form, item, inner, desk=desk, label_width=CARD_LABEL_WIDTH)
    editor: RecordsEditor = RecordsEditor(make_form, lambda: new(editor.records))
    return editor


class _Editors(Mapping[str, Editor]):
    """All of a form's. Asking for one that is folded away builds its group."""

    def __init__(self, form: "Form") -> None:
        self._form = form

    def __getitem__(self, key: str) -> Editor:
        if fold := self._form.fold_of(key):
            fold.build()
        return self._form.parts()[key]

    def __contains__(self, key: object) -> bool:
        return key in self._form.fields

    def __iter__(self) -> Iterator[str]:
        return iter(self._form.fields)

    def __len__(self) -> int:
        return len(self._form.fields)


class Form(Editor):
    """Edits a record, and tells of the whole new record."""

    def __init__(
        self,
        kind: type[Record],
        context: Context,
        keys: Iterable[str] | None = None,
        *,
        desk: Desk | None = None,
        label_width: int = LABEL_WIDTH,
        parent: QWidget | None = None,
        folded: Collection[str] = (),
    ) -> None:
        """Each key that is `folded` gets a fold of its own."""
        super().__init__(parent)
        self._kind, self._context, self._desk, self._label_width = kind, context, desk, label_width
        self.record: Record | None = None
        self.last_key = ""
        self.fields = {key: field_of(kind, key, context) for key in (kind.declared() if keys is None else keys)}
        for key in self.fields.keys() & folded:
            self.fields[key] = replace(self.fields[key], group=kind.declared()[key].label)
        self._built: dict[str, Editor] = {}
        self._lines: dict[str, Line] = {}
        self._problems: Sequence[Problem] = ()
        self._groups: dict[str, list[str]] = {}
        for key, field in self.fields.items():
            self._groups.setdefault(field.group, []).append(key)
        common = self._build(self._groups.pop("", []), self)
        self.folds = {
            group: Fold(self, group, partial(self._build, members)) for group, members in self._groups.items()
        }
        self.setLayout(column(common, *self.folds.values(), spacing=3))
        if any(fold.was_left_open for fold in self.folds.values()):
            in_turn(self, self._reopen_one)

    def _reopen_one(self) -> None:
        """One at a time, so that the window answers however many were left open."""
        if fold := next((fold for fold in self.folds.values() if fold.was_left_open), None):
            fold.set_open(True)
            in_turn(self, self._reopen_one)

    def keep_room(self, old: "Form") -> None:
        """For the folds that are yet to reopen, as much as they had in the form that this replaces."""
        for group, fold in self.folds.items():
            if fold.was_left_open and group in old.folds:
                fold.setMinimumHeight(old.folds[group].height())

    @property
    def editors(self) -> Mapping[str, Editor]:
        return _Editors(self)

    def parts(self) -> Mapping[str, Editor]:
        return self._built

    def fold_of(self, key: str) -> Fold | None:
        return self.folds.get(self.fields[key].group)

    def _build(self, keys: list[str], parent: QWidget) -> QWidget:
        body = QWidget(parent)
        for key in keys:
            editor = self._built[key] = editor_for(self._kind, key, self._context, self._desk)
            editor.titled |= keys == [key] and self.fields[key].group == self._kind.declared()[key].label
            self._lines[key] = Line(body, self.fields[key], editor, self._label_width)
            editor.edited.connect(partial(self._edit, key))
        body.setLayout(column(*(self._lines[key] for key in keys), spacing=5))
        if self.record is not None:
            for key in keys:
                self._built[key].show_value(self.record.get(key))
            self.show_problems(self._problems)
        return body

    def _edit(self, key: str, value: Any) -> None:
        assert self.record
        self.last_key = key
        record = self.record.changed(**{key: value})
        if isinstance(record, Span) and isinstance(self.record, Span):
            record = moved_span(self.record, record)
        self.edited.emit(record)

    def show_value(self, value: Any) -> None:
        self.record = value
        for key, editor in self._built.items():
            editor.show_value(value.get(key))
        self._summarise()

    def show_problems(self, problems: Sequence[Problem]) -> Sequence[Problem]:
        had_problems, self._problems = bool(self._problems), problems
        for key, editor in self._built.items():
            self._lines[key].show_problems(editor.show_problems(inside(problems, key)))
        if problems or had_problems:
            self._summarise()
        return [problem for problem in problems if not problem.place or problem.place[0] not in self.fields]

    def _summarise(self) -> None:
        for group, fold in self.folds.items() if self.record is not None else ():
            assert self.record is not None
            keys = self._groups[group]
            problems = [problem for problem in self._problems if problem.place and problem.place[0] in keys]
            fold.show_summary(settings_of(self.record, keys, self._context), problems)

    def reveal(self, *path: str) -> Editor | None:
        key = path[0] if path else next(iter(self._built), "")
        if key not in self.fields:
            return None
        if fold := self.fold_of(key):
            fold.set_open(True)
        return self._built[key].reveal(*path[1:])


class InlineForm(Form):
    """A record that is there only while it has a value, such as the finance."""

    titled = True

    def show_value(self, value: Any) -> None:
        super().show_value(value or self._kind())

    def _edit(self, key: str, value: Any) -> None:
        assert self.record
        record = self.record.changed(**{key: value})
        self.edited.emit(record if record.written() else None)


class OptionalForm(Editor):
    """A record that may be left out, such as a unit's present state."""

    titled = True

    def __init__(self, field: Field, make_form: Callable[[], Form], make_record: Callable[[], Record]) -> None:
        super().__init__()
        self._make_form = make_form
        self.form: Form | None = None
        self.box = QCheckBox(field.label)
        self.box.setToolTip(tip(field.help))
        self.box.clicked.connect(lambda: self.edited.emit(make_record() if self.box.isChecked() else None))
        self._layout = column(self.box, spacing=4)
        self.setLayout(self._layout)
        self.control = self.box

    def parts(self) -> Mapping[str, Editor]:
        return self.form.parts() if self.form and self.box.isChecked() else {}

    def show_problems(self, problems: Sequence[Problem]) -> Sequence[Problem]:
        return self.form.show_problems(problems) if self.form and self.box.isChecked() else problems

    def show_value(self, value: Any) -> None:
        self.box.setChecked(value is not None)
        if value is not None and self.form is None:
            self.form = self._make_form()
            self.form.setContentsMargins(16, 0, 0, 4)
            self.form.edited.connect(self.edited)
            self._layout.addWidget(self.form)
            order_tabs(self)
        if self.form:
            self.form.setVisible(value is not None)
            if value is not None:
                self.form.show_value(value)
