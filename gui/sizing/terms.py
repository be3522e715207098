"""The set-up's cards beside the devices: the time that is sized on, and two-part billing."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QFrame, QRadioButton, QSpinBox, QWidget

from engine.devices import Connection
from engine.display import main_carrier
from engine.errors import InputError, Problem
from engine.forms.context import Context
from engine.forms.words import field_of
from engine.hub.edit import over_all_data, with_fields
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.yearly import yearly_notices
from engine.reports.saving import joined
from engine.reports.wording import period_text
from engine.time.clock import DAY
from engine.units import title
from gui.document import Document
from gui.inspector.editors import inside
from gui.inspector.form import editor_for
from gui.inspector.layout import Line
from gui.widgets.basics import button, column, label, panel, row, say, tip
from resources.translations import tr

USUAL_DAYS = 12
BILLING_KEYS = ("billing", "demand_charge", "capacity_charge", "demand_margin")


class TimeCard(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setProperty("role", "card")
        self.period, self.notice = label(wrap=True), label(role="warning", wrap=True)
        self.whole, self.found = QRadioButton(tr("Every day of it")), QRadioButton(tr("Typical days found from it"))
        self.whole.setToolTip(tip(tr("The exact answer. A year can take some minutes.")))
        self.found.setToolTip(tip(tr("Quicker. The sizes are then run over every day, which gives their true cost.")))
        self.whole.setChecked(True)
        self.count = QSpinBox()
        self.count.setAccessibleName(self.found.text())
        self.count.setRange(1, 365)
        self.count.setValue(USUAL_DAYS)
        self.count.setEnabled(False)
        self.found.toggled.connect(self.count.setEnabled)
        self._ways = panel(column(self.whole, row(self.found, self.count, None), spacing=2))
        self.all_data = button(tr("Plan over all the data"), self._lengthen, "calendar-expand-horizontal")
        self.all_data.setToolTip(tip(tr("The hub's plan then covers every day that its series have in common.")))
        parts = (self.period, self._ways, self.notice, row(self.all_data, None), None)
        self.setLayout(column(label(tr("Time to size on"), "heading"), *parts, margin=12, spacing=6))

    @property
    def typical_days(self) -> int | None:
        self.count.interpretText()
        return self.count.value() if self.found.isChecked() and not self._ways.isHidden() else None

    def choose_days(self, count: int) -> None:
        self.found.setChecked(True)
        self.count.setValue(count)

    def refresh(self) -> None:
        hub, timeline = self._document.hub, self._document.review.timeline
        days = (
            0
            if timeline is None or timeline.typical
            else sum(len(day) == DAY // timeline.step_minutes for day in timeline.days)
        )
        self._ways.setVisible(days > 1)
        if days > 1:
            self.count.setMaximum(days)
        if timeline is None:
            self.period.setText(tr("Set the plan's time on the Hub page."))
        else:
            period = period_text(Inputs(hub, timeline, {}))
            own = tr("The hub's own typical days, which stand for {period}.", period=period)
            self.period.setText(own if timeline.typical else tr("The hub's plan: {period}.", period=period))
        say(self.notice, joined(yearly_notices(timeline)) if timeline else "")
        self.all_data.setVisible(bool(self.notice.text()) and self._longer() is not None)

    def _longer(self) -> Hub | None:
        hub = self._document.hub
        try:
            longer = over_all_data(hub)
        except InputError:
            return None
        return longer if (longer.time.steps or 0) > (hub.time.steps or 0) else None

    def _lengthen(self) -> None:
        if longer := self._longer():
            self._document.edit(self.all_data.text(), hub=longer)


def billed_meters(hub: Hub) -> list[str]:
    """Those with monthly charges, or else the first for electricity."""
    meters = {name: one for name, one in hub.switched_on().devices.items() if isinstance(one, Connection)}
    first = [name for name, meter in meters.items() if main_carrier(hub, meter) == "electricity"][:1]
    return [name for name, m in meters.items() if m.billing or m.demand_charge or m.capacity_charge] or first


class BillingForm(QWidget):
    def __init__(self, document: Document, name: str, context: Context) -> None:
        super().__init__()
        self._document, self._name = document, name
        self.editors = {key: editor_for(Connection, key, context) for key in BILLING_KEYS}
        self._lines = {key: Line(self, field_of(Connection, key, context), self.editors[key]) for key in BILLING_KEYS}
        for key, editor in self.editors.items():
            editor.edited.connect(partial(self._edit, key))
        heading = label(tr("{name}: {what}", name=tr("Two-part billing"), what=title(name)), "heading")
        self.setLayout(column(heading, *self._lines.values(), spacing=5))

    def owns(self, problem: Problem) -> bool:
        return any(problem.place[:3] == ("devices", self._name, key) for key in BILLING_KEYS)

    def show_meter(self, problems: Sequence[Problem]) -> None:
        for key, editor in self.editors.items():
            editor.show_value(self._document.hub.devices[self._name].get(key))
            self._lines[key].show_problems(inside(problems, "devices", self._name, key))

    def _edit(self, key: str, value: Any) -> None:
        if self._name not in self._document.hub.devices:
            return  # an undo took it away while this was half typed
        hub = with_fields(self._document.hub, "devices", self._name, **{key: value})
        self._document.edit(tr("Change the billing of {name}", name=title(self._name)), hub=hub)
