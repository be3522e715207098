"""The Sweep page: repeat a study while one or two numbers vary."""

from contextlib import suppress
from functools import cached_property
from pathlib import Path

from PySide6.QtWidgets import QWidget

from engine.errors import InputError
from engine.reports.sweep.view import SweepView
from engine.studies.sweep_axes import adopted, settings_from
from engine.studies.sweep_result import Sweep
from engine.studies.sweep_suggestion import first_sweep
from gui import dialogs
from gui.document import Document
from gui.live_page import LivePage
from gui.sweep.results import Results
from gui.sweep.setup import Setup
from gui.widgets.basics import Scroller, column, commit_typing, hint, label, say
from gui.widgets.page import Host, Report
from projects.runs import Run
from resources.translations import tr


class SweepPage(LivePage):
    key = "sweep"

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.setLayout(column(scroller := Scroller()))
        scroller.setWidget(body := QWidget())  # first, as each change of parent restyles all that lies inside
        self.setup = Setup(body, document.project, self.start)
        self.banner = label(role="banner", wrap=True)
        about = tr("Choose a study and one or two numbers to vary, or each scheme. Then press Run to see what changes.")
        self._hint = hint(tr("What if it were larger, or dearer?"), about)
        self._layout = column(self.setup, self.banner, self._hint, margin=14, spacing=10)
        self._layout.setStretch(2, 1)
        body.setLayout(self._layout)
        self.setFocusProxy(self.setup.run_button)
        self._followed: tuple[object, ...] = ()
        self._started: tuple[object, ...] = ()
        self._shown_settings: tuple[object, ...] = ()

    @cached_property
    def results(self) -> Results:
        self._layout.addWidget(results := Results(self._apply), 1)
        return results

    @property
    def _run(self) -> Run | None:
        return self.document.run_shown_on("sweep")

    def _live(self) -> SweepView | None:
        job, so_far = self.live_job, self.host.runner.so_far
        if job is None:
            return None
        if not isinstance(so_far, Sweep):
            so_far = Sweep("stopped", job.options.solver, study=job.settings["repeat"], axes=job.settings["axes"])
        return SweepView(job.hub, so_far, self.document.project.units)

    def _kept(self) -> SweepView | None:
        run = self._run
        return (
            SweepView(run.hub, run.result, self.document.project.units)
            if run and isinstance(run.result, Sweep)
            else None
        )

    def refresh(self) -> None:
        live, kept = self._live(), self._kept()
        self._refresh_setup(kept.result if kept else None)
        self.setup.run_button.setEnabled(self.host.runner.job is None)
        view = live or kept
        if view or self._hint.isHidden():
            self.results.setVisible(view is not None)
        self._hint.setVisible(view is None)
        if view:
            self.results.show_view(view, running=live is not None)
        is_stale = live is None and kept is not None and self._is_stale(kept.result)
        say(
            self.banner, tr("The project has changed since this sweep. Run it again to bring it up to date.") * is_stale
        )

    def _refresh_setup(self, shown: Sweep | None) -> None:
        """It takes over the settings of a sweep that is opened, but not of one that it has just started."""
        project, is_first = self.document.project, not self._followed
        now = (project.hub, project.schemes, project.units)
        if not is_first and self._followed != now:
            self.setup.follow(project)
        self._followed = now
        if shown is None and is_first:
            study, axis = first_sweep(project.hub, project.schemes)
            self.setup.show_sweep(project, study, [axis])
            if words := self.document.suggested_sweep:
                with suppress(InputError):  # the example has been edited
                    self.setup.show_sweep(
                        project, "size", settings_from(project.hub, project.schemes, "size", words)["axes"]
                    )
        elif shown and (settings := (shown.study, shown.axes, shown.typical_days)) != self._shown_settings:
            self._shown_settings = settings
            if is_first or settings != self._started:
                self.setup.show_sweep(project, *settings)

    def _is_stale(self, result: Sweep) -> bool:
        run, axis, schemes = self._run, result.axes[-1], self.document.project.schemes
        if axis.is_schemes and any(
            (scheme := schemes.get(str(name))) is None or scheme.changes != axis.scheme(at).changes
            for at, name in enumerate(axis.values)
        ):
            return True
        if run is None or self.document.is_stale(run):
            return run is not None
        # A scheme may switch on a device that the hub's own fingerprint leaves out.
        return axis.is_schemes and run.hub != self.document.hub.changed(name=run.hub.name)

    def start(self) -> None:
        commit_typing()
        if self.host.runner.job:
            return
        if settings := self.setup.settings():
            self._started = (settings["repeat"], settings["axes"], settings["typical_days"])
            self.host.start("sweep", **settings)
            self.invalidate()
        else:
            self.host.tell(self.setup.complaint.text())

    def _apply(self, index: int) -> None:
        view, project = self.results.view, self.document.project
        try:
            hub, scheme = adopted(project.hub, project.schemes, view.result, index)
        except InputError as error:
            dialogs.tell(self, str(error))
            return
        self.document.adopt(tr("Apply to hub"), hub, scheme)
        self.host.tell(tr("The hub now has {where}. Undo takes that back.", where=view.where(index)))

    def report(self) -> Report:
        run, units = self._run, self.document.project.units
        if run is None:
            return Report("", None, None)

        def write(path: Path) -> None:
            from engine.reports.sweep.excel import write_report  # openpyxl is slow to import

            assert isinstance(run.result, Sweep)
            write_report(path, run.hub, run.result, name=run.name, units=units, figure=figure)

        figure = self.results.key if self._hint.isHidden() else None
        return Report(tr("Sweep"), run, write)
