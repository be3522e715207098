"""A connection's two-part billing: by its highest demand, or by its transformer."""

from typing import Any

from PySide6.QtWidgets import QWidget

from engine.devices import Connection
from engine.forms.context import Context
from engine.hub.edit import with_fields
from engine.tariffs.wording import charges_text
from engine.units import title
from gui.inspector.desk import Desk
from gui.inspector.editors import inside
from gui.tariffs.parts import OpenForm
from gui.widgets.basics import column, label, panel, row
from resources.translations import later, tr

GROUPS = {
    "": ("billing",),
    later("By maximum demand"): ("demand_charge", "demand_margin", "ratchet", "peak_so_far", "earlier_peaks"),
    later("By capacity"): ("capacity_charge", "capacity", "power_factor", "margin"),
}


class Charges(QWidget):
    def __init__(self, desk: Desk, name: str, context: Context) -> None:
        super().__init__()
        self._document, self._name = desk.document, name
        self._forms = {group: OpenForm(Connection, keys, context, desk) for group, keys in GROUPS.items()}
        self.editors = {key: editor for form in self._forms.values() for key, editor in form.editors.items()}
        for form in self._forms.values():
            form.changed.connect(self._change)
        cards = [
            panel(column(label(tr(group), "heading"), form, None, margin=12), "card")
            for group, form in self._forms.items()
            if group
        ]
        self.summary = label(role="muted", wrap=True)
        self.setLayout(column(self._forms[""], row(*cards, spacing=12), self.summary))

    def refresh(self) -> None:
        hub = self._document.hub
        meter, problems = hub.devices[self._name], inside(self._document.review.problems, "devices", self._name)
        assert isinstance(meter, Connection)
        for form in self._forms.values():
            form.show_record(meter, problems)
        self.summary.setText(charges_text(meter, hub.currency))

    def _change(self, key: str, value: Any) -> None:
        hub = with_fields(self._document.hub, "devices", self._name, **{key: value})
        self._document.edit(tr("Change {name}", name=title(self._name)), hub=hub)
