"""Sizes that several cases of one hub share, each case with an operation of its own."""

from collections.abc import Sequence

import numpy as np

from engine.hub.inputs import Inputs
from engine.hub.sizes import SizeRange
from engine.solve.model import HubModel
from engine.solve.program import total
from engine.solve.purchases import add_purchases


def hedged_model(
    best: Inputs | None, worst: Sequence[Inputs], ranges: list[SizeRange], gamma: float, headroom: float
) -> HubModel:
    """Minimises gamma × purchases + (gamma − ½) × the cost of `best` + ½ × the dearest of `worst`.

    It is the model of the first of `worst`, and answers for the either/or rules of all.
    """
    assert gamma >= 0.5, "a case with a negative weight would waste money on purpose"
    first = HubModel(worst[0], headroom, ranges=ranges, tight=True)
    program = first.program

    def beside(inputs: Inputs) -> HubModel:
        model = HubModel(inputs, headroom, ranges=ranges, tight=True, beside=first)
        first.eithers += model.eithers
        return model

    costs = [first.cost, *(beside(inputs).cost for inputs in worst[1:])]
    dearest = first.cost
    if len(costs) > 1:
        # In units of a typical hour's weight, so that these rows are scaled like the others.
        scale = float(first.inputs.timeline.hours_counted.mean())
        dearest = total([(scale, program.variables(1, -np.inf))])
        program.rows([(cost - dearest) / scale for cost in costs], None, 0)
    cheapest = (gamma - 0.5) * beside(best).cost if best else 0
    purchases = add_purchases(program, ranges, first.sizes, first.inputs.hub.budget)
    program.minimise(gamma * purchases + cheapest + 0.5 * dearest)
    return first
