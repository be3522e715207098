"""How commands speak, and how they end."""

import atexit
import errno
import gc
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from engine.studies.options import Listener, Progress
from resources.translations import tr

BAD_INPUT, NO_FEASIBLE_PLAN, STOPPED = 2, 3, 4


@contextmanager
def brisk_process() -> Iterator[None]:
    """For a process that runs one command. A quick one would spend a quarter of its time on what this spares it."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start a thread for each core, and use none
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it reads the metadata of every installed package
    thresholds = gc.get_threshold()
    gc.set_threshold(300_000, 1, 1)  # imports make many objects and no garbage
    atexit.register(gc.freeze)  # nor is there any use in looking for garbage on the way out
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def tell(text: object) -> None:
    if sys.stderr:
        print(text, file=sys.stderr, flush=True)


def show(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:  # the reader, such as `head`, has seen enough; the command still finishes its work
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        tell(tr("Warning: {text}", text=warning))


def progress_lines() -> Listener:
    """A line every few seconds, so that a quick study prints none."""
    began = last = time.monotonic()

    def listen(event: object) -> None:
        nonlocal last
        if isinstance(event, Progress) and time.monotonic() > last + 2:
            last = time.monotonic()
            tell(event.text(last - began))

    return listen
