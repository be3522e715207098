"""Run a project's schemes in the worker, and keep each result as it comes."""

from PySide6.QtCore import QObject, Signal

from engine.errors import InputError
from engine.jobs import Job
from engine.reports.compare import Comparison, Entrant
from gui import settings
from gui.document import Document
from gui.runner import Runner
from resources.translations import tr


class Batch(QObject):
    """It belongs to the document, since a page may be left, or be made anew in another language."""

    moved = Signal()

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__(document)
        self._document, self._runner = document, runner
        self._job: Job | None = None
        self.waiting: list[str] = []  # by their names of now; the first is being solved
        runner.reported.connect(self._hear)
        runner.busy_changed.connect(self._follow_runner)
        document.scheme_renamed.connect(self._rename)

    @classmethod
    def of(cls, document: Document, runner: Runner) -> "Batch":
        return document.findChild(cls) or cls(document, runner)

    def start(self) -> None:
        project = self._document.project
        self.waiting = list(project.schemes)
        self._job = Job("schemes", project.hub, settings.solver_options(), {"schemes": project.schemes})
        self._runner.start(self._job)

    def _rename(self, old: str, new: str) -> None:
        self.waiting = [new if name == old else name for name in self.waiting]

    def _hear(self, event: object) -> None:
        if isinstance(event, Entrant) and self._job and self._runner.job is self._job:
            name = self.waiting.pop(0)
            if event.outcome:
                self._document.add_run(event.outcome.hub, event.outcome.result, study="scheme", scheme=name)
            else:
                self.moved.emit()

    def _follow_runner(self) -> None:
        if self._runner.job is not self._job:
            self._job, self.waiting = None, []
        self.moved.emit()

    def comparison(self) -> Comparison:
        """Of each scheme's latest run."""
        project = self._document.project
        return Comparison([self.entrant(name) for name in project.schemes], project.units)

    def entrant(self, name: str) -> Entrant:
        document = self._document
        standing, run = document.standing(name), document.latest_run(name)
        if faults := standing.variant.faults(document.project.units, standing.problems):
            return Entrant(name, faults=faults)
        if name in self.waiting:
            return Entrant(name, state=tr("Solving") + "…" if name == self.waiting[0] else tr("Waiting"))
        if run is None:
            return Entrant(name)
        try:
            stale = document.is_stale(run)
            _ = run.content.outcome.amounts  # here, where a damaged run can be told of
            return Entrant(name, run.content.outcome, tr("Out of date") * stale, stale=stale)
        except InputError as error:
            return Entrant(name, faults=[str(error)])
