"""Lets long work on another thread stand back while the window is busy, as only one thread runs Python at a time."""

import threading

LONGEST_WAIT_S = 0.1

_is_free = threading.Event()
_is_free.set()


def claim() -> None:
    _is_free.clear()


def release() -> None:
    _is_free.set()


def give_way() -> None:
    """For a long loop to call in each round."""
    if not _is_free.is_set() and threading.current_thread() is not threading.main_thread():
        _is_free.wait(LONGEST_WAIT_S)
