"""A page that shows a study's sections in tabs, live while it is solved."""

from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, Generic, TypeVar

from PySide6.QtWidgets import QTabWidget

from engine.hub.model import Hub
from engine.reports.sections.section import Section, unfinished
from engine.studies.flexibility_result import Flexibility
from engine.studies.kinds import KINDS
from engine.studies.trading_result import Trading
from gui.document import Document
from gui.live_page import LivePage
from gui.sections.pane import Pane
from gui.widgets.basics import label, say, underlined, with_titles
from gui.widgets.page import Host, Report
from projects.runs import Run
from resources.translations import tr

R = TypeVar("R", Flexibility, Trading)


@dataclass(frozen=True)
class Found(Generic[R]):
    hub: Hub
    result: R
    run: Run | None  # None while it is being solved


def _write(study: str, hub: Hub, result: object, path: Path, **settings: Any) -> None:
    import_module(f"engine.reports.{study}.excel").write_report(path, hub, result, **settings)  # slow to import


def _no_plan(hub: Hub, message: str) -> Section:
    why = with_titles(message, [*hub.devices, *hub.buses]).splitlines()
    return Section("", tr("The hub has no plan to start from."), why[:8])


class StudyPage(LivePage, Generic[R]):
    """Its `key` is also its study's."""

    found: Found[R] | None

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.banner, self.tabs = label(role="banner", wrap=True), QTabWidget()
        self.tabs.setDocumentMode(True)
        underlined(self.tabs.tabBar())
        self.panes: list[Pane] = []
        self.found = None
        self._sections: list[Section] = []
        self._made_for: tuple[object, ...] = ()
        self._filled: set[Pane] = set()
        self.tabs.currentChanged.connect(self._fill)

    def sections_of(self, found: Found[R]) -> list[Section]:
        """Of a result that has a plan."""
        raise NotImplementedError

    def add_pane(self, name: str, pane: Pane) -> None:
        self.panes.append(pane)
        self.tabs.addTab(pane, name)

    def _latest(self) -> Found[R] | None:
        job = self.live_job
        result: Any = self.host.runner.so_far
        if job:
            return None if result is None else Found(job.hub, result, None)
        run = self.document.run_shown_on(self.key)
        result = run and run.result
        return Found(run.hub, result, run) if run else None

    def show_answer(self, empty: Section) -> None:
        """`empty` says what to do next, while there is no result."""
        found: Found[R] | None = self._latest()
        self.found = found
        if self.is_live:
            empty = Section("", tr("Solving the first plan…"), [tr("You can go on working.")])
        made_for = (found.result if found else empty, self.document.project.units)
        if made_for != self._made_for:
            self._made_for, self._filled, self._sections = made_for, set(), [empty] * len(self.panes)
            if found and found.result.plan:
                self._sections = self.sections_of(found)
            elif found is not None:
                self._sections = [_no_plan(found.hub, found.result.message)] * len(self.panes)
        lines = unfinished(found.result) if found and found.run else []
        if found and found.run and self.document.is_stale(found.run):
            lines.insert(0, tr("The hub has changed since this run. Press Run (F5) to bring it up to date."))
        say(self.banner, "\n".join(lines))
        self._fill()
        self.host.refresh_actions()

    def _fill(self) -> None:
        """Only the tab in view."""
        pane = self.tabs.currentWidget()
        if isinstance(pane, Pane) and self._sections and pane not in self._filled:
            self._filled.add(pane)
            pane.show_section(self._sections[self.panes.index(pane)])

    def report(self) -> Report:
        run = self.document.run_shown_on(self.key)
        if run is None:
            return Report("", None, None)
        write = partial(_write, self.key, run.hub, run.result, name=run.name, units=self.document.project.units)
        return Report(tr(KINDS[self.key].label), run, write)
