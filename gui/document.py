"""The open project. Pages show it and edit it only through here."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from engine.errors import Problem
from engine.hub.fingerprint import fingerprint
from engine.hub.model import Hub
from engine.hub.review import Review, review
from engine.hub.scheme_series import with_scheme_series
from engine.hub.schemes import Scheme, Variant, rebased
from engine.studies.kinds import KINDS, is_plan
from engine.studies.result import Result
from projects.project import Node, Project
from projects.runs import Content, Run
from resources.translations import tr


@dataclass(frozen=True)
class Standing:
    variant: Variant
    problems: list[Problem]  # those of its hub that block a run
    fingerprint: str


class Document(QObject):
    changed = Signal()  # anything but the runs
    runs_changed = Signal()
    saved_changed = Signal()
    scheme_renamed = Signal(str, str)
    imported = Signal(list)  # the names of the series that an import wrote

    def __init__(self, project: Project, path: Path | None = None, suggested_sweep: tuple[str, ...] = ()) -> None:
        super().__init__()
        self.project = project
        self._saved: Project | None = project
        self.path = path
        self.stamp = ""  # of the file as it was opened or last saved
        self.suggested_sweep = suggested_sweep  # an example's own
        self.undo_stack = QUndoStack(self)
        self._chosen: dict[str, Content] = {}  # by page; the content outlasts a run's renaming
        self._standings: tuple[Hub, dict[str | None, tuple[Scheme | None, Standing]]] = (project.hub, {})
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
        saved = self._saved
        return saved is None or self.project != saved or list(self.project.schemes) != list(saved.schemes)

    def mark_saved(self, path: Path, project: Project | None = None, stamp: str = "") -> None:
        """`project` is what was written, if the user has gone on since."""
        self.path, self._saved, self.stamp = path, project or self.project, stamp
        self.saved_changed.emit()

    def mark_unsaved(self) -> None:
        self._saved = None
        self.saved_changed.emit()

    def edit(self, text: str, **changes: Any) -> None:
        """One undoable step that replaces parts of the project, such as `hub` and `drawing`."""
        self.edit_to(text, replace(self.project, **changes))

    def edit_to(self, text: str, after: Project) -> None:
        after = replace(after, hub=with_scheme_series(self.hub, after.hub, after.schemes.values()))
        if after != self.project or list(after.schemes) != list(self.project.schemes):
            self.undo_stack.push(_Edit(self, text, self.project, after))

    def forget_edit_names(self) -> None:
        """They are in the language that the edits were made in."""
        for index in range(self.undo_stack.count()):
            self.undo_stack.command(index).setText("")

    def rename(self, node: Node, name: str) -> None:
        """Of a bus, a device or a series. The name must be free."""
        self.edit_to(tr("Rename"), self.project.renamed(node, name))

    def rename_scheme(self, old: str, new: str) -> None:
        """Its runs follow it. The name must be free."""
        schemes = {new if name == old else name: scheme for name, scheme in self.project.schemes.items()}
        self.undo_stack.push(_SchemeRename(self, replace(self.project, schemes=schemes), old, new))

    def adopt(self, text: str, hub: Hub, scheme: str | None) -> None:
        """Make another hub the project's. If it is that of a scheme, the other schemes stay what they were."""
        schemes = self.project.schemes
        if scheme in schemes:
            schemes = rebased(schemes, schemes[scheme], self.hub, hub)
        self.edit(text, hub=hub, schemes=schemes)

    def standing(self, scheme: str | None = None) -> Standing:
        """Of a scheme as it is now, or of the hub itself."""
        if self._standings[0] is not self.hub:
            self._standings = (self.hub, {})
        known, wanted = self._standings[1], None if scheme is None else self.project.schemes.get(scheme)
        if scheme not in known or known[scheme][0] is not wanted:
            variant = Variant.of(self.hub, wanted or Scheme())
            reviewed = self.review if variant.hub is self.hub else review(variant.hub)
            known[scheme] = (
                wanted,
                Standing(variant, reviewed.faults, fingerprint(variant.hub, reviewed)),
            )
        return known[scheme][1]

    def is_stale(self, run: Run) -> bool:
        """Whether what it solved has changed in a way that can alter the plan. A scheme's run answers to its scheme."""
        if not is_plan(run.study):
            return run.content.fingerprint != fingerprint(self.hub, self.review, run.study)
        standing = self.standing(run.scheme if run.scheme in self.project.schemes else None)
        return bool(standing.variant.misfits) or run.content.fingerprint != standing.fingerprint

    def set_runs(self, runs: tuple[Run, ...]) -> None:
        """Runs are a record of what was solved, so undo leaves them alone."""
        self.project = replace(self.project, runs=runs)
        self.runs_changed.emit()
        self.saved_changed.emit()

    def add_run(self, hub: Hub, result: Result, *, study: str = "dispatch", scheme: str | None = None) -> Run:
        """It becomes the chosen one, unless it is a scheme's: that is no plan to hand to the shift."""
        number = max((run.number for run in self.project.runs), default=0) + 1
        standing = self.standing(scheme)
        known = standing.fingerprint if standing.variant.hub is hub and is_plan(study) else ""
        run = replace(Run.of(number, hub, result, known, study), scheme=scheme)
        if scheme is None:
            self._chosen[KINDS[study].page] = run.content
        self.set_runs((*self.project.runs, run))
        return run

    def rename_run(self, run: Run, name: str) -> None:
        if name != run.name:
            self.set_runs(tuple(replace(each, name=name) if each is run else each for each in self.project.runs))

    def latest_run(self, scheme: str | None = None) -> Run | None:
        """The latest plan of a scheme, or of the hub itself."""
        return next((run for run in reversed(self.project.runs) if is_plan(run.study) and run.scheme == scheme), None)

    @property
    def chosen_run(self) -> Run | None:
        """The plan that is shown and exported."""
        return self.run_shown_on("dispatch")

    def run_shown_on(self, page: str, study: str | None = None) -> Run | None:
        """The hub's latest of that page's study, unless the user picked another. A page may have several."""
        runs = [run for run in reversed(self.project.runs) if KINDS[run.study].page == page]
        runs = [run for run in runs if study in (None, run.study)]
        picked = (run for run in runs if run.content is self._chosen.get(page))
        return next(picked, None) or next((run for run in runs if run.scheme is None), None)

    def choose_run(self, run: Run) -> None:
        self._chosen[KINDS[run.study].page] = run.content
        self.runs_changed.emit()

    def put_runs_away(self) -> None:
        """All but those that a page may be showing: the chosen ones, and the latest of each study and scheme."""
        latest = {(run.study, run.scheme): run.content for run in self.project.runs}
        for content in {run.content for run in self.project.runs} - {*latest.values(), *self._chosen.values()}:
            content.put_away()

    def _become(self, project: Project) -> None:
        self.project = replace(project, runs=self.project.runs)
        self.changed.emit()
        self.saved_changed.emit()


