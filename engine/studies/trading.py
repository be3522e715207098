"""What trade with a neighbour is worth: the cost without it less the cost with it, in all and by carrier."""

from dataclasses import fields, replace
from functools import cache

from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.reports.tallies import unserved_kwh
from engine.studies.options import Listener, Options, ignore
from engine.studies.planner import Planner, UnsolvedError, without
from engine.studies.result import Result
from engine.studies.trading_result import Alternative, Trading
from engine.studies.trading_terms import by_carrier, switched, trading_names
from resources.translations import later

COMPARING = later("Planning with and without the neighbour")


def trading(hub: Hub, options: Options, listen: Listener = ignore, *, neighbours: tuple[str, ...] = ()) -> Trading:
    """Connections that are named are switched on. Tells `listen` of the result as it grows."""
    names = trading_names(hub, neighbours)
    inputs = inputs_of(switched(hub, names, on=True))
    carriers = by_carrier(hub, names)
    planner = Planner(options, listen, COMPARING, 2 + 2 * len(carriers))
    own = planner.own(inputs)
    result = Trading(**{one.name: getattr(own, one.name) for one in fields(Result)}, neighbours=names)
    if (plan := own.plan) is None:
        return result

    @cache
    def lacking(left_out: tuple[str, ...]) -> Alternative:
        less = without(inputs, left_out)
        found = planner.cheapest(less) if left_out else plan
        return Alternative(found.cost, unserved_kwh(less, found)) if found else Alternative(None)

    listen(result := replace(result, status="feasible", seconds=planner.seconds))
    try:
        listen(result := replace(result, alone=lacking(names)))
        for carrier, its_own in carriers.items():
            only = result.only | {carrier: lacking(tuple(name for name in names if name not in its_own))}
            listen(result := replace(result, without=result.without | {carrier: lacking(its_own)}, only=only))
    except UnsolvedError as error:
        return replace(result, seconds=planner.seconds, notices=(*result.notices, str(error)))
    return replace(result, status=own.status, seconds=planner.seconds, complete=True)
