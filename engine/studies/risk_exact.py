"""The exact sizes for a risk weight from 0.5 up.

Each case that may be the best is tried in turn. The worst is the dearest of a few cases, which gives a lower bound;
a case joins them once it proves dearer at the sizes that were found.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engine.errors import InputError
from engine.hub.sizes import SizeRange, Sizes
from engine.solve.hedged import hedged_model
from engine.solve.kept import OutOfTimeError
from engine.solve.purchases import TIE_BREAK
from engine.solve.search import search
from engine.solve.solver import SolverError, relative_gap
from engine.studies.cost_range_corners import Corner
from engine.studies.options import ignore
from engine.studies.risk_judge import Judge
from engine.studies.risk_result import EXACT_FROM
from engine.units import number_text
from resources.translations import tr


def search_exactly(judge: Judge, gamma: float, advance: Callable[[float], None]) -> float:
    """Leaves its designs with the judge. Returns what no sizes can beat, infinite if none serve every case."""
    if not judge.worst_cases:
        judge.worst_cases.append(judge.corners.toward(1)[0])
    hopefuls: list[Corner | None] = [None]
    if gamma > EXACT_FROM:
        hopefuls = list(dict.fromkeys([*judge.best_cases, *judge.corners.toward(-1)]))
    bound, count = math.inf, len(hopefuls)
    while hopefuls:
        advance(1 - len(hopefuls) / count)
        hopefuls.sort(key=lambda corner: corner not in judge.best_cases)  # a good design early spares judging others
        if math.isinf(least := _with_best_case(judge, gamma, hopefuls.pop(0))):
            return math.inf
        bound = min(bound, least)
    _refuse_endless(judge.ranges, min(judge.designs, key=lambda design: design.cost(gamma)).sizes)
    return bound


def _with_best_case(judge: Judge, gamma: float, best: Corner | None) -> float:
    budget = replace(judge.budget, listen=ignore)
    while True:
        worst = [judge.inputs(corner) for corner in judge.worst_cases]
        hopeful = None if best is None else judge.inputs(best)
        outcome = search(partial(hedged_model, hopeful, worst, judge.ranges, gamma), budget)
        if outcome.status == "infeasible":
            return math.inf
        if outcome.best is None or (outcome.status != "optimal" and budget.is_spent()):
            raise OutOfTimeError
        sizes = _allowed(judge.ranges, outcome.best.sizes)
        cost = outcome.best.objective + gamma * (judge.entrant.standing_charges - TIE_BREAK * sum(sizes.values()))
        bound = cost - (outcome.gap or 0) * abs(outcome.best.objective)
        if any(relative_gap(design.cost(gamma), cost) <= budget.gap / 10 for design in judge.designs):
            return bound
        design = judge.design(sizes)
        if len(judge.worst_cases) == len(worst):
            if design is None or outcome.status != "optimal":
                raise SolverError(tr("it could not prove that its plan is the cheapest"))
            return bound


def _allowed(ranges: list[SizeRange], found: Sizes) -> Sizes:
    """Rounded up, so that a size which only just serves still does."""
    return {one.name: one.nearest(math.ceil(round(found[one.name] * 1e6, 2)) / 1e6) for one in ranges}


def _refuse_endless(ranges: list[SizeRange], sizes: Sizes) -> None:
    for one in ranges:
        if one.open_ended and sizes[one.name] > 0.99 * one.high:
            facts = {"name": one.device, "size": number_text(one.high), "unit": one.unit.value}
            raise InputError(tr("“{name}” still pays at {size} {unit}. Give it a greatest size.", **facts))
