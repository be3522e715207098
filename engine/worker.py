"""The process that solves for the window: `python -m engine.worker`.

Building a model holds the interpreter lock and a solver can crash, so neither happens in the window's process.
It reads jobs from standard input and writes events to standard output. It ends, with its solver, when the input
closes, which also happens when the window is killed.
"""

import os
import pickle
import queue
import threading
import traceback
from typing import BinaryIO

from engine.errors import InputError
from engine.jobs import Failure, Finished, Job, end_self
from engine.log import log_error
from engine.studies.by_name import STUDIES
from resources.translations import set_language, tr


def _take_jobs(source: BinaryIO, jobs: "queue.SimpleQueue[Job]") -> None:
    try:
        while True:
            jobs.put(pickle.load(source))
    except (EOFError, OSError, pickle.UnpicklingError):
        pass  # the window has gone
    except Exception as error:
        log_error(error)
    end_self()


def serve() -> None:
    # Private copies of both pipes, so that nothing a library prints or reads can get into them.
    source, events = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
    threading.Thread(target=_take_jobs, args=(source, jobs), daemon=True).start()

    def send(event: object) -> None:
        message = pickle.dumps(event)  # whole or not at all, so that a Failure can still follow
        try:
            events.write(message)
            events.flush()
        except OSError:  # the window has gone, and this thread noticed first
            end_self()

    while True:
        job = jobs.get()
        set_language(job.language)
        try:
            send(Finished(STUDIES[job.study](job.hub, job.options, send, **job.settings)))
        except InputError as error:
            send(Failure(str(error)))
        except MemoryError:
            send(Failure(tr("There is not enough memory to solve this hub. Plan fewer or longer steps.")))
        except Exception:
            send(Failure(tr("The study failed through a fault in Hubwright."), traceback.format_exc()))


if __name__ == "__main__":
    serve()
