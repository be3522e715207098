"""Work for the window's thread, done a little at a time so that the window keeps answering."""

import time
from collections.abc import Callable, Iterable, Iterator

from PySide6.QtCore import QObject, QTimer

TURN_SECONDS = 0.02


class Stepwise(QTimer):
    """Active until its work is done. New work takes the place of what is unfinished."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, interval=0)
        self._steps: Iterator[object] = iter(())
        self._then: Callable[[], object] = self.stop
        self.timeout.connect(self._work)

    def run(self, steps: Iterable[object], then: Callable[[], object]) -> None:
        """`steps` is lazy: asking it for an item does one piece of the work."""
        self._steps, self._then = iter(steps), then
        self.start()

    def _work(self) -> None:
        began = time.monotonic()
        self.stop()
        for _ in self._steps:
            if time.monotonic() > began + TURN_SECONDS:
                self.start()
                return
        self._then()
