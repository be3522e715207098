"""Read the coefficients out of Pyomo's linear expressions.

Pyomo's own writers also serve nonlinear models, parameters and units, and take ten times as long.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from pyomo.core.base.var import VarData
from pyomo.core.expr import (
    DivisionExpression,
    LinearExpression,
    MonomialTermExpression,
    NegationExpression,
    ProductExpression,
    SumExpression,
)

from engine.arrays import Floats, Ints


class Coefficients:
    """Of some expressions, in order. A variable's index is its column."""

    def __init__(self, expressions: Iterable[Any]) -> None:
        self._columns: list[int] = []
        self._factors: list[float] = []
        constants, self._ends = [], [0]
        for expression in expressions:
            constants.append(self._read(expression, 1.0))
            self._ends.append(len(self._columns))
        self.constants: Floats = np.array(constants, dtype=float)

    def _read(self, node: Any, scale: float) -> float:
        """Returns its constant part."""
        kind = node.__class__
        if kind is LinearExpression or kind is SumExpression:
            constant, columns, factors = 0.0, self._columns, self._factors
            for term in node.args:
                if term.__class__ is MonomialTermExpression:  # nearly all are, so they are spared a call
                    columns.append(term._r_arg._index)
                    factors.append(scale * term._l_arg)
                else:
                    constant += self._read(term, scale)
            return constant
        if kind is VarData:
            self._columns.append(node._index)
            self._factors.append(scale)
            return 0.0
        if kind is MonomialTermExpression or kind is ProductExpression:
            left, right = node.args
            number, rest = (left, right) if isinstance(left, int | float | np.number) else (right, left)
            return self._read(rest, scale * _number(number))
        if kind is NegationExpression:
            return self._read(node.arg(0), -scale)
        if kind is DivisionExpression:
            return self._read(node.arg(0), scale / _number(node.arg(1)))
        return scale * _number(node)

    def dense(self, width: int) -> Floats:
        """Those of all the expressions together, by column."""
        return np.bincount(np.array(self._columns, dtype=int), self._factors, width).astype(float)

    def sparse(self, width: int) -> tuple[Ints, Ints, Floats]:
        """How many each expression has, their columns and their values. No column comes twice, and none is 0."""
        count = len(self.constants)
        places = np.repeat(np.arange(count) * width, np.diff(self._ends)) + np.array(self._columns, dtype=int)
        places, merged = np.unique(places, return_inverse=True)
        factors = np.bincount(merged, self._factors, len(places)).astype(float)
        rows, columns = np.divmod(places[factors != 0], width)
        return np.bincount(rows, minlength=count), columns, factors[factors != 0]


def _number(node: Any) -> float:
    if isinstance(node, int | float | np.number):
        return float(node)
    if node.is_potentially_variable():
        raise TypeError(f"{node} makes the model nonlinear")
    return float(node())
