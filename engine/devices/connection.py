"""A meter to the outside: the grid, a gas main, a market or a neighbour."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.devices.device import AT_LIMIT, NEARLY, WIRING, Port, State
from engine.devices.emitter import EMISSIONS, Emitter
from engine.devices.equations import Account, Equations, Setting, Terms, totals
from engine.errors import Problem
from engine.fields import (
    EFFICIENCY,
    LIMIT,
    MONTH,
    NOT_NEGATIVE,
    POSITIVE,
    REQUIRED,
    SHARE,
    Flag,
    Number,
    Record,
    Signal,
    Whole,
    caution,
    declare,
    fault,
)
from engine.time.clock import DAY, hours_problems, minutes_covered
from engine.time.timeline import Timeline
from engine.units import Unit
from resources.translations import later, tr

BILLING = later("Transformer and monthly charges")
QUOTAS = later("Quotas")


class Quota(Record):
    hours: tuple[str, ...] | None = declare(None, "Hours", "Spans such as 08:00-11:00; all day if empty.")
    months: tuple[Whole, ...] | None = declare(None, "Months", "From 1 to 12; all year if empty.", within=MONTH)
    import_kwh: Number | None = declare(None, "Import", "The most that is bought each day.", Unit.KWH, NOT_NEGATIVE)
    export_kwh: Number | None = declare(None, "Export", "The most that is sold each day.", Unit.KWH, NOT_NEGATIVE)
    import_so_far: Number = declare(
        0, "Bought so far", "On the plan's first day, before it starts.", Unit.KWH, NOT_NEGATIVE
    )
    export_so_far: Number = declare(
        0, "Sold so far", "On the plan's first day, before it starts.", Unit.KWH, NOT_NEGATIVE
    )

    def conflicts(self) -> Iterator[Problem]:
        return hours_problems(self.hours)

    def covers(self, timeline: Timeline) -> Mask:
        return minutes_covered(self.hours)[timeline.starts % DAY] & timeline.in_months(self.months)

    def blocks(self, timeline: Timeline) -> list[Ints]:
        """The steps that it covers, day by day."""
        covered = self.covers(timeline)
        days = (day.start + np.flatnonzero(covered[day.start : day.stop]) for day in timeline.days)
        return [steps for steps in days if len(steps)]

    def allowances(self, way: str, timeline: Timeline) -> list[tuple[Ints, float]]:
        """Each day's steps, with the kWh that may still be traded in them. None where this `way` has no limit."""
        if (kwh := self.get(f"{way}_kwh")) is None:
            return []
        used = 0 if timeline.typical else self.get(f"{way}_so_far")
        return [(steps, max(kwh - used * (steps[0] in timeline.days[0]), 0)) for steps in self.blocks(timeline)]


