"""A plan's bill: what each connection charges and each load pays, month by month. It adds up to the ledger."""

import calendar
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.arrays import Floats
from engine.devices import Connection, Load
from engine.devices.emitter import POLLUTANTS
from engine.devices.equations import Account
from engine.reports.view import PlanView
from engine.tariffs.bands import Band, band_label
from engine.tariffs.schedule import Schedule, schedule_of
from engine.tariffs.uses import chain, rescaling
from engine.time.timeline import month_numbers
from engine.units import number_text
from resources.translations import tr

TRADES = (Account.PURCHASES, Account.SALES, Account.LOAD_REVENUE)
_TRACE = 1e-6  # kWh; less is the solver's rounding
_RATCHET_MONTHS = 11


@dataclass(frozen=True)
class Line:
    account: Account
    label: str  # of a trade, its band; empty where it has none
    quantity: float
    unit: Literal["kWh", "kW", "kg"]
    amount: float  # revenue is negative
    price: float  # for each unit; the mean, where it varies
    note: str = ""


@dataclass(frozen=True)
class CapacityCharge:
    """For one month. Dispatch cannot change it, so it is no part of a plan's cost."""

    kva: float
    price: float
    instead: bool  # billed only if it is cheaper than the demand charge

    @property
    def amount(self) -> float:
        return self.kva * self.price


@dataclass(frozen=True)
class Statement:
    device: str
    month: int | None  # since January 1970; with typical days 1 to 12; None for all months together
    lines: tuple[Line, ...]
    capacity: CapacityCharge | None = None

    @property
    def total(self) -> float:
        return math.fsum(line.amount for line in self.lines)

    def of(self, account: Account) -> list[Line]:
        return [line for line in self.lines if line.account is account]

    @property
    def average_price(self) -> float | None:
        """All charges, for each kWh bought. Sales are left out."""
        kwh = sum(line.quantity for line in self.of(Account.PURCHASES))
        return (self.total - sum(line.amount for line in self.of(Account.SALES))) / kwh if kwh else None


def statements(view: PlanView) -> list[Statement]:
    """For each connection and then each paying load, one for each month."""
    months = hours_by_month(view)
    found = []
    for name, meter in view.connections.items():
        state = view.plan.states[name]
        demand = _demand_lines(view, meter, state["import"]) if meter.bills_demand else {}
        for month, hours in months.items():
            lines = [
                *_trade(view, Account.PURCHASES, meter.buy, state["import"] * hours),
                *demand.get(month, ()),
                *_emissions(view, meter, state["import"] * hours),
                *_trade(view, Account.SALES, meter.sell, state.get("export", 0) * hours),
            ]
            found.append(Statement(name, month, tuple(lines), capacity_charge(meter)))
    for name, load in view.hub.devices.items():
        if isinstance(load, Load) and load.price:
            served = -view.plan.flows[name][load.bus]
            for month, hours in months.items():
                lines = list(_trade(view, Account.LOAD_REVENUE, load.price, served * hours))
                found.append(Statement(name, month, tuple(lines)))
    return found


def summed(months: list[Statement]) -> Statement:
    """One device's months together."""
    alike: dict[tuple[Account, str], list[Line]] = defaultdict(list)
    for line in (line for statement in months for line in statement.lines):
        alike[line.account, line.label].append(line)
    notes = {Account.DEMAND_CHARGE: tr("Summed over the months")}
    lines = [replace(together(same), note=notes.get(account, "")) for (account, _), same in alike.items()]
    return Statement(months[0].device, None, tuple(lines), months[0].capacity)


def together(lines: list[Line]) -> Line:
    """The first, with the quantity and the amount of them all, at their mean price."""
    quantity = sum(line.quantity for line in lines)
    price = sum(line.price * line.quantity for line in lines) / quantity if quantity else lines[0].price
    return replace(lines[0], quantity=quantity, amount=sum(line.amount for line in lines), price=price, note="")


def hours_by_month(view: PlanView) -> dict[int, Floats]:
    """The hours that each step counts for in a month. A typical day is shared among its months by their lengths."""
    timeline = view.timeline
    if not timeline.typical:
        numbers = month_numbers(timeline.starts)
        return {month: timeline.hours_counted * (numbers == month) for month in timeline.billing_months}
    shares: dict[int, Floats] = defaultdict(lambda: np.zeros(len(timeline)))
    for day, steps in zip(view.hub.time.days or (), timeline.cycles, strict=True):
        lengths = {month: calendar.monthrange(day.date.year, month)[1] for month in day.months or (day.date.month,)}
        for month, length in lengths.items():
            shares[month][steps.start : steps.stop] = length / sum(lengths.values())
    return {month: timeline.hours_counted * shares[month] for month in sorted(shares)}


