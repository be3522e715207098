"""The Trading page: the terms agreed with a neighbour, and what the trade is worth."""

from functools import partial

from PySide6.QtWidgets import QWidget

from engine.forms.messages import problem_text
from engine.hub.model import Hub
from engine.reports.sections.section import Section
from engine.reports.trading.view import TradingView
from engine.studies.trading_result import Trading
from engine.studies.trading_terms import neighbours_of, switched, with_block, with_block_changed, with_neighbour
from gui.document import Document
from gui.sections.page import Found, StudyPage
from gui.sections.pane import Pane
from gui.trading.blocks import BlockTable
from gui.trading.terms import Terms
from gui.widgets.basics import Scroller, button, column, commit_typing, label, panel, row, say
from gui.widgets.menu_button import Offer, menu_button
from gui.widgets.page import Host
from resources.translations import tr


class TradingPage(StudyPage[Trading]):
    key = "trading"

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.terms, self.blocks = Terms(document), BlockTable(document)
        self.lead, self.advice = label(role="headline", wrap=True), label(role="muted", wrap=True)
        self.refusal, self.problems = label(role="error", wrap=True), label(role="warning", wrap=True)
        self.add = menu_button(tr("Add a connection"), self._buses, "plus")
        self.switch_on = button(tr("Switch on and run"), self._switch_on, "play", primary=True)
        self.run_button = button(tr("Run"), host.run, "play", primary=True)
        self.add_block = button(tr("Add a block"), self._add_block, "plus")
        self.remove_block = button(tr("Remove the block"), self._remove_block, "delete-outline")
        self.tabs.addTab(self._terms_tab(), tr("Terms of trade"))
        self.add_pane(tr("Worth and trades"), Pane())
        self.add_pane(tr("Use of quotas"), Pane())
        self.tabs.setCurrentIndex(int(document.run_shown_on("trading") is not None))
        for part in (self.terms, self.blocks):
            part.refused.connect(partial(say, self.refusal))
        self.refusal.hide()
        layout = column(self.banner, self.tabs, margin=10, spacing=6)
        layout.setStretchFactor(self.tabs, 1)
        self.setLayout(layout)

    def _terms_tab(self) -> QWidget:
        prices = column(label(tr("Prices and limits"), "heading"), self.terms, self.problems, margin=10)
        head = row(label(tr("Quotas for each day"), "heading"), None, self.add_block, self.remove_block)
        note = label(tr("Hours that no block covers have no quota. Type 0 to allow no trade."), "muted", wrap=True)
        self._cards = [panel(prices, "card"), panel(column(head, self.blocks, note, margin=10), "card")]
        top = row(self.lead, self.add, self.switch_on, self.run_button)
        top.setStretchFactor(self.lead, 1)
        layout = column(top, self.advice, self.refusal, *self._cards, None)
        layout.setContentsMargins(0, 8, 4, 0)
        scroller = Scroller()
        scroller.setWidget(panel(layout))
        return scroller

    def sections_of(self, found: Found[Trading]) -> list[Section]:
        return TradingView(found.hub, found.result, self.document.project.units).sections()

    def _lead(self) -> tuple[str, str]:
        names = neighbours_of(hub := self.document.hub)
        if not names:
            return tr("No neighbour yet"), tr("Add a connection for each carrier that you can trade with a neighbour.")
        if not any(map(hub.is_on, names)):
            return tr("The neighbour is switched off"), tr("Once switched on, it takes part in every plan and study.")
        return tr("Trade with a neighbour"), tr("Run plans the hub with and without the neighbour, and compares them.")

    def refresh(self) -> None:
        document, hub = self.document, self.document.hub
        names, (lead, advice) = neighbours_of(hub), self._lead()
        is_on = any(map(hub.is_on, names))
        self.lead.setText(lead)
        self.advice.setText(advice)
        self.add.setEnabled(bool(hub.buses))
        for start, is_shown in ((self.run_button, is_on), (self.switch_on, bool(names) and not is_on)):
            start.setVisible(is_shown)
            start.setEnabled(self.host.runner.job is None)
        for card in self._cards:
            card.setVisible(bool(names))
        self.terms.refresh()
        self.blocks.refresh()
        self.blocks.setVisible(bool(self.blocks.blocks))
        self.remove_block.setEnabled(bool(self.blocks.blocks))
        own = [one for one in document.review.problems if one.place[:2] in [("devices", name) for name in names]]
        say(self.problems, "\n".join(problem_text(hub, one, document.project.units) for one in own))
        self.show_answer(Section("", tr("No trades yet"), [tr("Set the terms of trade, then press Run (F5).")]))

    def _edit(self, hub: Hub) -> None:
        self.document.edit(tr("Change the trade"), hub=hub)

    def _buses(self) -> Offer:
        hub = self.document.hub
        return {hub.bus_label(bus): partial(self._add, bus) for bus in hub.buses}

    def _add(self, bus: str) -> None:
        self._edit(with_neighbour(self.document.hub, bus))

    def _add_block(self) -> None:
        self._edit(with_block(self.document.hub))
        self.blocks.setCurrentCell(self.blocks.rowCount() - 1, 0)
        self.blocks.setFocus()

    def _remove_block(self) -> None:
        if self.blocks.currentRow() < 0:
            self.host.tell(tr("Click a block first."))
        else:
            self._edit(with_block_changed(self.document.hub, self.blocks.blocks[self.blocks.currentRow()], None))

    def _switch_on(self) -> None:
        self._edit(switched(self.document.hub, neighbours_of(self.document.hub), on=True))
        self.start()

    def start(self) -> None:
        commit_typing()
        if not any(map(self.document.hub.is_on, neighbours_of(self.document.hub))):
            self.tabs.setCurrentIndex(0)
            self.host.tell(self._lead()[0])
            return
        self.host.start("trading")
        if self.host.runner.job:
            self.tabs.setCurrentIndex(max(self.tabs.currentIndex(), 1))
