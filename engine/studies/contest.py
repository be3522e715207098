"""The best checked sizes so far, over each way of billing and each way of searching."""

import math
from dataclasses import dataclass, replace

from engine.check import breaches
from engine.errors import InputError
from engine.hub.inputs import Inputs
from engine.hub.sizes import SizeRange, Sizes, at_sizes, ranges_of, spending
from engine.hub.yearly import Billing, billed, billing_choices, capacity_charges
from engine.plan import Plan
from engine.reports.substitution import electric_heat_share
from engine.solve.explain import unbounded_sentence
from engine.solve.search import Budget, Candidate
from engine.solve.solver import SolverError, relative_gap
from engine.studies.options import CHECKING, Progress
from engine.studies.sizing_result import Limit, Sizing, Trial, YearCost
from engine.typical.found import FoundDays
from engine.units import number_text
from resources.translations import tr


@dataclass(eq=False)
class Entrant:
    """One way of billing."""

    billing: Billing
    inputs: Inputs
    ranges: list[SizeRange]
    bound: float = -math.inf  # infinite once it is known to have no plan
    best: YearCost | None = None
    plan: Plan | None = None
    promising: Sizes | None = None  # the best sizes of a relaxed search
    typical: FoundDays | None = None
    estimate: float | None = None

    @property
    def cost(self) -> float:
        return self.best.total if self.best else math.inf

    @property
    def standing_charges(self) -> float:
        """The capacity charges that no size changes, which the models leave out."""
        sized = {one.device for one in self.ranges}
        return sum(charge for name, charge in capacity_charges(self.inputs.hub).items() if name not in sized)

    def year_cost(self, sizes: Sizes, plan: Plan) -> YearCost:
        spent = spending(self.ranges, sizes)
        spent = replace(spent, capacity_charges=spent.capacity_charges + self.standing_charges)
        return YearCost(dict(sizes), self.billing, plan.costs, spent, electric_heat_share(self.inputs, plan))


class Contest:
    def __init__(self, year: Inputs, solver: str, budget: Budget) -> None:
        self._solver, self._budget = solver, budget
        ways = [(billing, billed(year, billing)) for billing in billing_choices(year.hub)]
        self.entrants = [Entrant(billing, inputs, ranges_of(inputs)) for billing, inputs in ways]

    @property
    def leader(self) -> Entrant:
        return min(self.entrants, key=lambda entrant: entrant.cost)

    @property
    def bound(self) -> float:
        return min(entrant.bound for entrant in self.entrants)

    def is_open(self, entrant: Entrant) -> bool:
        """Whether it may still beat the leader by more than the gap."""
        cost = self.leader.cost
        return entrant.bound < math.inf and (math.isinf(cost) or relative_gap(cost, entrant.bound) > self._budget.gap)

    def enter(self, entrant: Entrant, candidate: Candidate) -> None:
        """Its objective is the cost of operation. Raises InputError if it gains without limit."""
        inputs = at_sizes(entrant.inputs, candidate.sizes)
        if candidate.runaways:
            raise InputError(unbounded_sentence(inputs, candidate.runaways))
        for one in entrant.ranges:
            if one.open_ended and candidate.sizes[one.name] > 0.99 * one.high:
                facts = {"name": one.device, "size": number_text(one.high), "unit": one.unit.value}
                raise InputError(tr("“{name}” still pays at {size} {unit}. Give it a greatest size.", **facts))
        self._budget.listen(Progress(CHECKING))
        if faults := breaches(inputs, candidate.plan, candidate.objective):
            raise SolverError(tr("its plan did not pass the check ({fault})", fault=faults[0]))
        if (found := entrant.year_cost(candidate.sizes, candidate.plan)).total < entrant.cost:
            entrant.best, entrant.plan = found, candidate.plan

    def result(self) -> Sizing:
        leader, gap = self.leader, relative_gap(self.leader.cost, self.bound)
        assert leader.best
        budget, spent = leader.inputs.hub.budget, leader.best.spending.investment
        return Sizing(
            "feasible" if any(map(self.is_open, self.entrants)) else "optimal",
            self._solver,
            plan=leader.plan,
            gap=gap if math.isfinite(gap) else None,
            chosen=leader.best,
            limits={o.name: limit for o in leader.ranges if (limit := _limit(o, leader.best.sizes[o.name]))},
            spends_budget=budget is not None and spent >= budget * (1 - 1e-4),
            other_billings=tuple(
                Trial(other.best.sizes, other.cost, None, other.billing)
                for other in self.entrants
                if other.best and other is not leader
            ),
            typical=leader.typical,
            estimate=leader.estimate,
        )


def _limit(one: SizeRange, size: float) -> Limit | None:
    """Buying nothing is no limit: there is nothing less to allow."""
    if one.high > one.low and size >= one.high * (1 - 1e-6):
        return "most"
    return "least" if one.low > one.existing and size <= one.low * (1 + 1e-6) else None
