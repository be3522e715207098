"""Slow work on widgets, one piece in each turn of the event loop, so that clicks and keys get through between.

All of it waits in one queue, painting too: timers of their own would fall due together, and their pauses add up.
"""

import time
from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator

from PySide6.QtCore import QObject, QTimer
from shiboken6 import isValid

from engine import right_of_way

PAUSE_MS = 1  # at 0, the next piece would be done before the last is painted
TURN_SECONDS = 0.008  # pieces that are quicker than this share a turn

_END = object()
_waiting: OrderedDict[QObject, Callable[[], object]] = OrderedDict()


def in_turn(owner: QObject, work: Callable[[], object], *, urgent: bool = False) -> None:
    """An owner has one place in the queue, and loses it when it is deleted."""
    if not _waiting:
        QTimer.singleShot(PAUSE_MS, _take_turn)
    _waiting.setdefault(owner, work)
    if urgent:
        _waiting.move_to_end(owner, last=False)


def claim_the_turn() -> None:
    """Work on other threads stands back until the event loop turns again."""
    right_of_way.claim()
    QTimer.singleShot(0, right_of_way.release)


def _take_turn() -> None:
    claim_the_turn()
    owner, work = _waiting.popitem(last=False)
    if _waiting:
        QTimer.singleShot(PAUSE_MS, _take_turn)  # first, as the work may fail, or wait in a dialog
    if isValid(owner):
        work()


class Stepwise(QObject):
    """Does long work over as many turns as it needs. New work takes the place of what is unfinished."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._steps: Iterator[object] | None = None
        self._then: Callable[[], object] | None = None

    @property
    def is_busy(self) -> bool:
        return self._steps is not None

    def run(self, steps: Iterable[object], then: Callable[[], object] | None = None) -> None:
        """`steps` is lazy: asking it for an item does one piece of the work."""
        self._steps, self._then = iter(steps), then
        in_turn(self, self._work)

    def stop(self) -> None:
        self._steps = self._then = None

    def _can_step(self) -> bool:
        """Not from within a piece, such as one that asks for the rest to be finished."""
        return self.is_busy and not getattr(self._steps, "gi_running", False)

    def step(self) -> None:
        steps, then = self._steps, self._then
        if steps and self._can_step() and next(steps, _END) is _END and steps is self._steps:
            self.stop()
            if then:
                then()

    def finish(self) -> None:
        while self._can_step():
            self.step()

    def _work(self) -> None:
        end = time.monotonic() + TURN_SECONDS
        try:
            while self._can_step() and time.monotonic() < end:
                self.step()
        finally:
            if self.is_busy:
                in_turn(self, self._work)
