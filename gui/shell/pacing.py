"""Keep each turn of the event loop short, so that clicks and keys get through between them."""

import gc
import sys
from functools import partial

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QTimer, Signal
from PySide6.QtGui import QWindow
from PySide6.QtWidgets import QApplication, QWidget

from gui.widgets.turns import claim_the_turn, in_turn

COLLECT_MS = 500
FULL_EVERY = 2  # collections; any rarer, and freeing the closed forms that piled up would be felt
# Qt gives up the interpreter lock between any two calls into Python. While another thread works, the window waits
# this long to get it back each time, and a turn has hundreds of them. Python's own choice is 5 ms.
SWITCH_SECONDS = 0.00005
INPUTS = {QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonRelease, QEvent.Type.Wheel, QEvent.Type.KeyPress}


class UserFirst(QObject):
    """Gives the window the interpreter before the threads that read and write files."""

    def __init__(self, app: QApplication, parent: QObject) -> None:
        super().__init__(parent)
        sys.setswitchinterval(SWITCH_SECONDS)
        app.focusWindowChanged.connect(self._watch)
        self._watch(app.focusWindow())

    def _watch(self, window: QWindow | None) -> None:
        if window:
            window.installEventFilter(self)

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        if event.type() in INPUTS:
            claim_the_turn()
        return False


class PaintApart(QObject):
    """Paints a window in a turn of its own, and not straight after the work that changed it."""

    painting = Signal()

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window, self._is_due = window, False
        window.installEventFilter(self)

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            self.painting.emit()
        if event.type() != QEvent.Type.UpdateRequest or self._is_due:
            return False
        in_turn(self, self._paint, urgent=True)
        return True

    def _paint(self) -> None:
        self._is_due = True
        try:
            QCoreApplication.sendEvent(self._window, QEvent(QEvent.Type.UpdateRequest))
        finally:
            self._is_due = False


class Collector(QTimer):
    """Collects garbage in turns of its own. Python would do it amid other work, and on any thread, which Qt forbids."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, interval=COLLECT_MS)
        self.timeout.connect(self._ask_for_a_turn)
        self.destroyed.connect(lambda: gc.enable())
        gc.disable()
        self.start()

    def _ask_for_a_turn(self) -> None:
        young, _, old = gc.get_count()
        if young > gc.get_threshold()[0]:
            in_turn(self, partial(gc.collect, 2 if old >= FULL_EVERY else 1))
