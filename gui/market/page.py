"""The Market page: a year of trading a day ahead and in real time, and sizes chosen against it."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from engine.display import DisplayUnits
from engine.errors import InputError
from engine.forms.messages import problem_text
from engine.hub.fingerprint import fingerprint
from engine.hub.model import Hub
from engine.hub.sizes import size_problems
from engine.reports.designs import with_design
from engine.studies.kinds import KINDS
from engine.studies.market_result import MarketSizing
from gui.document import Document
from gui.live_page import LivePage
from gui.market.searches import CustomersTab, SizesTab
from gui.market.setup import Setup
from gui.market.tabs import AccountsTab, DayTab, Found, SummaryTab, Tab, Year
from gui.widgets.basics import button, column, commit_typing, hint, label, row, say, underlined
from gui.widgets.page import Host, Report
from gui.widgets.turns import Stepwise
from projects.runs import Content, Run
from resources.translations import later, tr

TABS: dict[str, tuple[str, type[Tab]]] = {
    "summary": (later("Summary"), SummaryTab),
    "day": (later("Day by day"), DayTab),
    "accounts": (later("Accounts"), AccountsTab),
    "sizes": (later("Best sizes"), SizesTab),
    "customers": (later("Outside customers"), CustomersTab),
}
KEYS = ("setup", *TABS)
ACTIONS = {
    "market": later("Simulate"),
    "market_size": later("Search for sizes"),
    "market_customers": later("Size for each"),
}


def _write(run: Run, units: DisplayUnits, path: Path) -> None:
    from engine.reports.market.excel import write_report  # openpyxl is slow to import

    write_report(path, run.hub, run.result, name=run.name, units=units)


class MarketPage(LivePage):
    key = "market"
    redraw_ms = 300

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.bar = underlined(QTabBar())
        for text in (later("Set-up"), *(text for text, _ in TABS.values())):
            self.bar.addTab(tr(text))
        self.run_button = button("", self.start, "play", primary=True)
        self.banner, self._stack = label(role="banner", wrap=True), QStackedWidget()
        self.setup, self.tabs = Setup(document, host), dict[str, Tab]()
        self._stack.addWidget(self.setup)
        self._hints: dict[tuple[str, str], QWidget] = {}
        self._year = Year(document)
        self._followed: Content | None = None
        self._staleness: dict[str, tuple[Content, Hub, bool]] = {}
        self._head = row(self.bar, None, self.run_button)
        layout = column(self._head, self.banner, self._stack, spacing=6)
        layout.setContentsMargins(14, 8, 14, 6)
        self.setLayout(layout)
        self.setFocusProxy(self.run_button)
        self.bar.currentChanged.connect(self._turn)

    @property
    def current(self) -> str:
        return KEYS[self.bar.currentIndex()]

    @property
    def study(self) -> str:
        return TABS[self.current][1].study if self.current in TABS else "market"

    @property
    def is_ready(self) -> bool:
        shown = self._stack.currentWidget()
        return super().is_ready and not (shown and any(work.is_busy for work in shown.findChildren(Stepwise)))

    def tab(self, key: str) -> Tab:
        """It is made when it is first needed."""
        if key not in self.tabs:
            tab = self.tabs[key] = TABS[key][1](self.document, self.host, self._year)
            self._stack.addWidget(tab)
            if tab.controls:
                self._head.insertWidget(self._head.indexOf(self.run_button), tab.controls)
        return self.tabs[key]

    def _turn(self) -> None:
        self.invalidate()
        self.host.refresh_actions()

    def _bring_forward(self, study: str) -> None:
        if self.current == "setup" or self.study != study:
            self.bar.setCurrentIndex(next(KEYS.index(key) for key, (_, tab) in TABS.items() if tab.study == study))

    def _found(self) -> Found | None:
        if (job := self.live_job) and job.study == self.study:
            return Found(job.hub, so_far, None) if (so_far := self.host.runner.so_far) else None
        run = self.document.run_shown_on(self.key, self.study)
        return Found(run.hub, run.result, run) if run else None

    def refresh(self) -> None:
        run = self.document.run_shown_on(self.key)
        if run and run.content is not self._followed:  # it has just ended, or was opened from the list of runs
            self._followed = run.content
            self._bring_forward(run.study)
            self.tab(self.current).take_settings(run.result)
        self.run_button.setText(tr(ACTIONS[self.study]))
        self.run_button.setEnabled(self.host.runner.job is None)
        found = None if self.current == "setup" else self._found()
        self._stack.setCurrentWidget(self._shown(found))
        for key, tab in self.tabs.items():
            if tab.controls:
                tab.controls.setVisible(key == self.current)
        is_stale = bool(found and found.run and self._is_stale(found.run))
        say(self.banner, tr("The hub has changed since this run. Press Run (F5) to bring it up to date.") * is_stale)

    def _shown(self, found: Found | None) -> QWidget:
        if self.current == "setup":
            self.setup.refresh()
            return self.setup
        tab, is_waiting = self.tab(self.current), bool(self.live_job and self.live_job.study == self.study)
        if found and not tab.can_show(found):
            tab = self.tab("summary")
        if found:
            tab.show_found(found)
            return tab
        texts = (tab.waiting, later("You can go on working.")) if is_waiting else (tab.question, tab.advice)
        if texts not in self._hints:
            self._hints[texts] = hint(tr(texts[0]), tr(texts[1]))
            self._stack.addWidget(self._hints[texts])
        return self._hints[texts]

    def _is_stale(self, run: Run) -> bool:
        """Applying a search's sizes does not put it out of date."""
        hub, known = self.document.hub, self._staleness.get(run.study)
        if known is None or known[0] is not run.content or known[1] is not hub:
            is_stale = hub is not run.hub and self.document.is_stale(run)
            if is_stale and isinstance(run.result, MarketSizing) and (best := run.result.best):
                applied = with_design(run.hub, best)
                is_stale = hub != applied and (
                    fingerprint(hub, self.document.review, run.study) != fingerprint(applied, study=run.study)
                )
            known = self._staleness[run.study] = run.content, hub, is_stale
        return known[2]

    def start(self) -> None:
        commit_typing()
        study, document = self.study, self.document
        if self.host.runner.job:
            return
        try:
            settings = self.tab(self.current).settings() if self.current in TABS else {}
        except InputError as error:
            self.host.tell(str(error))
            return
        faults = [self.setup.refusal, *document.review.faults, *(one for one in self.setup.problems() if one.blocks)]
        if fault := next(filter(None, faults), None):
            self.reveal(fault.place)
            self.host.tell(problem_text(document.hub, fault, document.project.units))
        elif study != "market" and any(one.blocks for one in size_problems(document.hub)):
            self.host.show_page("sizing").start()  # which cannot start either, and goes to the field at fault
        else:
            self.host.start(study, **settings)
            self._bring_forward(study)
            self.invalidate()

    def reveal(self, place: tuple[str, ...]) -> None:
        self.bar.setCurrentIndex(0)
        if not self.setup.reveal(place):
            self.host.reveal(place)

    def report(self) -> Report:
        run = self.document.run_shown_on(self.key, self.study)
        if run is None or (self.live_job and self.live_job.study == self.study):
            return Report("", None, None)
        write = partial(_write, run, self.document.project.units)
        return Report(tr(KINDS[run.study].label), run if self._is_stale(run) else None, write)
