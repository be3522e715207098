"""The Payback page: what is judged on the left, and the answer on the right."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine.display import DisplayUnits
from engine.errors import Problem
from engine.finance.additions import Extent, additions, extents, new_machines, payback_problems, without_new
from engine.finance.appraisal import Appraisal, appraise, appraise_typed, typed_problems
from engine.finance.returns import CENT
from engine.finance.settings import Finance
from engine.forms.context import Context
from engine.forms.messages import problem_text
from engine.reports.payback.wording import repriced_text
from engine.studies.payback_result import PaybackResult
from gui.document import Document
from gui.inspector.layout import Segments
from gui.payback.answer import Answer
from gui.payback.setup import Setup
from gui.widgets.basics import Scroller, button, column, commit_typing, hint, label, panel, row, say, with_titles
from gui.widgets.page import Host, Page, Report
from projects.runs import Run
from resources.translations import tr

SETUP_WIDTH = 350
USUAL_TERMS = {"years": 20, "discount_rate": 0.06}


def _write(appraisal: Appraisal, name: str, units: DisplayUnits, path: Path) -> None:
    from engine.reports.payback.excel import write_appraisal  # openpyxl is slow to import

    write_appraisal(path, appraisal, name=name, units=units)


class PaybackPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.scheme: str | None = None  # the baseline
        self.appraisal: Appraisal | None = None
        self._run: Run | None = None
        self._named = new_machines(document.hub)
        self._is_stale = False
        self.ways = Segments([tr("From the hub"), tr("Typed figures")], self._pick_way)
        settings = document.hub.payback
        has_typed = settings is not None and settings.typed_investment is not None and not settings.new
        self.ways.show_choice(int(has_typed or not document.hub.devices))
        self.ways.setContentsMargins(10, 10, 10, 0)
        self._scroller = Scroller()
        self._scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # Tab goes straight to the fields
        self.setup = self._new_setup()
        side = panel(column(self.ways, self._scroller, spacing=0))
        side.setFixedWidth(max(SETUP_WIDTH, 22 * self.fontMetrics().height()))
        self.banner, self.answer = label(role="banner", wrap=True), Answer()
        self.hint: QWidget | None = None
        self._right = column(self.banner, self.answer, spacing=6)
        self._right.setContentsMargins(4, 10, 14, 8)
        self._right.setStretchFactor(self.answer, 1)
        self.setLayout(row(side, self._right, spacing=6))
        self.setFocusProxy(self.ways.buttons[0])
        document.runs_changed.connect(self.invalidate)
        document.scheme_renamed.connect(self._follow_scheme)

    @property
    def is_typed(self) -> bool:
        return self.ways.chosen == 1

    def _new_setup(self) -> Setup:
        setup = Setup(self.document, self)
        setup.baseline_picked.connect(self._pick_baseline)
        self._scroller.show_widget(setup)
        return setup

    def _pick_way(self, index: int) -> None:
        self.ways.show_choice(index)
        self.refresh()

    def _pick_baseline(self, scheme: str | None) -> None:
        self.scheme = scheme
        self.refresh()

    def _follow_scheme(self, old: str, new: str) -> None:
        self.scheme = new if self.scheme == old else self.scheme

    def _before(self) -> dict[str, Extent]:
        hub = self.document.hub
        return extents(without_new(hub) if self.scheme is None else self.document.standing(self.scheme).variant.hub)

    def _problems(self) -> list[Problem]:
        document = self.document
        if self.is_typed:
            return typed_problems(document.hub)
        found = document.review.faults + payback_problems(
            document.hub, self._before(), against_scheme=self.scheme is not None
        )
        if self.scheme is not None and not document.review.faults:
            standing = document.standing(self.scheme)
            found += [Problem((), text) for text in standing.variant.faults(document.project.units, standing.problems)]
        return found

    def refresh(self) -> None:
        document, hub = self.document, self.document.hub
        if (named := new_machines(hub)) != self._named and named:  # as the Sizing page does, to have them judged
            self.scheme = None
            self.ways.show_choice(0)
        self._named, run = named, document.run_shown_on("payback")
        if run and (self._run is None or run.content is not self._run.content):
            assert isinstance(run.result, PaybackResult)
            self.scheme = run.result.against
            self.ways.show_choice(0)
        self._run = run
        self.scheme = self.scheme if self.scheme in document.project.schemes else None
        if self.setup.context != Context.of(hub, units=document.project.units):
            self.setup = self._new_setup()
        problems = self._problems()
        new = named if self.scheme is None else [one.name for one in additions(hub, self._before())]
        self.setup.show_project(self.is_typed, self.scheme, new, problems)
        faults = [problem for problem in problems if problem.blocks]
        self.appraisal, self._is_stale = None, False
        self.banner.hide()
        if self.is_typed and not faults:
            self.appraisal = appraise_typed(hub)
        elif self.is_typed or run is None:
            self._show_hint(self._next_step(faults))
        else:
            self._take_run(run, faults)
        if self.appraisal:
            self._show_hint(None)
            self.answer.show_appraisal(self.appraisal, document.project.units)
        self.host.refresh_actions()

    def _take_run(self, run: Run, faults: Sequence[Problem]) -> None:
        """Its two years stand while the plant and its baseline are the same, whatever the equipment costs."""
        document, result = self.document, run.result
        assert isinstance(result, PaybackResult)
        solved = tuple(document.standing(name).fingerprint for name in dict.fromkeys([None, self.scheme]))
        self._is_stale = bool(faults) or result.fingerprints != solved or result.extents_before != self._before()
        if self._is_stale:
            text = tr("The hub or the baseline has changed. This is the run as it was solved; press Run (F5) again.")
            say(self.banner, "\n".join([text, *self._texts(faults[:1])]))
        if result.saving is None:
            self._show_hint(self._no_answer(run, result))
            return
        self.appraisal = kept = appraise(run.hub, result)
        if not self._is_stale:
            self.appraisal = appraise(document.hub, result)
            if abs(self.appraisal.flows.npv - kept.flows.npv) > CENT:
                say(self.banner, repriced_text(kept, run.title, document.project.units))

    def _texts(self, faults: Sequence[Problem]) -> list[str]:
        hub, units = self.document.hub, self.document.project.units
        return list(dict.fromkeys(problem_text(hub, fault, units) if fault.place else fault.text for fault in faults))

    def _show_hint(self, widget: QWidget | None) -> None:
        if self.hint:
            self.hint.hide()
            self.hint.deleteLater()
        self.hint = widget
        self.answer.setVisible(widget is None)
        if widget:
            self._right.addWidget(widget, 1)

    def _next_step(self, faults: Sequence[Problem]) -> QWidget:
        if not faults:
            text = tr("Run solves a year with the new devices and a year of the baseline, and compares them.")
            return hint(tr("No payback yet"), text, button(tr("Run"), self.host.run, "play", primary=True))
        finance = self.document.hub.finance or Finance()
        lacks_terms = any(finance.get(key) is None for key in USUAL_TERMS)
        actions = [button(tr("Start with 20 years and 6 %"), self._use_usual_terms)] if lacks_terms else []
        return hint(tr("No payback yet"), "\n".join(self._texts(faults)[:5]), *actions)

    def _use_usual_terms(self) -> None:
        hub = self.document.hub
        finance = Finance.model_validate(USUAL_TERMS | (hub.finance.written() if hub.finance else {}))
        self.document.edit(tr("Change the payback"), hub=hub.changed(finance=finance))

    def _no_answer(self, run: Run, result: PaybackResult) -> QWidget:
        lines = with_titles(result.message, [*run.hub.devices, *run.hub.buses]).splitlines()
        actions = []
        if result.needs_new and self.document.project.schemes:
            actions.append(button(tr("Choose a baseline"), self._offer_baselines, primary=True))
        if result.needs_new:
            actions.append(button(tr("Make a scheme"), lambda: self.host.turn_to("schemes")))
        return hint(tr("There is no payback to show."), "\n".join(lines[:8]), *actions)

    def _offer_baselines(self) -> None:
        self.setup.baseline.setFocus()
        self.setup.baseline.showPopup()

    def start(self) -> None:
        commit_typing()
        if self.is_typed:
            self.host.tell(tr("Typed figures need no run: the answer follows as you type."))
        elif not self.document.review.faults and (faults := [one for one in self._problems() if one.blocks]):
            self.host.tell(self._texts(faults)[0])
        elif self.scheme is None:
            self.host.start("payback")
        else:
            self.host.start(
                "payback", against=self.document.standing(self.scheme).variant.hub, against_name=self.scheme
            )

    def report(self) -> Report:
        if self.appraisal is None:
            return Report("", None, None)
        run = None if self.is_typed else self._run
        write = partial(_write, self.appraisal, run.name if run else "", self.document.project.units)
        return Report(tr("Payback"), run if self._is_stale else None, write)