class _Edit(QUndoCommand):
    """Projects are immutable, so before and after say it all."""

    def __init__(self, document: Document, text: str, before: Project, after: Project) -> None:
        super().__init__(text.replace("&", "&&"))  # it is shown in a menu
        self._document = document
        self._before, self._after = replace(before, runs=()), replace(after, runs=())

    def redo(self) -> None:
        self._document._become(self._after)

    def undo(self) -> None:
        self._document._become(self._before)


class _SchemeRename(_Edit):
    """Runs stand outside undo, yet must keep naming their scheme."""

    def __init__(self, document: Document, after: Project, old: str, new: str) -> None:
        super().__init__(document, tr("Rename"), document.project, after)
        self._old, self._new = old, new
        self._strangers = [run.content for run in document.project.runs if run.scheme == new]  # of a removed scheme

    def redo(self) -> None:
        self._relabel(self._old, self._new)
        super().redo()

    def undo(self) -> None:
        self._relabel(self._new, self._old)
        super().undo()

    def _relabel(self, old: str, new: str) -> None:
        document = self._document
        runs = tuple(
            replace(run, scheme=new) if run.scheme == old and run.content not in self._strangers else run
            for run in document.project.runs
        )
        document.project = replace(document.project, runs=runs)  # the edit that follows tells the pages
        document.scheme_renamed.emit(old, new)
