"""The main window: the welcome page or an open project, under the menus."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QByteArray, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from engine.jobs import Failure, Job
from engine.studies.kinds import KINDS
from engine.studies.result import Result
from gui import dialogs, settings
from gui.document import Document
from gui.runner import Runner
from gui.shell.files import ProjectFiles
from gui.shell.menus import Menus
from gui.shell.status import Status
from gui.shell.welcome import Welcome
from gui.watchdog import QuietRunNotice
from gui.widgets.basics import commit_typing, with_titles
from projects.files import SUFFIXES
from resources.translations import tr

if TYPE_CHECKING:
    from gui.shell.workspace import Workspace


class MainWindow(QMainWindow):
    restyled = Signal(str, str)  # a setting and its new value, which need a new window
    document_changed = Signal()  # another project is open, or none

    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self.runner = runner
        self.document: Document | None = None
        self.workspace: Workspace | None = None
        self.files = ProjectFiles(self)
        self.menus = Menus(self)
        self.status = Status(runner)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.resize(1280, 700)
        self.restoreGeometry(QByteArray.fromHex(settings.text("geometry").encode()))
        runner.busy_changed.connect(self.refresh_actions)
        runner.finished.connect(self._keep_result)
        runner.failed.connect(self._show_failure)
        QuietRunNotice(self, runner.watchdog, self.stop)
        self.show_document(None)

    def set_document(self, document: Document | None, page: str = "") -> None:
        """Leave the open project, whose run ends with it."""
        self.runner.stop()
        self.status.tell("")
        self.status.show_saved(None)
        self.show_document(document, page)

    def show_document(self, document: Document | None, page: str = "") -> None:
        if self.document:
            self.menus.undo_group.removeStack(self.document.undo_stack)
            self.document.undo_stack.clear()  # its commands refer back to it
        old, self.document, self.workspace = self.workspace, document, None
        content: QWidget
        if document is None:
            content = Welcome(self.files)
        else:
            from gui.shell.workspace import Workspace  # pyqtgraph is slow to import, and the welcome page has no chart

            content = self.workspace = Workspace(document, self, self)
            self.workspace.turn_to(page or ("dispatch" if document.chosen_run else "hub"), focus=True)
            self.menus.undo_group.addStack(document.undo_stack)
            self.menus.undo_group.setActiveStack(document.undo_stack)
            self.workspace.page_changed.connect(self.refresh_actions)
            document.saved_changed.connect(self.refresh_actions)
            document.runs_changed.connect(self.refresh_actions)
        self.setCentralWidget(content)
        if old:
            old.dismantle()
        content.show()
        # Or it would fall on the year of the date, where a key would move the plan.
        content.setFocus()
        self.refresh_actions()
        self.document_changed.emit()

    def refresh_actions(self) -> None:
        self.menus.refresh()
        self.setWindowTitle(f"{self.document.name}[*] — Hubwright" if self.document else "Hubwright[*]")
        self.setWindowModified(self.document is not None and self.document.modified)

    def run(self) -> None:
        if self.workspace:
            self.workspace.page.start()

    def start(self, study: str, **own_settings: Any) -> None:
        commit_typing()
        if self.document is None or self.workspace is None or self.runner.job:
            return
        if field := self.workspace.mistyped:
            field.line.setFocus()
            self.status.tell(tr("It cannot run yet. Correct this field: {reason}", reason=field.refusal))
        elif faults := self.document.review.faults:
            self.workspace.reveal(faults[0].place)
            self.status.tell(tr("It cannot run yet. Mend the problems in the list above."))
        else:
            self.runner.start(Job(study, self.document.hub, settings.solver_options(study), own_settings))

    def turn_to(self, key: str) -> None:
        assert self.workspace
        self.workspace.turn_to(key, focus=True)

    def show_page(self, key: str) -> Any:
        assert self.workspace
        page = self.workspace.show_page(key)
        page.setFocus()
        return page

    def reveal(self, place: tuple[str, ...]) -> None:
        assert self.workspace
        self.workspace.reveal(place)

    def tell(self, text: str) -> None:
        self.status.tell(text)

    def stop(self) -> None:
        job, so_far = self.runner.job, self.runner.so_far
        self.runner.stop()
        if job and so_far:
            self._keep_result(job, so_far)
        self.status.tell(tr("Stopped."))

    def _keep_result(self, job: Job, result: Result) -> None:
        study = "dispatch" if job.study == "rolling" else job.study
        if self.document and self.workspace and study in KINDS:
            self.document.add_run(job.hub, result, study=study)
            self.workspace.turn_to(KINDS[study].page)

    def _show_failure(self, failure: Failure) -> None:
        names = [*self.document.hub.devices, *self.document.hub.buses] if self.document else []
        dialogs.tell(self, with_titles(failure.message, names), failure.details)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if paths[0].suffix.lower() in SUFFIXES:
            self.files.open(paths[0])
        elif self.workspace:
            self.workspace.importer.import_files(paths)
        else:
            dialogs.tell(self, tr("Open a project or an example first, then drop the sheet on it."))

    def remember_geometry(self) -> None:
        settings.remember("geometry", bytes(self.saveGeometry().toHex().data()).decode())

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.files.may_leave():
            self.runner.close()
            self.remember_geometry()
        else:
            event.ignore()
