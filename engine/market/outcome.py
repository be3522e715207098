"""From a policy's diary to its outcome: checked step by step against the actual values, then settled."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from engine.check import breaches, ledger_of
from engine.check.audit import ABSOLUTE
from engine.devices import Connection, Converter
from engine.devices.equations import Account
from engine.hub.model import Hub
from engine.market.accounts import (
    TRADES,
    Books,
    Months,
    Trade,
    accounts_of,
    books_of,
    demand_billed,
    plan_part,
    trades_of,
    without_demand_charges,
)
from engine.market.charges import planned_demand_charge
from engine.market.diary import Diary
from engine.market.easing import eased, must_be_served, stand_in, with_stand_ins
from engine.market.known import Known
from engine.plan import Entry, Plan, Shortfall
from engine.studies.market_result import Outcome
from engine.studies.windows import mapped
from resources.translations import tr


class NoOutcomeError(Exception):
    """A policy gave no schedule that can be trusted. The message is for the user."""


def outcome_of(known: Known, diary: Diary) -> Outcome:
    """Of the days that are done; typical days must all be."""
    hub, free_ends = known.hub, diary.free_ends
    steps = range(known.timeline.days[diary.days - 1].stop)
    if len(steps) < len(known.timeline):
        known, free_ends = known.part(steps), set(diary.happened.plan.levels)
    planned, happened = (plan_part(sheet.plan, steps) for sheet in (diary.planned, diary.happened))
    lenient = known.of_hub(with_stand_ins(eased(hub, free_ends, diary.loose), penalty=0))
    months = Months.of(known.timeline)
    books = books_of(lenient, happened, months)
    _check(lenient, replace(happened, ledger=_ledger(books, [])))
    books = {(name, account): cost for (name, account), cost in books.items() if not _traded(known, name, account)}
    trades = trades_of(known, planned, happened, months)
    shortfalls, timeline = _shortfalls(hub, happened), known.timeline
    meters = [name for name, device in hub.devices.items() if isinstance(device, Connection)]
    return Outcome(
        planned=_of_the_hub(hub, planned),
        happened=replace(_of_the_hub(hub, happened), ledger=_ledger(books, trades)),
        day_ahead_cost=_day_ahead_cost(lenient, planned, happened),
        accounts=accounts_of(known, happened, months, books, trades),
        peaks={name: months.peaks(happened.states[name]["import"]) for name in meters},
        days=diary.days,
        shortfalls=shortfalls,
        unserved_days=tuple(dict.fromkeys(str(timeline.moment(one.step).date()) for one in shortfalls)),
        unserved_kwh=float(sum(abs(one.kw) * timeline.hours_counted[one.step] for one in shortfalls)),
    )


def _traded(known: Known, name: str, account: Account) -> bool:
    return name in known.prices and account in TRADES


def _check(known: Known, happened: Plan) -> None:
    """With its books; but typical days are checked one by one, and the books are not kept so."""
    for steps, stretch in known.stretches():
        inputs, plan = stretch.actual, happened
        if known.timeline.typical:
            inputs, plan = without_demand_charges(inputs), plan_part(happened, steps)
            plan = replace(plan, ledger=ledger_of(inputs, plan))
        if faults := breaches(inputs, plan):
            raise NoOutcomeError(tr("Its schedule did not pass the check ({fault}).", fault=faults[0]))


def _of_the_hub(hub: Hub, plan: Plan) -> Plan:
    """A copy without the stand-ins, and without prices."""
    plan = mapped(plan, np.copy)
    flows, states = ({name: part[name] for name in hub.devices} for part in (plan.flows, plan.states))
    return replace(plan, flows=flows, states=states, prices={})


def _ledger(books: Books, trades: list[Trade]) -> tuple[Entry, ...]:
    amounts = defaultdict(float, {key: float(cost.sum()) for key, cost in books.items()})
    for trade in trades:
        amounts[trade.name, Account.PURCHASES if trade.is_purchase else Account.SALES] += float(trade.cost.sum())
    return tuple(Entry(*key, amount) for key, amount in amounts.items() if abs(amount) > 1e-9)


def _day_ahead_cost(known: Known, planned: Plan, happened: Plan) -> float:
    """The sum of the days' plans, each of which went on from what had really happened."""
    timeline = known.timeline
    cost = sum(
        entry.amount
        for steps, stretch in known.stretches()
        for entry in ledger_of(without_demand_charges(stretch.forecast), plan_part(planned, steps))
    )
    for name, meter in demand_billed(known.hub).items():
        cost += planned_demand_charge(meter, timeline, planned.states[name]["import"], happened.states[name]["import"])
    firsts = np.array([] if timeline.typical else [day.start for day in timeline.days[1:]], dtype=int)
    for name, unit in known.hub.devices.items():
        if isinstance(unit, Converter) and unit.start_cost:
            hoped, real = planned.states[name]["on"], happened.states[name]["on"]
            cost += unit.start_cost * float(hoped[firsts] @ (hoped - real)[firsts - 1])
    return cost


def _shortfalls(hub: Hub, happened: Plan) -> tuple[Shortfall, ...]:
    lacking = {bus: happened.flows[stand_in(bus)][bus] for bus in hub.buses}
    for name, load in hub.devices.items():
        if must_be_served(load):
            lacking[load.get("bus")] = lacking[load.get("bus")] + happened.states[name]["shed"]
    found = (
        Shortfall(bus, int(step), float(kw[step]))
        for bus, kw in lacking.items()
        for step in np.flatnonzero(np.abs(kw) > ABSOLUTE)
    )
    return tuple(sorted(found, key=lambda one: one.step))
