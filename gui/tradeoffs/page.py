"""The Trade-offs page: what less curtailment, or less CO₂, costs."""

from functools import cached_property
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QSpinBox

from engine.hub.fingerprint import fingerprint
from engine.hub.model import Hub
from engine.hub.sizes import size_problems, sized_fields
from engine.reports.pareto.view import AIMS, FrontView, nothing_to_trade
from engine.reports.saving import joined
from engine.studies.pareto_result import FEWEST_POINTS, MOST_POINTS, USUAL_POINTS, Against, Front
from gui.document import Document
from gui.live_page import LivePage
from gui.tradeoffs.results import Results
from gui.widgets.basics import button, column, commit_typing, hint, label, panel, row, say, tip, with_titles
from gui.widgets.page import Host, Report
from projects.runs import Content, Run
from resources.translations import tr


class TradeoffsPage(LivePage):
    key = "tradeoffs"

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.view: FrontView | None = None
        self._content: Content | None = None  # of the run whose settings were last taken over
        self.aim, self.count = QComboBox(), QSpinBox(minimum=FEWEST_POINTS, maximum=MOST_POINTS)
        self.aim.addItems([tr(name) for name in AIMS.values()])
        self.aim.setAccessibleName(tr("Yearly cost against"))
        if nothing_to_trade(document.hub, "curtailment") and not nothing_to_trade(document.hub, "co2"):
            self.aim.setCurrentIndex(list(AIMS).index("co2"))
        self.count.setValue(USUAL_POINTS)
        self.count.setAccessibleName(tr("Number of points"))
        self.count.setToolTip(tip(tr("With both ends. Each takes about as long as a sizing.")))
        self.scope = label(role="muted", wrap=True)
        self.run_button = button(tr("Trace the front"), self.start, "play", primary=True)
        names = [label(widget.accessibleName(), "heading") for widget in (self.aim, self.count)]
        setup = row(names[0], self.aim, names[1], self.count, self.scope, self.run_button, margin=8, spacing=10)
        setup.setStretch(4, 1)
        self.banner, self.headline = label(role="banner", wrap=True), label(role="headline", wrap=True)
        self.remarks = label(role="muted", wrap=True)
        about = tr("Choose the second aim and press Run. You get the plans from the cheapest to the cleanest.")
        self._hint, self._blank = hint(tr("What does less curtailment, or less CO₂, cost?"), about), panel(column())
        self._layout = column(panel(setup, "card"), self.banner, self.headline, self.remarks, margin=14, spacing=6)
        for filler in (self._hint, self._blank):
            self._layout.addWidget(filler, 1)
        self.setLayout(self._layout)
        self.setFocusProxy(self.run_button)
        self.aim.activated.connect(self._show_scope)

    @cached_property
    def results(self) -> Results:
        self._layout.addWidget(results := Results(self._apply), 1)
        results.picked.connect(self._show_applying)
        return results

    @property
    def against(self) -> Against:
        return list(AIMS)[self.aim.currentIndex()]

    @property
    def run(self) -> Run | None:
        return None if self.is_live else self.document.run_shown_on("tradeoffs")

    def start(self) -> None:
        commit_typing()
        if self.host.runner.job:
            return
        hub = self.document.hub
        if _is_sized(hub) and any(one.blocks for one in size_problems(hub)):
            self.host.show_page("sizing").start()  # which cannot start either, and goes to the field at fault
        else:
            self.host.start("pareto", against=self.against, points=self.count.value())
            self.invalidate()

    def _current_view(self) -> FrontView | None:
        runner, run, units = self.host.runner, self.run, self.document.project.units
        if job := self.live_job:
            hub, front = job.hub, runner.so_far
        elif run:
            hub, front = run.hub, run.result
        else:
            return None
        if not isinstance(front, Front):
            return None
        is_same = self.view and self.view.front is front and self.view.units == units
        return self.view if is_same else FrontView(hub, front, units)

    def refresh(self) -> None:
        self.view = view = self._current_view()
        run, has_points = self.run, bool(view and view.points)
        if run and view and run.content is not self._content:
            self._content = run.content
            self.aim.setCurrentIndex(list(AIMS).index(view.front.against))
            self.count.setValue(view.front.asked)
        self.run_button.setEnabled(self.host.runner.job is None)
        self._hint.setVisible(view is None and not self.is_live)
        self._blank.setVisible(self._hint.isHidden() and not has_points)
        self._show_scope()
        self._show_sentences(view, run)
        if has_points or "results" in vars(self):
            self.results.setVisible(has_points)
        if view and has_points:
            self.results.show_view(view)
            self._show_applying()

    def _show_scope(self) -> None:
        hub = self.document.hub
        sized = tr("Devices with a size range are sized anew at each point.")
        scope = sized if _is_sized(hub) else tr("Sizes stay as they are. To vary some, give ranges on the Sizing page.")
        self.scope.setText(nothing_to_trade(hub, self.against) or scope)

    def _show_sentences(self, view: FrontView | None, run: Run | None) -> None:
        headline, remarks, cautions = "", "", []
        if job := self.live_job:
            counts = {"done": view.front.searched if view else 0, "count": job.settings["points"]}
            headline = tr("Tracing the front: {done} of {count} points are done.", **counts)
            remarks = tr("You can go on working. Stop keeps the points so far.")
        elif view and run:
            headline, cautions = view.headline(), view.cautions()
            remarks = joined([*view.remarks(), view.quality()]) if view.points else ""
            if self._is_stale(run):
                cautions.insert(0, tr("The hub has changed since this run. Press Run (F5) to bring it up to date."))
        say(self.headline, headline)
        say(self.remarks, remarks)
        say(self.banner, with_titles("\n".join(cautions), [*view.hub.devices, *view.hub.buses]) if view else "")

    def _is_stale(self, run: Run) -> bool:
        """Applying a point does not put its front out of date."""
        is_stale = self.document.is_stale(run)
        if not (is_stale and isinstance(run.result, Front) and run.result.points):
            return is_stale
        view = FrontView(run.hub, run.result)
        now = fingerprint(view.applied(self.document.hub, 0), self.document.review, run.study)
        return now != fingerprint(view.applied(run.hub, 0), study=run.study)

    def _applied(self) -> Hub:
        return self.results.view.applied(self.document.hub, self.results.selected)

    def _show_applying(self) -> None:
        results = self.results
        year, is_applied = results.view.points[results.selected].year, self._applied() == self.document.hub
        results.apply.setVisible(bool(year.sizes or year.billing))
        results.apply.setText(tr("The hub has these sizes") if is_applied else tr("Apply these sizes"))
        results.apply.setEnabled(not is_applied and not self.is_live)

    def _apply(self) -> None:
        self.document.edit(tr("Apply the sizes"), hub=self._applied())
        self.results.chart.setFocus()
        self.host.tell(tr("The hub has these sizes now. Ctrl+Z undoes that."))

    def report(self) -> Report:
        run, units = self.run, self.document.project.units
        if run is None or not isinstance(front := run.result, Front):
            return Report("", None, None)
        point = self.results.selected if self.view and self.view.front is front and front.points else None

        def write(path: Path) -> None:
            from engine.reports.pareto.excel import write_report  # openpyxl is slow to import

            write_report(path, run.hub, front, name=run.name, units=units, point=point)

        return Report(tr("Trade-offs"), run if self._is_stale(run) else None, write)


def _is_sized(hub: Hub) -> bool:
    return any(sized_fields(hub.switched_on()))
