"""The open project. Pages show it and edit it only through here."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from engine.hub.model import Hub
from engine.hub.review import Review, review
from engine.studies.result import Result
from projects.project import Node, Project, Run
from resources.translations import tr


class Document(QObject):
    changed = Signal()  # anything but the runs
    runs_changed = Signal()
    saved_changed = Signal()

    def __init__(self, project: Project, path: Path | None = None) -> None:
        super().__init__()
        self.project = self._saved = project
        self.path = path
        self.undo_stack = QUndoStack(self)
        self._chosen: Run | None = None
        self._reviewed: tuple[Hub, Review] | None = None

    @property
    def hub(self) -> Hub:
        return self.project.hub

    @property
    def name(self) -> str:
        return self.path.stem if self.path else self.hub.name or tr("New project")

    @property
    def review(self) -> Review:
        if self._reviewed is None or self._reviewed[0] is not self.hub:
            self._reviewed = (self.hub, review(self.hub))
        return self._reviewed[1]

    @property
    def modified(self) -> bool:
        return self.project != self._saved

    def mark_saved(self, path: Path) -> None:
        self.path, self._saved = path, self.project
        self.saved_changed.emit()

    def edit(self, text: str, **changes: Any) -> None:
        """One undoable step that replaces parts of the project, such as `hub` and `drawing`."""
        self.edit_to(text, replace(self.project, **changes))

    def edit_to(self, text: str, after: Project) -> None:
        if after != self.project:
            self.undo_stack.push(_Edit(self, text, self.project, after))

    def rename(self, node: Node, name: str) -> None:
        """Of a bus, a device or a series. The name must be free."""
        self.edit_to(tr("Rename"), self.project.renamed(node, name))

    def is_stale(self, run: Run) -> bool:
        """Whether the hub has changed since the run solved it."""
        return run.hub != self.hub

    def set_runs(self, runs: tuple[Run, ...]) -> None:
        """Runs are a record of what was solved, so undo leaves them alone."""
        self.project = replace(self.project, runs=runs)
        self.runs_changed.emit()
        self.saved_changed.emit()

    def add_run(self, hub: Hub, result: Result) -> None:
        self._chosen = Run.of(max((run.number for run in self.project.runs), default=0) + 1, hub, result)
        self.set_runs((*self.project.runs, self._chosen))

    @property
    def chosen_run(self) -> Run | None:
        """The one that is shown and exported: the latest, unless the user picked another."""
        runs = self.project.runs
        return self._chosen if self._chosen in runs else runs[-1] if runs else None

    def choose_run(self, run: Run) -> None:
        self._chosen = run
        self.runs_changed.emit()

    def _become(self, project: Project) -> None:
        self.project = replace(project, runs=self.project.runs)
        self.changed.emit()
        self.saved_changed.emit()


class _Edit(QUndoCommand):
    """The only command: projects are immutable, so before and after say it all."""

    def __init__(self, document: Document, text: str, before: Project, after: Project) -> None:
        super().__init__(text)
        self._document = document
        self._before, self._after = replace(before, runs=()), replace(after, runs=())

    def redo(self) -> None:
        self._document._become(self._after)

    def undo(self) -> None:
        self._document._become(self._before)
