"""Run HiGHS, in this process."""

import math
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import highspy
import numpy as np

from engine.solve.branching import ShortSearch
from engine.solve.matrix import Matrix
from engine.solve.solver import INTEGER_TOLERANCE, Answer, SolverError, Task, relative_gap
from resources.translations import tr

Status = highspy.HighsModelStatus

# On/off decisions in a plant are mostly settled by plain branching sooner than these aids to it take.
# None bears on what is proved.
_WITHOUT_AIDS: dict[str, bool | int] = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_max_nodes": 1000,
}
DEVEX = {"simplex_dual_edge_weight_strategy": 1}  # a few more iterations, but far cheaper ones
FEW_DECISIONS = 600
FEW_COLUMNS = 20_000


def solve(task: Task) -> Answer:
    """On/off decisions get ever more thorough searches, each starting from the best plan of the one before."""
    deadline = time.monotonic() + (math.inf if task.seconds is None else task.seconds)
    best = Answer("stopped")
    if not task.integer:
        return _run(task, deadline, best, DEVEX)
    if len(task.matrix.cost) <= FEW_COLUMNS:
        best = _short_search(task, _halfway_to(deadline))
        if best.status != "optimal" and task.matrix.integer.sum() <= FEW_DECISIONS:
            best = _run(task, _halfway_to(deadline), best, _WITHOUT_AIDS)
    return best if best.status in ("optimal", "infeasible") else _run(task, deadline, best, {})


def _halfway_to(deadline: float) -> float:
    return (time.monotonic() + deadline) / 2


def _short_search(task: Task, deadline: float) -> Answer:
    highs = prepared(task.matrix.relaxed(), deadline, {"presolve": "off", **DEVEX})
    return ShortSearch(highs, task.matrix, task.gap).run()


def _run(task: Task, deadline: float, start: Answer, options: Mapping[str, Any]) -> Answer:
    exact = {"mip_rel_gap": float(task.gap), "mip_feasibility_tolerance": INTEGER_TOLERANCE}
    highs = prepared(task.matrix, deadline, {**exact, **options})
    if start.solved:
        highs.setSolution(len(start.values), np.arange(len(start.values), dtype=np.int32), start.values)
    _watch(highs, task)
    highs.run()
    answer = answer_of(highs, task.integer)
    if not start.solved or answer.status == "optimal":
        return answer
    return replace(min(answer, start, key=lambda one: one.objective), bound=max(answer.bound, start.bound))


def prepared(matrix: Matrix, deadline: float, options: Mapping[str, Any]) -> highspy.Highs:
    highs = loaded(matrix)
    for name, value in {**options, "time_limit": max(deadline - time.monotonic(), 0.0)}.items():
        highs.setOptionValue(name, value)
    return highs


def loaded(matrix: Matrix) -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    status = highs.passModel(
        len(matrix.cost),
        len(matrix.row_lower),
        len(matrix.factors),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        matrix.offset,
        matrix.cost,
        matrix.lower,
        matrix.upper,
        matrix.row_lower,
        matrix.row_upper,
        matrix.starts.astype(np.int32),
        matrix.columns.astype(np.int32),
        matrix.factors,
        matrix.integer.astype(np.int32),
    )
    if status == highspy.HighsStatus.kError:
        raise SolverError(tr("it could not read the model"))
    return highs


def _watch(highs: highspy.Highs, task: Task) -> None:
    last = time.monotonic()

    def report(event: Any) -> None:
        nonlocal last
        best, bound = event.data_out.mip_primal_bound, event.data_out.mip_dual_bound
        if time.monotonic() > last + 0.1 and best - bound < highspy.kHighsInf:
            last = time.monotonic()
            task.on_gap(relative_gap(best, bound))

    highs.cbMipInterrupt.subscribe(report)


def answer_of(highs: highspy.Highs, integer: bool) -> Answer:
    status, info = highs.getModelStatus(), highs.getInfo()
    # Every flow has a finite limit, so nothing is unbounded.
    if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
        return Answer("infeasible")
    if status not in (Status.kOptimal, Status.kTimeLimit, Status.kSolutionLimit):
        raise SolverError(tr("it answered “{answer}”", answer=highs.modelStatusToString(status)))
    has_plan = integer and info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if status != Status.kOptimal and not has_plan:
        return Answer("stopped")
    solution = highs.getSolution()
    return Answer(
        "optimal" if status == Status.kOptimal else "feasible",
        info.objective_function_value,
        info.mip_dual_bound if integer else info.objective_function_value,
        values=np.array(solution.col_value),
        duals=np.array([] if integer else solution.row_dual),
    )
