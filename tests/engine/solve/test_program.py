"""The arrays that the solvers get say what the Pyomo model says."""

from dataclasses import replace

import highspy
import numpy as np
import pytest
from pyomo.repn.plugins.lp_writer import LPWriter
from pytest import approx

from engine.hub.review import inputs_of
from engine.solve import highs
from engine.solve.model import HubModel
from engine.solve.program import Program, values_of
from engine.solve.search import solver_named
from engine.solve.solver import Task
from tests.hubs import SOLVERS
from tests.random_hubs import random_hub


def task_of(matrix, folder):
    return Task(matrix, folder, 0, None, lambda gap: None)


@pytest.mark.parametrize("seed", range(12))
def test_pyomo_s_own_writer_gives_the_same_optimum(seed, tmp_path):
    inputs = inputs_of(random_hub(seed, steps=4))
    program = HubModel(inputs, gaps=list(inputs.hub.buses)).program
    with (tmp_path / "m.lp").open("w") as file:
        LPWriter().write(program.pyomo, file)
    theirs = highspy.Highs()
    theirs.setOptionValue("output_flag", False)
    theirs.setOptionValue("mip_rel_gap", 0)
    theirs.readModel(str(tmp_path / "m.lp"))
    theirs.run()
    ours = program.solve(highs.solve, task_of(program.matrix(), tmp_path))
    assert ours.solved == (theirs.getModelStatus() == highspy.HighsModelStatus.kOptimal)
    if ours.solved:
        assert ours.objective == approx(theirs.getObjectiveValue(), rel=1e-6) == program.pyomo.objective()
        assert min(row.slack() for row in program.pyomo.rows.values()) > -1e-5


def test_terms_are_gathered_through_any_linear_expression():
    program = Program()
    x, y, z = program.variables(3)
    program.rows([-(x + 2 * y - 1) / 4 + (y + z) * 3 + x / 4, np.float64(2) * (z - z) + 5], None, 7)
    matrix = program.matrix()
    assert (matrix.starts.tolist(), matrix.columns.tolist(), matrix.factors.tolist()) == ([0, 2, 2], [1, 2], [2.5, 3])
    assert matrix.row_upper.tolist() == [6.75, 2]
    program.minimise(x * y)
    with pytest.raises(TypeError, match="nonlinear"):
        program.matrix()


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_kind_of_bound_and_row_reaches_the_solver(solver, tmp_path):
    program = Program()
    lower, upper = np.array([-np.inf, -np.inf, -3, 2, 0, 4]), np.array([np.inf, -2, np.inf, 2, np.inf, 9])
    variables, (count,) = program.variables(6, lower, upper), program.whole_numbers(1, 9)
    free, negative, floored, fixed, ranged, _unused = variables
    program.rows([free + fixed], -5, None)
    program.rows([ranged + fixed, 2 * count], 3, 7.5)
    program.rows([free - count], None, None)
    program.minimise(free - negative + floored - ranged - count + 100)
    matrix, solve = program.matrix(), solver_named(solver)
    assert program.solve(solve, task_of(matrix, tmp_path)).objective == approx(83.5)
    assert values_of(variables)[:5] == approx([-7, -2, -3, 2, 5.5])
    assert solve(task_of(replace(matrix, upper=matrix.upper - 1), tmp_path)).status == "infeasible"
    program.rows([1.0], None, 0)
    assert solve(task_of(program.matrix(), tmp_path)).status == "infeasible"
