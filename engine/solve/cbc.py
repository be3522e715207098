"""Run the CBC of the `cbcbox` package.

Pyomo's launcher is not used: it cannot be cancelled, kills a late solver with its best plan, loads fractional values
where no plan was found, flashes a console on Windows, and needs `sys.stdout`.
"""

import math
import os
import subprocess
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import cbcbox
import numpy as np

from engine.solve.mps import mps_text
from engine.solve.solver import INTEGER_TOLERANCE, Answer, SolverError, Task, relative_gap
from resources.translations import tr

MODEL_FILE = "m.mps"
SOLUTION_FILE = "s.txt"
PROGRESS_FILE = "p.csv"
POLL_SECONDS = 0.1
# CBC may overrun its limit. It is given far longer once it holds a plan, which ending it would lose.
GRACE_SECONDS = 1.0
GRACE_WITH_PLAN_SECONDS = 60.0
HUNG_SECONDS = 10.0  # alive for this long without using the processor
NO_VALUE = 1e49  # CBC writes 1e50 for a cost or bound that it does not have


@cache
def program() -> list[str]:
    """Never a `cbc` from the PATH: the 2.10 releases call dearer plans optimal."""
    return [cbcbox.cbc_bin_path()]


def arguments(task: Task) -> list[str]:
    """File names are short, ASCII and relative, as CBC garbles others on Windows."""
    words = [MODEL_FILE, "-log", "0"]
    words += ["-lpMethod", "dual"]  # its own choice takes time to make, and is no faster on hubs
    if task.integer:
        words += ["-ratioGap", repr(task.gap), "-integerTolerance", repr(INTEGER_TOLERANCE)]
        words += ["-increment", "1e-7", "-progressCsv", PROGRESS_FILE]
        words += ["-preprocess", "off"]  # with it, an answer called optimal can break the model's rows
        words += ["-liftAndProjectCuts", "off"]  # their generator can abort the process
        words += ["-passCuts", "10"]  # by default small hubs spend seconds on 100 rounds that gain next to nothing
        # These heuristics took most of the time on hubs of every size, and branching finds the same plans.
        words += ["-feasibilityPump", "off", "-VndVariable", "off", "-Rins", "off"]
    else:
        # Each of these derives bounds from rows, and those bounds would take the rows' duals.
        words += ["-boundPropLevel", "off", "-singletonBounds", "off"]
        words += ["-cgraph", "off"]  # only a search has any use for the conflict graph
    if task.seconds is not None:
        words += ["-timeMode", "elapsed", "-seconds", repr(task.seconds)]
    return [*words, *_solving(task), "-printingOptions", "all", "-solution", SOLUTION_FILE]


def _solving(task: Task) -> list[str]:
    if task.basis_file is None:
        return ["-solve"]
    basis = task.folder / task.basis_file
    basis.touch()  # CBC writes a basis only to a file that is there
    start = ["-presolve", "off", "-basisIn", basis.name] if basis.stat().st_size else []
    return [*start, "-dualSimplex", "-basisOut", basis.name]


