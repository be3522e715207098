"""Start the application."""

import os
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from gui import dialogs
from gui.shell.session import Session
from resources.translations import tr


def _report_fault(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """In place of a traceback. A fault while painting would come again behind each box, so there is one at a time."""
    details = "".join(traceback.format_exception(kind, error, trace))
    if sys.stderr:
        sys.stderr.write(details)
    sys.excepthook = sys.__excepthook__

    def show() -> None:
        dialogs.tell(None, tr("Something went wrong inside Hubwright. Your project is still open; save it."), details)
        sys.excepthook = _report_fault

    QTimer.singleShot(0, show)


def open_window(path: Path | None) -> int:
    has_screen = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if sys.platform == "linux" and not has_screen:  # Qt would abort
        print(tr("There is no display to open the window on. For the commands, see: hubwright --help"), file=sys.stderr)
        return 2
    app = QApplication(["hubwright"])
    app.setApplicationName("Hubwright")
    sys.excepthook = _report_fault
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler never runs while Qt waits
    session = Session(app)
    session.window.show()
    if path:
        QTimer.singleShot(0, lambda: session.window.files.open(path))
    return app.exec()
