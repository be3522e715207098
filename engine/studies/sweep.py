"""A study repeated while one or two numbers of the hub vary."""

import time
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from engine.display import DisplayUnits
from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.studies.options import Listener, Options, Progress, ignore
from engine.studies.result import Status
from engine.studies.sweep_axes import checked
from engine.studies.sweep_point import solve_point
from engine.studies.sweep_pool import in_parallel, process_count
from engine.studies.sweep_result import Axis, Point, Study, Sweep, count_points
from resources.translations import later, tr

SWEEPING = later("Sweeping")
# What a process may need, with room to spare: its libraries, and its model for each device and step.
IDLE_BYTES, BYTES_A_FLOW = 200e6, 10e3


def sweep(
    hub: Hub,
    options: Options,
    listen: Listener = ignore,
    *,
    repeat: Study,
    axes: Sequence[Axis],
    typical_days: int | None = None,
    units: DisplayUnits | None = None,
) -> Sweep:
    """The time limit holds for each point. `units` word the faults. Raises InputError for axes that do not fit."""
    began, axes = time.monotonic(), checked(hub, repeat, axes)
    count, flows = count_points(axes), len(inputs_of(hub).timeline) * len(hub.devices)
    work = partial(solve_point, hub, options, repeat, axes, typical_days, units or DisplayUnits())
    result = Sweep("stopped", options.solver, study=repeat, typical_days=typical_days, axes=axes)
    died = tr("The solver ended unexpectedly. It may have run out of memory.")
    listen(Progress(SWEEPING, done=0))
    with closing(in_parallel(work, range(count), process_count(count, IDLE_BYTES + BYTES_A_FLOW * flows))) as answers:
        for index, answer in answers:
            point, notices = answer or (Point(index, "crashed", message=died), ())
            result = _with_point(result, point, notices, time.monotonic() - began)
            listen(result)
            listen(Progress(SWEEPING, done=len(result.points) / count))
    return result


def _with_point(result: Sweep, point: Point, notices: tuple[str, ...], seconds: float) -> Sweep:
    points = tuple(sorted((*result.points, point), key=lambda one: one.index))
    statuses, is_done = {one.status for one in points}, len(points) == count_points(result.axes)
    status: Status = "infeasible" if is_done and "infeasible" in statuses else "stopped"
    if answered := [one for one in points if one.figures]:
        status = "optimal" if is_done and not statuses & {"feasible", "stopped", "crashed"} else "feasible"
    gaps = [one.gap for one in answered if one.gap is not None]
    return replace(
        result,
        status=status,
        points=points,
        seconds=seconds,
        gap=max(gaps) if gaps and len(gaps) == len(answered) else None,
        notices=tuple(dict.fromkeys((*result.notices, *notices))),
        message="" if answered else f"{tr('No point has an answer.')}\n{points[0].message}",
    )
