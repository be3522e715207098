"""The best sizes and their return against the number of outside customers, with and without the subsidy."""

import time
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from engine.devices import Source
from engine.errors import HubError, InputError, Problem
from engine.hub.model import Hub
from engine.hub.pipes import of_kind
from engine.hub.series import Series
from engine.market.notices import setting_notices
from engine.market.settings import MarketSettings
from engine.market.tariffs import outside_loads
from engine.studies.market_design import sizing_policy
from engine.studies.market_result import CUSTOMER_GENERATIONS, USUAL_CUSTOMERS, CustomerPoint, Customers
from engine.studies.market_size import market_size, sizable
from engine.studies.options import Listener, Options, Progress, ignore
from engine.studies.sweep import BYTES_A_FLOW, IDLE_BYTES
from engine.studies.sweep_pool import in_parallel, process_count
from resources.translations import later, tr

COUNTING = later("Sizing for each number of customers")
POPULATION = 12
START_GAP = 0.02

Case = tuple[int, bool]  # how many customers, and whether the subsidy is paid


def market_customers(
    hub: Hub,
    options: Options,
    listen: Listener = ignore,
    *,
    counts: Sequence[int] = USUAL_CUSTOMERS,
    generations: int = CUSTOMER_GENERATIONS,
) -> Customers:
    """The time limit holds for each point. Raises InputError for a hub that cannot be sized, or has no customers."""
    began, (known, _) = time.monotonic(), sizable(hub)
    if not outside_loads(known.hub):
        text = tr("No load is an outside customer. Name the loads that are sold to.")
        raise HubError([Problem(("market", "outside"), text)])
    if not counts or min(counts) < 0:
        raise InputError(tr("Give at least one number of customers, and none below 0."))
    has_subsidy = any(source.subsidy for source in of_kind(known.hub, Source).values())
    cases = [(count, subsidy) for subsidy in (True, False)[: 1 + has_subsidy] for count in sorted(set(counts))]
    notices, policy = tuple(setting_notices(hub, known)), sizing_policy(known)
    result = Customers("stopped", options.solver, notices=notices, policy=policy, planned=len(cases))
    work = partial(_point, hub, replace(options, gap=max(options.gap, START_GAP)), generations, cases)
    processes = process_count(len(cases), IDLE_BYTES + BYTES_A_FLOW * len(known.timeline) * len(hub.devices))
    died, found = tr("The solver ended unexpectedly. It may have run out of memory."), {}
    listen(Progress(COUNTING, done=0))
    with closing(in_parallel(work, range(len(cases)), processes)) as answers:
        for index, point in answers:
            found[index] = point or CustomerPoint(*cases[index], None, died)
            points = tuple(found[at] for at in sorted(found))
            result = replace(result, points=points, seconds=time.monotonic() - began)
            if any(point.design for point in points):
                result = replace(result, status="feasible", message="")
            else:
                result = replace(result, message=f"{tr('No point has an answer.')}\n{points[0].message}")
            listen(result)
            listen(Progress(COUNTING, done=len(points) / len(cases)))
    return result


def _point(hub: Hub, options: Options, generations: int, cases: Sequence[Case], index: int) -> CustomerPoint:
    variant = with_customers(hub, *cases[index])
    try:
        found = market_size(variant, options, generations=generations, population=POPULATION, processes=1)
    except InputError as error:
        return CustomerPoint(*cases[index], None, str(error))
    return CustomerPoint(*cases[index], found.best, found.message)


def with_customers(hub: Hub, count: int, subsidy: bool) -> Hub:
    """Each outside load grows in proportion, with its actual values."""
    factor = count / (hub.market or MarketSettings()).customers
    devices, series = dict(hub.devices), dict(hub.series)
    for name in outside_loads(hub):
        for key in ("demand", "actual"):
            if isinstance(value := devices[name].get(key), str):
                series[scaled := f"{value} × {factor:g}"] = Series(of=value, scale=factor)
                devices[name] = devices[name].changed(**{key: scaled})
            elif value is not None:
                devices[name] = devices[name].changed(**{key: value * factor})
    if not subsidy:
        devices |= {name: source.changed(subsidy=0) for name, source in of_kind(hub, Source).items()}
    return hub.changed(devices=devices, series=series)
