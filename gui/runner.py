"""Solve in the background: a Qt thread supervises a worker process that is kept warm."""

import pickle
import queue
import shutil
import subprocess
import tempfile
import traceback
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from engine.jobs import Failure, Finished, Job, end_worker, start_worker
from engine.log import log_text
from engine.studies.result import Result
from gui.watchdog import Watchdog
from resources.translations import tr


class _Supervisor(QThread):
    """Talks to one worker for as long as that lives."""

    heard = Signal(object, object)  # the job, and an event of it

    def __init__(self) -> None:
        super().__init__()
        self.jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self._folder = tempfile.mkdtemp(prefix="hubwright-")
        try:
            self.worker = start_worker(self._folder)
        except OSError:
            shutil.rmtree(self._folder, ignore_errors=True)
            raise

    def run(self) -> None:
        while job := self.jobs.get():
            try:
                self._follow(job)
            except Exception:  # what a dying worker writes may raise anything
                with suppress(subprocess.TimeoutExpired):
                    self.worker.wait(0.2)
                details = f"The worker's exit code: {self.worker.returncode}\n{traceback.format_exc()}"
                text = tr("The solver ended unexpectedly. It may have run out of memory.")
                self.heard.emit(job, Failure(text, details))

    def _follow(self, job: Job) -> None:
        assert self.worker.stdin and self.worker.stdout
        pickle.dump(job, self.worker.stdin)
        self.worker.stdin.flush()
        event = None
        while not isinstance(event, Finished | Failure):
            event = pickle.load(self.worker.stdout)
            self.heard.emit(job, event)

    def end(self) -> None:
        end_worker(self.worker, self._folder)
        self.jobs.put(None)
        self.wait()
        for pipe in filter(None, (self.worker.stdin, self.worker.stdout)):
            with suppress(OSError):
                pipe.close()
        shutil.rmtree(self._folder, ignore_errors=True)


class Runner(QObject):
    """Runs one job at a time."""

    busy_changed = Signal()
    reported = Signal(object)  # Progress, or whatever else a study tells its listener
    finished = Signal(object, object)  # the job, and its result
    failed = Signal(object)  # a Failure

    def __init__(self) -> None:
        super().__init__()
        self.job: Job | None = None
        self.so_far: Result | None = None  # the last result that the job told of
        self._supervisor: _Supervisor | None = None
        self.watchdog = Watchdog(self)
        self.watchdog.hung.connect(self._give_up)

    def warm_up(self) -> _Supervisor | None:
        """Have a worker ready, so that a run does not wait for Pyomo to load. If none starts, a run says why."""
        with suppress(OSError):
            return self._ready()
        return None

    def _ready(self) -> _Supervisor:
        if self._supervisor and self._supervisor.worker.poll() is not None:
            self._dismiss()
        if self._supervisor is None:
            self._supervisor = _Supervisor()
            self._supervisor.heard.connect(self._hear)
            self._supervisor.start()
        return self._supervisor

    def start(self, job: Job) -> None:
        assert self.job is None
        try:
            supervisor = self._ready()
        except OSError as error:  # such as a full disk, or no memory
            failure = Failure(tr("The solver could not be started: {reason}.", reason=error.strerror or error))
            QTimer.singleShot(0, self, lambda: self._hear(job, failure))
        else:
            supervisor.jobs.put(job)
            self.watchdog.watch(supervisor.worker.pid)
        self._set_job(job)

    def stop(self) -> None:
        if self.job:
            self.close()
            self.warm_up()

    def close(self) -> None:
        """End the job, if any, and leave no process behind."""
        self._dismiss()
        self._set_job(None)

    def _dismiss(self) -> None:
        if self._supervisor:
            self._supervisor.end()
            self._supervisor = None

    def _set_job(self, job: Job | None) -> None:
        if job is not self.job:
            self.job, self.so_far = job, None
            if job is None:
                self.watchdog.rest()
            self.busy_changed.emit()

    def _give_up(self) -> None:
        assert self.job
        text = tr("The solver stopped responding, and was ended. Run again, or try the other solver.")
        self._hear(self.job, Failure(text, f"The worker used no processor time: {self.job.study}, {self.job.options}"))

    def _hear(self, job: Job, event: object) -> None:
        if job is not self.job:
            return  # it was stopped while this was on its way
        self.watchdog.hear(event)
        if isinstance(event, Finished):
            self._set_job(None)
            self.finished.emit(job, event.result)
        elif isinstance(event, Failure):
            so_far = self.so_far
            self.stop()  # a fresh worker, in case this one is broken
            if so_far:
                self.finished.emit(job, so_far)
            self.failed.emit(replace(event, details=log_text(event.details)) if event.details else event)
        else:
            if isinstance(event, Result):
                self.so_far = event
            self.reported.emit(event)
