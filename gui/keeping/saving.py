"""Save and Save As, and what the user is asked when a save cannot go ahead."""

import datetime as dt
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop, QObject, QTimer
from PySide6.QtWidgets import QProgressDialog

from engine.errors import InputError
from gui import dialogs, settings
from gui.dialogs import Button
from gui.document import Document
from gui.keeping.keeper import Keeper
from gui.widgets.basics import commit_typing
from projects.project import Project
from projects.stamps import ChangedError, Saved
from resources.translations import tr

if TYPE_CHECKING:
    from gui.shell.window import MainWindow

SHORT_WAIT_MS = 400  # a longer one is shown


class Saving(QObject):
    def __init__(self, window: "MainWindow", reopen: Callable[[Path], None]) -> None:
        super().__init__(window)
        self._window, self._reopen = window, reopen
        self._keeper: Keeper | None = None
        self._waiting: QEventLoop | None = None
        self._unheard: tuple[Path, Saved | Exception] | None = None  # how the save that is waited for ended
        window.document_changed.connect(self._follow_document)

    @property
    def _document(self) -> Document:
        assert self._window.document  # the actions that need one are disabled without
        return self._window.document

    @property
    def is_busy(self) -> bool:
        return self._keeper is not None and self._keeper.is_saving

    def _follow_document(self) -> None:
        keeper = Keeper.of(self._window.document) if self._window.document else None
        if keeper is not self._keeper:
            self.let_go()
            self._keeper = keeper
            if keeper:
                keeper.save_ended.connect(self._hear)
                keeper.autosave_failed.connect(self._warn)

    def let_go(self) -> None:
        if self._keeper:
            self._keeper.end()
            self._keeper = None

    def settle(self, given_up: Project | None = None) -> bool:
        """Whether the open project may go, after waiting for its save and asking about unsaved work."""
        commit_typing()
        document = self._window.document
        while self._wait():
            if document is None or not document.modified or document.project is given_up:
                return True
            question = tr("Save the changes to “{name}”?", name=document.name)
            answer = dialogs.ask(self._window, question, Button.Save | Button.Discard | Button.Cancel, Button.Save)
            if answer != Button.Save:
                return answer == Button.Discard and self._wait()
            self.save()
            if not self.is_busy:
                return False  # no name was chosen
        return False

    def save(self) -> None:
        """A hub file cannot hold runs, and its comments would be lost, so it is saved as a new project."""
        if not self._wait():
            return
        path = self._document.path
        if path is None or path.suffix.lower() != ".hub":
            self.save_as()
        else:
            self._write(path, self._document.stamp)

    def save_as(self) -> None:
        if not self._wait():
            return
        document = self._document
        if path := dialogs.file_to_write(self._window, tr("Save the project"), tr("Projects"), document.name, ".hub"):
            # Who agrees to replace their own file has not agreed to lose what another wrote into it.
            self._write(path, document.stamp if _is_same(path, document.path) else None)

    def _write(self, path: Path, expected: str | None, keep_old: bool = False) -> None:
        commit_typing()
        self._follow_document()
        assert self._keeper
        self._window.status.tell(tr("Saving {name}…", name=path.name))
        self._keeper.save(path, expected, keep_old)

    def _wait(self) -> bool:
        """For a save that is under way, and for any that the user starts in its place. Whether all ended well."""
        if self._waiting:
            return False  # the window was asked to close a second time
        while self.is_busy:
            self._run_until_saved()
            ended, self._unheard = self._unheard, None
            if ended is None:
                return False
            self._hear(*ended)
            if not isinstance(ended[1], Saved) and not self.is_busy:
                return False
        return True

    def _run_until_saved(self) -> None:
        """Or until the user stops waiting. The window goes on painting, but takes no edits."""
        loop = self._waiting = QEventLoop()
        QTimer.singleShot(SHORT_WAIT_MS, loop, loop.quit)
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if self._unheard is None:
            box = QProgressDialog(tr("Waiting for the save to finish…"), tr("Cancel"), 0, 0, self._window)
            box.setWindowTitle("Hubwright")
            box.setModal(True)
            box.canceled.connect(loop.quit)
            box.rejected.connect(loop.quit)
            box.show()
            loop.exec()
            box.reset()
            box.deleteLater()
        self._waiting = None

    def _hear(self, path: Path, outcome: Saved | Exception) -> None:
        if self._waiting:
            self._unheard = (path, outcome)
            self._waiting.quit()
            return
        status = self._window.status
        if isinstance(outcome, Saved):
            settings.add_recent(path)
            status.tell(tr("The earlier file is kept as {name}.", name=outcome.backup.name) if outcome.backup else "")
            status.show_saved(dt.datetime.now())
            return
        status.tell(tr("Nothing was saved."))
        if isinstance(outcome, ChangedError):
            self._resolve(path, outcome)
        elif isinstance(outcome, InputError):
            text = f"{outcome}\n\n{tr('Your work is still open here.')}"
            if dialogs.offer(self._window, text, {Button.Ok: tr("Save as…"), Button.Cancel: tr("Cancel")}) == Button.Ok:
                self.save_as()
        else:
            raise outcome

    def _resolve(self, path: Path, change: ChangedError) -> None:
        advice = tr(
            "Save your work under another name to keep both. If you replace the file, a copy of it is kept beside it."
        )
        choices = {
            Button.Save: tr("Save as…"),
            Button.Yes: tr("Replace the file"),
            Button.Discard: tr("Drop my changes and open it"),
            Button.Cancel: tr("Cancel"),
        }
        match dialogs.offer(self._window, f"{change}\n\n{advice}", choices):
            case Button.Save:
                self.save_as()
            case Button.Yes:
                self._write(path, change.found, keep_old=True)
            case Button.Discard:
                self._reopen(path)

    def _warn(self, message: str) -> None:
        self._window.status.tell(tr("Autosave is not working, so save your work often. {reason}", reason=message))


def _is_same(path: Path, other: Path | None) -> bool:
    with suppress(OSError):
        return other is not None and path.samefile(other)
    return False
