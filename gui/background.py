"""Read and write files off the window's thread."""

from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QObject, Qt, Signal
from shiboken6 import isValid

from engine.errors import InputError

T = TypeVar("T")

# Its threads are joined at exit, so a report that is being written is finished.
_threads = ThreadPoolExecutor(max_workers=2, thread_name_prefix="files")


class _Errand(QObject):
    done = Signal(object)

    def __init__(self, owner: QObject, then: Callable[[Any], object]) -> None:
        super().__init__(QCoreApplication.instance())
        self._owner, self._then = owner, then
        self.done.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def _deliver(self, future: Future[Any]) -> None:
        self.deleteLater()
        if isValid(self._owner):
            self._then(future.exception() or future.result())


def attempt(
    owner: QObject, work: Callable[[], T], then: Callable[[T | Exception], object], lane: Executor = _threads
) -> None:
    """Afterwards `then` gets the result or the error, unless `owner` is gone."""
    errand = _Errand(owner, then)
    lane.submit(work).add_done_callback(lambda future: errand.done.emit(future) if isValid(errand) else None)


def in_background(
    owner: QObject, work: Callable[[], T], then: Callable[[T], object], refused: Callable[[str], object]
) -> None:
    """Afterwards `then` gets the result, or `refused` an InputError's message, unless `owner` is gone."""

    def deliver(outcome: T | Exception) -> None:
        if isinstance(outcome, InputError):
            refused(str(outcome))
        elif isinstance(outcome, Exception):
            raise outcome
        else:
            then(outcome)

    attempt(owner, work, deliver)
