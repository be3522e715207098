"""Choose sizes and operation together, in one model."""

import time
from dataclasses import replace

from engine.hub.inputs import Inputs
from engine.hub.sizes import SizeRange, spending
from engine.solve.model import HubModel
from engine.solve.purchases import TIE_BREAK, add_purchases
from engine.solve.search import Budget, Candidate, Outcome, search
from engine.solve.solver import Task, relative_gap

TIE_SECONDS = 20.0


def size_together(inputs: Inputs, ranges: list[SizeRange], budget: Budget, *, smallest: bool = True) -> Outcome:
    """The objective of its candidate is the cost of operation alone."""
    outcome = _cheapest(inputs, ranges, budget)
    budget = budget.within(TIE_SECONDS)
    for one in ranges:
        if smallest and one.is_whole and outcome.best and outcome.status == "optimal":
            outcome = replace(outcome, best=_smallest(inputs, ranges, budget, outcome.best, one))
    return outcome


def rough_sizes(inputs: Inputs, ranges: list[SizeRange], budget: Budget) -> dict[str, float] | None:
    """With every decision relaxed, so they come from one linear solve. None if there are none in time."""
    model = _model(inputs, ranges, 1)
    seconds = max(budget.deadline - time.monotonic(), 1e-3)
    answer = budget.solver(Task(model.program.matrix().relaxed(), budget.folder, 0, seconds, lambda _: None))
    if not answer.solved:
        return None
    return {name: float(answer.values[model.program.columns(size)[0]]) for name, size in model.sizes.items()}


def yearly_cost(ranges: list[SizeRange], candidate: Candidate) -> float:
    return candidate.objective + spending(ranges, candidate.sizes).yearly


def _model(inputs: Inputs, ranges: list[SizeRange], headroom: float) -> HubModel:
    model = HubModel(inputs, headroom, ranges=ranges, tight=True)
    model.program.minimise(model.cost + add_purchases(model.program, ranges, model.sizes, inputs.hub.budget))
    return model


def _cheapest(inputs: Inputs, ranges: list[SizeRange], budget: Budget) -> Outcome:
    outcome = search(lambda headroom: _model(inputs, ranges, headroom), budget)
    if (best := outcome.best) is None:
        return outcome
    sizes = {one.name: one.nearest(round(best.sizes[one.name], 7)) for one in ranges}
    operation = best.objective - spending(ranges, sizes).yearly - TIE_BREAK * sum(sizes.values())
    return replace(outcome, best=replace(best, sizes=sizes, objective=operation))


def _smallest(inputs: Inputs, ranges: list[SizeRange], budget: Budget, found: Candidate, one: SizeRange) -> Candidate:
    """The gap hides the tie-break on a whole size, so smaller ones are tried in turn."""
    as_good = {found.sizes[one.name]: found}

    def serves(size: float) -> bool:
        sizes = found.sizes | {one.name: size}
        other = _cheapest(
            inputs, [each.pinned(sizes[each.name]) if each.is_whole else each for each in ranges], budget
        ).best
        if other and relative_gap(yearly_cost(ranges, other), yearly_cost(ranges, found)) < 1e-7:
            as_good[size] = other
        return size in as_good

    return as_good[one.smallest(found.sizes[one.name], serves)]
