"""Trade with a neighbour: its worth, its hours, and its blocks against their quotas."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.devices import Connection
from engine.devices.connection import Quota
from engine.devices.equations import Account
from engine.display import DisplayUnits
from engine.hub.model import Hub, carrier_label
from engine.hub.review import inputs_of
from engine.reports.payback.tables import Cell, Table
from engine.reports.saving import joined
from engine.reports.sections.section import Section, StepChart, Units, decimals, figure
from engine.reports.tallies import unserved_kwh
from engine.reports.uncertainty.wording import confidence_text
from engine.reports.view import Trace
from engine.reports.wording import made_up_text, period_text, with_unit
from engine.studies.trading_result import Alternative, Trading
from engine.studies.trading_terms import WAYS, by_carrier, switched
from engine.units import Unit, title
from resources import colours
from resources.translations import tr

SOLD = "#7B68C8"


@dataclass(frozen=True)
class Use:
    """Of a quota in one direction, over all the days of the plan."""

    connection: str
    quota: Quota
    way: str
    kwh: float
    allowed_kwh: float | None


def way_label(way: str) -> str:
    return tr("Bought") if way == "import" else tr("Sold")


def _less(first: Alternative | None, second: Alternative | None) -> float | None:
    return None if not (first and second) or first.cost is None or second.cost is None else first.cost - second.cost


class TradingView:
    """Of a result that has a plan."""

    def __init__(self, hub: Hub, result: Trading, units: DisplayUnits | None = None) -> None:
        assert result.plan
        self.inputs, self.result, self._plan = inputs_of(switched(hub, result.neighbours, on=True)), result, result.plan
        self._units, self.carriers = Units(self.inputs, units or DisplayUnits()), by_carrier(hub, result.neighbours)
        self._own = Alternative(result.plan.cost, unserved_kwh(self.inputs, result.plan))
        self.worth = _less(result.alone, self._own)
        self._earns = all(one.cost < 0 for one in (self._own, result.alone) if one and one.cost is not None)

    def kw(self, name: str, way: str) -> Floats:
        return self._plan.states[name].get(way, np.zeros(len(self.inputs.timeline)))

    def kwh(self, carrier: str, way: str) -> float:
        return sum(self.inputs.timeline.energy(self.kw(name, way)) for name in self.carriers[carrier])

    def money(self, names: tuple[str, ...]) -> tuple[float, float]:
        """Paid for energy and received for it. A negative price makes either negative."""
        entries = [entry for entry in self._plan.ledger if entry.owner in names]
        paid, sales = (sum(e.amount for e in entries if e.account == one) for one in (Account.PURCHASES, Account.SALES))
        return paid, 0 - sales

    def worths(self, carrier: str) -> tuple[float | None, float | None]:
        """What it adds to the other trades, and what it is worth as the only one."""
        result = self.result
        return _less(result.without.get(carrier), self._own), _less(result.alone, result.only.get(carrier))

    def uses(self, name: str) -> list[Use]:
        """Of the quotas that cover a step of the plan."""
        meter, timeline, uses = self.inputs.hub.devices[name], self.inputs.timeline, []
        assert isinstance(meter, Connection)
        for quota in meter.quotas:
            for way in WAYS if (covered := quota.covers(timeline)).any() else ():
                days = [kwh * float(timeline.weights[steps[0]]) for steps, kwh in quota.allowances(way, timeline)]
                kwh = timeline.energy(self.kw(name, way) * covered)
                uses.append(Use(name, quota, way, kwh, sum(days) if days else None))
        return uses

    def sections(self) -> list[Section]:
        money, alone = self._units.money, self.result.alone
        paid, received = self.money(self.result.neighbours)
        costs = self._own.cost, alone.cost if alone else None
        sign, labels = 1, (tr("Cost with the neighbour"), tr("Cost without it"))
        if self._earns:
            sign, labels = -1, (tr("Profit with the neighbour"), tr("Profit without it"))
        figures = [
            *(figure(label, cost and sign * cost, money, 2) for label, cost in zip(labels, costs, strict=True)),
            figure(tr("Paid to the neighbour"), paid, money, 2),
            figure(tr("Received from it"), received, money, 2),
        ]
        charts = [self._chart(carrier) for carrier in self.carriers if self._is_traded(carrier)]
        worth = Section(
            tr("Worth and trades"), self._headline(), self._remarks(), figures, [self._by_carrier()], charts
        )
        return [worth, self._blocks()]

    def _is_traded(self, carrier: str) -> bool:
        return any(self.kwh(carrier, way) > 0.01 for way in WAYS)

    def _headline(self) -> str:
        if self.result.alone is None:
            return tr("Not solved yet.")
        if self.worth is None:
            return tr("The hub has no plan without the neighbour, so the trade's worth is not defined.")
        if not any(map(self._is_traded, self.carriers)):
            return tr("Nothing is traded: at these prices, limits and quotas, no trade pays.")
        worth, period = self._units.money_text(self.worth), period_text(self.inputs)
        return tr("Trading with the neighbour is worth {worth} for {period}.", worth=worth, period=period)

    def _remarks(self) -> list[str]:
        result, remarks = self.result, [made_up_text(self.inputs), confidence_text(self.inputs.hub)]
        others = [one for one in (result.alone, *result.without.values(), *result.only.values()) if one]
        if (more := max((one.unserved_kwh for one in others), default=0) - self._own.unserved_kwh) > 0.01:
            text = tr(
                "With less trade, up to {kwh} more load goes unserved. The worth includes the cost of that lost load.",
                kwh=self._units.of(Unit.KWH, None).text(more),
            )
            remarks.append(text)
        if (self._own.cost or 0) < 0 and not self._earns:
            remarks.append(tr("A negative cost is a profit."))
        return [remark for remark in remarks if remark]

    def _by_carrier(self) -> tuple[Table, str]:
        money = self._units.money
        rows: list[list[Cell]] = []
        for carrier, names in self.carriers.items():
            shown = self._units.of(Unit.KWH, carrier)
            sums = [None if one is None else one * money.factor for one in (*self.money(names), *self.worths(carrier))]
            energies = [self.kwh(carrier, way) * shown.factor for way in WAYS]
            rows.append([with_unit(carrier_label(carrier), shown.label), *energies, *sums])
        headings = [tr("Paid out"), tr("Received"), tr("Worth added"), tr("Worth alone")]
        columns = [tr("Carrier"), *map(way_label, WAYS), *(with_unit(one, money.label) for one in headings)]
        note = tr(
            "Worth added is what would be lost without this carrier's trade; worth alone, what it saves as the only "
            "trade. Neither need add up to the whole."
        )
        if any(None in row for row in rows):
            note = joined([note, tr("– means that the plan to compare with is missing.")])
        return Table(tr("By carrier"), columns, [0, 1, 1, 2, 2, 2, 2], rows), note

    def _chart(self, carrier: str) -> StepChart:
        shown = self._units.of(Unit.KW, carrier)
        bought, sold = (np.sum([self.kw(name, way) for name in self.carriers[carrier]], axis=0) for way in WAYS)
        areas = [
            Trace(tr("Bought"), shown.label, bought * shown.factor, colours.carrier_colour(carrier)),
            Trace(tr("Sold"), shown.label, 0 - sold * shown.factor, SOLD),
        ]
        return StepChart(tr("{carrier} traded", carrier=carrier_label(carrier)), self.inputs.timeline, areas)

    def _blocks(self) -> Section:
        tables, limited = [], []
        for carrier, names in self.carriers.items():
            for name in names:
                if uses := self.uses(name):
                    tables.append((self._block_table(name, carrier, uses), ""))
                    limited += [use.kwh >= use.allowed_kwh - 0.01 for use in uses if use.allowed_kwh]
        if not tables:
            return Section(tr("Use of quotas"), tr("No quota covers the hours of this plan."))
        headline = tr("Quotas used up: {full} of {count}.", full=sum(limited), count=len(limited))
        remark = tr("Figures cover all the days of the plan. Quotas of 0 are not counted.")
        return Section(tr("Use of quotas"), headline, [remark], tables=tables)

    def _block_table(self, name: str, carrier: str, uses: list[Use]) -> Table:
        shown = self._units.of(Unit.KWH, carrier)
        rows: list[list[Cell]] = []
        for pair in zip(uses[::2], uses[1::2], strict=True):
            quota = pair[0].quota
            block = ", ".join(quota.hours or ["00:00-24:00"])
            months = ", ".join(map(str, quota.months or ()))
            rows.append([tr("{hours} in month {months}", hours=block, months=months) if months else block])
            for use in pair:
                allowed = tr("No limit") if use.allowed_kwh is None else use.allowed_kwh * shown.factor
                share = 100 * use.kwh / use.allowed_kwh if use.allowed_kwh else None
                rows[-1] += [use.kwh * shown.factor, allowed, share]
        columns = [tr("Block")]
        for way in WAYS:
            columns += [with_unit(one, shown.label) for one in (way_label(way), tr("Quota"))]
            columns.append(with_unit(tr("Quota used"), "%"))
        return Table(title(name), columns, [0, *[decimals(shown), decimals(shown), 0] * 2], rows)
