"""Start the application."""

import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from gui import faults
from gui.shell.session import Session
from resources.translations import tr


def open_window(path: Path | None) -> int:
    has_screen = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if sys.platform == "linux" and not has_screen:  # Qt would abort
        print(tr("There is no display to open the window on. For the commands, see: hubwright --help"), file=sys.stderr)
        return 2
    app = QApplication(["hubwright"])
    app.setApplicationName("Hubwright")
    faults.watch()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler never runs while Qt waits
    session = Session(app)
    session.window.show()
    if path:
        QTimer.singleShot(0, lambda: session.window.files.open(path))
    return app.exec()
