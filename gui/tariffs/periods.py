"""A tariff's periods as a table."""

from typing import Any

from PySide6.QtWidgets import QWidget

from engine.forms.context import Context
from engine.forms.words import field_of
from engine.hub.series import Period
from gui.inspector import notation
from gui.inspector.editors import Editor, TextEditor
from gui.inspector.form import editor_for
from gui.inspector.lists import RecordsEditor
from gui.tariffs.chips import BAND_NAME
from gui.widgets.basics import label, panel, row, tip
from resources.translations import tr

STRETCH = {"name": 2, "price": 2, "hours": 6, "months": 2, "weekdays": 2}
REMOVE_WIDTH = 28


class PeriodRow(Editor):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.editors: dict[str, Editor] = {
            "name": TextEditor(BAND_NAME),
            "price": TextEditor(notation.number(field_of(Period, "price", context)), required=True),
            **{key: editor_for(Period, key, context) for key in ("hours", "months", "weekdays")},
        }
        layout = row()
        for key, editor in self.editors.items():
            layout.addWidget(editor, STRETCH[key])
            editor.setToolTip(tip(tr(Period.declared()[key].help)))
            (editor.focusProxy() or editor).setAccessibleName(tr(Period.declared()[key].label))
            editor.edited.connect(lambda value, key=key: self.edited.emit(self._period.changed(**{key: value})))
            editor.refused.connect(self.refused)
        self.setLayout(layout)

    def show_value(self, value: Any) -> None:
        self._period: Period = value
        for key, editor in self.editors.items():
            editor.show_value(value.get(key))
            if isinstance(editor, TextEditor) and key not in ("name", "price"):
                editor.line.setPlaceholderText(tr("never") if value.get(key) == () else tr("all"))


class PeriodTable(RecordsEditor):
    def __init__(self, context: Context) -> None:
        super().__init__(lambda: PeriodRow(context), self._next_period, tr("Add a period"))
        heads = row()
        for key, stretch in STRETCH.items():
            field = field_of(Period, key, context)
            text = f"{field.label} ({field.shown.label})" if key == "price" else field.label
            heads.addWidget(label(text, "heading"), stretch)
        heads.addSpacing(REMOVE_WIDTH + heads.spacing())
        rule = tr("Where periods overlap, the one further down wins. Hours may cross midnight: 23:00-07:00.")
        self._layout.insertWidget(0, label(rule, "muted", wrap=True))
        self._layout.insertLayout(1, heads)

    def _next_period(self) -> Period:
        return Period(price=max((period.price for period in self.records), default=0), hours=("18:00-21:00",))

    def _line(self, key: Any, editor: Editor, remove: QWidget) -> QWidget:
        remove.setFixedWidth(REMOVE_WIDTH)
        remove.setEnabled(len(self.records) > 1)
        return panel(row(editor, remove))
