"""A sizing in the project's units, with the tables of its sizes and its yearly costs."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from engine.devices import Storage
from engine.devices.equations import Account
from engine.display import DisplayUnits, Shown, device_unit, shown_unit
from engine.forms.context import Context
from engine.forms.words import choice_label
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.sizes import SizeRange, Sizes, ranges_of, spending
from engine.hub.yearly import Billing
from engine.reports.table import Amount, Entry, Table, rounded_to_add_up
from engine.reports.view import PlanView
from engine.reports.wording import with_unit
from engine.studies.sizing_result import Sizing, YearCost
from engine.units import Unit, number_text, title
from resources.translations import tr

WHOLE_SUMS = 10_000  # from here on, cents say nothing
NOTHING_COLOUR, TODAY_COLOUR, CHOSEN_COLOUR = "#99AABB", "#E69F00", "#0072B2"


def size_label(hub: Hub, name: str, key: str) -> str:
    if key == "power":
        return tr("{name}: power", name=title(name))
    device = hub.devices[name]
    return tr("{name}: energy", name=title(name)) if isinstance(device, Storage) and device.power_size else title(name)


@dataclass(frozen=True)
class Sized:
    """A size that was open to choice."""

    range: SizeRange
    label: str
    unit: Shown
    today: float | None

    def amount(self, size: float) -> Amount:
        return Amount.of(size * self.unit.factor)

    def range_text(self) -> str:
        one = self.range
        low, high = self.amount(one.low), self.amount(one.high)
        if one.choices:
            return tr("{count} standard sizes, {low} to {high}", count=len(one.choices), low=low, high=high)
        span = tr("{low} or more", low=low) if one.open_ended else tr("{first} to {last}", first=low, last=high)
        return tr("{span}, in steps of {step}", span=span, step=self.amount(one.step)) if one.step else span


@dataclass(frozen=True)
class Case:
    label: str
    colour: str
    cost: YearCost


class SizingView:
    def __init__(self, hub: Hub, result: Sizing, units: DisplayUnits | None = None) -> None:
        self.hub, self.result, self.units = hub, result, units or DisplayUnits()
        self.money = shown_unit(Unit.MONEY, None, hub.currency, self.units)
        best = result.cost if result.unchecked is None else result.unchecked.cost
        self.decimals = 0 if self.money.factor == 1 and abs(best or 0) >= WHOLE_SUMS else 2

    def grown(self, result: Sizing) -> "SizingView":
        """Of a later result for the same hub. A year's inputs are slow to make, so they are kept while they hold."""
        if result is self.result:
            return self
        view = SizingView(self.hub, result, self.units)
        if result.chosen == self.result.chosen and "inputs" in vars(self):
            view.inputs = self.inputs
        return view

    @cached_property
    def inputs(self) -> Inputs:
        return self.result.inputs(self.hub)

    @cached_property
    def plan(self) -> PlanView:
        assert self.result.plan
        return PlanView(self.inputs, self.result.plan)

    @property
    def chosen(self) -> YearCost:
        assert self.result.chosen
        return self.result.chosen

    @cached_property
    def sized(self) -> dict[str, Sized]:
        def described(one: SizeRange) -> Sized:
            device = self.hub.devices[one.device]
            unit = device_unit(self.hub, self.units, device, one.key)
            return Sized(one, size_label(self.hub, one.device, one.key), unit, device.get(one.key))

        return {one.name: described(one) for one in ranges_of(self.inputs)}

    def sum(self, money: float) -> Amount:
        return Amount(round(money * self.money.factor, self.decimals) + 0.0, self.decimals)

    def sum_text(self, money: float) -> str:
        return f"{self.sum(money)} {self.money.label}"

    def difference(self, first: float, second: float) -> float:
        """Of two sums as they are shown, so that a reader's own subtraction agrees."""
        return self.money.stored(self.sum(first).value - self.sum(second).value)

    def in_money(self, heading: str) -> str:
        return with_unit(heading, self.money.label)

    def billing_text(self, billing: Billing) -> str:
        ways = {name: choice_label(way, Context.of(self.hub)) for name, way in billing.items()}
        named = (tr("{name}: {what}", name=title(name), what=way) for name, way in ways.items())
        return tr("; ").join(named if len(ways) > 1 else ways.values())

    def parts(self, sums: list[float], plainly: Collection[int] = ()) -> list[Amount]:
        shown = rounded_to_add_up([part * self.money.factor for part in sums], self.decimals, plainly)
        return [Amount(part, self.decimals) for part in shown]

    def sizes_table(self, sizes: Sizes, heading: str) -> Table:
        ranges = [one.range for one in self.sized.values()]
        # A store's energy and power share one fixed price, which goes to the first that is bought.
        running = [spending(ranges[:count], sizes).investment for count in range(len(ranges) + 1)]
        prices = self.parts([running[at + 1] - running[at] for at in range(len(ranges))])
        rows: list[list[Entry]] = []
        for (name, one), price in zip(self.sized.items(), prices, strict=True):
            today = "—" if one.today is None else one.amount(one.today)
            amounts = map(one.amount, (sizes[name], one.range.existing, max(sizes[name] - one.range.existing, 0)))
            rows.append([one.label, one.unit.label, today, *amounts, price, one.range_text()])
        rows.append([tr("Total"), *[""] * 5, self.sum(running[-1]), ""])
        headers = [tr("Device"), tr("Unit"), tr("Today's size"), tr("Best size"), tr("Standing"), tr("To buy")]
        return Table(heading, [*headers, self.in_money(tr("Investment")), tr("Size range")], rows, bold=[len(ranges)])

    @cached_property
    def cases(self) -> list[Case]:
        """The chosen sizes come last."""
        result = self.result
        before = [
            (tr("Nothing bought"), NOTHING_COLOUR, result.nothing_bought),
            (tr("Today's sizes"), TODAY_COLOUR, result.as_drawn),
        ]
        known = [Case(label, colour, cost) for label, colour, cost in before if cost]
        return [*known, Case(tr("Best sizes"), CHOSEN_COLOUR, self.chosen)]

    def saves_mostly_lost_load(self, before: YearCost) -> bool:
        """That penalty is often set very high only to forbid shedding, and is then no money that anyone pays."""
        avoided = before.operation.get(Account.LOST_LOAD, 0) - self.chosen.operation.get(Account.LOST_LOAD, 0)
        return avoided > max(before.total - self.chosen.total, 1) / 2

    @cached_property
    def compared(self) -> list[Case]:
        """The cases that are fair to compare. The first, if there is another, is what a saving is measured against."""
        return [case for case in self.cases if not self.saves_mostly_lost_load(case.cost)]

    def costs_table(self) -> Table:
        """A column for each case, and the total in the last row."""
        kinds = [costs_by_kind(case.cost) for case in self.cases]
        labels = [label for label in kinds[0] if any(abs(each[label]) > 1e-6 for each in kinds)]
        alike = [at for at, label in enumerate(labels) if len({self.sum(each[label]) for each in kinds}) == 1]
        columns = [
            [*self.parts([each[label] for label in labels], alike), self.sum(case.cost.total)]
            for each, case in zip(kinds, self.cases, strict=True)
        ]
        headers = [case.label for case in self.cases]
        if len(self.compared) > 1:
            pairs = zip(columns[self.cases.index(first := self.compared[0])], columns[-1], strict=True)
            columns.append([Amount(round(old.value - new.value, 2), self.decimals) for old, new in pairs])
            headers.append(tr("Saving against “{case}”", case=first.label))
        rows = [[label, *amounts] for label, *amounts in zip([*labels, tr("Total")], *columns, strict=True)]
        heading = self.in_money(tr("Yearly cost by kind"))
        return Table(heading, [tr("Kind"), *headers], rows, self._costs_note(), bold=[len(labels)])

    def _costs_note(self) -> str:
        finance = self.hub.finance
        assert finance and finance.discount_rate is not None
        text = tr(
            "Revenue is negative. Purchases, with their replacements and less what is left of them, are spread over"
            " {years} years at a discount rate of {rate} %.",
            years=finance.years,
            rate=number_text(100 * finance.discount_rate),
        )
        today = tr("Today's sizes are priced as if they were bought too, but for what stands already.")
        return f"{text}\n{today}" if self.result.as_drawn else text


def costs_by_kind(cost: YearCost) -> dict[str, float]:
    return {account.label: cost.operation.get(account, 0) for account in Account} | {
        tr("Capacity charge"): cost.spending.capacity_charges,
        tr("Upkeep"): cost.spending.upkeep,
        tr("Purchases, by the year"): cost.spending.purchases,
    }
