"""The set-up of the two markets: actual values, prices, fees, customers and subsidy."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtWidgets import QWidget

from engine.errors import Problem
from engine.forms.messages import problem_text, worded
from engine.market.known import forecasts_come_true, market_problems
from engine.market.settings import USUAL_ERROR, USUAL_PREMIUM
from engine.reports.market.answer import origin_text
from engine.tariffs.retail import DAY_AHEAD_KEYS
from engine.units import number_text
from gui.document import Document
from gui.importing.importer import Importer
from gui.inspector.editors import Editor
from gui.inspector.layout import order_tabs
from gui.market.cards import Cards, with_setting
from gui.market.period import Period
from gui.market.rows import Place, Rows
from gui.widgets.basics import Scroller, button, column, label, panel, row, say
from gui.widgets.page import Host
from gui.widgets.turns import Stepwise
from resources.translations import tr

USUAL = {"error": USUAL_ERROR, "premium": USUAL_PREMIUM}


class Setup(QWidget):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__()
        self._document = document
        self._made_by: Cards | None = None
        self.cards: list[Rows] = []
        self.filling, self._scroller = Stepwise(self), Scroller()
        self.importer = Importer(document, host, self)
        self.import_button = button(
            tr("Import actual values or real-time prices…"), self.importer.choose_measured, "import"
        )
        self.sizes_button = button(tr("Prices of equipment…"), lambda: host.turn_to("sizing"))
        self.others, self.origin = label(role="banner", wrap=True), label(role="muted", wrap=True)
        lead = label(tr("What does a year of trading earn?"), "headline", wrap=True)
        head = row(lead, self.import_button, self.sizes_button)
        head.setStretchFactor(lead, 1)
        self.period = Period(document, host)
        layout = column(head, self.period, self.others, self._scroller, self.origin)
        layout.setContentsMargins(0, 4, 0, 0)
        self.setLayout(layout)
        self.others.hide()

    def problems(self) -> list[Problem]:
        """In the window's words."""
        lacking = tr("It has no real-time price. Pick a series, import one, or assume a premium.")
        found = market_problems(self._document.hub, self._document.review)
        return [Problem(one.place, lacking) if self._is_missing_price(one) else one for one in found]

    def _is_missing_price(self, problem: Problem) -> bool:
        key, devices = problem.place[-1], self._document.hub.devices
        return key in DAY_AHEAD_KEYS and devices[problem.place[1]].get(key) is None

    def refresh(self) -> None:
        self.period.refresh()
        if (cards := Cards(self._document)) != self._made_by:
            self._made_by = cards
            self._scroller.setEnabled(False)  # the old editors may be of devices that are gone
            self.filling.run(self._build(cards), self._show_values)
        elif not self.filling.is_busy:
            self._show_values()

    def _build(self, cards: Cards) -> Iterator[None]:
        """The old cards stay in sight until the new ones are whole."""
        assume = {
            key: button(tr("Assume {share} %", share=number_text(100 * share)), partial(self._assume, key))
            for key, share in USUAL.items()
        }
        made: list[list[Rows]] = []
        left = cards.actuals(assume["error"]), cards.subsidies()
        for steps in (*left, cards.prices(), cards.customers(), cards.premium(assume["premium"])):
            made.append([])
            for card in steps:
                made[-1] = [card]
                yield
        actuals, subsidies, prices, customers, premium = made
        layout = row(column(*actuals, *subsidies, None), column(*prices, row(*customers, *premium), None))
        layout.setStretch(0, 4)
        layout.setStretch(1, 7)
        layout.setContentsMargins(0, 0, 4, 0)
        body = panel(layout)
        yield
        self.cards, self.assume = [card for cards in made for card in cards], assume
        self._scroller.show_widget(body)
        self._scroller.setEnabled(True)
        order_tabs(body)

    @property
    def editors(self) -> dict[Place, Editor]:
        return {place: cell.editor for card in self.cards for place, cell in card.bound.items()}

    @property
    def refusal(self) -> Problem | None:
        return next(filter(None, (card.refusal for card in self.cards)), None)

    def _show_values(self) -> None:
        hub, units, own = self._document.hub, self._document.project.units, self.problems()
        problems = [worded(hub, units, one) for one in dict.fromkeys([*self._document.review.problems, *own])]
        for card in self.cards:
            card.refresh(problems)
        say(self.others, "\n".join(problem_text(hub, one, units) for one in own if one.place not in self.editors))
        say(self.origin, origin_text(hub))
        self.assume["premium"].setVisible(any(map(self._is_missing_price, own)))
        self.assume["error"].setVisible(forecasts_come_true(hub))

    def _assume(self, key: str) -> None:
        hub = with_setting(key, self._document.hub, USUAL[key])
        self._document.edit(tr("Change the market's set-up"), hub=hub)
        self.reveal(("market", key))

    def reveal(self, place: Place) -> bool:
        """False where its field is not here."""
        self.refresh()
        self.filling.finish()
        if editor := self.editors.get(place):
            editor.reveal()
            self._scroller.ensureWidgetVisible(editor)
        return editor is not None