def solve(task: Task) -> Answer:
    if (task.matrix.lower > task.matrix.upper).any():
        return Answer("infeasible")  # CBC would refuse the file
    for name in (SOLUTION_FILE, PROGRESS_FILE):
        (task.folder / name).unlink(missing_ok=True)
    deadline = time.monotonic() + (math.inf if task.seconds is None else task.seconds)
    (task.folder / MODEL_FILE).write_text(mps_text(task.matrix), encoding="ascii")
    try:
        process = subprocess.Popen(
            [*program(), *arguments(task)],
            cwd=task.folder,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # or it starts a thread for each core, and uses none
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise SolverError(tr("it could not be started ({reason})", reason=error.strerror)) from error
    try:
        if not _wait(process, task, deadline):
            return Answer("stopped")
    finally:
        process.kill()
        process.wait()
    if process.returncode:
        raise SolverError(tr("it crashed with code {code}", code=process.returncode))
    try:
        return _read_answer(task, late=time.monotonic() >= deadline)
    except (OSError, ValueError, IndexError, KeyError) as error:
        raise SolverError(tr("its answer could not be read")) from error


def _wait(process: subprocess.Popen[bytes], task: Task, deadline: float) -> bool:
    """Whether it ended in time. Raises SolverError if it hangs."""
    next_look = time.monotonic() + POLL_SECONDS
    worked, idle = 0.0, 0.0
    while process.poll() is None:
        time.sleep(0.002)  # `wait` with a timeout naps for up to 50 ms, which a small hub would feel
        if time.monotonic() < next_look:
            continue
        next_look = time.monotonic() + POLL_SECONDS
        best, bound = _read_progress(task.folder)
        if math.isfinite(best - bound):
            task.on_gap(relative_gap(best, bound))
        # Idleness is counted in looks, not by the clock, which runs on while the computer sleeps.
        before, worked = worked, _processor_seconds(process)
        idle = idle + POLL_SECONDS if worked == before else 0
        late = time.monotonic() > deadline + (GRACE_WITH_PLAN_SECONDS if best < math.inf else GRACE_SECONDS)
        if idle >= (GRACE_SECONDS / 2 if late else HUNG_SECONDS):
            raise SolverError(tr("it stopped responding"))
        if late and not idle:
            return False
    return True


def _processor_seconds(process: subprocess.Popen[bytes]) -> float:
    """NaN where the system will not tell, which never counts as idle."""
    import psutil

    try:
        return float(sum(psutil.Process(process.pid).cpu_times()[:2]))
    except psutil.Error:
        return math.nan


def _read_progress(folder: Path) -> tuple[float, float]:
    """The cost of the best plan so far, and the bound. The log rounds both to six digits."""
    best, bound = math.inf, -math.inf
    with suppress(OSError, ValueError):
        for line in (folder / PROGRESS_FILE).read_text(encoding="utf-8").split("\n")[1:-1]:
            _, cost, lowest, event, *_ = line.split(",")
            best = float(cost) if float(cost) < NO_VALUE else math.inf
            # Stopped among its first cuts, CBC closes with its plan's cost as the bound, which nothing has proved.
            if abs(float(lowest)) < NO_VALUE and (event != "final" or relative_gap(best, float(lowest)) > 0):
                bound = float(lowest)
    return best, bound


def _read_answer(task: Task, late: bool) -> Answer:
    """A CBC that ran into its limit may have cut any search short, so then it has proved nothing."""
    head, *lines = (task.folder / SOLUTION_FILE).read_text(encoding="utf-8").splitlines()
    verdict = head.lower()
    if "infeasible" in verdict:
        return Answer("stopped" if late else "infeasible")
    stopped = verdict.startswith("stopped") and task.seconds is not None
    if stopped and ("no integer solution" in verdict or not task.integer):
        return Answer("stopped")  # the values that follow are no plan
    if not stopped and not verdict.startswith("optimal"):
        raise SolverError(tr("it answered “{answer}”", answer=head[:80]))
    objective = bound = float(head.split()[-1])
    proven = not stopped and not (late and task.integer)
    if not proven:
        bound = _read_progress(task.folder)[1]
    elif task.integer and not verdict.startswith("optimal -"):  # within the gap that was asked for
        bound = max(_read_progress(task.folder)[1], objective - task.gap * abs(objective))
    found = {name: (value, dual) for name, value, dual in (line.split()[-3:] for line in lines if line)}
    values = [float(found[f"x{column}"][0]) for column in range(len(task.matrix.cost))]
    duals = [float(found[f"r{row}"][1]) for row in range(0 if task.integer else len(task.matrix.row_lower))]
    return Answer("optimal" if proven else "feasible", objective, bound, np.array(values), np.array(duals))
