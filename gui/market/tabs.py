"""The tabs that show results. Each is of one study, whose own settings it holds."""

import re
from dataclasses import dataclass
from typing import Any, ClassVar

from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from engine.errors import InputError
from engine.forms.quantities import plain
from engine.hub.model import Hub
from engine.reports.market.answer import Answer
from engine.reports.market.day import DaysView
from engine.reports.market.designs import customers_answer, sizing_answer, with_design
from engine.reports.market.view import MarketView, policy_label
from engine.studies.market_result import (
    POLICIES,
    USUAL_CUSTOMERS,
    USUAL_GENERATIONS,
    Customers,
    Market,
    MarketSizing,
    Policy,
)
from engine.studies.result import Result
from gui.document import Document
from gui.inspector.layout import Segments
from gui.market.day import DayPane
from gui.market.pane import AnswerPane
from gui.widgets.basics import button, column, label, panel, row, tip
from gui.widgets.page import Host
from gui.widgets.table import copy_rows
from projects.runs import Run
from resources.translations import later, tr

MOST_GENERATIONS, MOST_CUSTOMERS, MOST_COUNTS = 500, 10_000, 12


@dataclass(frozen=True)
class Found:
    hub: Hub
    result: Result
    run: Run | None  # None while it is being solved

    @property
    def names(self) -> list[str]:
        return [*self.hub.devices, *self.hub.buses]


class Year:
    """What the tabs of the simulation share: its view, and the policy that is looked at."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._view: MarketView | None = None
        self.picked: Policy | None = None

    def view(self, found: Found) -> MarketView:
        old, units = self._view, self._document.project.units
        assert isinstance(found.result, Market)
        if old is None or old.result is not found.result or old.units != units:
            old = self._view = MarketView(
                found.hub, found.result, units, old.inputs if old and old.hub is found.hub else None
            )
        return old

    def policy(self, view: MarketView, *, is_live: bool) -> Policy:
        """Until one is picked, the first. A simulation that was stopped leads with one that it finished."""
        if self.picked and self.picked in view.outcomes:
            return self.picked
        return next(iter(view.outcomes if is_live else view.finished or view.outcomes))


class Tab(QWidget):
    study: ClassVar[str] = "market"
    question: ClassVar[str] = later("What does a year of trading earn?")
    advice: ClassVar[str] = later(
        "Each day is committed a day ahead, then met as it really turns out. Look over the set-up, then press Run."
    )
    waiting: ClassVar[str] = later("Simulating the first days…")

    def __init__(self, document: Document, host: Host, year: Year) -> None:
        super().__init__()
        self.document, self.host, self.year = document, host, year
        self.found: Found | None = None
        self.controls: QWidget | None = None  # of its study's settings

    def settings(self) -> dict[str, Any]:
        """Raises InputError."""
        return {}

    def can_show(self, found: Found) -> bool:
        """Otherwise the summary says why not."""
        return True

    def show_found(self, found: Found) -> None:
        self.found = found

    def take_settings(self, result: Result) -> None:
        """Of a run that is opened."""


class SummaryTab(Tab):
    def __init__(self, document: Document, host: Host, year: Year) -> None:
        super().__init__(document, host, year)
        self.pane = AnswerPane()
        self.setLayout(column(self.pane))

    def show_found(self, found: Found) -> None:
        self.pane.show_answer(self.year.view(found).summary(is_live=found.run is None), found.names)


class PolicyTab(Tab):
    """It shows one policy at a time."""

    def __init__(self, document: Document, host: Host, year: Year) -> None:
        super().__init__(document, host, year)
        self.policies = Segments([f" {policy_label(policy)} " for policy in POLICIES], self._pick)

    def can_show(self, found: Found) -> bool:
        return bool(self.year.view(found).outcomes)

    def _pick(self, index: int) -> None:
        assert self.found
        self.year.picked = list(POLICIES)[index]
        self.show_found(self.found)

    def show_found(self, found: Found) -> None:
        self.found, view = found, self.year.view(found)
        policy = self.year.policy(view, is_live=found.run is None)
        self.policies.show_choice(list(POLICIES).index(policy))
        for each, choice in zip(POLICIES, self.policies.buttons, strict=True):
            choice.setEnabled(each in view.outcomes)
        self.show_policy(view, policy)

    def show_policy(self, view: MarketView, policy: Policy) -> None:
        raise NotImplementedError


class DayTab(PolicyTab):
    def __init__(self, document: Document, host: Host, year: Year) -> None:
        super().__init__(document, host, year)
        self.pane = DayPane(self.policies)
        self._shown: tuple[MarketView, Policy] | None = None
        self.setLayout(column(self.pane))

    def show_policy(self, view: MarketView, policy: Policy) -> None:
        if (view, policy) != self._shown:
            self._shown = view, policy
            self.pane.show_days(DaysView(view, policy), is_running=policy not in view.finished)


class AccountsTab(PolicyTab):
    def __init__(self, document: Document, host: Host, year: Year) -> None:
        super().__init__(document, host, year)
        self.copy = button(tr("Copy for Excel"), self._copy, "content-copy")
        self.pane = AnswerPane(self.policies, self.copy)
        self.setLayout(column(self.pane))

    def show_policy(self, view: MarketView, policy: Policy) -> None:
        self.pane.show_answer(view.accounts(policy))

    def _copy(self) -> None:
        assert self.pane.answer
        table = self.pane.answer.tables[0]
        copy_rows([[table.heading, *table.headers[1:]], *([str(cell) for cell in line] for line in table.rows)])
        self.host.tell(tr("Copied. Paste it into Excel."))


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
