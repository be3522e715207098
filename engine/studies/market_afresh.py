"""A plan for the rest of a day from a model of its own. It serves any hub, and a day that cannot be served."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from engine.check import breaches
from engine.devices import Connection, Device, Load, Storage
from engine.errors import InputError
from engine.hub.inputs import Inputs
from engine.hub.pipes import of_kind
from engine.market.easing import eased, loosening, with_stand_ins
from engine.market.outcome import NoOutcomeError
from engine.plan import Plan
from engine.solve.explain import unbounded_sentence
from engine.solve.market_model import Ends, MarketModel, Settlement
from engine.solve.search import Budget, search
from engine.solve.solver import SolverError
from engine.studies.fallback import with_fallback
from engine.studies.options import Options, ignore
from engine.studies.result import Result
from engine.studies.windows import window_inputs
from resources.translations import tr

SHEDDING_DEARER = 100  # than any price of the day
MISSING_CHEAPER = 10  # than shedding: a store misses its end level before a load goes short


@dataclass(frozen=True, eq=False)
class Question:
    """With no `settlements`, it is the day-ahead dispatch, in which stores end as the hub says."""

    whole: Inputs  # with the values that are known by now
    devices: dict[str, Device]  # in their present state
    steps: range
    settlements: Mapping[str, Settlement]
    ends: Ends


@dataclass(frozen=True, eq=False)
class Found:
    plan: Plan
    gap: float
    loose: tuple[str, ...] = ()  # the devices whose own rules gave way


def afresh(question: Question, options: Options) -> Found:
    """As little gives way as must: end levels, then loads, and last the rules of single devices."""
    hub = question.whole.hub.changed(devices=question.devices)
    free = eased(hub, question.ends, ())
    if found := _solved(question, (free if question.settlements else hub).devices, None, options):
        return found
    penalty = _penalty(question)
    for loose in _loosenings(question.devices):
        devices = with_stand_ins(eased(free, (), loose), penalty).devices
        loads = {name: devices[name].changed(shift_cost=penalty) for name in loose if isinstance(devices[name], Load)}
        if found := _solved(question, devices | loads, penalty / MISSING_CHEAPER, options):
            return replace(found, loose=loose)
    when = question.whole.timeline.span_text(question.steps)
    raise NoOutcomeError(tr("There is no plan {when}, even with no load served. Run a dispatch to see why.", when=when))


def _loosenings(devices: Mapping[str, Device]) -> Iterator[tuple[str, ...]]:
    names = [name for name, device in devices.items() if loosening(device)]
    yield from dict.fromkeys([(), *((name,) for name in names), tuple(names)])


def _penalty(question: Question) -> float:
    inputs = question.whole.part(question.steps)
    prices = [1.0, *(np.abs([each.buy, each.sell]).max() for each in question.settlements.values())]
    for meter in of_kind(inputs.hub, Connection).values():
        prices += [np.abs(inputs.values(meter.buy or 0)).max()]
        prices += [meter.demand_charge * meter.demand_margin / inputs.timeline.step_hours]
    prices += [load.shed_cost or 0 for load in of_kind(inputs.hub, Load).values()]
    return SHEDDING_DEARER * float(max(prices))


def _solved(question: Question, devices: dict[str, Device], missing: float | None, options: Options) -> Found | None:
    inputs = window_inputs(question.whole, devices, question.steps)
    ends = question.ends if question.settlements or missing else {}
    build = partial(MarketModel, inputs, settlements=question.settlements, ends=ends, missing=missing)

    def attempt(solver: str, budget: Budget) -> Result:
        outcome = search(build, budget)
        if outcome.best is None:
            return Result(outcome.status, solver, message=tr("The time limit ran out."))
        if outcome.best.runaways:
            raise InputError(unbounded_sentence(inputs, outcome.best.runaways))
        if faults := breaches(inputs, outcome.best.plan):
            raise SolverError(tr("its plan did not pass the check ({fault})", fault=faults[0]))
        return Result(outcome.status, solver, plan=outcome.best.plan, gap=outcome.gap)

    result = with_fallback(Result, attempt, options, ignore)
    if result.status == "stopped":
        raise NoOutcomeError(result.message)
    return Found(result.plan, result.gap or 0) if result.plan else None


def own_ends(inputs: Inputs) -> Ends:
    """Where the stores that are in service must end, by their own keys."""
    ends = {}
    for name, store in of_kind(inputs.hub, Storage).items():
        if inputs.timeline.in_months(store.months)[-1]:
            capacity = inputs.setting(name).capacity
            home = (store.soc_start or 0) * capacity
            ends[name] = (home, home) if store.soc_end is None else (store.soc_end * capacity, np.inf)
    return ends
