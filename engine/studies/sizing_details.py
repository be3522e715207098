"""What sets chosen sizes in context: the yearly cost before, and the cost against each size."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from engine.errors import InputError
from engine.hub.inputs import Inputs
from engine.hub.sizes import SizeRange, at_sizes, ranges_of, spending
from engine.hub.yearly import Billing, billed, billing_choices
from engine.solve.kept import KeptModel, OutOfTimeError
from engine.solve.model import HubModel
from engine.solve.search import Budget, solver_named
from engine.solve.sizing import size_together, yearly_cost
from engine.solve.solver import SolverError
from engine.studies.contest import Entrant
from engine.studies.dispatch import dispatch_inputs
from engine.studies.options import Listener, Options, Progress, ignore
from engine.studies.sizing_result import Curve, Sizing, YearCost
from engine.studies.sizing_ways import is_long
from engine.typical.days import Year
from resources.translations import later

COMPARING = later("Running the year before")
TRACING = later("Tracing cost against size")

SECONDS_EACH = 60.0
AROUND = (1, 0.9, 0.75, 0.5, 0, 1.1, 1.25, 1.5, 2)  # of the chosen size, each near the one before
FROM_NOTHING = (0, 0.05, 0.1, 0.25, 0.5, 1)  # of the range, where nothing is bought


class _NoAnswerError(Exception):
    """A point that ran out of time is left out, since it may well have a plan."""


def with_details(year: Inputs, result: Sizing, options: Options, listen: Listener) -> Sizing:
    """The result is told again as each part is added. A part that cannot be solved is left out."""
    assert result.chosen
    options = replace(options, solver=result.solver, time_limit=min(options.time_limit or math.inf, SECONDS_EACH))
    listen(result)
    listen(Progress(COMPARING))
    ranges, devices = ranges_of(year), year.hub.devices
    drawn = {one.name: _as_drawn(devices[one.device].get(one.key), one) for one in ranges}
    # A transformer cannot be done without, so there nothing bought means today's.
    nothing = {one.name: one.existing or drawn[one.name] * (devices[one.device].type == "connection") for one in ranges}
    listen(result := replace(result, nothing_bought=_year_at(year, nothing, options)))
    if drawn != nothing:
        listen(result := replace(result, as_drawn=_year_at(year, drawn, options)))
    with TemporaryDirectory(prefix="hubwright-", ignore_cleanup_errors=True) as folder:
        budget = Budget(solver_named(options.solver), Path(folder), options.gap, math.inf, ignore)
        for curves in _curves(year, result, budget, listen):
            listen(result := replace(result, curves=curves))
    return result


def _as_drawn(size: float | None, one: SizeRange) -> float:
    return one.existing if size is None else size


def _entrant(year: Inputs, billing: Billing) -> Entrant:
    return Entrant(billing, inputs := billed(year, billing), ranges_of(inputs))


def _year_at(year: Inputs, sizes: dict[str, float], options: Options) -> YearCost | None:
    costs = []
    for billing in billing_choices(year.hub):
        entrant = _entrant(year, billing)
        with suppress(InputError):
            if plan := dispatch_inputs(at_sizes(entrant.inputs, sizes), options, ignore).plan:
                costs.append(entrant.year_cost(sizes, plan))
    return min(costs, key=lambda cost: cost.total, default=None)


def _points(one: SizeRange, size: float, drawn: float) -> list[float]:
    if one.choices:
        return sorted(one.choices, key=lambda choice: (choice > size, abs(choice - size)))
    if size > one.low:
        steps = [size + way * (one.step or 0) for way in (-1, 1)]
        return list(dict.fromkeys(map(one.nearest, [*(size * share for share in AROUND), *steps])))
    span = max(drawn, one.low) or (one.high - one.low) / (1000 if one.open_ended else 2)
    return list(dict.fromkeys(one.nearest(one.low + span * share) for share in FROM_NOTHING))


def _curves(year: Inputs, result: Sizing, budget: Budget, listen: Listener) -> Iterator[tuple[Curve, ...]]:
    assert result.chosen
    entrant, chosen = _entrant(year, result.chosen.billing), result.chosen.sizes
    devices = year.hub.devices
    points = {
        o: _points(o, chosen[o.name], devices[o.device].get(o.key) or 0) for o in entrant.ranges if o.high > o.low
    }
    listen(Progress(TRACING, done=0))
    if not points:
        return
    blank, cost_at = _pricer(entrant, result, budget)
    curves: dict[str, Curve] = {}
    tasks = [(one, size) for one, sizes in points.items() for size in sizes]
    found: dict[str, dict[float, float | None]] = {one.name: {} for one in points}
    for done, (one, size) in enumerate(tasks, 1):
        with suppress(_NoAnswerError, OutOfTimeError, SolverError):
            cost = cost_at(one, size)
            found[one.name][size] = None if cost is None else cost + entrant.standing_charges
            sizes, costs = zip(*sorted(found[one.name].items()), strict=True)
            curves[one.name] = replace(blank, name=one.name, sizes=sizes, costs=costs)
        listen(Progress(TRACING, done=done / len(tasks)))
        if size == points[one][-1] or not is_long(year):  # a long year's result is slow to send
            yield tuple(curves.values())


def _pricer(
    entrant: Entrant, result: Sizing, budget: Budget
) -> tuple[Curve, Callable[[SizeRange, float], float | None]]:
    """An empty curve that names the method, and the method."""
    assert result.chosen
    inputs, ranges, chosen = entrant.inputs, entrant.ranges, result.chosen.sizes

    def resized(one: SizeRange, size: float) -> float | None:
        pinned = [each.pinned(size) if each is one else each for each in ranges]
        outcome = size_together(inputs, pinned, budget.within(SECONDS_EACH), smallest=False)
        if outcome.status == "stopped" or (outcome.best and outcome.best.runaways):
            raise _NoAnswerError
        return yearly_cost(pinned, outcome.best) if outcome.best else None

    if (found := result.typical) and result.estimate is not None:
        added = [day for day, reason in zip(found.chosen, found.reasons, strict=True) if reason == "added"]
        inputs, _ = Year(inputs, found.asked).typical(added)
        return Curve("", (), (), "typical"), resized
    if not is_long(inputs):
        return Curve("", (), (), "resized"), resized
    kept = KeptModel(HubModel(inputs, ranges=ranges), budget)

    def held(one: SizeRange, size: float) -> float | None:
        sizes = chosen | {one.name: size}
        operation = kept.cost_at(np.array([sizes[each.name] for each in ranges], float))
        return None if operation is None else operation + spending(ranges, sizes).yearly

    return Curve("", (), (), "held"), held
