"""Sizes for any risk weight by particle swarm, with each case at its own optimum."""

import math
from collections.abc import Callable, Sequence
from random import Random
from statistics import median
from typing import Any

import numpy as np

from engine.hub.sizes import Sizes, spending
from engine.solve.kept import KeptModel, OutOfTimeError
from engine.solve.model import HubModel
from engine.studies.cost_range_corners import Corner
from engine.studies.risk_judge import Judge
from engine.studies.risk_result import weighed

SEED = 1
# Clerc and Kennedy's constriction, under which a swarm settles.
RATES = {"inertia": 0.7298, "cognitive_rate": 1.49618, "social_rate": 1.49618}
MOST_ROUNDS, PATIENCE, WORTHWHILE = 80, 15, 1e-4  # it ends after so many rounds that gain less than this share
SAME = 1e-3  # a relaxed cost this near the true one may stand in for it

Pricer = Callable[[Corner, Sizes], float | None]


class Swarm:
    """It flies on linear models that re-solve quickly, or on true dispatches where on/off rules change the costs."""

    def __init__(self, judge: Judge) -> None:
        self._judge = judge
        self._kept: dict[Corner, KeptModel] = {}
        self._relaxed: dict[tuple[Corner, tuple[float, ...]], float | None] = {}

    def search(self, gamma: float, advance: Callable[[float], None]) -> None:
        """It starts from the judge's designs, and leaves its own there."""
        judge = self._judge
        if all(self._is_faithful(design.sizes) for design in judge.designs):
            sizes = _Flight(judge, gamma, self._relaxed_cost).best_sizes(advance)
            if sizes is None or (judge.design(sizes) and self._is_faithful(sizes)):
                return
        if sizes := _Flight(judge, gamma, judge.cost).best_sizes(advance):
            judge.design(sizes)

    def _is_faithful(self, sizes: Sizes) -> bool:
        for corner in (*self._judge.best_cases, *self._judge.worst_cases):
            true, relaxed = self._judge.cost(corner, sizes), self._relaxed_cost(corner, sizes)
            if true is None or relaxed is None or not math.isclose(true, relaxed, rel_tol=SAME, abs_tol=1e-6):
                return False
        return True

    def _relaxed_cost(self, corner: Corner, sizes: Sizes) -> float | None:
        judge, key = self._judge, (corner, tuple(sizes.values()))
        if corner not in self._kept:
            self._kept[corner] = KeptModel(HubModel(judge.inputs(corner), ranges=judge.ranges), judge.budget)
        if key not in self._relaxed:
            self._relaxed[key] = self._kept[corner].cost_at(np.array(key[1], dtype=float))
        return self._relaxed[key]


class _Flight:
    """A particle is priced on the cases that have given an end so far, and on all before it may lead."""

    def __init__(self, judge: Judge, gamma: float, price: Pricer) -> None:
        self._judge, self._gamma, self._price = judge, gamma, price
        self._leader: Sizes | None = None
        self._least = math.inf
        self._history: list[float] = []

    def best_sizes(self, advance: Callable[[float], None]) -> Sizes | None:
        from inspyred import ec, swarm  # only this search needs it

        ranges = self._judge.ranges
        low, high = [one.low for one in ranges], [one.high for one in ranges]
        known = sorted(self._judge.designs, key=lambda design: design.cost(self._gamma))[:3]

        def is_over(num_generations: int, **_: Any) -> bool:
            advance(num_generations / MOST_ROUNDS)
            # A good start may lead for long while the others are still far off, so they must have gathered too.
            middling = median(particle.fitness for particle in flock.archive)
            earlier = self._history[-PATIENCE - 1] if num_generations >= PATIENCE else math.inf
            settled = max(earlier, middling) - self._least <= WORTHWHILE * abs(self._least) < math.inf
            return settled or num_generations >= MOST_ROUNDS

        flock = swarm.PSO(Random(SEED))
        flock.terminator = is_over
        flock.evolve(
            generator=lambda random, args: [random.uniform(one.low, one.high) for one in ranges],
            evaluator=lambda candidates, args: self._round(candidates),
            pop_size=10 + 2 * len(ranges),
            seeds=[low, high, *(list(design.sizes.values()) for design in known)],
            maximize=False,
            bounder=ec.Bounder(low, high),
            **RATES,
        )
        return self._leader

    def _round(self, places: Sequence[Sequence[float]]) -> list[float]:
        judge = self._judge
        flock = [{o.name: o.nearest(round(x, 3)) for o, x in zip(judge.ranges, at, strict=True)} for at in places]
        costs = [self._cost(sizes) for sizes in flock]
        while (least := min(costs)) < self._least:
            sizes = flock[at := costs.index(least)]
            noted = len(judge.best_cases) + len(judge.worst_cases)
            judge.ends(lambda corner: self._price(corner, sizes))  # noqa: B023
            if noted == len(judge.best_cases) + len(judge.worst_cases):
                self._leader, self._least = sizes, costs[at]
            else:
                costs = [self._cost(sizes) for sizes in flock]
        self._history.append(self._least)
        return costs

    def _cost(self, sizes: Sizes) -> float:
        judge, budget = self._judge, self._judge.entrant.inputs.hub.budget
        if judge.budget.is_spent():
            raise OutOfTimeError
        if budget is not None and spending(judge.ranges, sizes).investment > budget * (1 + 1e-9):
            return math.inf
        costs = []
        for corner in dict.fromkeys([*judge.worst_cases, *judge.best_cases] or [judge.corners.forecast]):
            if (cost := self._price(corner, sizes)) is None:
                return math.inf
            costs.append(cost)
        return weighed(self._gamma, judge.purchases(sizes), min(costs), max(costs))
