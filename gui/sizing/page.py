"""The Sizing page: the set-up, the search as it goes, and the result."""

import time
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabWidget, QWidget

from engine.display import DisplayUnits
from engine.errors import InputError
from engine.hub.fingerprint import fingerprint
from engine.hub.model import Hub
from engine.hub.sizes import size_problems
from engine.reports.sizing import summary
from engine.reports.sizing.applying import (
    bought_devices,
    with_payback_of,
    with_result,
)
from engine.reports.sizing.view import SizingView
from engine.studies.sizing_result import Sizing, Trial
from gui.document import Document
from gui.live_page import LivePage
from gui.sizing.search import Search
from gui.sizing.sections import SECTIONS
from gui.sizing.setup import Setup
from gui.widgets.basics import Scroller, button, column, commit_typing, label, panel, row, say, tip, underlined
from gui.widgets.page import Host, Report
from gui.widgets.section_tab import SectionTab
from projects.runs import Content, Run
from resources.translations import tr


def _write(run: Run, units: DisplayUnits, path: Path) -> None:
    from engine.reports.sizing.excel import write_report  # openpyxl is slow to import

    assert isinstance(run.result, Sizing)
    write_report(path, run.hub, run.result, name=run.name, units=units)


class SizingPage(LivePage):
    key = "sizing"
    redraw_ms = 400  # a search can tell of many things a second

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.view: SizingView | None = None
        self.search: Search | None = None
        self._content: Content | None = None  # of the run that was last shown
        self._staleness: tuple[Content | None, Hub | None, bool] = None, None, False
        self._states: dict[str, object] = {}
        self._began = time.monotonic()
        self.stale, self.headline = label(role="banner", wrap=True), label(role="headline", wrap=True)
        self.name = label(role="muted", wrap=True)
        self.apply = button(tr("Apply to the hub"), self._apply, primary=True)
        self.apply.setToolTip(
            tip(tr("Gives the devices these sizes, and the connection this billing. Ctrl+Z undoes it."))
        )
        self.payback = button(tr("See the payback"), self._offer_payback, "cash-clock")
        self.payback.setToolTip(tip(tr("Applies the sizes, and opens the Payback page for what is bought.")))
        self.setup, self.tabs = Setup(document, self.start), QTabWidget()
        self.sections = {key: SectionTab() for key in SECTIONS}
        self.tabs.setDocumentMode(True)
        underlined(self.tabs.tabBar())
        self.tabs.addTab(self.setup, tr("Set-up"))
        self._search_tab = Scroller()
        self.tabs.addTab(self._search_tab, tr("Progress"))
        for key, section in SECTIONS.items():
            self.tabs.addTab(self.sections[key], tr(section.label))
        head = row(column(self.headline, self.name, spacing=0), self.apply, self.payback)
        head.setStretch(0, 1)
        layout = column(self.stale, head, self.tabs, spacing=4)
        layout.setContentsMargins(14, 10, 14, 6)
        self.setLayout(layout)
        self.tabs.currentChanged.connect(self._fill)

    @property
    def run(self) -> Run | None:
        return self.document.run_shown_on("sizing")

    def start(self) -> None:
        commit_typing()
        if self.host.runner.job:
            return
        self.setup.time.refresh()
        faults = [*self.document.review.faults, *(one for one in size_problems(self.document.hub) if one.blocks)]
        if faults:
            self.tabs.setCurrentWidget(self.setup)
            self.building.finish()
            self.setup.refresh()
        if faults and (self.setup.reveal(faults[0]) or not self.document.review.faults):
            self.host.tell(tr("It cannot be sized yet. {problem}", problem=faults[0].text))
        else:  # the window leads to any other fault
            self.host.start("size", typical_days=self.setup.time.typical_days, details=True)

    def report(self) -> Report:
        if (run := self.run) is None or self.is_live:
            return Report("", None, None)
        return Report(
            tr("Sizing"), run if self._is_stale(run) else None, partial(_write, run, self.document.project.units)
        )

    def _is_stale(self, run: Run) -> bool:
        """Applying a run's sizes does not put it out of date."""
        hub, result = self.document.hub, run.result
        assert isinstance(result, Sizing)
        if self._staleness[:2] != (run.content, hub):  # a fingerprint of a year is slow, so the plain cases go first
            applied = with_result(run.hub, SizingView(run.hub, result))
            is_stale = hub not in (run.hub, applied) and self.document.is_stale(run)
            if is_stale and with_result(hub, SizingView(run.hub, result)) == hub:
                is_stale = fingerprint(hub, self.document.review, "size") != fingerprint(applied, study="size")
            self._staleness = run.content, hub, is_stale
        return self._staleness[2]

    def follow_runner(self) -> None:
        if self.is_live:
            self._began, self.search, self._states = time.monotonic(), None, {}
            patience = label(tr("On a year of data, the first sizes can take a minute to appear."), "muted", wrap=True)
            self._search_tab.show_widget(panel(column(self._advice(), patience, None)))
            self.invalidate()
            self.tabs.setCurrentWidget(self._search_tab)
        else:
            self.redraw_soon(next_turn=True)

    def _advice(self) -> QWidget:
        text = label(tr("You can go on working. Stop keeps the best sizes so far."), "muted", wrap=True)
        text.setContentsMargins(0, 8, 0, 0)
        return text

    def hear(self, event: object) -> None:
        if not (job := self.live_job):
            return
        if isinstance(event, Trial):
            if self.search is None:
                blank = Sizing("stopped", job.options.solver, unchecked=event)
                self.search = Search(SizingView(job.hub, blank, self.document.project.units), self._began)
                self._search_tab.show_widget(panel(column(self._advice(), self.search, None)))
            self.search.hear(event)
        if isinstance(event, Trial | Sizing):
            self.redraw_soon()

    def _current_view(self) -> SizingView | None:
        runner, run, units = self.host.runner, self.run, self.document.project.units
        if job := self.live_job:
            hub, result = job.hub, runner.so_far if runner.so_far and runner.so_far.plan else None
        elif run:
            hub, result = run.hub, run.result
        else:
            return None
        if not isinstance(result, Sizing):
            return None
        if self.view and self.view.hub is hub and self.view.units == units:
            return self.view.grown(result)
        return SizingView(hub, result, units)

    def refresh(self) -> None:
        before, run, live = self.view, None if self.is_live else self.run, self.is_live
        self.view = view = self._current_view()
        try:
            shown = {key for key, section in SECTIONS.items() if view and section.applies(view)}
            self.headline.setText(summary.headline(view) if view else self._waiting_text())
        except InputError as error:
            self.view, shown = None, set()
            self.headline.setText(f"{tr('This run cannot be shown')}\n{error}")
        is_new = run is not None and run.content is not self._content
        if is_new and run:
            self._content = run.content
            if view and view.result.typical:
                self.setup.time.choose_days(view.result.typical.asked)
        self._show_tabs(shown, leads_on=is_new or (live and before is None))
        self._show_head(run)
        self._fill()

    def _waiting_text(self) -> str:
        return tr("Searching for the best sizes…") if self.is_live else tr("Which sizes cost least over the years?")

    def _show_tabs(self, shown: set[str], *, leads_on: bool) -> None:
        current, live = self.tabs.currentWidget(), self.is_live
        visible = [self.setup, *[self._search_tab] * live, *(tab for key, tab in self.sections.items() if key in shown)]
        if current not in visible or (leads_on and shown and current in (self._search_tab, *[self.setup] * (not live))):
            current = self.sections["summary"] if shown else self.setup
        with QSignalBlocker(self.tabs):
            for at in range(self.tabs.count()):
                if self.tabs.isTabVisible(at) != (is_visible := self.tabs.widget(at) in visible):
                    self.tabs.setTabVisible(at, is_visible)
            self.tabs.setCurrentWidget(current)

    def _show_head(self, run: Run | None) -> None:
        view, hub = self.view, self.document.hub
        advice = tr("The hub has changed since this run. Press Run (F5) to size it as it is now.")
        is_stale = run is not None and self._is_stale(run)
        say(self.stale, advice * is_stale)
        working = tr("These sizes are checked. The run goes on; Stop keeps what there is.")
        say(self.name, run.name if run else working if view else "")
        result = view.result if view and run else None
        self.apply.setVisible(bool(result and (result.chosen or result.unchecked)))
        self.payback.setVisible(bool(view and result and result.chosen and bought_devices(view)))
        self.setup.run.setEnabled(self.host.runner.job is None)
        if view and result:
            is_applied = with_result(hub, view) == hub
            text = tr("Apply to the hub") if result.chosen else tr("Apply unchecked sizes")
            self.apply.setText(tr("The hub has these sizes") if is_applied and not is_stale else text)
            self.apply.setEnabled(not is_applied)

    def _fill(self) -> None:
        """Only the tab that is shown is made."""
        current, view = self.tabs.currentWidget(), self.view
        if current is self.setup and self.setup.widget():
            self.setup.refresh()
        elif current is self.setup:
            self.building.run(self.setup.refreshing())
        elif current is self._search_tab and self.search:
            self.search.draw(with_sizes=view is None)
        for key, section in SECTIONS.items():
            if view and current is self.sections[key]:
                state = (view.hub, view.units, view.result.chosen, section.grows_by(view, self.is_live))
                if state != self._states.get(key):
                    self._states[key] = state
                    self.sections[key].show_parts(section.parts(view, self.is_live))

    def _apply(self) -> None:
        commit_typing()
        assert self.view
        self.document.edit(tr("Apply the sizes"), hub=with_result(self.document.hub, self.view))
        self.host.tell(tr("The hub has these sizes now. Ctrl+Z undoes that."))

    def _offer_payback(self) -> None:
        commit_typing()
        assert self.view
        self.document.edit(tr("Apply the sizes"), hub=with_payback_of(self.document.hub, self.view))
        self.host.turn_to("payback")
