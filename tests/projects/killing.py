"""Kill a writer at moments spread over its work: `python -m tests.projects.killing FOLDER`. Prints what each left.

This process forks for each kill, so that none waits for imports. Half the kills come at a line of the code that
writes, which reaches the shortest steps. The others come by the clock, which reaches into SQLite and the system.
"""

import gc
import json
import os
import random
import signal
import sys
import time
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import numpy as np

from engine import drafts, files
from engine.arrays import Numbers
from engine.errors import InputError
from engine.hub.series import Series
from projects import hub_writing, stamps
from projects.files import open_project, save_project
from projects.project import Project

WRITERS = {module.__file__ for module in (drafts, files, hub_writing, stamps)}


def projects():
    runs = open_project(Path(__file__).with_name("version_1.hub")).runs

    def with_a_year(name, seed):
        values = Numbers.of(np.random.default_rng(seed).random(8760))
        return runs[0].hub.changed(name=name, series=runs[0].hub.series | {"metered": Series(values=values)})

    return Project(with_a_year("old", 1), runs=runs[:1]), Project(with_a_year("new", 2), runs=runs)


def lines_run(write, fatal=None):
    count = 0

    def trace(frame, event, _):
        nonlocal count
        count += event == "line"
        if count == fatal:
            os.kill(os.getpid(), signal.SIGKILL)
        return trace if frame.f_code.co_filename in WRITERS else None

    sys.settrace(trace)
    write()
    sys.settrace(None)
    return count


def is_killed(act):
    if not (child := os.fork()):
        try:
            act()
        except BaseException:
            os._exit(1)
        os._exit(0)
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert code <= 0, "the writer failed"
    return code < 0


def kills(count, reset, write):
    """Yields after each one that landed before the writer was done."""

    def timed(seconds):
        signal.setitimer(signal.ITIMER_REAL, seconds)  # with no handler, this ends the process as SIGKILL does
        write()
        signal.setitimer(signal.ITIMER_REAL, 0)

    reset()
    lines = lines_run(write)
    for fatal in np.linspace(1, lines, count // 2).round():
        reset()
        assert is_killed(partial(lines_run, write, fatal))
        yield
    reset()
    began, chance, left = time.monotonic(), random.Random(1), count // 2
    is_killed(write)
    longest = time.monotonic() - began
    while left:
        reset()
        if is_killed(partial(timed, chance.uniform(1e-4, longest))):
            left -= 1
            yield
        else:
            longest *= 0.97


def main(folder):
    (old, new), path = projects(), folder / "plant.hub"

    def reset():
        save_project(old, path)  # a real save, so it meets whatever the last kill left
        assert list(folder.iterdir()) == [path]

    @cache
    def opens_as(stamp):
        try:
            found = open_project(path)
        except InputError as error:
            return str(error)
        for project in (old, new):
            if replace(found, runs=()) == replace(project, runs=()) and len(found.runs) == len(project.runs):
                return project.hub.name
        return "a mixture"

    gc.disable()  # a collection would make each fork copy all its memory
    reset()
    stamp = stamps.stamp_at(path)
    saves = [
        (opens_as(stamps.stamp_at(path)), *(other.suffix for other in folder.iterdir() if other != path))
        for _ in kills(200, reset, lambda: save_project(new, path, expected=stamp))
    ]
    updates = []
    for _ in kills(20, reset, lambda: hub_writing.update_hub_file(new, path)):
        hub_writing.settle_hub_file(path)
        updates.append(opens_as(stamps.stamp_at(path)))
        path.with_name(f"{path.name}-journal").unlink(missing_ok=True)  # SQLite leaves one that holds nothing
    print(json.dumps({"saves": saves, "updates": updates}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
