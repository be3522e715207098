"""Slow work on widgets, one piece in each turn of the event loop, so that clicks and keys get through between."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

PAUSE_MS = 1  # at 0, the next piece would be done before the last is painted

_waiting: dict[QWidget, Callable[[], object]] = {}


def in_turn(widget: QWidget, work: Callable[[], object]) -> None:
    """A widget has one place in the queue, and loses it when it is deleted."""
    if not _waiting:
        QTimer.singleShot(PAUSE_MS, _take_turn)
    _waiting.setdefault(widget, work)


def _take_turn() -> None:
    widget, work = next(iter(_waiting.items()))
    try:
        if isValid(widget):
            work()
    finally:
        del _waiting[widget]
        if _waiting:
            QTimer.singleShot(PAUSE_MS, _take_turn)
