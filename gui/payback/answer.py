"""A payback's answer: a sentence and a few figures, then a tab for each question behind them."""

from collections.abc import Callable

from PySide6.QtWidgets import QTabWidget, QWidget

from engine.display import DisplayUnits, Shown
from engine.finance.appraisal import Appraisal
from engine.reports.payback import tables, wording
from engine.reports.payback.tables import Table
from engine.reports.saving import joined
from gui.payback.charts import Bars, TotalsPlot
from gui.widgets.basics import Scroller, column, label, panel, row, say, underlined
from gui.widgets.cards import FigureCard
from gui.widgets.refilled import Card, Grid
from gui.widgets.turns import in_turn
from resources import colours
from resources.translations import tr

LEADING = 4
OTHERS = slice(LEADING, 8)

Fill = Callable[[Appraisal, Shown], None]


class Answer(QWidget):
    """Its widgets stay, and only the tab in view is filled, so that it keeps up with typing."""

    def __init__(self) -> None:
        super().__init__()
        self.appraisal: Appraisal | None = None
        self._units = DisplayUnits()
        self.headline, self.basis = label(role="headline", wrap=True), label(role="muted", wrap=True)
        self.notices, self.others = label(role="warning", wrap=True), label(wrap=True)
        self.cards = [FigureCard() for _ in range(LEADING)]
        self.tabs = QTabWidget()
        self.tabs.setDocumentMode(True)
        underlined(self.tabs.tabBar())
        self._makers = [self._totals, self._cash, self._swings, self._sources, self._devices]
        self._fills: dict[int, Fill] = {}
        for name in (tr("Break-even"), tr("Cash flow"), tr("Sensitivity"), tr("Saving"), tr("New devices")):
            self.tabs.addTab(Scroller(), name)
        self.tabs.currentChanged.connect(self._fill)
        layout = column(self.headline, self.basis, self.notices, row(*self.cards), self.others, self.tabs, spacing=6)
        layout.setStretchFactor(self.tabs, 1)
        self.setLayout(layout)

    def show_appraisal(self, appraisal: Appraisal, units: DisplayUnits) -> None:
        self.appraisal, self._units = appraisal, units
        money = wording.money_unit(appraisal.hub.currency, units)
        self.headline.setText(wording.headline(appraisal, money))
        self.basis.setText(joined([wording.basis(appraisal), *wording.assumptions(appraisal)]))
        say(self.notices, "\n".join(wording.notices(appraisal, money)))
        figures = tables.figures(appraisal.flows, money)
        for card, figure in zip(self.cards, figures, strict=False):
            card.show_figure(figure)
        others = (f"{one.label} {one.text} {one.unit}".rstrip() for one in figures[OTHERS])
        self.others.setText("  ·  ".join(text.replace(" ", "\N{NO-BREAK SPACE}") for text in others))
        for index in (3, 4):
            self.tabs.setTabVisible(index, appraisal.result is not None)
        if self._fills:
            self._fill()
        else:
            in_turn(self, self._fill)  # the figures need not wait for the first chart

    def _fill(self) -> None:
        index, scroller = self.tabs.currentIndex(), self.tabs.currentWidget()
        if self.appraisal is None or not isinstance(scroller, Scroller):
            return
        if index not in self._fills:
            cards, self._fills[index] = self._makers[index]()
            layout = column(*cards, *[None] * (index > 0))  # the first tab's chart takes all the room
            layout.setContentsMargins(0, 6, 0, 0)
            scroller.setWidget(panel(layout))
        self._fills[index](self.appraisal, wording.money_unit(self.appraisal.hub.currency, self._units))

    def _totals(self) -> tuple[list[Card], Fill]:
        self.plot = TotalsPlot()
        card = Card(self.plot)

        def fill(appraisal: Appraisal, money: Shown) -> None:
            self.plot.show_flows(appraisal.flows, money)
            note = tr("The worth at the end counts in the net present value, but not in these totals.")
            card.show_table(tables.totals_table(appraisal.flows, money), note * bool(appraisal.flows.end_worth))

        return [card], fill

    def _cash(self) -> tuple[list[Card], Fill]:
        card, show = _card(Grid())
        return [card], lambda appraisal, money: show(tables.cash_table(appraisal.flows, money), "")

    def _swings(self) -> tuple[list[Card], Fill]:
        card, show = _card(Bars(lambda place, _: tables.HIGHER if place else tables.LOWER))
        return [card], lambda one, money: show(tables.swings_table(one, money), wording.swings_method(one))

    def _sources(self) -> tuple[list[Card], Fill]:
        sources, show_sources = _card(Bars(lambda _, value: colours.COST if value < 0 else colours.REVENUE))
        costs, show_costs = _card(Grid())

        def fill(appraisal: Appraisal, money: Shown) -> None:
            if years := appraisal.years:
                show_sources(tables.sources_table(*years, money), wording.sources_method(*years))
                show_costs(tables.costs_table(*years, money), "")

        return [sources, costs], fill

    def _devices(self) -> tuple[list[Card], Fill]:
        card, show = _card(Grid())
        return [card], lambda one, _: show(tables.devices_table(one, self._units), tr(wording.LEVELISED_METHOD))


def _card(body: Grid | Bars) -> tuple[Card, Callable[[Table, str], None]]:
    card = Card(body)

    def show(table: Table, note: str) -> None:
        body.show_table(table)
        card.show_table(table, note)

    return card, show
