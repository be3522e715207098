"""Imports sheets into the open project, from wherever the user asks for it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from engine.hub.importing.draft import Draft, Origin
from engine.hub.importing.memory import remembered
from engine.hub.importing.recall import is_routine
from engine.hub.importing.session import State, summary, with_files
from engine.units import listed
from gui import dialogs
from gui.background import in_background
from gui.day.handover import carried_over
from gui.document import Document
from gui.importing.dialog import ImportDialog
from gui.importing.file_view import FileView
from gui.importing.mappings_dialog import MappingsDialog
from gui.importing.origins import chosen_files, files_at, origins_in
from gui.importing.plot import ColumnPlot
from gui.widgets.page import Host
from projects.project import Project
from resources.translations import tr


class Importer(QObject):
    """Files that are all as remembered go straight in. Any others open the import view."""

    def __init__(self, document: Document, host: Host, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._host, self._parent = document, host, parent
        self._reading: list[Origin] = []
        self._look_first = False
        self.dialog: ImportDialog | None = None

    def choose(self) -> None:
        self._open(chosen_files(self._parent))

    def choose_and_review(self) -> None:
        """Opens the import view for remembered files too."""
        self._open(chosen_files(self._parent), look_first=True)

    def choose_measured(self) -> None:
        """Columns are proposed as actual values and real-time prices, unless their headers say otherwise."""
        self._open([replace(origin, measured=True) for origin in chosen_files(self._parent)], look_first=True)

    def import_files(self, paths: list[Path]) -> None:
        self._open(files_at(paths))

    def import_pasted(self) -> None:
        """A range that was copied in Excel. Having no name to tell what it is, it is always shown."""
        self._open(origins_in(QApplication.clipboard().mimeData(), self._parent), look_first=True)

    def review_mappings(self) -> None:
        MappingsDialog(self._parent, self._document).open()

    def _open(self, origins: list[Origin], *, look_first: bool = False) -> None:
        if self.dialog:
            self.dialog.add(origins)
        elif origins:
            idle = not self._reading
            self._reading = self._reading + origins
            self._look_first = look_first or (self._look_first and not idle)
            if idle:
                self._read()

    def _read(self) -> None:
        project, origins = self._document.project, self._reading
        self._host.tell(tr("Reading {name}…", name=listed([origin.name for origin in origins])))
        work = partial(with_files, project.hub, project.units, project.imports, Draft(), origins)
        in_background(self, work, partial(self._offer, project, origins), self._refuse)

    def _offer(self, project: Project, origins: list[Origin], state: State) -> None:
        steps = self._steps(state)

        def go_on() -> None:
            now = self._document.project
            if origins is not self._reading or now.hub is not project.hub or now.imports is not project.imports:
                self._read()  # more files came, or the project was edited meanwhile
            elif next(steps, False):
                QTimer.singleShot(0, self, go_on)

        go_on()

    def _steps(self, state: State) -> Iterator[bool]:
        """The view is built in parts, so that the window never stands still for long."""
        if not self._look_first and is_routine(state.draft, state.outcome):
            self._reading = []
            self._commit(state, remember=True)
            return
        plot = ColumnPlot()
        yield True
        view = FileView(self._document.hub, self._document.project.units, plot)
        yield True
        dialog = ImportDialog(self._parent, self._document, state, view)
        yield True
        self._reading, self.dialog = [], dialog
        self._host.tell("")
        dialog.finished.connect(self._finish)
        dialog.open()

    def _refuse(self, message: str) -> None:
        self._reading = []
        self._host.tell(tr("Nothing was imported."))
        dialogs.tell(self._parent, message)

    def _finish(self, result: int) -> None:
        dialog, self.dialog = self.dialog, None
        assert dialog
        dialog.deleteLater()
        if result == QDialog.DialogCode.Accepted:
            self._commit(dialog.state, remember=dialog.remember.isChecked())

    def _commit(self, state: State, *, remember: bool) -> None:
        imports = self._document.project.imports
        imports = remembered(imports, state.draft, state.outcome) if remember else imports
        names = listed([file.origin.name for file in state.draft.files if file.used])
        hub = state.outcome.hub
        hub, taken = carried_over(self._document, hub) if state.outcome.moves_date else (hub, "")
        self._document.edit(tr("Import {name}", name=names), hub=hub, imports=imports)
        self._host.tell(f"{tr('Imported: {summary}', summary=summary(state))} {taken}".strip())
        self._document.imported.emit(list(dict.fromkeys(placed.series for placed in state.outcome.placed.values())))
