"""New, open, save and export."""

import datetime as dt
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from engine.display import DisplayUnits
from engine.errors import InputError
from engine.hub.edit import new_hub
from engine.hub.review import inputs_of
from gui import dialogs, settings
from gui.background import attempt, in_background
from gui.dialogs import Button
from gui.document import Document
from gui.keeping.recovery import offer_recovery
from gui.keeping.saving import Saving
from gui.widgets.basics import commit_typing
from gui.widgets.page import Report
from projects.examples import Example
from projects.files import open_stamped, save_project
from projects.project import Project
from projects.runs import Run
from projects.shelf import Shelf
from resources.translations import tr

if TYPE_CHECKING:
    from gui.shell.window import MainWindow

T = TypeVar("T")


def _write_plan(run: Run, units: DisplayUnits, path: Path) -> None:
    from engine.reports.excel import write_report  # openpyxl is slow to import

    write_report(path, inputs_of(run.hub), run.result, name=run.title if run.name or run.scheme else "", units=units)


class ProjectFiles:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self._saving = Saving(window, self._read)
        self._opening: object = None  # the reading that is waited for

    @property
    def _document(self) -> Document:
        assert self._window.document  # the actions that need one are disabled without
        return self._window.document

    @property
    def is_busy(self) -> bool:
        """Whether a project is being opened or saved."""
        return self._opening is not None or self._saving.is_busy

    def start(self, path: Path | None) -> None:
        """What the first window does: offer the work that a crash left, or else open `path`."""
        offer_recovery(self._window, self._load, partial(self.open, path) if path else lambda: None)

    def may_leave(self) -> bool:
        """Whether the window may close, after asking about unsaved work. If so, its autosave goes."""
        if may := self._saving.settle():
            self._opening = None
            self._saving.let_go()
        return may

    def _show(self, document: Document | None, page: str = "") -> None:
        self._opening = None
        self._window.set_document(document, page)

    def new(self) -> None:
        if self._saving.settle():
            # It gets no name, or "New project" would head every report long after it was saved.
            self._show(Document(Project(new_hub("", dt.date.today()))))

    def open_example(self, example: Example) -> None:
        def show(project: Project) -> None:
            if self._saving.settle():
                self._show(Document(project, suggested_sweep=example.sweep_words()), example.page)

        if example.generated is not dict:  # making a year of data takes a moment
            in_background(self._window, example.open, show, partial(dialogs.tell, self._window))
        else:
            show(example.open())

    def choose(self) -> None:
        for path in dialogs.files_to_open(self._window, tr("Open a project"), f"{tr('Projects')} (*.hub *.toml)"):
            self.open(path)

    def open(self, path: Path) -> None:
        if self._saving.settle():
            self._read(path)

    def _read(self, path: Path) -> None:
        def opened(found: tuple[Project, str]) -> Document:
            settings.add_recent(path)
            document = Document(found[0], path)
            document.stamp = found[1]
            return document

        self._load(path.name, partial(open_stamped, path, Shelf()), opened)

    def _load(self, name: str, read: Callable[[], T], opened: Callable[[T], Document]) -> None:
        """Reading is in the background. The open project is given up as it is now, but not what is done meanwhile."""
        window = self._window
        given_up = window.document.project if window.document else None

        def then(outcome: T | Exception) -> None:
            if self._opening is not read:
                return  # the user has turned to another project
            self._opening = None
            window.status.tell("")
            if isinstance(outcome, InputError):
                dialogs.tell(window, tr("{name} could not be opened.", name=name) + f"\n\n{outcome}")
            elif isinstance(outcome, Exception):
                raise outcome
            elif self._saving.settle(given_up):
                self._show(opened(outcome))

        self._opening = read
        window.status.tell(tr("Opening {name}…", name=name))
        attempt(window, read, then)

    def close(self) -> None:
        if self._saving.settle():
            self._show(None)

    def save(self) -> None:
        self._saving.save()

    def save_as(self) -> None:
        self._saving.save_as()

    def export_hub_file(self) -> None:
        document = self._document
        commit_typing()
        if path := dialogs.file_to_write(self._window, tr("Export the hub"), tr("Hub files"), document.name, ".toml"):
            project = document.project
            self._export(path, lambda: save_project(project, path))

    def report(self) -> Report:
        """The shown page's own, or else that of the chosen plan."""
        document, workspace = self._document, self._window.workspace
        if workspace and workspace.shown and (own := workspace.shown.report()):
            return own
        run = document.chosen_run
        if run is None or run.cost is None:
            return Report("", None, None)
        return Report(
            f"{run.planned:%Y-%m-%d}" if run.planned else "", run, partial(_write_plan, run, document.project.units)
        )

    def export_report(self) -> None:
        commit_typing()
        document, report = self._document, self.report()
        question = tr("The hub has changed since this run. Export it as it was solved?")
        is_stale = report.run is not None and document.is_stale(report.run)
        if report.write is None or (
            is_stale and dialogs.ask(self._window, question, Button.Yes | Button.No, Button.No) != Button.Yes
        ):
            return
        name, heading = f"{document.name} {report.name}".strip(), tr("Export Excel…").rstrip("…")
        if path := dialogs.file_to_write(self._window, heading, tr("Excel workbooks"), name, ".xlsx"):
            self._export(path, partial(report.write, path))

    def _export(self, path: Path, write: Callable[[], object]) -> None:
        status = self._window.status

        def refused(message: str) -> None:
            status.tell(tr("Nothing was exported."))
            dialogs.tell(self._window, message)

        status.tell(tr("Writing {name}…", name=path.name))
        in_background(self._window, write, lambda _: status.tell(tr("Exported {name}", name=path)), refused)
