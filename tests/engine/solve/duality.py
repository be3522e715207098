"""A proof, from the model file alone, that a solver's duals are right."""

import highspy
import numpy as np

from engine.solve.solver import MODEL_FILE

FAR = 1e7  # stands in for an infinite bound, so that rounding noise in a dual proves no less than it should


def bound_proved_by(duals, folder):
    """The Lagrangian bound of a linear program. Only optimal duals make it reach the least cost."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(folder / MODEL_FILE))
    program = highs.getLp()
    matrix = program.a_matrix_
    prices = np.array([duals[name] for name in program.row_names_])
    columns = np.repeat(np.arange(program.num_col_), np.diff(matrix.start_))
    paid = np.bincount(columns, prices[matrix.index_] * matrix.value_, program.num_col_)
    reduced = np.array(program.col_cost_) - paid
    return _least(prices, program.row_lower_, program.row_upper_) + _least(
        reduced, program.col_lower_, program.col_upper_
    )


def _least(rates, lower, upper):
    rates = np.where(np.abs(rates) < 1e-6, 0, rates)
    return float(rates @ np.nan_to_num(np.where(rates > 0, lower, upper), posinf=FAR, neginf=-FAR))
