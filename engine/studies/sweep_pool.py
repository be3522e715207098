"""Work shared among processes, of which any may crash and none is left behind.

Each process has an executor of its own: in a shared one, a crash fails all the work and does not say whose it was.
"""

import multiprocessing
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, suppress
from multiprocessing.process import BaseProcess
from typing import Generic, TypeVar

import psutil

from engine.jobs import FOLDER_VARIABLE, end_children, end_orphans, end_self
from resources.translations import language, set_language

T = TypeVar("T")

THREAD_VARIABLES = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")
MOST_MEMORY = 0.8  # of what is free
WAKE_SECONDS = 0.5  # on Windows, Ctrl+C does not interrupt a wait


def process_count(tasks: int, bytes_each: float) -> int:
    """One for each core, as far as memory goes."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(min(cores, tasks, int(MOST_MEMORY * psutil.virtual_memory().available / bytes_each)), 1)


def _settle_in(folder: str, code: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches all, and the parent answers it
    os.environ[FOLDER_VARIABLE] = tempfile.tempdir = folder
    set_language(code)
    if "fork" in multiprocessing.get_all_start_methods():
        # It never forks. But Pyomo makes a lock, which otherwise has a name, and is reported as leaked after a kill.
        multiprocessing.set_start_method("fork", force=True)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    from engine.solve.one_thread import keep_to_one_thread

    keep_to_one_thread()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        end_self()


class _Lane(Generic[T]):
    def __init__(self) -> None:
        self._folder = tempfile.mkdtemp(prefix="hubwright-")
        spawn = multiprocessing.get_context("spawn")
        self._executor = ProcessPoolExecutor(1, spawn, _settle_in, (self._folder, language()))
        self._processes: set[BaseProcess] = set()

    def submit(self, work: Callable[[int], T], task: int) -> Future[T]:
        """The first task starts the process, which reads its number of threads from the environment."""
        others, unset = set(multiprocessing.active_children()), set(THREAD_VARIABLES) - set(os.environ)
        os.environ.update(dict.fromkeys(unset, "1"))
        try:
            return self._executor.submit(work, task)
        except BrokenProcessPool as error:  # it died between two tasks
            failed: Future[T] = Future()
            failed.set_exception(error)
            return failed
        finally:
            self._processes |= set(multiprocessing.active_children()) - others
            for name in unset:
                del os.environ[name]

    def end(self) -> None:
        for process in self._processes:
            with suppress(psutil.Error):
                if process.pid and process.is_alive():
                    psutil.Process(process.pid).suspend()  # or it would answer its solver's death by starting the other
                    end_children(process.pid)
            process.kill()
        self._executor.shutdown(cancel_futures=True)
        end_orphans(self._folder)
        shutil.rmtree(self._folder, ignore_errors=True)


class Pool(Generic[T]):
    """Processes that stay from one round of tasks to the next, until it is closed."""

    def __init__(self, processes: int) -> None:
        self._most = processes
        self._lanes: list[_Lane[T]] = []

    def answers(
        self, work: Callable[[int], T], tasks: Iterable[int], *, is_last: bool = False
    ) -> Iterator[tuple[int, T | None]]:
        """Each task with its answer as it comes, or with None if its process died."""
        waiting, idle = list(tasks)[::-1], list(self._lanes)
        busy: dict[Future[T], tuple[_Lane[T], int]] = {}

        def give(lane: _Lane[T]) -> None:
            task = waiting.pop()
            busy[lane.submit(work, task)] = lane, task

        while waiting or busy:
            while waiting and (idle or len(self._lanes) < self._most):
                if not idle:
                    self._lanes.append(_Lane())
                give(idle.pop() if idle else self._lanes[-1])
            for future in wait(busy, WAKE_SECONDS, FIRST_COMPLETED).done:
                lane, task = busy.pop(future)
                died = isinstance(future.exception(), BrokenProcessPool)
                if waiting and not died:
                    give(lane)
                elif died or is_last:
                    lane.end()
                    self._lanes.remove(lane)
                else:
                    idle.append(lane)
                yield task, None if died else future.result()

    def close(self) -> None:
        while self._lanes:
            self._lanes.pop().end()


def in_parallel(
    work: Callable[[int], T], tasks: Iterable[int], processes: int
) -> Generator[tuple[int, T | None], None, None]:
    """A single round. Closing it ends all the processes."""
    with closing(Pool[T](processes)) as pool:
        yield from pool.answers(work, tasks, is_last=True)
