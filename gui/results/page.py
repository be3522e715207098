"""The Dispatch page: the answer in a sentence and a few figures, then charts, then tables."""

from collections.abc import Generator, Iterator

from PySide6.QtWidgets import QWidget

from engine.errors import InputError
from engine.hub.review import inputs_of
from engine.reports.uncertainty.wording import confidence_text
from engine.reports.view import PlanView
from engine.reports.wording import made_up_text, quality_text
from gui.document import Document
from gui.results.charts import all_charts
from gui.results.overview import overview
from gui.results.tabs import ResultTabs
from gui.theme import shades
from gui.widgets.basics import button, column, hint, label, panel, say, with_titles
from gui.widgets.page import Host, Page
from gui.widgets.turns import in_turn
from projects.runs import Run
from resources.translations import tr


class DispatchPage(Page):
    """It shows the document's chosen run."""

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.shown: Run | None = None
        self.charts: list[QWidget] = []
        self.stale = label(role="banner", wrap=True)
        self.name = label(role="heading", wrap=True)
        self.name.setStyleSheet(f"color: {shades().accent};")
        self._content: QWidget | None = None
        self._tab = 0
        self._layout = column(self.stale, self.name, spacing=4)
        self._layout.setContentsMargins(14, 10, 14, 6)
        self.setLayout(self._layout)
        document.runs_changed.connect(self.invalidate)

    def refresh(self) -> None:
        self.building.run(self._show(run := self.document.chosen_run))
        if run is self.shown:
            self.building.finish()

    def _show(self, run: Run | None) -> Iterator[object]:
        """The run before it stays until this one is whole."""
        try:
            yield (is_stale := run is not None and self.document.is_stale(run))
            if run is not self.shown or self._content is None:
                self._replace(self._nothing_yet() if run is None else (yield from self._content_of(run)))
        except InputError as error:
            is_stale = False
            self._replace(hint(tr("This run cannot be shown"), str(error)))
        self.shown = run
        say(self.name, run.title if run and (run.name or run.scheme) else "")
        if run and run.scheme:
            advice = tr("The hub or the scheme has changed since this run. Run the schemes again, on the Schemes page.")
        else:
            advice = tr("The hub has changed since this run. Press Run (F5) to plan it as it is now.")
        say(self.stale, advice * is_stale)

    def _replace(self, content: QWidget) -> None:
        if self._content:
            self._content.hide()
            in_turn(self._content, self._content.deleteLater)
        self._content = content
        self._layout.addWidget(content, 1)
        content.show()

    def _nothing_yet(self) -> QWidget:
        return hint(
            tr("No plan yet"),
            tr("Run finds the cheapest way to meet every load."),
            button(tr("Run"), self.host.run, "play", primary=True),
        )

    def _content_of(self, run: Run) -> Generator[object, None, QWidget]:
        result = run.result
        notices = [label(notice, "warning", wrap=True) for notice in result.notices]
        if result.plan is None:
            self.charts = []
            return panel(column(*self._no_plan(run), *notices, None))
        yield (view := PlanView(inputs_of(run.hub), result.plan))
        yield (charts := all_charts(view))
        yield (first_tab := overview(view, result.baseline, charts))
        yield (tabs := ResultTabs(self.document, view, first_tab))
        tabs.setCurrentIndex(self._tab)
        yield None
        self.charts, self.tabs = charts, tabs
        self.headline = label(view.headline(result.baseline), "headline", wrap=True)
        quality = label(quality_text(result), "muted" if result.status == "optimal" else "warning", wrap=True)
        for text in filter(None, [confidence_text(view.hub), made_up_text(view.inputs)]):
            notices.append(label(text, "banner", wrap=True))
        self.tabs.currentChanged.connect(self._remember_tab)
        return panel(column(self.headline, quality, *notices, self.tabs, spacing=4))

    def _remember_tab(self, index: int) -> None:
        """So that a change and another run show their effect in the same place."""
        self._tab = index

    def _no_plan(self, run: Run) -> list[QWidget]:
        infeasible = run.status == "infeasible"
        self.headline = label(
            tr("No plan can keep all the rules.") if infeasible else tr("No plan was found."), "headline"
        )
        names = [*run.hub.devices, *run.hub.buses]
        self.reasons = [
            label(with_titles(line, names), "banner", wrap=True) for line in run.result.message.splitlines()
        ]
        advice = (
            tr("Raise a limit, add a supply, or let a load be shed at a cost. Then run again.")
            if run.result.shortfalls
            else tr("Ease the rule on the Hub page, and run again.")
            if infeasible
            else tr("Solver settings, in the Run menu, set the solver, the gap and the time limit.")
        )
        return [self.headline, *self.reasons, label(advice, "muted", wrap=True)]
