"""Run HiGHS, in this process."""

import time
from typing import Any

import highspy
import numpy as np

from engine.solve.matrix import Matrix
from engine.solve.solver import INTEGER_TOLERANCE, Answer, SolverError, Task, relative_gap
from resources.translations import tr

Status = highspy.HighsModelStatus


def solve(task: Task) -> Answer:
    highs = prepared(task)
    _watch(highs, task)
    highs.run()
    return answer_of(highs, task.integer)


def prepared(task: Task) -> highspy.Highs:
    highs = loaded(task.matrix)
    highs.setOptionValue("mip_rel_gap", float(task.gap))
    highs.setOptionValue("mip_feasibility_tolerance", INTEGER_TOLERANCE)
    if task.seconds is not None:
        highs.setOptionValue("time_limit", float(task.seconds))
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
    if status not in (Status.kOptimal, Status.kTimeLimit):
        raise SolverError(tr("it answered “{answer}”", answer=highs.modelStatusToString(status)))
    has_plan = integer and info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if status == Status.kTimeLimit and not has_plan:
        return Answer("stopped")
    solution = highs.getSolution()
    return Answer(
        "optimal" if status == Status.kOptimal else "feasible",
        info.objective_function_value,
        info.mip_dual_bound if integer else info.objective_function_value,
        values=np.array(solution.col_value),
        duals=np.array([] if integer else solution.row_dual),
    )
