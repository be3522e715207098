"""The retailer's accounts by month. Their running lines are the ledger of the check, sorted another way."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.check import ledger_of
from engine.devices import Connection, Device, Storage
from engine.devices.equations import Account
from engine.finance.purchases import Terms, yearly_share
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.yearly import YEAR_HOURS, capacity_charges, yearly_notices
from engine.market.charges import demand_charges
from engine.market.known import Known
from engine.market.tariffs import offset_of, outside_loads
from engine.plan import Plan
from engine.studies.market_result import Accounts, Line
from engine.studies.windows import mapped
from engine.time.timeline import Timeline

Books = dict[tuple[str, Account], Floats]  # [owner, account]: the cost in each month

_LINES = {Account.LOAD_REVENUE: Line.OWN_LOAD, Account.SUBSIDY: Line.SUBSIDY, Account.DEMAND_CHARGE: Line.DEMAND_CHARGE}
TRADES = (Account.PURCHASES, Account.SALES)


@dataclass(frozen=True, eq=False)
class Months:
    numbers: list[int]  # as the timeline's billing months have them
    labels: tuple[str, ...]
    hours: Floats  # [month, step]: what each step counts for in it

    @classmethod
    def of(cls, timeline: Timeline) -> "Months":
        """A typical day is shared evenly among its months, or with none belongs to that of its date."""
        if timeline.typical_months is None:
            steps = timeline.billing_months
            labels = tuple(str(np.datetime64(number, "M")) for number in steps)
            counts = np.zeros((len(steps), len(timeline)))
            for row, inside in zip(counts, steps.values(), strict=True):
                row[inside] = 1
            return cls(list(steps), labels, counts * timeline.hours_counted)
        counts = np.zeros((13, len(timeline)))
        for day, months in zip(timeline.days, timeline.typical_months, strict=True):
            counts[list(months or [timeline.months[day.start]]), day.start : day.stop] = 1
        numbers = np.flatnonzero(counts.any(axis=1)).tolist()
        hours = counts[numbers] / counts.sum(axis=0) * timeline.hours_counted
        return cls(numbers, tuple(f"{number:02}" for number in numbers), hours)

    def totals(self, per_hour: Floats) -> Floats:
        return np.asarray((self.hours * per_hour).sum(axis=1))

    def peaks(self, kw: Floats) -> Floats:
        return np.asarray(((self.hours > 0) * kw).max(axis=1))


def without_demand_charges(inputs: Inputs) -> Inputs:
    meters = {name: meter.changed(demand_charge=0) for name, meter in demand_billed(inputs.hub).items()}
    return replace(inputs, hub=inputs.hub.changed(devices=inputs.hub.devices | meters))


def demand_billed(hub: Hub) -> dict[str, Connection]:
    return {name: meter for name, meter in hub.devices.items() if isinstance(meter, Connection) and meter.bills_demand}


def books_of(known: Known, plan: Plan, months: Months) -> Books:
    """What a plan costs on the actual values, with every trade at day-ahead prices."""
    books: Books = defaultdict(lambda: np.zeros(len(months.numbers)))
    timeline, inputs = known.timeline, without_demand_charges(known.actual)
    for month, hours in enumerate(months.hours):
        inside = np.flatnonzero(hours)
        # The step before a month counts for nothing, but tells whether a unit starts in its first one.
        whole = [range(max(inside[0] - 1, 0), inside[-1] + 1)]
        for steps in [day for day in timeline.days if hours[day.start]] if timeline.typical else whole:
            part = inputs.part(steps)
            weights = hours[steps.start : steps.stop] / timeline.step_hours
            part = replace(part, timeline=replace(part.timeline, weights=weights))
            for entry in ledger_of(part, plan_part(plan, steps)):
                books[entry.owner, entry.account][month] += entry.amount
    for name, meter in demand_billed(known.hub).items():
        charges = demand_charges(meter, timeline, plan.states[name]["import"])
        books[name, Account.DEMAND_CHARGE] = np.array([charges.get(number, 0.0) for number in months.numbers])
    return dict(books)


def plan_part(plan: Plan, steps: range) -> Plan:
    return mapped(plan, lambda values: values[steps.start : steps.stop])


@dataclass(frozen=True, eq=False)
class Trade:
    """One way of one connection in one market."""

    name: str
    key: str  # the field of its price
    kwh: Floats  # by month
    cost: Floats

    @property
    def is_purchase(self) -> bool:
        return self.key.endswith("buy")


def trades_of(known: Known, planned: Plan, happened: Plan, months: Months) -> list[Trade]:
    trades = []
    for name, prices in known.prices.items():
        bus = known.hub.devices[name].get("bus")
        fixed, off = planned.flows[name][bus], happened.flows[name][bus] - planned.flows[name][bus]
        for key, kw in {"buy": fixed, "sell": -fixed, "realtime_buy": off, "realtime_sell": -off}.items():
            kw, sign = kw.clip(min=0), 1 if key.endswith("buy") else -1
            trades.append(Trade(name, key, months.totals(kw), sign * months.totals(kw * getattr(prices, key))))
    return trades


def accounts_of(known: Known, happened: Plan, months: Months, books: Books, trades: list[Trade]) -> Accounts:
    """`books` are without the `trades`."""
    hub, outside = known.hub, outside_loads(known.hub)
    lines = {line: np.zeros(len(months.numbers)) for line in Line}
    for (owner, account), cost in books.items():
        is_sale = account is Account.LOAD_REVENUE and owner in outside
        lines[Line.CUSTOMERS if is_sale else _LINES.get(account, Line.OTHER)] -= cost

    def split_off(line: Line, fee_line: Line, offset: float, kwh: Floats) -> None:
        lines[line] += max(offset, 0) * kwh
        lines[fee_line] -= max(offset, 0) * kwh

    for name in outside:
        served = months.totals(-happened.flows[name][hub.devices[name].get("bus")])
        split_off(Line.CUSTOMERS, Line.WHEELING_OUT, -offset_of(hub, hub.devices[name].get("price")), served)
    for trade in trades:
        meter, day_ahead_key = hub.devices[trade.name], trade.key.removeprefix("realtime_")
        line = Line.DAY_AHEAD if trade.key == day_ahead_key else Line.REALTIME
        offset = offset_of(hub, meter.get(day_ahead_key if meter.get(trade.key) is None else trade.key))
        lines[line] -= trade.cost
        split_off(line, *((Line.WHEELING_IN, offset) if trade.is_purchase else (Line.WHEELING_OUT, -offset)), trade.kwh)
    return _with_equipment(hub, known.timeline, months, lines)


def _with_equipment(hub: Hub, timeline: Timeline, months: Months, lines: dict[Line, Floats]) -> Accounts:
    hours, is_year = months.hours.sum(axis=1), not yearly_notices(timeline)
    times, monthly_times = (1.0, 1.0) if is_year else (YEAR_HOURS / hours.sum(), 12 / len(hours))
    bought = [(device, _price(device)) for device in hub.devices.values()]
    annuities = sum(price * yearly_share(d, Terms.of(hub)) for d, price in bought if price and has_terms(hub))
    upkeep = sum(device.fixed_om * _capacity(device) for device in hub.devices.values())
    for line, yearly in ((Line.ANNUITIES, annuities), (Line.UPKEEP, upkeep)):
        lines[line] -= yearly * hours / hours.sum() / times
    lines[Line.CAPACITY_CHARGE] -= sum(capacity_charges(hub).values()) / len(hours) / monthly_times
    by_month = (Line.DEMAND_CHARGE, Line.CAPACITY_CHARGE)
    year = {line: float(each.sum() * (monthly_times if line in by_month else times)) for line, each in lines.items()}
    return Accounts(months.labels, lines, year, sum(price for _, price in bought))


def has_terms(hub: Hub) -> bool:
    return hub.finance is not None and None not in (hub.finance.years, hub.finance.discount_rate)


def _capacity(device: Device) -> float:
    capacity = device.own_capacity()
    return 0 if device.shares_capacity_with or np.isinf(capacity) else capacity


def _price(device: Device) -> float:
    """As in sizing, what stands already costs nothing."""
    added = max(_capacity(device) - (device.size.existing if device.size else 0), 0)
    power = power_price = 0.0
    if isinstance(device, Storage):
        power = max((device.power or 0) - (device.power_size.existing if device.power_size else 0), 0)
        power_price = power * device.power_capex
    return added * device.capex + power_price + device.capex_fixed * bool(added or power)
