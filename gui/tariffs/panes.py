"""What the page shows for a device, and for a tariff on its own."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QTabBar, QWidget

from engine.devices import Connection
from engine.forms.context import Context
from engine.hub.edit import Slot, with_entry, with_fields
from engine.series.uses import is_needed, slot_text
from engine.tariffs.prices import Fees, with_price
from engine.tariffs.uses import payers, price_slots
from engine.units import title
from gui.inspector.desk import Desk
from gui.inspector.inspector import name_editor
from gui.inspector.layout import Holder
from gui.tariffs.charges import GROUPS, Charges
from gui.tariffs.painter import Easel
from gui.tariffs.parts import OpenForm, put_in_tab_order
from gui.tariffs.price_editor import PriceEditor
from gui.tariffs.tariff_editor import TariffEditor
from gui.widgets.basics import button, column, label, row, underlined
from gui.widgets.menu_button import Offer, menu_button
from resources.translations import tr


class DevicePane(QWidget):
    """A connection's buy and sell prices and its monthly charges, or what a load pays."""

    def __init__(self, desk: Desk, name: str, context: Context, easels: dict[str, Easel], tab: int) -> None:
        super().__init__()
        self._desk, self._name, self._context, self._easels = desk, name, context, easels
        self._slots = price_slots(desk.document.hub, name)
        self.editor: PriceEditor | Charges | None = None
        self.tabs = underlined(QTabBar())
        for slot in self._slots:
            self.tabs.addTab(tr(slot.about.label))
        if isinstance(desk.document.hub.devices[name], Connection):
            self.tabs.addTab(tr("Monthly charges"))
        self.tabs.setCurrentIndex(tab)
        self.tabs.currentChanged.connect(self._turn)
        self._body = Holder()
        head = row(label(title(name), "headline"), self.tabs, None, spacing=18)
        self.setLayout(column(head, self._body))

    def _turn(self) -> None:
        self.editor = None
        self.refresh()

    def refresh(self) -> None:
        if self.editor:
            self.editor.refresh()
            return
        if (at := self.tabs.currentIndex()) < len(self._slots):
            self.editor = PriceEditor(self._desk, self._slots[at], self._context, self._easels)
        else:
            self.editor = Charges(self._desk, self._name, self._context)
        self._body.hold(self.editor, self.editor.refresh)
        put_in_tab_order(self)

    def prices(self) -> dict[str, float | str]:
        """By their labels."""
        hub = self._desk.document.hub
        return {tr(slot.about.label): value for slot in self._slots if (value := slot.value(hub)) is not None}

    def reveal(self, key: str) -> None:
        keys = [slot.key for slot in self._slots]
        if key in keys:
            self.tabs.setCurrentIndex(keys.index(key))
        elif self.tabs.count() > len(keys) and any(key in group for group in GROUPS.values()):
            self.tabs.setCurrentIndex(len(keys))


class SeriesPane(QWidget):
    """A tariff that no listed price follows directly: it is unused, or under fees, or another field's."""

    def __init__(
        self, desk: Desk, name: str, context: Context, easels: dict[str, Easel], renamed: Callable[[str], object]
    ) -> None:
        super().__init__()
        self._document, self._name = desk.document, name
        self.use_button = menu_button(tr("Use for"), self._offer_uses)
        self.remove_button = button(tr("Remove"), self._remove, "trash-can-outline")
        self.remove_button.setToolTip(tr("Only a series that is not used can be removed."))
        self.tariff: TariffEditor | None = None
        self.form: OpenForm | None = None
        if (base := desk.document.hub.series[name].of) is None:
            self.tariff = TariffEditor(desk.document, name, context, easels)
            self.tariff.renamed.connect(renamed)
            body: list[QWidget] = [self.tariff]
        else:
            self.form = OpenForm(Fees, ["markup", "fee"], context, desk)
            self.form.changed.connect(self._change)
            about = tr("Based on {name}", name=title(base))
            editor = name_editor(desk.document, ("series", name), lambda node: renamed(node[1]))
            editor.setMaximumWidth(self.form.maximumWidth())
            body = [editor, label(about, "muted"), self.form]
        head = row(label(title(name), "headline"), None, self.use_button, self.remove_button)
        self.setLayout(column(head, *body))

    def refresh(self) -> None:
        hub, name = self._document.hub, self._name
        if self.tariff:
            self.tariff.refresh()
        if self.form:
            self.form.show_record(Fees(markup=hub.series[name].scale - 1, fee=hub.series[name].offset))
        self.remove_button.setEnabled(not is_needed(hub, self._document.project.schemes.values(), name))
        self.use_button.setEnabled(bool(self._slots()))

    def prices(self) -> dict[str, float | str]:
        return {title(self._name): self._name}

    def _slots(self) -> list[Slot]:
        hub = self._document.hub
        every = (slot for name in payers(hub, idle=True) for slot in price_slots(hub, name))
        return [slot for slot in every if slot.value(hub) != self._name]

    def _offer_uses(self) -> Offer:
        return {slot_text(slot): partial(self._use_for, slot) for slot in self._slots()}

    def _use_for(self, slot: Slot) -> None:
        text = tr("Change {name}", name=title(slot.device))
        self._document.edit(text, hub=with_price(self._document.hub, slot, self._name))

    def _change(self, key: str, value: Any) -> None:
        change = {"scale": 1 + (value or 0)} if key == "markup" else {"offset": value}
        hub = with_fields(self._document.hub, "series", self._name, **change)
        self._document.edit(tr("Change {name}", name=title(self._name)), hub=hub)

    def _remove(self) -> None:
        hub = with_entry(self._document.hub, "series", self._name, None)
        self._document.edit(tr("Remove {name}", name=title(self._name)), hub=hub)
