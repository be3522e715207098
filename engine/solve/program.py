"""A Pyomo model, built from arrays and handed to a solver as arrays.

Variables and rows are filled in through their slots, as Pyomo's setters check units and domains one value at a time.
A test holds the outcome against what Pyomo's own writer makes of the same model.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import Any

import numpy as np
from pyomo.common.gc_manager import PauseGC
from pyomo.core import Binary, ConcreteModel, Constraint, Integers, NonNegativeIntegers, Objective, Reals, Var
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData
from pyomo.core.expr import LinearExpression, MonomialTermExpression, RangedExpression

from engine.arrays import Floats, Ints
from engine.devices.equations import Amount, Terms
from engine.solve.compiling import Coefficients
from engine.solve.matrix import Matrix
from engine.solve.solver import Answer, Solver, SolverError, Task
from resources.translations import tr

Products = list[tuple[Amount, Terms]]  # coefficients, each with the variables that they multiply


def values_of(variables: Terms) -> Floats:
    return np.array([variable._value for variable in variables.tolist()], dtype=float)


def set_upper(variables: Terms, upper: Amount) -> None:
    for variable, bound in zip(variables.tolist(), _each(upper, len(variables)), strict=True):
        variable._ub = bound


def _each(amount: Amount, count: int) -> list[float]:
    numbers: list[float] = np.full(count, amount, dtype=float).tolist()
    return numbers


def _monomials(factor: Amount, variables: Terms) -> Iterator[Any]:
    return map(MonomialTermExpression, zip(_each(factor, len(variables)), variables.tolist(), strict=True))


def total(products: Products, constant: float = 0) -> Any:
    terms = [term for factor, variables in products for term in _monomials(factor, variables)]
    return LinearExpression([constant, *terms])


def stepwise_totals(products: Products) -> list[Any]:
    columns = [_monomials(factor, variables) for factor, variables in products]
    return [LinearExpression(list(terms)) for terms in zip(*columns, strict=True)]


class Program:
    """A variable's index in the model is its column, and a row's index its number."""

    def __init__(self) -> None:
        self.pyomo = model = ConcreteModel()
        model.x = Var(NonNegativeIntegers, dense=False)
        model.rows = Constraint(NonNegativeIntegers)
        model.objective = Objective(expr=0)
        self._variables: dict[int, Any] = model.x._data
        self._rows: dict[int, Any] = model.rows._data
        self.switches: list[Terms] = []
        # Rows and the objective never change once they are made, so each is compiled once.
        self._cost: Coefficients | None = None
        self._row_lower = self._row_upper = self._factors = np.zeros(0)
        self._starts, self._columns = np.zeros(1, dtype=int), np.zeros(0, dtype=int)

    def variables(self, size: int, lower: Amount = 0, upper: Amount = np.inf, *, binary: bool = False) -> Terms:
        return self._added(size, 0, 1, Binary) if binary else self._added(size, lower, upper, Reals)

    def whole_numbers(self, size: int, upper: int) -> Terms:
        """From 0 up. They are held and released with the switches."""
        return self._added(size, 0, upper, Integers)

    def _added(self, size: int, lower: Amount, upper: Amount, domain: Any) -> Terms:
        variables = list(map(VarData, repeat(self.pyomo.x, size)))
        places = range(len(self._variables), len(self._variables) + size)
        for variable, place, low, high in zip(variables, places, _each(lower, size), _each(upper, size), strict=True):
            variable._index, variable._domain = place, domain
            variable._lb, variable._ub = low, high
        self._variables.update(zip(places, variables, strict=True))
        terms = np.fromiter(variables, dtype=object, count=size)
        if domain is not Reals:
            self.switches.append(terms)
        return terms

    def rows(self, bodies: Any, lower: Amount | None, upper: Amount | None) -> Ints:
        """Returns their numbers."""
        first, count, component = len(self._rows), len(bodies), self.pyomo.rows
        lowers, uppers = (
            _each(-np.inf if lower is None else lower, count),
            _each(np.inf if upper is None else upper, count),
        )
        for place, sides in enumerate(zip(lowers, bodies, uppers, strict=True), first):
            self._rows[place] = row = ConstraintData(None, component)
            row._index, row._expr = place, RangedExpression(sides, False)
        return np.arange(first, first + count)

    def minimise(self, expression: Any) -> None:
        self.pyomo.objective.expr = expression
        self._cost = None

    @contextmanager
    def among_the_best(self, expression: Any) -> Iterator[None]:
        """Meanwhile, minimise `expression` over the solutions that are as good as the one that is loaded."""
        cost, reached = self.pyomo.objective.expr, float(self.pyomo.objective())
        compiled = self._row_lower, self._row_upper, self._starts, self._columns, self._factors
        (as_good,) = self.rows([cost], None, reached + 1e-9 + 1e-12 * abs(reached)).tolist()
        self.minimise(expression)
        try:
            yield
        finally:
            del self._rows[as_good]
            self._row_lower, self._row_upper, self._starts, self._columns, self._factors = compiled
            self.minimise(cost)

    def columns(self, variables: Terms) -> Ints:
        return np.array([variable._index for variable in variables.tolist()], dtype=int)

    def matrix(self) -> Matrix:
        """The model as it stands now."""
        with PauseGC():
            self._compile_new_rows()
            self._cost = self._cost or Coefficients([self.pyomo.objective.expr])
        variables = self._variables.values()
        lower = np.array([each._value if each._fixed else each._lb for each in variables], dtype=float)
        upper = np.array([each._value if each._fixed else each._ub for each in variables], dtype=float)
        lower[np.isnan(lower)], upper[np.isnan(upper)] = -np.inf, np.inf  # Pyomo's None
        integer = np.full(len(variables), False)
        for switches in self.switches:
            integer[[switch._index for switch in switches.tolist() if not switch._fixed]] = True
        cost, offset = self._cost.dense(len(variables)), float(self._cost.constants[0])
        rows = self._row_lower, self._row_upper, self._starts, self._columns, self._factors
        return Matrix(cost, offset, lower, upper, integer, *rows)

    def _compile_new_rows(self) -> None:
        new = [self._rows[place]._expr.args for place in range(len(self._row_lower), len(self._rows))]
        if not new:
            return
        lowers, bodies, uppers = zip(*new, strict=True)
        found = Coefficients(bodies)
        counts, columns, factors = found.sparse(len(self._variables))
        self._row_lower = np.concatenate([self._row_lower, lowers - found.constants])
        self._row_upper = np.concatenate([self._row_upper, uppers - found.constants])
        self._starts = np.concatenate([self._starts, self._starts[-1] + np.cumsum(counts)])
        self._columns, self._factors = (
            np.concatenate([self._columns, columns]),
            np.concatenate([self._factors, factors]),
        )

    def solve(self, solver: Solver, task: Task) -> Answer:
        """The variables take the answer's values, if it has any."""
        answer = solver(task)
        if answer.solved:
            self.load(answer)
        return answer

    def load(self, answer: Answer) -> None:
        values = answer.values
        if len(values) != len(self._variables) or not (math.isfinite(answer.objective) and np.isfinite(values).all()):
            raise SolverError(tr("its answer could not be read"))
        for variable, value in zip(self._variables.values(), values.tolist(), strict=True):
            if not variable._fixed:
                variable._value = value

    def hold_switches(self) -> None:
        """Fix each on/off decision where the last answer left it."""
        for switches in self.switches:
            for switch in switches.tolist():
                switch._value, switch._fixed = round(switch._value), True

    def release_switches(self) -> None:
        for switches in self.switches:
            for switch in switches.tolist():
                switch._fixed = False
