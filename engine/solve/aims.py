"""A model of sizes and operation with two aims: yearly cost, and a harm that is CO₂ or the curtailment rate.

The harm is an amount over a base. For CO₂ the base is 1. For curtailment it is the energy offered, which grows with the
size of a source, so a limit on the harm is written as amount − limit × base ≤ 0, which is linear.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from engine.devices import Connection, Source
from engine.hub.inputs import Inputs
from engine.hub.sizes import SizeRange
from engine.plan import Plan
from engine.solve.either import Either
from engine.solve.model import HubModel
from engine.solve.program import Products, total
from engine.solve.purchases import add_purchases
from engine.solve.search import Budget, Outcome, search
from engine.studies.pareto_result import Against


class Aims:
    """`standing` is the yearly cost that no choice changes."""

    def __init__(
        self, inputs: Inputs, ranges: list[SizeRange], standing: float, against: Against, headroom: float = 1
    ) -> None:
        self.model = model = HubModel(inputs, headroom, ranges=ranges, tight=True)
        self.cost = model.cost + add_purchases(model.program, ranges, model.sizes, inputs.hub.budget) + standing
        harm: tuple[Any, Any] = (_emitted(model), 1) if against == "co2" else _curtailed(model)
        self.amount, self.base = harm
        # Rows about a year are brought to the scale of one step, which the solvers' tolerances suit.
        self._scale = 1 / float(inputs.timeline.hours_counted.sum())

    def excess(self, harm: float) -> Any:
        """Above 0 where the plan does more harm than this."""
        return self.amount - harm * self.base

    def at_most(self, expression: Any, limit: float) -> None:
        nothing = self.model.program.variables(1, 0, 0)[0]  # a row needs a variable, and a hub may have no costs
        self.model.program.rows([expression * self._scale + nothing], None, limit * self._scale)

    def keep_sides(self, plan: Plan) -> None:
        """Each store and connection flows only the way that it does in this plan, which leaves little to search."""
        model = self.model
        for either in (rule for rule in model.eithers if isinstance(rule, Either)):
            flows = [model.flows[id(side)] for side in either.sides if id(side) in model.flows]
            if len(flows) == len(either.sides):
                ways = np.array([plan.states[flow.owner][flow.name] for flow in flows]).argmax(axis=0)
                either.limits = [np.where(ways == at, limit, 0) for at, limit in enumerate(either.limits)]
                either.reopen()

    def greatest_of(self, *expressions: Any) -> Any:
        level = self.model.program.variables(1, -np.inf)[0] / self._scale
        for expression in expressions:
            self.at_most(expression - level, 0)
        return level


def _emitted(model: HubModel) -> Any:
    inputs, hours = model.inputs, model.inputs.timeline.hours_counted
    meters = {name: one for name, one in inputs.hub.devices.items() if isinstance(one, Connection)}
    return total([(inputs.values(one.co2) * hours, model.states[name]["import"]) for name, one in meters.items()])


def _curtailed(model: HubModel) -> tuple[Any, Any]:
    """The kWh that are curtailed, and those that are offered."""
    inputs, fixed = model.inputs, 0.0
    grown: Products = []
    used: Products = []
    for name, device in inputs.hub.devices.items():
        if isinstance(device, Source):
            setting = inputs.setting(name)
            kwh = inputs.timeline.energy(device.offer(setting))
            used.append((-inputs.timeline.hours_counted, model.states[name]["output"]))
            if name in model.sizes and setting.capacity > 0:  # the model's hub has the greatest sizes
                grown.append((kwh / setting.capacity, model.sizes[name]))
            else:
                fixed += kwh
    return total([*grown, *used], fixed), total(grown, fixed)


Goal = Callable[[Aims], Any]  # adds its limits, and returns what to minimise


def pursue(
    inputs: Inputs, ranges: list[SizeRange], standing: float, against: Against, goal: Goal, budget: Budget
) -> Outcome:
    def build(headroom: float) -> HubModel:
        aims = Aims(inputs, ranges, standing, against, headroom)
        aims.model.program.minimise(goal(aims))
        return aims.model

    outcome = search(build, budget)
    if (best := outcome.best) is None:
        return outcome
    sizes = {one.name: one.nearest(round(best.sizes[one.name], 7)) for one in ranges}
    return replace(outcome, best=replace(best, sizes=sizes))