class Connection(Emitter):
    kind_label = later("Connection")
    size_unit = Unit.KVA
    emitting = "import"
    unused = frozenset({"shares_capacity_with", "fuzzy", "confidence", "actual"})
    set_points = {"import": later("import"), "export": later("export")}

    bus: str = declare(REQUIRED, "Bus", "The bus that it is connected to.", group=WIRING, names="bus")
    buy: Signal | None = declare(
        None, "Buy price", "For each kWh imported. If empty, it only exports.", Unit.PER_KWH, signal=True
    )
    sell: Signal | None = declare(None, "Sell price", "For each kWh exported.", Unit.PER_KWH, signal=True)
    import_limit: Number | None = declare(None, "Import limit", "No limit if empty.", Unit.KW, LIMIT)
    export_limit: Number = declare(0, "Export limit", "At 0 nothing is exported.", Unit.KW, LIMIT)
    capacity: Number | None = declare(
        None, "Transformer", "It limits both import and export.", Unit.SIZE, NOT_NEGATIVE, group=BILLING
    )
    power_factor: Number = declare(
        1, "Power factor", "kW for each kVA of the transformer.", within=EFFICIENCY, group=BILLING
    )
    margin: Number = declare(
        1, "Safety margin", "The transformer's limit is divided by this.", within=POSITIVE, group=BILLING
    )
    billing: Literal["demand", "capacity", "cheaper"] | None = declare(
        None, "Billed by", "Which monthly charge applies. Dispatch plans the cheaper one as demand.", group=BILLING
    )
    demand_charge: Number = declare(
        0, "Demand charge", "On each calendar month's highest import.", Unit.PER_KW_MONTH, NOT_NEGATIVE, group=BILLING
    )
    demand_margin: Number = declare(
        1, "Declared demand", "The demand billed, as a share of the peak.", Unit.SHARE, POSITIVE, group=BILLING
    )
    peak_so_far: Number = declare(
        0,
        "Peak so far",
        "This month's highest import before the plan. Only the excess is charged.",
        Unit.KW,
        NOT_NEGATIVE,
        group=BILLING,
    )
    ratchet: Number = declare(
        0,
        "Ratchet",
        "A month is billed at least this share of the highest import in the 11 months before it.",
        Unit.SHARE,
        SHARE,
        group=BILLING,
    )
    earlier_peaks: tuple[Number, ...] = declare(
        (),
        "Earlier peaks",
        "The highest imports of the months before the plan, latest first, for the ratchet.",
        Unit.KW,
        NOT_NEGATIVE,
        group=BILLING,
    )
    capacity_charge: Number = declare(
        0,
        "Capacity charge",
        "On the transformer. A yearly cost, which dispatch leaves out.",
        Unit.PER_KVA_MONTH,
        NOT_NEGATIVE,
        group=BILLING,
    )
    co2: Signal = declare(
        0, "CO₂", "Emitted for each kWh imported.", Unit.CO2, NOT_NEGATIVE, group=EMISSIONS, signal=True
    )
    carbon_exempt: Flag = declare(False, "Exempt from the carbon price", "Its CO₂ is still counted.", group=EMISSIONS)
    quotas: tuple[Quota, ...] = declare((), "Quotas", "Daily limits on the energy traded in some hours.", group=QUOTAS)

    def ports(self) -> list[Port]:
        return [Port("bus", self.bus, "draws" if self.buy is None else "both" if self.export_limit else "supplies")]

    def own_capacity(self) -> float:
        return math.inf if self.capacity is None else self.capacity

    @property
    def bills_demand(self) -> bool:
        return self.demand_charge > 0 and self.billing != "capacity"

    @property
    def yearly_capacity_rate(self) -> float:
        """For each kVA."""
        return 12 * self.capacity_charge if self.billing in (None, "capacity") else 0

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        only_exports = self.export_limit > 0 and not self.import_limit
        if self.buy is None and not only_exports and self.import_limit != 0:
            yield fault("buy", tr("It has no buy price. Type a number or choose a tariff."))
        if self.sell is not None and not self.export_limit:
            yield caution("export_limit", tr("It has a sell price, but cannot export while its export limit is 0."))
        if self.demand_charge and self.capacity_charge and self.billing is None:
            yield fault("billing", tr("It has both a demand charge and a capacity charge. Choose which is billed."))

    def limit(self, way: str, setting: Setting) -> Floats:
        """The most kW that it can `import` or `export`."""
        importable = 0 if self.buy is None else math.inf if self.import_limit is None else self.import_limit
        transformer = setting.capacity * self.power_factor / self.margin
        most = min(importable if way == "import" else self.export_limit, transformer)
        return np.where(setting.service > 0, most, 0) * setting.service

    def equations(self, model: Equations, setting: Setting) -> None:
        hours = setting.timeline.hours_counted
        bought = self._trade("import", model, setting)
        model.cost(Account.PURCHASES, setting.values(self.buy or 0) * hours, bought)
        if not self.carbon_exempt:
            model.cost(Account.CARBON, setting.values(self.co2) * setting.carbon_price * hours, bought)
        self.book_pollutants(model, setting, bought)
        if self.bills_demand:
            self._bill_demand(model, setting.timeline, bought)
        if self.export_limit:
            sold = self._trade("export", model, setting)
            model.cost(Account.SALES, -setting.values(self.sell or 0) * hours, sold)
            model.either(bought, sold)

    def _trade(self, way: str, model: Equations, setting: Setting) -> Terms:
        flow = model.flow(way, self.limit(way, setting), {self.bus: 1 if way == "import" else -1})
        model.within_size(flow, setting.service * self.power_factor / self.margin)
        for quota in self.quotas:
            if allowances := quota.allowances(way, setting.timeline):
                blocks, kwh = zip(*allowances, strict=True)
                model.at_most(None, totals(flow, list(blocks)), np.array(kwh) / setting.timeline.step_hours)
        return flow

    def _bill_demand(self, model: Equations, timeline: Timeline, bought: Terms) -> None:
        months = np.array(list(timeline.billing_months))
        peaks = billed = model.variable(None, count=len(months))
        for index, steps in enumerate(timeline.billing_months.values()):
            model.at_most(None, bought[steps], peaks[index : index + 1])
        model.at_least(None, peaks[:1], self.peak_so_far)
        floors = np.zeros(len(months))
        if self.ratchet:
            billed = model.variable(None, count=len(months))
            if not timeline.typical:
                floors = self.ratchet * np.array(
                    [max(self.earlier_peaks[: max(11 - n, 0)], default=0) for n in range(len(months))]
                )
            model.at_least(None, billed, floors)
            model.at_most(None, peaks, billed)
            for index, month in enumerate(months):
                year_before = (months < month) & (months >= month - 11)
                model.at_most(None, peaks[year_before] * self.ratchet, billed[index : index + 1])
        rate = self.demand_charge * self.demand_margin * timeline.month_weight
        model.cost(Account.DEMAND_CHARGE, rate, billed)
        model.cost(Account.DEMAND_CHARGE, -rate * max(self.peak_so_far, floors[0]))  # owed whatever the plan

    def why_no_more(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        return self._why_no_more_trade("import", step, state, setting)

    def why_no_less(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        return self._why_no_more_trade("export", step, state, setting) if self.export_limit else None

    def _why_no_more_trade(self, way: str, step: int, state: State, setting: Setting) -> str | None:
        if state[way][step] >= self.limit(way, setting)[step] - NEARLY:
            return AT_LIMIT
        for quota in self.quotas:
            for steps, kwh in quota.allowances(way, setting.timeline):
                if step in steps and state[way][steps].sum() * setting.timeline.step_hours >= kwh - NEARLY:
                    return later("{name} has used up its quota")
        return None
