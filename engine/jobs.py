"""What passes between the window and its worker process, and how that process is started and ended."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NoReturn

import psutil

from engine.hub.model import Hub
from engine.studies.options import Options
from resources.translations import language

FOLDER_VARIABLE = "HUBWRIGHT_WORKER_FOLDER"
WORKER_FLAG = "--worker"  # makes a bundle's program the worker


@dataclass(frozen=True)
class Job:
    study: str
    hub: Hub
    options: Options
    settings: Mapping[str, Any] = field(default_factory=dict)  # the study's own keyword arguments
    language: str = field(default_factory=language)


@dataclass(frozen=True)
class Finished:
    result: Any


@dataclass(frozen=True)
class Failure:
    message: str
    details: str = ""  # a traceback, where the fault is ours


def worker_command() -> list[str]:
    if not getattr(sys, "frozen", False):
        return [sys.executable, "-P", "-m", "engine.worker"]
    # On Windows the console program: it gets real standard streams, and a hidden console that its children share.
    program = str(Path(sys.executable).with_name("hubwright.exe")) if sys.platform == "win32" else sys.executable
    return [program, WORKER_FLAG]


def start_worker(folder: str) -> subprocess.Popen[bytes]:
    """Its temporary files go into `folder`, so that they can be removed after it is killed."""
    search_path = filter(None, [str(Path(__file__).parent.parent), os.environ.get("PYTHONPATH")])
    variables = {"PYTHONPATH": os.pathsep.join(search_path), "TMPDIR": folder, FOLDER_VARIABLE: folder}
    return subprocess.Popen(
        worker_command(),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | variables,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def end_children(pid: int) -> None:
    """But for two that end by themselves: the tracker that removes a sweep's semaphores, and a Windows console."""
    ended = []
    for child in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.Error):
            if child.name() != "conhost.exe" and "multiprocessing.resource_tracker" not in " ".join(child.cmdline()):
                child.kill()
                ended.append(child)
    if sys.platform == "win32":  # a process that is still dying keeps its folder from being removed
        psutil.wait_procs(ended, timeout=2)


def end_self() -> NoReturn:
    """For a process that solves for one that has gone: end it, its solver and its files."""
    end_children(os.getpid())
    if folder := os.environ.get(FOLDER_VARIABLE):
        shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)


def end_worker(worker: subprocess.Popen[bytes], folder: str) -> None:
    """End it and its solver at once."""
    if worker.poll() is None:
        with suppress(psutil.Error):
            psutil.Process(worker.pid).suspend()  # or it would answer its solver's death by starting the other
            end_children(worker.pid)
        worker.kill()
    worker.wait()
    end_orphans(folder)  # always: a worker that is still dying has lost its children, yet counts as running


def end_orphans(folder: str) -> None:
    """The solver of a worker that crashed is no longer its child, but still carries its folder, or one inside."""
    for process in psutil.process_iter(["name"]):
        with suppress(psutil.Error):
            is_solver = (process.info["name"] or "").startswith("cbc")
            if is_solver and Path(process.environ().get(FOLDER_VARIABLE, "")).is_relative_to(folder):
                process.kill()
