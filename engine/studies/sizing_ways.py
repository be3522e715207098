"""The ways of searching for sizes. Each enters what it finds in the contest, and raises its entrant's bound."""

import math
from dataclasses import replace

from engine.hub.inputs import Inputs
from engine.hub.sizes import Sizes, at_sizes, spending
from engine.solve.diagnose import diagnose
from engine.solve.model import HubModel
from engine.solve.planes import PlaneSearch, Standing
from engine.solve.search import Budget, Outcome, search
from engine.solve.sizing import rough_sizes, size_together, yearly_cost
from engine.solve.solver import relative_gap
from engine.studies.contest import Contest, Entrant
from engine.studies.options import BUILDING, Progress
from engine.studies.sizing_result import Trial
from engine.time.clock import DAY
from engine.typical.days import MOST_DAYS, Year
from resources.translations import later

ESTIMATING = later("Sizing on typical days")
SIZING = later("Searching for sizes")
PROVING = later("Running the whole year")

LONG_STEPS = 2000
START_DAYS, START_SECONDS = 10, 10.0
MOST_ADDED_DAYS = 30


def is_long(inputs: Inputs) -> bool:
    return len(inputs.timeline) > LONG_STEPS


def _bound_of(outcome: Outcome, cost: float) -> float:
    return -math.inf if outcome.gap is None else cost - outcome.gap * abs(cost)


def together(contest: Contest, entrant: Entrant, budget: Budget) -> None:
    """One model of sizes and operation."""
    budget.listen(Progress(BUILDING))
    outcome = size_together(entrant.inputs, entrant.ranges, budget)
    if outcome.status == "infeasible" and entrant.best is None:
        entrant.bound = math.inf
    elif outcome.best:
        contest.enter(entrant, outcome.best)
        cost = yearly_cost(entrant.ranges, outcome.best)
        _raise_bound(entrant, _bound_of(outcome, cost) + entrant.standing_charges, outcome, budget)


def _raise_bound(entrant: Entrant, bound: float, outcome: Outcome, budget: Budget) -> None:
    if outcome.status == "optimal":  # rounding must not reopen a gap that the solver closed
        bound = max(bound, entrant.cost - budget.gap * abs(entrant.cost) * (1 - 1e-9))
    entrant.bound = max(entrant.bound, min(bound, entrant.cost))


def by_planes(contest: Contest, entrant: Entrant, budget: Budget) -> None:
    start, charges = _first_guess(entrant, budget), entrant.standing_charges
    budget.listen(Progress(BUILDING))
    planes = PlaneSearch(HubModel(entrant.inputs, ranges=entrant.ranges), entrant.ranges, budget)

    def tell(standing: Standing) -> None:
        if standing.sizes is not None:
            known = math.isfinite(standing.bound)
            budget.listen(Progress(SIZING, relative_gap(standing.cost, standing.bound) if known else None))
            bound = standing.bound + charges if known else None
            budget.listen(Trial(standing.sizes, standing.cost + charges, bound, entrant.billing))

    budget.listen(Progress(SIZING))
    planes.run(start, contest.leader.cost - charges, tell)
    entrant.bound = max(entrant.bound, planes.standing.bound + charges)
    entrant.promising = planes.standing.sizes
    # The model's ceiling on flows may have held such a plan back, and its bound with it.
    if (candidate := planes.plan()) and candidate.runaways:
        entrant.bound = -math.inf
    elif candidate:
        contest.enter(entrant, candidate)


def _first_guess(entrant: Entrant, budget: Budget) -> dict[str, float]:
    timeline, devices = entrant.inputs.timeline, entrant.inputs.hub.devices
    if not timeline.typical and 2 * START_DAYS < timeline.minutes.size // DAY < MOST_DAYS:
        budget.listen(Progress(ESTIMATING))
        inputs, _ = Year(entrant.inputs, START_DAYS).typical()
        if sizes := rough_sizes(inputs, entrant.ranges, budget.within(START_SECONDS)):
            return sizes
    return {one.name: devices[one.device].get(one.key) or one.low for one in entrant.ranges}


def _operate(contest: Contest, entrant: Entrant, sizes: Sizes, budget: Budget) -> Outcome:
    inputs = at_sizes(entrant.inputs, sizes)
    outcome = search(lambda headroom: HubModel(inputs, headroom), budget.in_phase(PROVING))
    if outcome.best:
        contest.enter(entrant, replace(outcome.best, sizes=dict(sizes)))
    return outcome


def polish(contest: Contest, entrant: Entrant, budget: Budget) -> None:
    """At the most promising sizes, a search for whole on/off decisions does better than rounding them."""
    if entrant.promising is not None:
        # The gap is of the yearly cost, of which operation is only a part.
        spent = spending(entrant.ranges, entrant.promising).yearly + entrant.standing_charges
        share = abs(entrant.bound) / max(abs(entrant.bound - spent), 1) if math.isfinite(entrant.bound) else 1
        _operate(contest, entrant, entrant.promising, replace(budget, gap=budget.gap * min(share, 1) / 2))


def on_typical_days(contest: Contest, entrant: Entrant, year: Year, budget: Budget) -> None:
    """A day that the chosen sizes cannot serve joins the typical days."""
    added: set[int] = set()
    for _ in range(MOST_ADDED_DAYS):
        inputs, entrant.typical = year.typical(added)
        estimate = size_together(inputs, entrant.ranges, budget.in_phase(ESTIMATING).halved())
        if estimate.best is None:
            break
        entrant.estimate = yearly_cost(entrant.ranges, estimate.best) + entrant.standing_charges
        budget.listen(Trial(estimate.best.sizes, entrant.estimate, None, entrant.billing))
        proof = _operate(contest, entrant, estimate.best.sizes, budget)
        if proof.best:
            worse = max((estimate, proof), key=lambda one: (one.status != "optimal", -_bound_of(one, 1)))
            return _raise_bound(entrant, _bound_of(worse, entrant.cost), worse, budget)
        if proof.status == "stopped":
            return None
        shortfalls = diagnose(at_sizes(entrant.inputs, estimate.best.sizes), budget).shortfalls
        worst_first = (year.day_of(one.step) for one in sorted(shortfalls, key=lambda one: -abs(one.kw)))
        if (day := next((day for day in worst_first if day not in added), None)) is None:
            break
        added.add(day)
    # Typical days cannot hold what this year needs, so the year itself decides.
    entrant.estimate = None
    for way in (by_planes, polish, together) if is_long(entrant.inputs) else (together,):
        if contest.is_open(entrant) and entrant.best is None:
            way(contest, entrant, budget)
    return None
