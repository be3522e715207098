"""The Uncertainty page: the price of caution, the range of cost, and sizing under that range."""

from pathlib import Path

from PySide6.QtWidgets import QStackedWidget, QTabBar

from engine.hub.fingerprint import fingerprint
from engine.hub.model import Hub
from engine.hub.sizes import with_sizes
from engine.reports.designs import with_design
from engine.reports.uncertainty.view import summary_of
from engine.reports.uncertainty.wording import confidence_text, percent_text
from engine.studies.caution_result import Caution
from engine.studies.kinds import KINDS
from engine.studies.result import Result
from engine.studies.risk_result import Risk
from gui.document import Document
from gui.live_page import LivePage
from gui.uncertainty.answer import Answer
from gui.uncertainty.setup import CautionSetup, RangeSetup, RiskSetup, Setup
from gui.widgets.basics import Scroller, button, column, commit_typing, hint, label, panel, row, say, underlined
from gui.widgets.page import Host, Report
from projects.runs import Content, Run
from resources.translations import later, tr

QUESTIONS = {
    "caution": (
        later("What does it cost to be on the safe side?"),
        later("Say how far the forecasts may be off, then press Run to see the cost at each level of confidence."),
    ),
    "range": (
        later("How good or bad can it get?"),
        later("Give the uncertain inputs a spread, then press Run to see the best and the worst case."),
    ),
    "risk": (
        later("Which sizes keep the cost steady?"),
        later("Give the uncertain inputs a spread and choose what is sized, then press Run."),
    ),
}
STUDIES = list(QUESTIONS)


class Tab(Scroller):
    def __init__(self, study: str, setup: Setup, answer: Answer) -> None:
        super().__init__()
        self.setup, self.answer = setup, answer
        question, advice = QUESTIONS[study]
        self.stale, self.hint = label(role="banner", wrap=True), hint(tr(question), tr(advice))
        self.waiting = hint(tr("Solving the first plan…"), tr("You can go on working."))
        layout = row(column(setup, None), column(self.stale, self.hint, self.waiting, answer), spacing=14)
        layout.setStretch(1, 1)
        self.setWidget(panel(layout))


class UncertaintyPage(LivePage):
    key = "uncertainty"
    redraw_ms = 250

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.bar = underlined(QTabBar())
        for study in STUDIES:
            self.bar.addTab(tr(KINDS[study].label))
        self.level_note = label(role="banner", wrap=True)
        self.clear_button = button(tr("Trust the forecasts again"), lambda: self._set_level(None))
        self._level = panel(notes := row(self.level_note, self.clear_button))
        notes.setStretch(0, 1)
        self._stack = QStackedWidget()
        self._tabs: dict[str, Tab] = {}
        self.setLayout(column(self.bar, self._level, self._stack, margin=14, spacing=10))
        self.setFocusProxy(self.bar)
        self._followed: Content | None = None
        self.bar.currentChanged.connect(self._turn)

    @property
    def study(self) -> str:
        return STUDIES[self.bar.currentIndex()]

    @property
    def tab(self) -> Tab:
        """It is made when it is first shown."""
        if (study := self.study) not in self._tabs:
            document, host = self.document, self.host
            setup: Setup
            if study == "caution":
                setup = CautionSetup(document, host, self._set_level)
                answer = Answer(tr("Confidence"), tr("Plan at this level"), self._plan_at)
            else:
                setup = RangeSetup(document, host) if study == "range" else RiskSetup(document, host)
                answer = Answer(tr("Risk weight"), tr("Apply these sizes"), self._apply)
            self._tabs[study] = Tab(study, setup, answer)
            self._stack.addWidget(self._tabs[study])
        return self._tabs[study]

    @property
    def _run(self) -> Run | None:
        return self.document.run_shown_on("uncertainty", self.study)

    def _turn(self) -> None:
        self.invalidate()
        self.host.refresh_actions()

    def _follow_chosen_run(self) -> None:
        """One that has just ended, or was opened from the list of runs, brings its tab to the front."""
        run = self.document.run_shown_on("uncertainty")
        if run and run.content is not self._followed:
            self._followed = run.content
            self.bar.setCurrentIndex(STUDIES.index(run.study))
            if isinstance(setup := self.tab.setup, RiskSetup) and isinstance(run.result, Risk):
                setup.show_weights(run.result.planned)

    def refresh(self) -> None:
        self._follow_chosen_run()
        tab, run, runner = self.tab, self._run, self.host.runner
        self._stack.setCurrentWidget(tab)
        self.level_note.setText(confidence_text(self.document.hub))
        self._level.setVisible(self.document.hub.confidence is not None)
        tab.setup.follow()
        tab.setup.run_button.setEnabled(runner.job is None)
        shown: tuple[Hub, Result] | None = (run.hub, run.result) if run else None
        job = runner.job if runner.job and runner.job.study == self.study else None
        if job:
            shown, run = (job.hub, runner.so_far) if runner.so_far else None, None
        tab.hint.setVisible(shown is None and job is None)
        tab.waiting.setVisible(shown is None and job is not None)
        tab.answer.setVisible(shown is not None)
        if shown:
            summary = summary_of(*shown, self.document.project.units)
            tab.answer.show_summary(shown[0], summary, _points(shown[1]), running=runner.job is not None)
        is_stale = run is not None and self._is_stale(run)
        say(tab.stale, tr("The hub has changed since this run. Press Run (F5) to bring it up to date.") * is_stale)

    def _is_stale(self, run: Run) -> bool:
        """Taking over a level or sizes from a result does not outdate it, since its study reads neither."""
        if not self.document.is_stale(run):
            return False
        now, then = self.document.hub, run.hub
        if isinstance(run.result, Risk) and run.result.points:
            now, then = (with_sizes(hub, run.result.points[0].design.sizes) for hub in (now, then))
        elif run.study == "caution":
            now = now.changed(confidence=then.confidence)
        else:
            return True
        return fingerprint(now, self.document.review, run.study) != fingerprint(then, study=run.study)

    def start(self) -> None:
        commit_typing()
        setup = self.tab.setup
        if lack := setup.mistyped or setup.lack():
            say(setup.complaint, lack)
            self.host.tell(lack.partition("\n")[0])
        else:
            self.host.start(self.study, **setup.settings())

    def _set_level(self, level: float | None) -> None:
        self.document.edit(tr("Confidence"), hub=self.document.hub.changed(confidence=level))

    def _plan_at(self, level: float) -> None:
        self._set_level(level)
        self.host.start("dispatch", baseline=True)

    def _apply(self, gamma: float) -> None:
        if (run := self._run) and isinstance(run.result, Risk):
            design = next(point.design for point in run.result.points if point.gamma == gamma)
            self.document.edit(tr("Apply these sizes"), hub=with_design(self.document.hub, design))
            self.host.tell(
                tr("The hub now has the sizes for {weight}. Undo takes that back.", weight=percent_text(gamma))
            )

    def report(self) -> Report:
        run, units = self._run, self.document.project.units
        if run is None:
            return Report("", None, None)

        def write(path: Path) -> None:
            from engine.reports.uncertainty.excel import write_report  # openpyxl is slow to import

            write_report(path, run.hub, run.result, name=run.name, units=units)

        return Report(tr(KINDS[run.study].label), run if self._is_stale(run) else None, write)


def _points(result: Result) -> list[float]:
    """Those that can be taken over."""
    if isinstance(result, Caution):
        return [point.confidence for point in result.points if point.confidence and point.cost is not None]
    return [point.gamma for point in result.points] if isinstance(result, Risk) else []
