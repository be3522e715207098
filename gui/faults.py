"""What happens after an error that nothing expected, on any thread."""

import math
import sys
import threading
import time
import traceback

from PySide6.QtCore import QCoreApplication, QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from engine.errors import InputError
from engine.log import log_error
from gui import dialogs
from resources.translations import tr

QUIET_SECONDS = 60  # a fault while painting comes again after each box, and the user must get to save


class Faults(QObject):
    _happened = Signal(str, str)  # a message and its details

    def __init__(self) -> None:
        super().__init__(QCoreApplication.instance())
        self._last_told: dict[object, float] = {}
        self._is_showing = False
        self._happened.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, error: BaseException | None) -> None:
        if error is None or isinstance(error, SystemExit):
            return
        place = (type(error), *((frame.f_code, line) for frame, line in traceback.walk_tb(error.__traceback__)))
        if time.monotonic() < self._last_told.get(place, -math.inf) + QUIET_SECONDS:
            return
        self._last_told[place] = time.monotonic()
        details = log_error(error)
        if isinstance(error, InputError):  # such as a damaged run, met while it is drawn
            self._happened.emit(str(error), "")
        else:
            text = tr("Something went wrong inside Hubwright. Your project is still open; save it.")
            self._happened.emit(text, details)

    def _show(self, text: str, details: str) -> None:
        if not self._is_showing:
            self._is_showing = True
            dialogs.tell(QApplication.activeWindow(), text, details)
            self._is_showing = False


def watch() -> None:
    faults = Faults()
    sys.excepthook = lambda _kind, error, _trace: faults.report(error)
    threading.excepthook = lambda fault: faults.report(fault.exc_value)
    sys.unraisablehook = lambda fault: fault.exc_value and log_error(fault.exc_value)  # in a destructor, so harmless
