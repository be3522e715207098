"""Times the turns of the real window's event loop, as a user at an idle machine would feel them.

A pause is the time on the clock between two turns, so waits for the interpreter lock, the disk or a process count.
Only the time that Linux says the processors went to other programs or other virtual machines is taken off.
"""

import gc
import os
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEvent, QSettings, QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from gui import settings
from tests.gui.driver import Operator

LIMIT_MS = 100
SETTLING_S = 0.25
NAP_S = 0.008


def queued():
    """The seconds that each thread of this process has waited for a processor, and those that the host took."""
    seconds = {}
    with suppress(OSError):
        seconds["host"] = int(Path("/proc/stat").read_bytes().split(maxsplit=9)[8]) / os.sysconf("SC_CLK_TCK")
        for thread in Path("/proc/self/task").iterdir():
            with suppress(OSError):
                seconds[int(thread.name)] = int((thread / "schedstat").read_bytes().split()[1]) / 1e9
    return seconds


class Stopwatch:
    def __init__(self):
        self._clock, self._worked, self._queued = time.perf_counter(), time.process_time(), queued()

    def lap(self, napped=0.0):
        clock, worked, before = self._clock, self._worked, self._queued
        self.__init__()
        waits = {thread: seconds - before.get(thread, 0) for thread, seconds in self._queued.items()}
        passed = self._clock - clock - napped - waits.pop(os.getpid(), 0)
        # The other waits need not have held the window up, so they never cancel work that was done.
        return max(passed - sum(waits.values()), min(passed, self._worked - worked))


class Loop:
    """Turns the event loop in place of pytest-qt."""

    def __init__(self):
        self._watch, self._longest, self._napped = Stopwatch(), 0.0, 0.0
        self._beat = QTimer(interval=0)
        self._beat.timeout.connect(self._tick)
        self._beat.start()

    def _tick(self):
        self._longest, self._napped = max(self._longest, self._watch.lap(self._napped)), 0.0

    def waitUntil(self, condition, timeout):
        deadline = time.monotonic() + 10 * timeout / 1000
        while not condition():
            assert time.monotonic() < deadline
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            time.sleep(NAP_S)
            self._napped += NAP_S

    def longest_pause(self, action):
        """In milliseconds, with what the action leaves for later turns."""
        self._tick()
        self._longest = 0.0
        action()
        end = time.monotonic() + SETTLING_S
        self.waitUntil(lambda: time.monotonic() > end, 1000)
        self._tick()
        return 1000 * self._longest


@contextmanager
def real_window():
    """An operator at the welcome page, with a `Loop` as its `qtbot`, and a folder for files."""
    app = QApplication([])
    qInstallMessageHandler(lambda *_: None)
    with TemporaryDirectory() as folder:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        settings.remember("language", "en")
        settings.remember("folder", folder)
        user = Operator(Loop())
        gc.freeze()  # as `open_window` does
        user.window.resize(1366, 740)
        try:
            yield user, Path(folder)
        finally:
            user.quit()
            app.quit()


def write(user, keys, path):
    with user.answering(path):
        user.press(keys)
    user.wait_until(path.exists)


def reopen(user, path):
    before = user.document
    user.window.files.open(path)
    user.wait_until(lambda: user.document is not before)
    user.wait_for_the_page()
