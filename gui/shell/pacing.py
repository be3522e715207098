"""Keep each turn of the event loop short, so that clicks and keys get through between them."""

import gc

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QTimer
from PySide6.QtWidgets import QWidget

from gui.widgets.turns import PAUSE_MS

COLLECT_MS = 500
FULL_EVERY = 20  # collections


class PaintApart(QObject):
    """Paints a window in a turn of its own, and not straight after the work that changed it."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window, self._is_due = window, False
        self._timer = QTimer(self, interval=PAUSE_MS, singleShot=True)
        self._timer.timeout.connect(self._paint)
        window.installEventFilter(self)

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest or self._is_due:
            return False
        if not self._timer.isActive():
            self._timer.start()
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
        self.timeout.connect(self._collect)
        self.destroyed.connect(lambda: gc.enable())

    def take_over(self) -> None:
        """Modules live for ever, and looking through them all would take a tenth of a second."""
        gc.freeze()
        gc.disable()
        self.start()

    def _collect(self) -> None:
        young, _, old = gc.get_count()
        if young > gc.get_threshold()[0]:
            gc.collect(2 if old >= FULL_EVERY else 1)
