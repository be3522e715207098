"""A tariff's periods as a table."""

from typing import Any

from PySide6.QtWidgets import QWidget

from engine.hub.series import Period
from gui.inspector.editors import Editor
from gui.inspector.form import Context, editor_for
from gui.inspector.lists import RecordsEditor
from gui.widgets.basics import label, panel, row, tip
from resources.translations import tr

STRETCH = {"price": 2, "hours": 5, "months": 2, "weekdays": 2}
REMOVE_WIDTH = 28


class PeriodRow(Editor):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.editors = {key: editor_for(Period, key, context) for key in STRETCH}
        layout = row()
        for key, editor in self.editors.items():
            layout.addWidget(editor, STRETCH[key])
            editor.setToolTip(tip(tr(Period.declared()[key].help)))
            editor.edited.connect(lambda value, key=key: self.edited.emit(self._period.changed(**{key: value})))
            editor.refused.connect(self.refused)
        self.setLayout(layout)

    def show_value(self, value: Any) -> None:
        self._period: Period = value
        for key, editor in self.editors.items():
            editor.show_value(value.get(key))


class PeriodTable(RecordsEditor):
    def __init__(self, context: Context) -> None:
        super().__init__(lambda: PeriodRow(context), self._next_period, tr("Add a period"))
        heads = row()
        for key, stretch in STRETCH.items():
            heads.addWidget(label(tr(Period.declared()[key].label), "heading"), stretch)
        heads.addSpacing(REMOVE_WIDTH + heads.spacing())
        self._layout.insertLayout(0, heads)

    def _next_period(self) -> Period:
        return Period(price=max((period.price for period in self._items.values()), default=0), hours=("18:00-21:00",))

    def _line(self, key: Any, editor: Editor, remove: QWidget) -> QWidget:
        remove.setFixedWidth(REMOVE_WIDTH)
        remove.setEnabled(len(self._items) > 1)
        return panel(row(editor, remove))
