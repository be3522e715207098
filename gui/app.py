"""Start the application."""

import gc
import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from resources.translations import tr


def open_window(path: Path | None) -> int:
    has_screen = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if sys.platform == "linux" and not has_screen:  # Qt would abort
        print(tr("There is no display to open the window on. For the commands, see: hubwright --help"), file=sys.stderr)
        return 2
    gc.disable()  # loading makes no garbage, and looking for it would slow the start
    from gui import faults, identity
    from gui.shell.session import Session

    app = QApplication(["hubwright"])
    identity.introduce(app)
    faults.watch()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler never runs while Qt waits
    session = Session(app)
    session.window.show()
    gc.freeze()  # modules live for ever, and looking through them all would take a tenth of a second
    QTimer.singleShot(0, lambda: session.window.files.start(path))
    return app.exec()
