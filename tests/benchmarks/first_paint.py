"""Opens a window, and prints the time when it is painted, less what it has queued for a processor.

`starting.py` runs it with `bare` or `hubwright`. It imports as little as it can, since that is timed too.
"""

import sys
import time
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QApplication, QMainWindow


class Watch(QObject):
    def eventFilter(self, _, event):
        if event.type() == QEvent.Type.Paint:
            QApplication.instance().removeEventFilter(self)
            QTimer.singleShot(0, self.tell)  # when the rest of the window is painted too
        return False

    def tell(self):
        now, queued = time.time(), 0
        if sys.platform == "linux":
            queued = int(Path("/proc/thread-self/schedstat").read_text().split()[1]) / 1e9
        print(now - queued)
        QApplication.exit()


def bare():
    import pyqtgraph as pg

    app, window = QApplication([]), QMainWindow()
    window.setCentralWidget(plot := pg.PlotWidget())
    plot.plot([1, 3, 2])
    window.resize(1280, 700)
    window.show()
    app.exec()


def hubwright():
    from main import main

    main([])


def watched(app, run=QApplication.exec):
    app.installEventFilter(Watch(app))
    return run()


if __name__ == "__main__":
    QApplication.exec = watched
    {"bare": bare, "hubwright": hubwright}[sys.argv[1]]()
