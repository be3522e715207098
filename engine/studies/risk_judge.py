"""What a set of sizes costs at best and at worst. That does not depend on the risk weight, so it is kept."""

from collections.abc import Callable

from engine.hub.inputs import Inputs
from engine.hub.sizes import Sizes, at_sizes, spending
from engine.solve.search import Budget
from engine.studies.contest import Entrant
from engine.studies.cost_range_case import checked_cost
from engine.studies.cost_range_corners import Corner, Corners, at_corner
from engine.studies.risk_result import Design


class Judge:
    """For one way of billing."""

    def __init__(self, entrant: Entrant, corners: Corners, budget: Budget, found: Callable[[Design], None]) -> None:
        self.entrant, self.ranges, self.corners, self.budget = entrant, entrant.ranges, corners, budget
        self.designs: list[Design] = []
        # The cases that have given an end of the range so far. Few ever do.
        self.worst_cases: list[Corner] = []
        self.best_cases: list[Corner] = []
        self._found = found
        self._costs: dict[tuple[Corner, tuple[float, ...]], float | None] = {}

    def inputs(self, corner: Corner) -> Inputs:
        return at_corner(self.entrant.inputs, self.corners.named(corner))

    def purchases(self, sizes: Sizes) -> float:
        return spending(self.ranges, sizes).yearly + self.entrant.standing_charges

    def cost(self, corner: Corner, sizes: Sizes) -> float | None:
        if (key := (corner, tuple(sizes.values()))) not in self._costs:
            self._costs[key], _ = checked_cost(at_sizes(self.inputs(corner), sizes), self.budget)
        return self._costs[key]

    def ends(self, cost: Callable[[Corner], float | None]) -> tuple[Corner, Corner] | None:
        """The best and the worst of all cases, which are noted. None if one has no plan, and that is noted too."""
        costs = {}
        for corner in dict.fromkeys([*self.worst_cases, *self.corners.needed]):
            if (found := cost(corner)) is None:
                self.worst_cases += [corner] * (corner not in self.worst_cases)
                return None
            costs[corner] = found
        best, worst = min(costs, key=costs.__getitem__), max(costs, key=costs.__getitem__)
        self.best_cases += [best] * (best not in self.best_cases)
        self.worst_cases += [worst] * (worst not in self.worst_cases)
        return best, worst

    def design(self, sizes: Sizes) -> Design | None:
        """None where some case has no plan."""
        if (ends := self.ends(lambda corner: self.cost(corner, sizes))) is None:
            return None
        best, worst = (self.cost(corner, sizes) or 0 for corner in ends)
        sides = [self.corners.named(corner) for corner in ends]
        design = Design(dict(sizes), self.entrant.billing, self.purchases(sizes), best, worst, *sides)
        if design not in self.designs:
            self.designs.append(design)
            self._found(design)
        return design
