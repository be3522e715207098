"""HiGHS for a study that solves many models with few on/off decisions."""

from engine.solve import highs
from engine.solve.solver import Answer, Task

FEW_DECISIONS = 64
# With few decisions, plain branching ends sooner than these aids to it take. None bears on what is proved.
_WITHOUT_AIDS: dict[str, bool | int] = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
}


def solve(task: Task) -> Answer:
    model = highs.prepared(task)
    if task.integer and task.matrix.integer.sum() <= FEW_DECISIONS:
        for name, value in _WITHOUT_AIDS.items():
            model.setOptionValue(name, value)
    model.run()
    return highs.answer_of(model, task.integer)
