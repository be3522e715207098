"""Notice a run that hangs. One that still uses the processor may be an honest long solve, so only the user ends it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import psutil
from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from engine.studies.options import Progress
from gui import dialogs
from gui.background import attempt
from gui.dialogs import Button
from resources.translations import tr

# Time is counted in looks, not by the clock, which runs on while the computer sleeps.
LOOK_MS = 5000
HUNG_LOOKS = 12  # with no use of the processor
QUIET_LOOKS = 60  # with no progress


def _processor_seconds(pid: int) -> float:
    """Of the worker and its solvers. Raises psutil.Error where the system will not tell."""
    worker, seconds = psutil.Process(pid), 0.0
    for process in (worker, *worker.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            seconds += sum(process.cpu_times()[:2])
    return seconds


class Watchdog(QObject):
    hung = Signal()
    went_quiet = Signal(int)  # for so many minutes
    moved_on = Signal()  # it made progress, or ended

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._look)
        self._pid = self._idle = self._quiet = self._patience = 0
        self._worked: object = None
        self._progress: Progress | None = None

    def watch(self, pid: int) -> None:
        self._pid, self._idle, self._quiet, self._patience = pid, 0, 0, QUIET_LOOKS
        self._worked = self._progress = None
        self._timer.start(LOOK_MS)

    def rest(self) -> None:
        self._timer.stop()
        self.moved_on.emit()

    def hear(self, event: object) -> None:
        self._idle = 0
        if isinstance(event, Progress):
            if event == self._progress:
                return
            self._progress = event
        self._quiet = 0
        self.moved_on.emit()

    def _look(self) -> None:
        attempt(self, partial(_processor_seconds, self._pid), self._judge)

    def _judge(self, worked: float | Exception) -> None:
        if not self._timer.isActive():
            return
        self._idle = self._idle + 1 if worked == self._worked else 0
        self._worked, self._quiet = worked, self._quiet + 1
        if self._idle >= HUNG_LOOKS:
            self.hung.emit()
        elif self._quiet >= self._patience:
            self._patience *= 2
            self.went_quiet.emit(round(self._quiet * LOOK_MS / 60_000))


class QuietRunNotice(QObject):
    """It blocks nothing, and goes by itself when the run moves on."""

    def __init__(self, window: QWidget, watchdog: Watchdog, stop: Callable[[], None]) -> None:
        super().__init__(window)
        self._window, self._stop = window, stop
        self._box: QMessageBox | None = None
        watchdog.went_quiet.connect(self._show)
        watchdog.moved_on.connect(self._withdraw)

    def _show(self, minutes: int) -> None:
        self._withdraw()
        text = tr(
            "The solver has shown no progress for {minutes} minutes. It is still computing: a large hub can take "
            "that long, but it may be stuck.\n\nIf you stop it, try the other solver or a time limit in the "
            "solver settings.",
            minutes=minutes,
        )
        choices = {Button.Abort: tr("Stop"), Button.Ignore: tr("Keep waiting")}
        self._box = box = dialogs.question(self._window, text, choices)
        box.setDefaultButton(Button.Ignore)
        box.button(Button.Abort).clicked.connect(lambda: self._stop())
        box.setModal(False)
        box.show()

    def _withdraw(self) -> None:
        if self._box:
            self._box.hide()
            self._box.deleteLater()
            self._box = None
