"""What is written to the disk for an open project, all of it in the background."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from engine.errors import InputError
from gui.background import attempt
from gui.document import Document
from projects.autosave import Autosave, Origin
from projects.files import save_project
from projects.packing import Parts
from projects.project import Project
from projects.shelf import Shelf
from projects.stamps import Saved

AUTOSAVE_MS = 2000  # after a change
RETRY_MS = 30_000

# Each has a thread to itself, so that neither waits for a report or for the other's drive. They are joined at exit.
saving_lane = ThreadPoolExecutor(max_workers=1, thread_name_prefix="saving")
autosave_lane = ThreadPoolExecutor(max_workers=1, thread_name_prefix="autosave")


class Keeper(QObject):
    """It belongs to the document, and so outlasts the window that a change of language replaces."""

    save_ended = Signal(object, object)  # the path, and a Saved or the error
    autosave_failed = Signal(str)

    def __init__(self, document: Document, autosave: Autosave | None = None) -> None:
        super().__init__(document)
        self._document, self._autosave = document, autosave or Autosave()
        self._shelved = Parts(Shelf())
        self.is_saving = self._is_autosaving = self._has_ended = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._keep)
        document.saved_changed.connect(self._soon)
        document.runs_changed.connect(self._soon)

    @classmethod
    def of(cls, document: Document) -> "Keeper":
        return document.findChild(cls) or cls(document)

    @property
    def is_idle(self) -> bool:
        return not (self.is_saving or self._is_autosaving or self._timer.isActive())

    def save(self, path: Path, expected: str | None, keep_old: bool = False) -> None:
        """The project as it is now. What is edited meanwhile stays unsaved."""
        assert not self.is_saving
        project, self.is_saving = self._document.project, True

        def then(outcome: Saved | Exception) -> None:
            self.is_saving = False
            if isinstance(outcome, Saved):
                self._document.mark_saved(path, project, outcome.stamp)
                self._timer.start(0)
            self.save_ended.emit(path, outcome)

        attempt(self, partial(save_project, project, path, expected=expected, keep_old=keep_old), then, saving_lane)

    def end(self) -> None:
        """The user has saved the work, or given it up."""
        self._has_ended = True
        self._timer.stop()
        autosave_lane.submit(self._autosave.discard)
        self.setParent(None)
        self.deleteLater()

    def _soon(self) -> None:
        if not 0 <= self._timer.remainingTime() <= AUTOSAVE_MS:  # never put off, or steady typing would go unsaved
            self._timer.start(AUTOSAVE_MS)

    def _keep(self) -> None:
        if self._has_ended:
            return
        if self._is_autosaving:
            self._soon()
            return
        document, self._is_autosaving = self._document, True
        origin = Origin(document.name, str(document.path.absolute()) if document.path else "", document.stamp)
        work = partial(self._write, document.project, origin if document.modified else None)
        attempt(self, work, self._written, autosave_lane)

    def _write(self, project: Project, origin: Origin | None) -> None:
        for run in project.runs:
            run.content.shelve(self._shelved)
        if origin:
            self._autosave.write(project, origin)
        else:
            self._autosave.withdraw()

    def _written(self, error: Exception | None) -> None:
        self._is_autosaving = False
        self._document.put_runs_away()
        if error:
            self._timer.start(RETRY_MS)
            if not isinstance(error, InputError):
                raise error
            self.autosave_failed.emit(str(error))
