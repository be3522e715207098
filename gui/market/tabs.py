"""What all tabs of results share, and those of the simulated year."""

from dataclasses import dataclass
from typing import Any, ClassVar

from PySide6.QtWidgets import QWidget

from engine.hub.model import Hub
from engine.reports.market.day import DaysView
from engine.reports.market.view import MarketView, policy_label
from engine.studies.market_result import (
    POLICIES,
    Market,
    Policy,
)
from engine.studies.result import Result
from gui.document import Document
from gui.inspector.layout import Segments
from gui.market.day import DayPane
from gui.market.pane import AnswerPane
from gui.widgets.basics import button, column
from gui.widgets.page import Host
from gui.widgets.table import copy_rows
from projects.runs import Run
from resources.translations import later, tr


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
            choice.setVisible(each in view.outcomes)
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
