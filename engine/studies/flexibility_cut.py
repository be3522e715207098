"""Can the hub import less in some hours than its own plan does, and at what cost?"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.devices.device import NEARLY
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.plan import Plan
from engine.reports.tallies import unserved_kwh
from engine.solve.model import HubModel
from engine.studies.flexibility_result import Cut, Question, Response
from engine.studies.flexibility_terms import POWER, cut_steps, suppliers
from engine.studies.planner import Planner, UnsolvedError
from engine.studies.trading_terms import neighbours_of
from resources.translations import tr

CURVE_STEPS = 8


def _main_meter(hub: Hub, plan: Plan) -> str:
    """It is the grid that asks for a cut, even where a neighbour supplies more."""
    neighbours = neighbours_of(hub)
    return max(suppliers(hub, POWER), key=lambda name: (name not in neighbours, plan.states[name]["import"].sum()))


class Cutter:
    def __init__(self, planner: Planner, inputs: Inputs, plan: Plan, question: Question) -> None:
        self._planner, self._inputs, self._plan, self._asked = planner, inputs, plan, question.cut_kw
        self._meter = question.meter or _main_meter(inputs.hub, plan)
        self._steps = cut_steps(inputs.timeline, question.hours, question.day)
        self._own = plan.states[self._meter]["import"][self._steps]

    def responses(self) -> Iterator[Response]:
        """Each holds more than the one before. The cut that was asked for comes first."""
        most = self._most(shedding=False)
        may_shed = any("shed" in state for state in self._plan.states.values())
        utmost = max(self._most(shedding=True), most) if may_shed else most
        wanted = most if self._asked is None else self._asked
        # `utmost` is rounded down, so a cut a little above it is tried too.
        asked = self._cut(wanted) if 0 < wanted <= self._own.min() + NEARLY else None
        cuts = {0.0: self._described(0, self._plan)} | ({wanted: asked} if asked else {})
        for kw in sorted({utmost, *(most * n / CURVE_STEPS for n in range(CURVE_STEPS + 1))}):
            if kw not in cuts and (kw <= most or wanted > most or not most):
                if (cut := self._cut(kw)) is None:
                    raise UnsolvedError(tr("The solver found no plan for a cut that it had found possible."))
                cuts[kw] = cut
            curve = tuple(cuts[each] for each in sorted(cuts))
            yield Response(self._meter, tuple(self._steps.tolist()), most, utmost, asked, curve)

    def _most(self, *, shedding: bool) -> float:
        if self._own.min() <= NEARLY:
            return 0.0

        def deepest(model: HubModel) -> None:
            cut = model.program.variables(1, 0, float(self._own.min()))
            model.program.rows(model.states[self._meter]["import"][self._steps] + cut, None, self._own)
            for name, state in model.states.items():
                if "shed" in state and not shedding:
                    hours = self._inputs.timeline.hours_counted
                    allowed = float(self._plan.states[name]["shed"] @ hours)
                    model.program.rows([sum(state["shed"] * hours)], None, allowed * (1 + 1e-9))
            model.program.minimise(-cut[0])

        most = max(-self._planner.least(self._inputs, deepest), 0)
        scale = 10 if most >= 100 else 100  # down to the digits that are shown, so that it can be typed back
        return math.floor(most * scale + 1e-6) / scale

    def _cut(self, kw: float) -> Cut | None:
        caps = np.maximum(self._own - kw, 0)

        def capped(model: HubModel) -> None:
            model.program.rows(model.states[self._meter]["import"][self._steps], None, caps)

        if (plan := self._planner.cheapest(self._inputs, capped)) is None:
            return None
        if (plan.states[self._meter]["import"][self._steps] > caps * (1 + 1e-6) + NEARLY).any():
            raise UnsolvedError(tr("The solver found no plan for a cut that it had found possible."))
        return self._described(kw, plan)

    def _described(self, kw: float, plan: Plan) -> Cut:
        inputs, own = self._inputs, self._plan
        changes = {name: self._power(plan.flows[name]) - self._power(own.flows[name]) for name in plan.flows}
        imports = plan.states[self._meter]["import"]
        changes[self._meter] -= float((imports[self._steps] - self._own).mean())  # which leaves its export
        unserved = unserved_kwh(inputs, plan) - unserved_kwh(inputs, own)
        providers = {name: change for name, change in changes.items() if abs(change) > 10 * NEARLY}
        less_spill = self._power(own.spill) - self._power(plan.spill)
        cut = Cut(kw, plan.cost - own.cost, 0, imports, providers, less_spill)
        return replace(cut, unserved_kwh=unserved) if unserved > 100 * NEARLY else cut

    def _power(self, by_bus: dict[str, Floats]) -> float:
        """The mean electric power in the steps of the cut."""
        buses = self._inputs.hub.buses
        return float(sum(kw[self._steps].mean() for bus, kw in by_bus.items() if buses[bus].carrier == POWER))
