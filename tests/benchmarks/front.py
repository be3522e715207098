"""Time and memory of a 21-point front of the nine-node system: `python -m tests.benchmarks.front [SOLVER]`."""

import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]

if __name__ == "__main__":
    words = ["pareto", "tests/cases/plants/nine-node-3.toml", "--against", "curtailment", "--json"]
    began = time.monotonic()
    command = [sys.executable, "main.py", *words, "--solver", [*sys.argv, "highs"][1]]
    front = json.loads(subprocess.run(command, cwd=ROOT, check=True, capture_output=True).stdout)
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"{front['status']}, {len(front['points'])} points, {front['solver']}, load {os.getloadavg()[0]:.1f}")
    print(f"{used.ru_utime + used.ru_stime:.1f} s of processor time, {time.monotonic() - began:.1f} s by the clock")
    print(f"{used.ru_maxrss / 1024:.0f} MB in the largest process")
