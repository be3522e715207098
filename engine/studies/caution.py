"""The price of caution: the cost of the plan at each level of confidence."""

import time
from collections.abc import Sequence
from dataclasses import replace

from engine.devices.device import CONFIDENCE
from engine.errors import InputError
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.studies.caution_result import LEVELS, Caution, Level, fuzzy_names
from engine.studies.dispatch import dispatch_inputs
from engine.studies.options import Listener, Options, Progress, ignore
from engine.studies.result import Result
from resources.translations import later, tr

PLANNING = later("Planning at each level")


def caution(hub: Hub, options: Options, listen: Listener = ignore, *, levels: Sequence[float] = LEVELS) -> Caution:
    """The hub's own level plays no part. Raises InputError where no forecast is fuzzy."""
    began, inputs = time.monotonic(), inputs_of(hub)
    if not fuzzy_names(hub):
        raise InputError(tr("No forecast is fuzzy yet. Say how far a load or a source may be off."))
    if not levels or not all(CONFIDENCE.low <= level <= CONFIDENCE.high for level in levels):
        raise InputError(tr("A confidence level must be from 0.5 to 1."))
    result = Caution("stopped", options.solver, planned=tuple(sorted(set(levels))))
    for done, level in enumerate((None, *result.planned)):
        listen(Progress(PLANNING, done=done / (len(result.planned) + 1)))
        left = None if options.time_limit is None else options.time_limit - (time.monotonic() - began)
        if left is not None and left <= 0:
            return replace(result, message=tr("The time limit ran out before every case was tried."))
        cautious = replace(inputs, hub=inputs.hub.changed(confidence=level))
        found = dispatch_inputs(cautious, replace(options, time_limit=left), ignore)
        point = _level(cautious, found)
        result = replace(
            result,
            forecast=result.forecast or point,
            points=() if level is None else (*result.points, point),
            gap=max((gap for gap in (result.gap, found.gap) if gap is not None), default=None),
            notices=tuple(dict.fromkeys(result.notices + found.notices)),
            seconds=time.monotonic() - began,
        )
        listen(result)
    if all(point.cost is None for point in result.points):
        return replace(result, status=result.points[0].status, message=result.points[0].message)
    proven = all(point.status in ("optimal", "infeasible") for point in result.points)
    return replace(result, status="optimal" if proven else "feasible")


def _level(inputs: Inputs, found: Result) -> Level:
    if found.plan is None:
        return Level(inputs.hub.confidence, found.status, message=found.message)
    shed = (state["shed"] for state in found.plan.states.values() if "shed" in state)
    lost = sum(float(kw @ inputs.timeline.hours_counted) for kw in shed)
    return Level(inputs.hub.confidence, found.status, found.cost, lost)
