import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from engine.studies.sweep_pool import in_parallel, process_count
from tests.engine.sweep.chores import square_or_die

PARENT = """
import signal
from engine.studies.sweep_pool import in_parallel
from tests.engine.sweep.chores import wait_for_a_solver
signal.signal(signal.SIGINT, signal.default_int_handler)
list(in_parallel(wait_for_a_solver, [0], 1))
"""


def test_a_process_that_dies_loses_only_its_own_task():
    assert dict(in_parallel(square_or_die, range(3), 1)) == {0: 0, 1: None, 2: 4}
    assert not [child for child in psutil.Process().children() if "spawn_main" in " ".join(child.cmdline())]


def test_memory_limits_the_processes():
    assert process_count(100, psutil.virtual_memory().total) == process_count(1, 1) == 1


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_the_processes_their_solvers_and_their_files_end_with_the_parent(ending, tmp_path):
    place = {"cwd": Path(__file__).parents[3], "env": os.environ | {"TMPDIR": str(tmp_path)}}
    with subprocess.Popen([sys.executable, "-c", PARENT], stdout=subprocess.PIPE, **place) as parent:
        assert parent.stdout.readline() == b"solving\n"
        left, deadline = psutil.Process(parent.pid).children(recursive=True), time.monotonic() + 30
        assert len(left) >= 2
        assert list(tmp_path.iterdir())
        parent.send_signal(signal.Signals[ending])
        while left and time.monotonic() < deadline:
            time.sleep(0.05)
            left = list(filter(is_alive, left))
    assert (left, list(tmp_path.iterdir())) == ([], [])


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
