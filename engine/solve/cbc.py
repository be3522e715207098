"""Run the CBC of the `cbcbox` package.

Pyomo's launcher is not used: it cannot be cancelled, kills a late solver with its best plan, loads fractional values
where no plan was found, flashes a console on Windows, and needs `sys.stdout`.
"""

import math
import subprocess
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import cbcbox

from engine.solve.solver import INTEGER_TOLERANCE, MODEL_FILE, Answer, SolverError, Task, relative_gap
from resources.translations import tr

SOLUTION_FILE = "s.txt"
PROGRESS_FILE = "p.csv"
POLL_SECONDS = 0.1
# CBC may overrun its limit. It is given far longer once it holds a plan, which ending it would lose.
GRACE_SECONDS = 1.0
GRACE_WITH_PLAN_SECONDS = 60.0
NO_VALUE = 1e49  # CBC writes 1e50 for a cost or bound that it does not have


@cache
def program() -> list[str]:
    """Never a `cbc` from the PATH: the 2.10 releases call dearer plans optimal."""
    return [cbcbox.cbc_bin_path()]


def arguments(task: Task) -> list[str]:
    """File names are short, ASCII and relative, as CBC garbles others on Windows."""
    words = [MODEL_FILE]
    if task.integer:
        words += ["-ratioGap", repr(task.gap), "-integerTolerance", repr(INTEGER_TOLERANCE)]
        words += ["-increment", "1e-7", "-progressCsv", PROGRESS_FILE]
    else:
        words += ["-boundPropLevel", "off"]  # bounds derived from rows would take those rows' duals
    if task.seconds is not None:
        words += ["-timeMode", "elapsed", "-seconds", repr(task.seconds)]
    return [*words, "-solve", "-printingOptions", "all", "-solution", SOLUTION_FILE]


def solve(task: Task) -> Answer:
    for name in (SOLUTION_FILE, PROGRESS_FILE):
        (task.folder / name).unlink(missing_ok=True)
    try:
        process = subprocess.Popen(
            [*program(), *arguments(task)],
            cwd=task.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise SolverError(tr("it could not be started ({reason})", reason=error.strerror)) from error
    try:
        if not _wait(process, task):
            return Answer("stopped")
    finally:
        process.kill()
        process.wait()
    if process.returncode:
        raise SolverError(tr("it crashed with code {code}", code=process.returncode))
    try:
        return _read_answer(task)
    except (OSError, ValueError, IndexError) as error:
        raise SolverError(tr("its answer could not be read")) from error


def _wait(process: subprocess.Popen[bytes], task: Task) -> bool:
    """Whether it ended in time."""
    deadline = time.monotonic() + (math.inf if task.seconds is None else task.seconds)
    next_look = time.monotonic() + POLL_SECONDS
    while process.poll() is None:
        time.sleep(0.002)  # `wait` with a timeout naps for up to 50 ms, which a small hub would feel
        if time.monotonic() < next_look:
            continue
        next_look = time.monotonic() + POLL_SECONDS
        best, bound = _read_progress(task.folder)
        if math.isfinite(best - bound):
            task.on_gap(relative_gap(best, bound))
        if time.monotonic() > deadline + (GRACE_WITH_PLAN_SECONDS if best < math.inf else GRACE_SECONDS):
            return False
    return True


def _read_progress(folder: Path) -> tuple[float, float]:
    """The cost of the best plan so far, and the bound. The log rounds both to six digits."""
    with suppress(OSError, ValueError, IndexError):
        last_whole_line = (folder / PROGRESS_FILE).read_text(encoding="utf-8").split("\n")[-2]
        best, bound = map(float, last_whole_line.split(",")[1:3])
        return (best if best < NO_VALUE else math.inf), (bound if bound > -NO_VALUE else -math.inf)
    return math.inf, -math.inf


def _read_answer(task: Task) -> Answer:
    head, *lines = (task.folder / SOLUTION_FILE).read_text(encoding="utf-8").splitlines()
    verdict = head.lower()
    if "infeasible" in verdict:
        return Answer("infeasible")
    if verdict.startswith("stopped") and ("no integer solution" in verdict or not task.integer):
        return Answer("stopped")  # the values that follow are no plan
    if not verdict.startswith(("optimal", "stopped")):
        raise SolverError(tr("it answered “{answer}”", answer=head[:80]))
    objective = bound = float(head.split()[-1])
    if task.integer and not verdict.startswith("optimal -"):
        bound = _read_progress(task.folder)[1]
    rows = [line.split()[-3:] for line in lines if line]
    return Answer(
        "optimal" if verdict.startswith("optimal") else "feasible",
        objective,
        bound,
        values={name: float(value) for name, value, _ in rows},
        duals={name: float(dual) for name, _, dual in rows},
    )
