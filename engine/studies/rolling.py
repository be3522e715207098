"""Dispatch window by window, each starting from the state that the one before left."""

import time
from dataclasses import replace

from engine.check import breaches, ledger_of
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.hub.state import Handover, with_known_start
from engine.plan import Plan
from engine.studies.baseline import with_baseline
from engine.studies.dispatch import dispatch_inputs
from engine.studies.options import CHECKING, Listener, Options, Progress, ignore
from engine.studies.result import Result
from engine.studies.windows import Window, WindowSolved, first_steps, joined, window_inputs, windows_of
from resources.translations import later, tr

ROLLING = later("Planning window by window")
LEAST_WINDOW_SECONDS = 2.0


def rolling(
    hub: Hub, options: Options, listen: Listener = ignore, *, hours: float, lookahead: float = 0, baseline: bool = False
) -> Result:
    """Raises InputError for a hub that is faulty or unbounded, and for windows that do not fit its steps."""
    began = time.monotonic()
    whole = inputs_of(hub)
    windows = windows_of(whole.timeline, hours, lookahead)
    whole = replace(whole, hub=with_known_start(whole.hub))
    devices, results, kept = whole.hub.devices, [], []
    for number, window in enumerate(windows):
        listen(Progress(ROLLING, done=number / len(windows)))
        inputs = window_inputs(whole, devices, window.solved)
        result = dispatch_inputs(inputs, _share_of(options, time.monotonic() - began, len(windows) - number), ignore)
        if result.plan is None:
            return replace(_failed(result, whole, window), seconds=time.monotonic() - began)
        results.append(replace(result, plan=None))
        kept.append(first_steps(result.plan, len(window.kept)))
        listen(WindowSolved(window.kept, kept[-1]))
        if window is not windows[-1]:
            handover = Handover(inputs, result.plan, len(window.kept), int(whole.timeline.starts[window.kept.stop]))
            devices = {n: d.changed(**handover.keys(n, d, inputs.setting(n).capacity)) for n, d in devices.items()}
    listen(Progress(CHECKING))
    result = _whole_result(whole, joined(kept), results)
    result = replace(result, seconds=time.monotonic() - began, windows=(hours, lookahead))
    return with_baseline(whole, result, options, listen) if baseline else result


def _share_of(options: Options, elapsed: float, windows_left: int) -> Options:
    """So that one hard window does not use up the time of all the others."""
    if options.time_limit is None:
        return options
    left = max(options.time_limit - elapsed, 0)
    return replace(options, time_limit=min(left, max(left / windows_left, LEAST_WINDOW_SECONDS)))


def _failed(result: Result, whole: Inputs, window: Window) -> Result:
    first = window.solved.start
    lines = [tr("The window {when} has no plan.", when=whole.timeline.span_text(window.solved)), result.message]
    if first and result.status == "infeasible":
        lines.append(tr("It starts from what the window before left. A longer look-ahead may avoid that."))
    shortfalls = tuple(replace(shortfall, step=shortfall.step + first) for shortfall in result.shortfalls)
    return replace(result, message="\n".join(lines), shortfalls=shortfalls)


def _whole_result(whole: Inputs, plan: Plan, results: list[Result]) -> Result:
    """Each window passed the check. This shows that they also keep the rules across their joins."""
    plan = replace(plan, ledger=ledger_of(whole, plan))
    solver, gaps = results[0].solver, [result.gap for result in results if result.gap is not None]
    if faults := breaches(whole, plan):
        message = tr("The joined windows did not pass the check ({fault}), so no plan is shown.", fault=faults[0])
        return Result("stopped", solver, message=message)
    return Result(
        "optimal" if all(result.status == "optimal" for result in results) else "feasible",
        solver,
        plan=plan,
        gap=max(gaps) if len(gaps) == len(results) else None,
        notices=tuple(dict.fromkeys(notice for result in results for notice in result.notices)),
    )
