"""The side of the Payback page where the user says what is judged, and on what terms."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from engine.devices import Load
from engine.display import device_unit
from engine.errors import Problem
from engine.finance.additions import extents, new_machines
from engine.finance.settings import LOAN, PRICES, TAX, TYPED, Finance, Payback
from engine.forms.context import Context
from engine.forms.messages import worded
from engine.hub.edit import with_fields
from gui.document import Document
from gui.inspector.desk import Desk
from gui.inspector.editors import WideChoice, inside
from gui.inspector.layout import order_tabs
from gui.payback.fields import DeviceRow, Fields, folded
from gui.widgets.basics import column, label, panel, say
from resources.translations import tr


def _keys(group: str) -> list[str]:
    return [key for key, about in Payback.declared().items() if about.group == group]


class Setup(QWidget):
    """It is made anew when its `context` no longer fits the project."""

    baseline_picked = Signal(object)  # a scheme's name, or None

    def __init__(self, document: Document, page: QWidget) -> None:
        super().__init__()
        self._document, self._page = document, page
        self.context = context = Context.of(document.hub, units=document.project.units)
        desk, edit = Desk(document, page), partial(self._edit_table, "payback")
        self.rows: dict[str, DeviceRow] = {}
        self.baseline = WideChoice()
        self.baseline.setAccessibleName(tr("Baseline"))
        self.baseline.activated.connect(lambda: self.baseline_picked.emit(self.baseline.currentData()))
        self._list, self._how, self._problem = (
            column(spacing=4),
            label("", "muted", wrap=True),
            label("", "error", wrap=True),
        )
        self._against = panel(column(label(tr("Baseline"), "heading"), self.baseline, spacing=4))
        heading = label(tr("New devices"), "heading")
        self._devices = panel(column(heading, self._how, self._problem, self._list, spacing=4))
        self.typed = Fields(self, Payback, _keys(TYPED), context, desk, edit)
        keys = ("years", "discount_rate")
        self.finance = Fields(self, Finance, keys, context, desk, partial(self._edit_table, "finance"))
        self.options = {
            group: folded(self, group, Payback, _keys(group), context, desk, edit) for group in (PRICES, LOAN, TAX)
        }
        terms = column(label(tr("Finance"), "heading"), self.finance, *self.options.values(), spacing=3)
        self.setLayout(column(self.typed, self._against, terms, self._devices, None, margin=10, spacing=10))

    def show_project(self, typed: bool, scheme: str | None, new: Sequence[str], problems: Sequence[Problem]) -> None:
        hub, units = self._document.hub, self._document.project.units
        problems = [worded(hub, units, problem) for problem in problems]
        self.finance.show_record(hub.finance or Finance(), inside(problems, "finance"))
        settings, own = hub.payback or Payback(), inside(problems, "payback")
        self.typed.show_record(settings, own)
        for fold in self.options.values():
            fold.show_record(settings, own)
        self.typed.setVisible(typed)
        self._against.setVisible(not typed)
        self._devices.setVisible(not typed)
        if not typed:
            self._show_baselines(scheme)
            self._show_devices(scheme, new, problems)
        order_tabs(self)

    def _show_baselines(self, scheme: str | None) -> None:
        self.baseline.clear()
        self.baseline.addItem(tr("The hub without the new devices"), None)
        for name in self._document.project.schemes:
            self.baseline.addItem(tr("The scheme “{name}”", name=name), name)
        self.baseline.setCurrentIndex(0 if scheme is None else self.baseline.findData(scheme))

    def _show_devices(self, scheme: str | None, new: Sequence[str], problems: Sequence[Problem]) -> None:
        hub, units = self._document.hub, self._document.project.units
        if scheme is None:
            self._how.setText(tr("Tick those whose purchase is judged."))
        else:
            self._how.setText(tr("What the hub has more of than the scheme."))
        say(self._problem, "\n".join(problem.text for problem in problems if not problem.place))
        sizes = extents(hub)
        for name in self.rows.keys() - sizes.keys():
            self.rows[name].hide()
        for name, extent in sizes.items():
            device = hub.devices[name]
            size = "" if extent.capacity is None else device_unit(hub, units, device, "capacity").text(extent.capacity)
            line = self._row(name, name in new)
            line.show_device(device, size, name in new, inside(problems, "devices", name))
            line.box.setEnabled(scheme is None)
            line.setVisible(name in new or (scheme is None and not isinstance(device, Load)))

    def _row(self, name: str, is_new: bool) -> DeviceRow:
        """Those that are new at first lead the list. A row stays where it is when it is ticked."""
        document, old = self._document, self.rows.get(name)
        context = Context.around(document.hub, document.hub.devices[name], document.project.units)
        if old and old.context == context:
            return old
        desk = Desk(document, self._page, ("devices", name))
        leading = sum(line.box.isChecked() for line in self.rows.values())
        line = self.rows[name] = DeviceRow(self, name, context, desk, partial(self._edit_device, name))
        line.box.clicked.connect(lambda: self._tick(name, line.box.isChecked()))
        self._list.insertWidget(self._list.indexOf(old) if old else leading if is_new else -1, line)
        if old:
            old.hide()
            old.deleteLater()
        return line

    def _tick(self, name: str, is_new: bool) -> None:
        hub = self._document.hub
        named = hub.payback.new if hub.payback else ()
        others = [other for other in named if other in hub.devices and hub.machine_of(other) != name]
        if is_new != (name in new_machines(hub)):
            self._edit_table("payback", "new", (*others, *[name] * is_new) or None)

    def _edit_table(self, table: str, key: str, value: Any) -> None:
        hub = self._document.hub
        record = (hub.get(table) or (Finance() if table == "finance" else Payback())).changed(**{key: value})
        self._document.edit(tr("Change the payback"), hub=hub.changed(**{table: record if record.written() else None}))

    def _edit_device(self, name: str, key: str, value: Any) -> None:
        self._document.edit(
            tr("Change the payback"), hub=with_fields(self._document.hub, "devices", name, **{key: value})
        )
