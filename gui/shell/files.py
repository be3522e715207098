"""New, open, save and export."""

import datetime as dt
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from engine.display import DisplayUnits
from engine.errors import InputError
from engine.hub.edit import new_hub
from engine.hub.review import inputs_of
from gui import dialogs, settings
from gui.background import in_background
from gui.dialogs import Button
from gui.document import Document
from gui.widgets.basics import commit_typing
from gui.widgets.page import Report
from projects.examples import Example
from projects.files import open_project, save_project
from projects.project import Project, Run
from resources.translations import tr

if TYPE_CHECKING:
    from gui.shell.window import MainWindow


def _write_plan(run: Run, units: DisplayUnits, path: Path) -> None:
    from engine.reports.excel import write_report  # openpyxl is slow to import

    write_report(path, inputs_of(run.hub), run.result, name=run.title if run.name or run.scheme else "", units=units)


class ProjectFiles:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window

    @property
    def _document(self) -> Document:
        assert self._window.document  # the actions that need one are disabled without
        return self._window.document

    def may_leave(self) -> bool:
        """Whether the open project may go, after asking about unsaved work."""
        commit_typing()
        document = self._window.document
        if document is None or not document.modified:
            return True
        question = tr("Save the changes to “{name}”?", name=document.name)
        answer = dialogs.ask(self._window, question, Button.Save | Button.Discard | Button.Cancel, Button.Save)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def new(self) -> None:
        if self.may_leave():
            self._window.set_document(Document(Project(new_hub(tr("New project"), dt.date.today()))))

    def open_example(self, example: Example) -> None:
        def show(project: Project) -> None:
            if self.may_leave():
                self._window.set_document(Document(project, suggested_sweep=example.sweep_words()), example.page)

        if example.generated is not dict:  # making a year of data takes a moment
            in_background(self._window, example.open, show, partial(dialogs.tell, self._window))
        else:
            show(example.open())

    def choose(self) -> None:
        for path in dialogs.files_to_open(self._window, tr("Open a project"), f"{tr('Projects')} (*.hub *.toml)"):
            self.open(path)

    def open(self, path: Path) -> None:
        if not self.may_leave():
            return
        try:
            project = open_project(path)
        except InputError as error:
            dialogs.tell(self._window, tr("{name} could not be opened.", name=path.name) + f"\n\n{error}")
            return
        settings.add_recent(path)
        self._window.set_document(Document(project, path))

    def close(self) -> None:
        if self.may_leave():
            self._window.set_document(None)

    def save(self) -> bool:
        """A hub file cannot hold runs, and its comments would be lost, so it is saved as a new project."""
        document = self._document
        if document.path is None or document.path.suffix.lower() != ".hub":
            return self.save_as()
        return self._write(document, document.path) or self.save_as()

    def save_as(self) -> bool:
        document = self._document
        path = dialogs.file_to_write(self._window, tr("Save the project"), tr("Projects"), document.name, ".hub")
        return path is not None and self._write(document, path)

    def _write(self, document: Document, path: Path) -> bool:
        commit_typing()
        try:
            save_project(document.project, path)
        except InputError as error:
            dialogs.tell(self._window, f"{error}\n\n{tr('Your work is still open here.')}")
            return False
        document.mark_saved(path)
        settings.add_recent(path)
        self._window.status.show_saved(dt.datetime.now())
        return True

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

    def _export(self, path: Path, write: Callable[[], None]) -> None:
        status = self._window.status

        def refused(message: str) -> None:
            status.tell(tr("Nothing was exported."))
            dialogs.tell(self._window, message)

        status.tell(tr("Writing {name}…", name=path.name))
        in_background(self._window, write, lambda _: status.tell(tr("Exported {name}", name=path)), refused)