def _trade(view: PlanView, account: Account, price: float | str | None, kwh: Floats) -> Iterator[Line]:
    """A step that straddles two bands is shared between them by its minutes."""
    sign = 1 if account is Account.PURCHASES else -1
    periods = view.hub.series[chain(view.hub, price)[-1]].periods if isinstance(price, str) else None
    if periods is None:
        if (total := float(kwh.sum())) > _TRACE:
            amount = float(view.inputs.values(price or 0) @ kwh)
            note = tr("The mean of a price that varies") if isinstance(price, str) else ""
            yield Line(account, "", total, "kWh", sign * amount, amount / total, note)
        return
    assert isinstance(price, str)
    schedule, steps, length = schedule_of(periods), np.flatnonzero(kwh), view.timeline.step_minutes
    bands = schedule.at(view.timeline.minutes[steps].ravel())
    totals = np.bincount(bands, np.repeat(kwh[steps] / length, length), len(schedule.bands)).tolist()
    scale, offset = rescaling(view.hub, price)
    for band, total in sorted(zip(schedule.bands, totals, strict=True), key=lambda pair: -pair[0].price):
        if total > _TRACE:
            paid = band.price * scale + offset
            label = band_label(band.name) if band.name else _unnamed(band, schedule)
            yield Line(account, label, total, "kWh", sign * total * paid, paid)


def _unnamed(band: Band, schedule: Schedule) -> str:
    """Numbered from the cheapest, as they are on the Tariffs page."""
    number = sum(not other.name and other.price <= band.price for other in schedule.used)
    return tr("Band {number}", number=number) if len(schedule.used) > 1 else ""


def _demand_lines(view: PlanView, meter: Connection, bought: Floats) -> dict[int, list[Line]]:
    timeline, margin, rate = view.timeline, meter.demand_margin, meter.demand_charge
    first = min(timeline.billing_months)
    peaks = {} if timeline.typical else {first - back: peak for back, peak in enumerate(meter.earlier_peaks, 1)}
    lines = {}
    for month, steps in timeline.billing_months.items():
        step = int(steps[np.argmax(bought[steps])])
        before = meter.peak_so_far if month == first else 0
        floor = meter.ratchet * max(peaks.get(month - back, 0) for back in range(1, _RATCHET_MONTHS + 1))
        peaks[month] = max(float(bought[step]), before)
        notes = [tr("Peak {kw} kW at {when}", kw=number_text(bought[step]), when=timeline.moment_text(step))]
        if floor > peaks[month]:
            notes.append(tr("the ratchet bills {kw} kW", kw=number_text(floor)))
        elif before > bought[step]:
            notes.append(tr("{kw} kW before the plan", kw=number_text(before)))
        if margin != 1:
            notes.append(tr("declared at {percent} %", percent=number_text(margin * 100)))
        if timeline.month_weight != 1:
            notes.append(tr("counted {times} times", times=number_text(timeline.month_weight)))
        billed, owed = (max(kw, floor) * margin * timeline.month_weight for kw in (peaks[month], before))
        account = Account.DEMAND_CHARGE
        lines[month] = [Line(account, account.label, billed, "kW", billed * rate, rate, tr("; ").join(notes))]
        if month == first and owed:
            note = tr("Owed whatever the plan, so no part of its cost")
            lines[month].append(Line(account, tr("Less: demand set earlier"), -owed, "kW", -owed * rate, rate, note))
    return lines


def _emissions(view: PlanView, meter: Connection, kwh: Floats) -> Iterator[Line]:
    carbon_price = 0 if meter.carbon_exempt else view.hub.carbon_price
    emitted = [(Account.CARBON, "CO₂", float(view.inputs.values(meter.co2) @ kwh), carbon_price)]
    for key, label in POLLUTANTS.items():
        emitted.append((Account.POLLUTANTS, label, meter.get(key) / 1000 * kwh.sum(), view.hub.get(f"{key}_price")))
    for account, label, kg, price in emitted:
        if kg and price:
            yield Line(account, label, float(kg), "kg", float(kg * price), price)


def capacity_charge(meter: Connection) -> CapacityCharge | None:
    if not meter.capacity_charge or meter.billing == "demand" or math.isinf(meter.own_capacity()):
        return None
    return CapacityCharge(meter.own_capacity(), meter.capacity_charge, meter.billing == "cheaper")
