"""A Pyomo model, built from arrays and solved through a file."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
from pyomo.common.gc_manager import PauseGC
from pyomo.core import Binary, ConcreteModel, Constraint, ConstraintList, Integers, Objective, Reals, Var
from pyomo.core.expr import LinearExpression, MonomialTermExpression, is_potentially_variable
from pyomo.repn.plugins.lp_writer import LPWriter

from engine.arrays import Floats
from engine.devices.equations import Amount, Terms
from engine.solve.solver import MODEL_FILE, Answer, Solver, SolverError, Task
from resources.translations import tr

Products = list[tuple[Amount, Terms]]  # coefficients, each with the variables that they multiply


def values_of(variables: Terms) -> Floats:
    return np.array([variable.value for variable in variables], dtype=float)


def set_upper(variables: Terms, upper: Amount) -> None:
    for variable, bound in zip(variables, np.broadcast_to(upper, len(variables)).tolist(), strict=True):
        variable.setub(bound)


def _monomials(factor: Amount, variables: Terms) -> list[Any]:
    factors = np.broadcast_to(factor, len(variables)).tolist()
    return [MonomialTermExpression(pair) for pair in zip(factors, variables, strict=True)]


def total(products: Products, constant: float = 0) -> Any:
    terms = [term for factor, variables in products for term in _monomials(factor, variables)]
    return LinearExpression([constant, *terms])


def stepwise_totals(products: Products) -> list[Any]:
    columns = [_monomials(factor, variables) for factor, variables in products]
    return [LinearExpression(list(terms)) for terms in zip(*columns, strict=True)]


class Program:
    def __init__(self) -> None:
        self._model = ConcreteModel()
        self._model.rows = ConstraintList()
        self._model.objective = Objective(expr=0)
        self._numbers = count()
        self._variables: list[Terms] = []
        self._names: dict[int, str] = {}
        self.switches: list[Terms] = []

    def variables(self, size: int, lower: Amount = 0, upper: Amount = np.inf, *, binary: bool = False) -> Terms:
        block = Var(range(size), domain=Binary if binary else Reals)
        self._model.add_component(f"v{next(self._numbers)}", block)
        variables = np.fromiter(block.values(), dtype=object, count=size)
        if binary:
            self.switches.append(variables)
        else:
            for variable, bound in zip(variables, np.broadcast_to(lower, size).tolist(), strict=True):
                variable.setlb(bound)
            set_upper(variables, upper)
        self._variables.append(variables)
        return variables

    def whole_numbers(self, size: int, upper: int) -> Terms:
        """From 0 up. They are held and released with the switches."""
        variables = self.variables(size, 0, upper)
        for variable in variables:
            variable.domain = Integers
        self.switches.append(variables)
        return variables

    def rows(self, bodies: Any, lower: Amount | None, upper: Amount | None) -> list[Any]:
        lowers, uppers = (np.broadcast_to(np.array(bound), len(bodies)).tolist() for bound in (lower, upper))
        return [self._model.rows.add(row) for row in zip(lowers, bodies, uppers, strict=True)]

    def minimise(self, expression: Any) -> None:
        self._model.objective.expr = expression

    @contextmanager
    def among_the_best(self, expression: Any) -> Iterator[None]:
        """Meanwhile, minimise `expression` over the solutions that are as good as the one that is loaded."""
        cost = self._model.objective.expr
        reached = float(self._model.objective())
        row = (None, cost, reached + 1e-9 + 1e-12 * abs(reached))
        self._model.as_good = Constraint(expr=row if is_potentially_variable(cost) else Constraint.Skip)
        self.minimise(expression)
        try:
            yield
        finally:
            self._model.del_component("as_good")
            self.minimise(cost)

    def solve(self, solver: Solver, task: Task) -> Answer:
        """The variables take the answer's values, if it has any."""
        self.write(task.folder)
        answer = solver(task)
        if answer.solved:
            self.load(answer)
        return answer

    def write(self, folder: Path) -> None:
        with PauseGC(), (folder / MODEL_FILE).open("w", encoding="ascii") as file:
            self._names = LPWriter().write(self._model, file).symbol_map.byObject

    def written(self) -> Iterator[tuple[Any, str]]:
        """The variables in the file that was last written, with their names there."""
        for variables in self._variables:
            yield from ((each, self._names[id(each)]) for each in variables if id(each) in self._names)

    def load(self, answer: Answer) -> None:
        values = answer.values
        if not all(map(math.isfinite, [answer.objective, *values.values()])):
            raise SolverError(tr("its answer could not be read"))
        for variables in self._variables:
            for variable in variables:
                if variable.fixed:
                    continue
                name = self._names.get(id(variable))  # a variable in no row and no cost is not written
                if name is not None and name not in values:
                    raise SolverError(tr("its answer could not be read"))
                variable.set_value(0.0 if name is None else values[name], skip_validation=True)

    def duals(self, answer: Answer, equalities: list[Any]) -> Floats:
        try:
            return np.array([answer.duals[self._names[id(row)]] for row in equalities])
        except KeyError:
            raise SolverError(tr("its answer could not be read")) from None

    def hold_switches(self) -> None:
        """Fix each on/off decision where the last answer left it."""
        for switches in self.switches:
            for switch in switches:
                switch.fix(round(switch.value))

    def release_switches(self) -> None:
        for switches in self.switches:
            for switch in switches:
                switch.unfix()
