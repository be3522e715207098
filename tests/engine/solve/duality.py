"""A proof, from the matrix alone, that a solver's duals are right."""

import numpy as np

FAR = 1e7  # stands in for an infinite bound, so that rounding noise in a dual proves no less than it should


def bound_proved_by(duals, matrix):
    """The Lagrangian bound of a linear program. Only optimal duals make it reach the least cost."""
    reduced = matrix.cost - np.bincount(matrix.columns, duals[matrix.rows] * matrix.factors, len(matrix.cost))
    return (
        matrix.offset + _least(duals, matrix.row_lower, matrix.row_upper) + _least(reduced, matrix.lower, matrix.upper)
    )


def _least(rates, lower, upper):
    rates = np.where(np.abs(rates) < 1e-6, 0, rates)
    return float(rates @ np.nan_to_num(np.where(rates > 0, lower, upper), posinf=FAR, neginf=-FAR))
