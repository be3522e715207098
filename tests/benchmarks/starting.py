"""From starting Python to the first paint, against a bare PySide6 window with one pyqtgraph plot."""

import os
import statistics
import subprocess
import sys
import time
from tempfile import TemporaryDirectory

ROUNDS = 5


def seconds_to_paint(which, variables):
    began = time.time()
    told = subprocess.check_output([sys.executable, "-m", "tests.benchmarks.first_paint", which], env=variables)
    return float(told) - began


def medians():
    """In seconds: Hubwright's, and the bare window's. The first round fills the caches, and does not count."""
    with TemporaryDirectory() as folder:
        homes = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"), folder)
        variables = {"PYTHONPYCACHEPREFIX": folder} | os.environ | homes | {"PYTHONDONTWRITEBYTECODE": ""}
        rounds = [[seconds_to_paint(which, variables) for which in ("hubwright", "bare")] for _ in range(ROUNDS + 1)]
    return [statistics.median(times) for times in zip(*rounds[1:], strict=True)]
