"""The tabs that search for sizes: for the hub as it is, and for each number of customers."""

import re
from typing import Any

from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from engine.errors import InputError
from engine.forms.quantities import plain
from engine.hub.model import Hub
from engine.reports.designs import with_design
from engine.reports.market.answer import Answer
from engine.reports.market.designs import customers_answer, sizing_answer
from engine.studies.market_result import (
    USUAL_CUSTOMERS,
    USUAL_GENERATIONS,
    Customers,
    MarketSizing,
)
from engine.studies.result import Result
from gui.document import Document
from gui.market.pane import AnswerPane
from gui.market.tabs import Found, Tab, Year
from gui.widgets.basics import button, column, label, panel, row, tip
from gui.widgets.page import Host
from resources.translations import later, tr

MOST_GENERATIONS, MOST_CUSTOMERS, MOST_COUNTS = 500, 10_000, 12


def _labelled(text: str, help: str, control: QWidget) -> QWidget:
    control.setAccessibleName(text)
    control.setToolTip(tip(help))
    return panel(row(label(text, "muted"), control))


class SizesTab(Tab):
    study = "market_size"
    question = later("Which sizes earn most in the two markets?")
    advice = later(
        "The search starts from the answer of the Sizing page, with its ranges and prices of equipment, and simulates "
        "a year for each set of sizes that it tries. Stop keeps the best so far."
    )
    waiting = later("Sizing on forecasts first, to start the search from…")

    def __init__(self, document: Document, host: Host, year: Year) -> None:
        super().__init__(document, host, year)
        self.generations = QSpinBox(minimum=1, maximum=MOST_GENERATIONS)
        self.generations.setValue(USUAL_GENERATIONS)
        help = tr("Rounds of the search. More take longer, and may find better sizes.")
        self.controls = _labelled(tr("Generations"), help, self.generations)
        self.apply = button(tr("Apply to the hub"), self._apply, primary=True)
        self.apply.setToolTip(
            tip(tr("Gives the devices these sizes, and the connection this billing. Ctrl+Z undoes it."))
        )
        self.pane = AnswerPane(self.apply)
        self.setLayout(column(self.pane))

    def settings(self) -> dict[str, Any]:
        return {"generations": self.generations.value()}

    def take_settings(self, result: Result) -> None:
        if isinstance(result, MarketSizing) and result.generations:
            self.generations.setValue(result.generations)

    def _applied(self) -> Hub | None:
        result = self.found.result if self.found and self.found.run else None
        return with_design(self.document.hub, result.best) if isinstance(result, MarketSizing) and result.best else None

    def show_found(self, found: Found) -> None:
        assert isinstance(found.result, MarketSizing)
        self.found, is_live = found, found.run is None
        answer = sizing_answer(found.hub, found.result, self.document.project.units, is_live=is_live)
        self.pane.show_answer(Answer(tr(self.waiting)) if is_live and not found.result.best else answer, found.names)
        is_applied = (applied := self._applied()) == self.document.hub
        self.apply.setVisible(applied is not None)
        self.apply.setEnabled(not is_applied)
        self.apply.setText(tr("The hub has these sizes") if is_applied else tr("Apply to the hub"))

    def _apply(self) -> None:
        self.pane.setFocus()
        self.document.edit(tr("Apply the sizes"), hub=self._applied())
        self.host.tell(tr("The hub has these sizes now. Ctrl+Z undoes that."))


class CustomersTab(Tab):
    study = "market_customers"
    question = later("What do more customers bring, and what does the subsidy?")
    advice = later(
        "The equipment is sized anew for each number of outside customers, with and without the subsidy. "
        "On a year of data this takes several minutes. Stop keeps the points so far."
    )
    waiting = later("Sizing for the first number of customers…")

    def __init__(self, document: Document, host: Host, year: Year) -> None:
        super().__init__(document, host, year)
        self.counts = QLineEdit(", ".join(map(str, USUAL_CUSTOMERS)))
        self.counts.setFixedWidth(150)
        help = tr("Whole numbers, such as 0, 2, 4. Each customer has the same demand.")
        self.controls = _labelled(tr("Numbers of customers"), help, self.counts)
        self.pane = AnswerPane()
        self.setLayout(column(self.pane))

    def settings(self) -> dict[str, Any]:
        words = re.findall(r"[^,;、\s]+", plain(self.counts.text()))
        counts = sorted({int(word) if re.fullmatch("[0-9]{1,9}", word) else -1 for word in words})
        if not 0 < len(counts) <= MOST_COUNTS or counts[0] < 0 or counts[-1] > MOST_CUSTOMERS:
            self.counts.setFocus()
            text = tr("Numbers of customers: give up to {count} whole numbers from 0 to {most}, such as 0, 2, 4.")
            raise InputError(text.format(count=MOST_COUNTS, most=MOST_CUSTOMERS))
        return {"counts": tuple(counts)}

    def take_settings(self, result: Result) -> None:
        if isinstance(result, Customers) and result.points and len(result.points) == result.planned:
            self.counts.setText(", ".join(map(str, sorted({point.customers for point in result.points}))))

    def show_found(self, found: Found) -> None:
        assert isinstance(found.result, Customers)
        answer = customers_answer(found.hub, found.result, self.document.project.units, is_live=found.run is None)
        self.pane.show_answer(answer, found.names)
