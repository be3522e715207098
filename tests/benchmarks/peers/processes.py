"""Run one program in a process of its own, and measure it."""

import json
import math
import os
import statistics
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import psutil

from tests.benchmarks.peers.job import repeated

ROOT = Path(__file__).parents[3]
# An installed program has its bytecode, so none may be made to compile its sources at each start.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
LOOK_SECONDS = 0.02
LOOKS_FOR_EACH_SEARCH = 5  # finding a process's children is slow


@dataclass(frozen=True)
class Measure:
    seconds: float
    megabytes: float  # the peak of the process and its children together
    cost: float | None = None  # None where it was stopped, or failed
    processor_seconds: float | None = None
    failure: str = ""
    is_expected: bool = False  # it gave up, and its seconds are those that it was on course for


def measured(arguments, patience=math.inf, *, whole=False):
    """The time is what the program tells for its work, or with `whole` that from its start to its end."""
    peak, ended, began = [0], threading.Event(), time.perf_counter()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with psutil.Popen([sys.executable, *map(str, arguments)], cwd=ROOT, env=ENVIRONMENT, **pipes) as process:
        watcher = threading.Thread(target=_watch, args=(process, peak, ended))
        watcher.start()
        try:
            output, errors = process.communicate(timeout=None if math.isinf(patience) else patience)
        except subprocess.TimeoutExpired:
            for each in (*process.children(recursive=True), process):
                with suppress(psutil.Error):
                    each.kill()
            return Measure(patience, peak[0] / 1e6)
        finally:
            seconds = time.perf_counter() - began
            ended.set()
            watcher.join()
    if process.returncode:
        last_words = errors.strip().rpartition("\n")[2]
        return Measure(seconds, peak[0] / 1e6, failure=last_words or f"It ended with code {process.returncode}.")
    told = json.loads(output[output.index("\n{") if output[0] != "{" else 0 :])  # a solver may print a banner first
    if whole:
        return Measure(seconds, peak[0] / 1e6, told["cost"])
    return Measure(megabytes=peak[0] / 1e6, **told)


def measured_command(arguments, repeats):
    """The median, after a first start that fills the caches of bytecode and files."""
    first = measured(arguments, whole=True)
    if first.failure:
        return first
    runs = [run for run, _ in repeated(lambda: measured(arguments, whole=True), repeats)]
    return replace(max(runs, key=lambda run: run.megabytes), seconds=statistics.median(run.seconds for run in runs))


def _watch(process, peak, ended):
    looks, children = 0, []
    while not ended.wait(LOOK_SECONDS):
        if (looks := looks + 1) % LOOKS_FOR_EACH_SEARCH == 0:
            with suppress(psutil.Error):
                children = process.children(recursive=True)
        own = _resident(process)
        # A child that has not yet started its own program shows its parent's memory.
        peak[0] = max(peak[0], own + sum(size for size in map(_resident, children) if size != own))


def _resident(process):
    try:
        return process.memory_info().rss
    except psutil.Error:
        return 0
