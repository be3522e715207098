"""The Tariffs page: time-of-use prices as a table, and the curve that they make."""

from PySide6.QtWidgets import QListWidget, QMenu, QStackedWidget

from engine.hub.edit import Slot, free_name, slots, users_of, with_entry, with_fields
from engine.hub.series import Period, Series
from engine.units import Unit, title
from gui.data.preview import SeriesPreview
from gui.data.wording import slot_text, use_text
from gui.document import Document
from gui.inspector.form import Context
from gui.inspector.inspector import name_editor
from gui.tariffs.periods import PeriodTable
from gui.widgets.basics import Scroller, button, column, hint, label, panel, row, say
from gui.widgets.page import Host, Page
from projects.project import Node
from resources.translations import tr


class TariffsPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self._selected = ""
        self._built: tuple[str, Context] | None = None
        self.list = QListWidget()
        self.list.currentRowChanged.connect(lambda at: self.reveal(("series", self._names()[at])))
        self.new_button = button(tr("New tariff"), self._add, "plus")
        self.remove_button = button(tr("Remove"), self._remove, "trash-can-outline")
        self.remove_button.setToolTip(tr("Only a series that is not used can be removed."))
        side = panel(column(self.list, self.new_button, self.remove_button))
        side.setFixedWidth(180)
        self._editor, self.preview = Scroller(), SeriesPreview(document)
        self._body = QStackedWidget()
        self._body.addWidget(
            hint(
                tr("No tariff yet"),
                tr("A tariff gives a price for each time of day. Prices from a sheet are on the Data page."),
                button(tr("New tariff"), self._add, "plus", primary=True),
            )
        )
        filled = column(self._editor, self.preview)
        filled.setStretch(0, 1)
        filled.setStretch(1, 1)
        self._body.addWidget(panel(row(side, filled, spacing=14)))
        self.setLayout(column(self._body, margin=14))

    def _names(self) -> list[str]:
        return [name for name, series in self.document.hub.series.items() if series.periods is not None]

    def reveal(self, place: tuple[str, ...]) -> None:
        self._selected = place[1]
        self.refresh()

    def refresh(self) -> None:
        names, hub = self._names(), self.document.hub
        self._body.setCurrentIndex(bool(names))
        if not names:
            return
        name = self._selected = self._selected if self._selected in names else names[0]
        self.list.blockSignals(True)
        if [self.list.item(at).text() for at in range(self.list.count())] != list(map(title, names)):
            self.list.clear()
            self.list.addItems(list(map(title, names)))
        self.list.setCurrentRow(names.index(name))
        self.list.blockSignals(False)
        if self._built != (name, Context.of(hub)):
            self._build(name, Context.of(hub))
        self.table.show_value(hub.series[name].periods)
        self._use.setText(tr("Used for: {fields}", fields=use_text(hub, name)))
        self.remove_button.setEnabled(not users_of(hub, name))
        self.preview.show_series(name)

    def _build(self, name: str, context: Context) -> None:
        self._built = (name, context)
        self.table, self._use, message = PeriodTable(context), label(role="muted", wrap=True), label(role="error")
        self.table.edited.connect(self._change)
        self.table.refused.connect(lambda text: say(message, text))
        self.use_button = button(tr("Use for"), lambda: None)
        self.use_button.setMenu(menu := QMenu(self.use_button))
        menu.aboutToShow.connect(lambda: self._offer_fields(menu))
        head = row(name_editor(self.document, ("series", name), self._follow_rename), self._use, self.use_button)
        head.setStretch(1, 1)
        rule = label(
            tr("Where periods overlap, the one further down wins. Hours may cross midnight: 23:00-07:00."), "muted"
        )
        self._editor.show_widget(panel(column(head, rule, self.table, message, None)))

    def _offer_fields(self, menu: QMenu) -> None:
        menu.clear()
        for slot in slots(self.document.hub):
            if slot.about.unit is Unit.PER_KWH:
                action = menu.addAction(slot_text(slot).replace("&", "&&"))
                action.triggered.connect(lambda _=False, slot=slot: self._use_for(slot))

    def _use_for(self, slot: Slot) -> None:
        text = tr("Change {name}", name=title(slot.device))
        self.document.edit(text, hub=slot.set(self.document.hub, self._selected))

    def _follow_rename(self, node: Node) -> None:
        self._selected = node[1]

    def _change(self, periods: tuple[Period, ...]) -> None:
        hub = with_fields(self.document.hub, "series", self._selected, periods=periods)
        self.document.edit(tr("Change {name}", name=title(self._selected)), hub=hub)

    def _add(self) -> None:
        hub = self.document.hub
        self._selected = free_name(tr("Tariff"), [*hub.series, *map(title, hub.series)])
        flat = Series(periods=(Period(price=0.6),))
        self.document.edit(tr("New tariff"), hub=with_entry(hub, "series", self._selected, flat))

    def _remove(self) -> None:
        hub = with_entry(self.document.hub, "series", self._selected, None)
        self.document.edit(tr("Remove {name}", name=title(self._selected)), hub=hub)
