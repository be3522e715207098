"""The real worker, but a dispatch misbehaves as the hub's name says. One named "census" counts what is held."""

import gc
import itertools
import os
import sys
import threading
import time
from dataclasses import replace
from importlib import import_module
from types import SimpleNamespace

import psutil

FAULTS = {
    "crashes": lambda: os._exit(7),
    "hangs": threading.Event().wait,
    "spins": lambda: any(time.monotonic() < 0 for _ in itertools.count()),
    "runs out of memory": lambda: bytes(1 << 60),
    "has a bug": lambda: {}["a key that is missing"],
}


def dispatch(hub, *arguments, **settings):
    if hub.name == "talks nonsense":
        arguments[1](Nonsense())
    FAULTS.get(hub.name, int)()
    result = import_module("engine.studies.dispatch").dispatch(hub, *arguments, **settings)
    if hub.name == "census":
        gc.collect()
        files = len(psutil.Process().open_files()) + len(os.listdir(os.environ["TMPDIR"]))  # noqa: PTH208
        return replace(result, message=f"{sys.getallocatedblocks()} {files} {threading.active_count()}")
    return result


class Nonsense:
    def __reduce__(self):
        return int, ("no number",)


# In place of all the studies, so that a worker that only fails does not load Pyomo.
sys.modules["engine.studies.by_name"] = SimpleNamespace(STUDIES={"dispatch": dispatch})
import_module("engine.worker").serve()
