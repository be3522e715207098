"""The Tariffs page: what each connection charges and each load pays, and the bill that comes of it."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine.devices import Connection
from engine.hub.edit import free_name, with_entry
from engine.tariffs.prices import held_series, new_tariff
from engine.tariffs.uses import chain, payers, price_slots, tariff_names
from engine.tariffs.wording import price_summary, users_text
from engine.units import Unit, title
from gui.canvas.looks import icon_name
from gui.document import Document
from gui.inspector.desk import Desk
from gui.inspector.layout import Holder
from gui.tariffs.curve import PriceCurve
from gui.tariffs.entries import Entries, Entry
from gui.tariffs.painter import Easel
from gui.tariffs.panes import DevicePane, SeriesPane
from gui.tariffs.parts import context_of, put_in_tab_order
from gui.tariffs.run_bill import RunBill
from gui.widgets.basics import Scroller, button, column, hint, panel, row
from gui.widgets.menu_button import Offer, menu_button
from gui.widgets.page import Host, Page
from projects.project import Node
from resources.translations import tr

BILL: Node = ("bill", "")


class TariffsPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self._selected: Node | None = None
        self._built: object = None
        self._easels: dict[str, Easel] = {}
        self.pane: QWidget = QWidget()
        self.list = Entries()
        self.list.picked.connect(self._select)
        self.add_button = menu_button(tr("Add"), self._offer_additions, "plus")
        side = panel(column(self.list, self.add_button))
        side.setFixedWidth(200)
        self._body, self.curve, scroller = Holder(), PriceCurve(document), Scroller()
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._layout = column(self._body, self.curve)
        scroller.setWidget(panel(self._layout))
        self.setLayout(row(side, scroller, margin=10, spacing=12))
        document.runs_changed.connect(self.invalidate)

    def reveal(self, place: tuple[str, ...]) -> None:
        self._select((place[0], place[1]))
        if isinstance(self.pane, DevicePane):
            hub, device = self.document.hub, (self._selected or BILL)[1]
            held = [slot.key for slot in price_slots(hub, device) if place[1] in held_series(hub, slot)]
            for key in place[2:3] if place[0] == "devices" else held[:1]:
                self.pane.reveal(key)

    def _select(self, node: Node) -> None:
        self._selected = node
        self.refresh()

    def refresh(self) -> None:
        holders = self._holders()
        if self._selected and self._selected[0] == "series" and self._selected[1] in holders:
            self._selected = ("devices", holders[self._selected[1]])
        entries = self._entries(holders)
        nodes = [node for node, *_ in entries if node]
        in_use = (node for node in nodes if node[0] == "devices" and self.document.hub.is_on(node[1]))
        node = self._selected if self._selected in nodes else next(in_use, nodes[0])
        if len(nodes) > 1:  # until then, the first connection that is drawn is what the user comes for
            self._selected = node
        self.list.show_entries(entries, node)
        self._show(node, empty=len(nodes) == 1 and not self.document.project.runs)

    def _holders(self) -> dict[str, str]:
        """The device under which each series is edited."""
        hub = self.document.hub
        slots = (slot for name in reversed(payers(hub)) for slot in price_slots(hub, name))
        return {series: slot.device for slot in slots for series in held_series(hub, slot)}

    def _entries(self, holders: dict[str, str]) -> list[Entry]:
        """A load that pays nothing is listed while it is selected, to be given a price."""
        hub, paying = self.document.hub, payers(self.document.hub)
        meters: list[Entry] = []
        loads: list[Entry] = []
        for name in payers(hub, idle=True):
            if name in paying or self._selected == ("devices", name):
                unit = context_of(self.document, name).shown(Unit.PER_KWH)
                detail = price_summary(hub, self.document.review, name, unit)
                entry = ("devices", name), title(name), detail, icon_name(hub, name)
                (meters if isinstance(hub.devices[name], Connection) else loads).append(entry)
        others: list[Entry] = [
            (("series", name), title(name), users_text(hub, name) or tr("Not used"), "cash-clock")
            for name in tariff_names(hub)
            if name not in holders
        ]
        bill: list[Entry] = [(BILL, tr("Bill"), "", "receipt-text-outline")]
        groups = {tr("You buy from"): meters, tr("Loads that pay you"): loads, tr("Other tariffs"): others}
        groups[tr("After a run")] = bill
        return [entry for text, group in groups.items() if group for entry in [(None, text, "", ""), *group]]

    def _show(self, node: Node, *, empty: bool) -> None:
        hub, (section, name) = self.document.hub, node
        device = name if section == "devices" else self._payer_of(name)
        context = context_of(self.document, device)
        shape = hub.series[name].of if section == "series" else type(hub.devices[device]) if device else None
        built = node, empty, shape, None if node == BILL else context
        if fresh := built != self._built:
            same_device = isinstance(self._built, tuple) and self._built[0] == node
            tab = self.pane.tabs.currentIndex() if same_device and isinstance(self.pane, DevicePane) else 0
            self._built, desk = built, Desk(self.document, self, node if section == "devices" else None)
            if section == "devices":
                self.pane = DevicePane(desk, name, context, self._easels, tab)
            elif section == "series":
                self.pane = SeriesPane(desk, name, context, self._easels, self._follow_rename)
            else:
                self.pane = self._nothing_yet() if empty else RunBill(self.document, self.host)
        fill = self.pane.refresh if isinstance(self.pane, DevicePane | SeriesPane | RunBill) else lambda: None
        if fresh:
            self._body.hold(self.pane, fill)
        else:
            fill()
        if priced := isinstance(self.pane, DevicePane | SeriesPane):
            self.curve.show_prices(self.pane.prices(), context.shown(Unit.PER_KWH))
        if fresh:
            self.curve.setVisible(priced)
            self._layout.setStretchFactor(self._body, not priced)
            self._layout.setStretchFactor(self.curve, priced)
            put_in_tab_order(self.pane)

    def _payer_of(self, series: str) -> str | None:
        """Whose units a tariff is shown in: a gas main's may be per m³."""
        hub = self.document.hub
        slots = (slot for name in payers(hub) for slot in price_slots(hub, name))
        return next((slot.device for slot in slots if series in chain(hub, str(slot.value(hub)))), None)

    def _nothing_yet(self) -> QWidget:
        return hint(
            tr("No tariff yet"),
            tr("Draw a grid connection or a gas main on the Hub page. Its prices are then set here."),
            button(tr("Go to the Hub page"), lambda: self.host.turn_to("hub"), primary=True),
            button(tr("New tariff"), self._add_tariff, "plus"),
        )

    def _offer_additions(self) -> Offer:
        hub = self.document.hub
        idle = [name for name in payers(hub, idle=True) if name not in payers(hub)]
        loads = {tr("A price for {name}", name=title(n)): partial(self._select, ("devices", n)) for n in idle}
        return {tr("New tariff"): self._add_tariff, **loads}

    def _follow_rename(self, name: str) -> None:
        self._selected = ("series", name)

    def _add_tariff(self) -> None:
        hub = self.document.hub
        self._selected = ("series", free_name(tr("Tariff"), [*hub.series, *map(title, hub.series)]))
        self.document.edit(tr("New tariff"), hub=with_entry(hub, *self._selected, new_tariff(0)))
