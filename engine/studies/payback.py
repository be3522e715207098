"""A year with the new devices and a year without, each at its own optimum."""

import math
import time
from dataclasses import dataclass, replace

from engine.errors import HubError, InputError
from engine.finance.additions import extents, payback_problems, without_new
from engine.hub.fingerprint import fingerprint
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.yearly import billed, billing_choices, yearly_inputs, yearly_notices
from engine.studies.dispatch import dispatch_inputs
from engine.studies.options import SOLVING, Listener, Options, Progress, ignore
from engine.studies.payback_result import OperatedYear, PaybackResult
from engine.studies.payback_year import operated_year, with_token_wear
from engine.studies.result import Result
from resources.translations import later, tr

AFTER = later("Solving the year with the new devices")
BEFORE = later("Solving the baseline's year")

# A second, closer search gets this many times as long as the first took, and at least so many seconds.
CLOSER_TIMES, CLOSER_SECONDS = 3, 20.0
LEAST_GAP, LEAST_SECONDS = 1e-9, 0.1


@dataclass(frozen=True)
class _Solved:
    result: Result
    year: OperatedYear | None = None
    bound: float = -math.inf  # no year costs less


def payback(
    hub: Hub, options: Options, listen: Listener = ignore, *, against: Hub | None = None, against_name: str = ""
) -> PaybackResult:
    """The baseline is `against`, or else the hub without its new devices. Raises InputError for what is missing."""
    began, after = time.monotonic(), yearly_inputs(hub)
    deadline = began + (math.inf if options.time_limit is None else options.time_limit)
    name = None if against is None else against_name or against.name
    before = replace(after, hub=without_new(after.hub)) if against is None else _scheme_inputs(against, name)
    problems = payback_problems(hub, extents(before.hub), against_scheme=against is not None)
    if faults := [problem for problem in problems if problem.blocks]:
        raise HubError(faults)
    frame = PaybackResult(
        "stopped",
        options.solver,
        notices=tuple(yearly_notices(after.timeline)),
        extents_before=extents(before.hub),
        against=name,
        fingerprints=tuple(fingerprint(one) for one in (hub, against) if one is not None),
    )
    new = _solve(after, options, deadline, listen, AFTER, shares=2)
    old = _solve(before, options, deadline, listen, BEFORE) if new.year else new
    result = _joined(frame, old, new, began)
    # The gap is a share of the whole cost, which may be hundreds of times the saving.
    if result.status == "optimal" and (wanted := options.gap * abs(result.saving or 0)) < (result.doubt or 0):
        listen(result)
        deadline = min(deadline, time.monotonic() + max(CLOSER_SECONDS, CLOSER_TIMES * result.seconds))
        new = _closer(new, after, wanted, options, deadline, listen, AFTER, shares=2)
        old = _closer(old, before, wanted, options, deadline, listen, BEFORE)
        result = _joined(frame, old, new, began)
    return result


def _scheme_inputs(scheme: Hub, name: str | None) -> Inputs:
    try:
        return yearly_inputs(scheme)
    except HubError as error:
        raise InputError(tr("The scheme “{name}” cannot be the baseline:", name=name) + f"\n{error}") from error


def _solve(inputs: Inputs, options: Options, deadline: float, listen: Listener, phase: str, shares: int = 1) -> _Solved:
    """By the cheapest way of billing. It takes one of so many `shares` of the time that is left."""

    def tell(event: object) -> None:
        listen(replace(event, phase=phase) if isinstance(event, Progress) and event.phase == SOLVING else event)

    choices, tried = billing_choices(inputs.hub), []
    for done, billing in enumerate(choices):
        seconds = max((deadline - time.monotonic()) / (shares * len(choices) - done), LEAST_SECONDS)
        case = with_token_wear(billed(inputs, billing))
        result = dispatch_inputs(case, replace(options, time_limit=seconds if seconds < math.inf else None), tell)
        if result.plan is None:
            if result.status == "infeasible":  # no way of billing changes that
                return _Solved(result)
            tried.append(_Solved(result))
        else:
            year = operated_year(case, result.plan, billing)
            doubt = math.inf if result.gap is None else result.gap * abs(result.plan.cost)
            tried.append(_Solved(result, year, year.total - doubt))
    best = min(tried, key=_cost)
    if best.year and any(one.result.status != "optimal" for one in tried):
        best = replace(best, result=replace(best.result, status="feasible"))
    return replace(best, bound=min(one.bound for one in tried))


def _cost(solved: _Solved) -> float:
    return solved.year.total if solved.year else math.inf


def _closer(
    first: _Solved,
    inputs: Inputs,
    doubt: float,
    options: Options,
    deadline: float,
    listen: Listener,
    phase: str,
    shares: int = 1,
) -> _Solved:
    if _cost(first) - first.bound <= doubt:
        return first
    gap = max(doubt / max(abs(first.result.cost or 0), 1), LEAST_GAP)
    second = _solve(inputs, replace(options, gap=gap), deadline, listen, phase, shares)
    return replace(first, year=min(first, second, key=_cost).year, bound=max(first.bound, second.bound))


def _year(solved: _Solved) -> OperatedYear | None:
    doubt = max(_cost(solved) - solved.bound, 0)
    return solved.year and replace(solved.year, doubt=doubt if doubt < math.inf else None)


def _joined(frame: PaybackResult, old: _Solved, new: _Solved, began: float) -> PaybackResult:
    notices = tuple(dict.fromkeys([*frame.notices, *new.result.notices, *old.result.notices]))
    frame = replace(frame, notices=notices, solver=new.result.solver, seconds=time.monotonic() - began)
    if old.year is None:  # it is the new year itself where that has no plan
        failed, needs_new = old.result, new.year is not None and old.result.status == "infeasible"
        message = "\n".join([*[_cannot_run(frame.against)] * needs_new, failed.message])
        return replace(frame, status=failed.status, shortfalls=failed.shortfalls, message=message, needs_new=needs_new)
    frame = replace(frame, before=_year(old), after=_year(new))
    gap = None if frame.doubt is None else frame.doubt / max(abs(frame.saving or 0), 1)
    return replace(
        frame, status="optimal" if old.result.status == new.result.status == "optimal" else "feasible", gap=gap
    )


def _cannot_run(scheme: str | None) -> str:
    if scheme is not None:
        return tr("The scheme “{name}” cannot run. Choose another scheme as the baseline.", name=scheme)
    return tr("The plant cannot run without the new devices. Choose a scheme that can as the baseline.")
