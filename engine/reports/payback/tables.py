"""A payback's figures and tables, which the window, the command line and Excel share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.devices.equations import Account
from engine.display import DisplayUnits, Shown, device_unit
from engine.finance.appraisal import Appraisal, Purchase
from engine.finance.cash_flows import CashFlows
from engine.finance.drivers import SOURCES, SWING, saving_sources, swings
from engine.finance.returns import CENT
from engine.reports.payback.wording import money_unit
from engine.reports.wording import with_unit
from engine.studies.payback_result import OperatedYear
from engine.units import Unit, number_text, title
from resources.translations import tr

Cell = str | float | None

PLAIN, DISCOUNTED = "#0072B2", "#E69F00"
LOWER, HIGHER = "#56B4E9", "#7B68C8"


def cell_text(value: Cell, decimals: int) -> str:
    return "–" if value is None else value if isinstance(value, str) else number_text(value, decimals)


def money_decimals(money: Shown) -> int:
    return 0 if money.factor == 1 else 2


@dataclass(frozen=True)
class Figure:
    label: str
    value: float | str  # in its unit, or a word such as "Never"
    unit: str = ""
    decimals: int = 0

    @property
    def text(self) -> str:
        return cell_text(self.value, self.decimals)


@dataclass(frozen=True)
class Table:
    heading: str
    columns: list[str]
    decimals: list[int]
    rows: list[list[Cell]]
    has_total: bool = False  # in its last row

    def texts(self) -> list[list[str]]:
        return [[cell_text(*cell) for cell in zip(row, self.decimals, strict=True)] for row in self.rows]


def figures(flows: CashFlows, money: Shown) -> list[Figure]:
    """The four that a decision rests on come first."""

    def amount(label: str, value: float) -> Figure:
        return Figure(label, value * money.factor, money.label, money_decimals(money))

    def years(label: str, value: float | None) -> Figure:
        return Figure(label, tr("Never")) if value is None else Figure(label, value, tr("years"), 1)

    def rate(label: str, value: float | None, otherwise: str) -> Figure:
        return Figure(label, otherwise) if value is None else Figure(label, value * 100, "%", 1)

    return [
        years(tr("Simple payback"), flows.simple_payback),
        years(tr("Discounted payback"), flows.discounted_payback),
        amount(tr("Net present value"), flows.npv),
        rate(tr("Internal rate of return"), flows.irr, tr("Ambiguous") if flows.rates else tr("none")),
        amount(tr("Investment"), flows.investment),
        amount(tr("Yearly saving"), flows.saving),
        amount(tr("Yearly upkeep"), flows.upkeep),
        rate(tr("Return on investment"), flows.roi, tr("none")),
        amount(tr("Worth at the end"), flows.end_worth),
        Figure(tr("Project life"), flows.terms.years, tr("years")),
        Figure(tr("Discount rate"), flows.terms.rate * 100, "%", 2),
    ]


def cash_table(flows: CashFlows, money: Shown) -> Table:
    """Money in is positive. The columns of options that are off are left out."""
    parts: dict[str, Floats] = {
        tr("Purchases"): -flows.purchases,
        tr("Investment subsidy"): flows.subsidies,
        tr("Yearly saving"): flows.savings,
        tr("Upkeep"): -flows.upkeeps,
        tr("Loan and repayment"): flows.borrowing,
        tr("Interest"): -flows.interest,
        tr("Income tax"): -flows.taxes,
    }
    columns = {label: values for label, values in parts.items() if np.abs(values).max() > CENT} | {
        tr("Net cash flow"): flows.net,
        tr("Running total"): np.cumsum(flows.net),
        tr("Discounted total"): np.cumsum(flows.discounted),
    }
    body = (np.array(list(columns.values())).T * money.factor).tolist()
    rows: list[list[Cell]] = [[str(year), *values] for year, values in enumerate(body)]
    if has_end := abs(flows.end_worth) > CENT:
        ends = [flows.end_worth * money.factor, None, flows.npv * money.factor]
        rows.append([tr("Worth at the end"), *[None] * (len(columns) - 3), *ends])
    decimals = [0] + [money_decimals(money)] * len(columns)
    return Table(with_unit(tr("Cash flow"), money.label), [tr("Year"), *columns], decimals, rows, has_end)


def sources_table(before: OperatedYear, after: OperatedYear, money: Shown) -> Table:
    parts = saving_sources(before, after)
    rows: list[list[Cell]] = [[tr(SOURCES[key]), v * money.factor] for key, v in parts.items() if abs(v) > CENT]
    rows.append([tr("Total"), (before.total - after.total) * money.factor])
    columns = [tr("Kind"), with_unit(tr("Yearly saving"), money.label)]
    return Table(tr("Where the saving comes from"), columns, [0, money_decimals(money)], rows, has_total=True)


def costs_table(before: OperatedYear, after: OperatedYear, money: Shown) -> Table:
    lines = [(kind.label, before.costs.get(kind, 0), after.costs.get(kind, 0)) for kind in Account]
    lines.append((tr("Capacity charge"), before.capacity_charges, after.capacity_charges))
    lines = [line for line in lines if max(map(abs, line[1:])) > CENT] + [(tr("Total"), before.total, after.total)]
    rows: list[list[Cell]] = [[label, *(v * money.factor for v in (old, new, old - new))] for label, old, new in lines]
    columns = [tr("Kind"), tr("Baseline"), tr("With the new devices"), tr("Yearly saving")]
    heading = with_unit(tr("A year's operating cost"), money.label)
    return Table(heading, columns, [0] + [money_decimals(money)] * 3, rows, has_total=True)


def devices_table(appraisal: Appraisal, units: DisplayUnits) -> Table:
    hub = appraisal.hub
    money, per_kwh = money_unit(hub.currency, units), Unit.PER_KWH.label(hub.currency)

    def bought(one: Purchase) -> Cell:
        sizes = {"capacity": one.bought.capacity, "power": one.bought.power}
        texts = [device_unit(hub, units, one.bought.device, key).text(size) for key, size in sizes.items() if size]
        return tr(", ").join(texts) or None

    columns: list[tuple[str, int, Callable[[Purchase], Cell]]] = [
        (tr("Device"), 0, lambda one: title(one.bought.name)),
        (tr("Size bought"), 0, bought),
        (with_unit(tr("Investment"), money.label), money_decimals(money), lambda one: one.bought.price * money.factor),
        (with_unit(tr("Life"), tr("years")), 0, lambda one: one.life),
        (with_unit(tr("Delivered a year"), "kWh"), 0, lambda one: one.delivered_kwh if one.duty else None),
        (with_unit(tr("Levelised cost"), per_kwh), 3, lambda one: one.levelised_cost()),
        (with_unit(tr("With energy taken in"), per_kwh), 3, lambda one: one.levelised_cost(with_energy=True)),
        (tr("Cycles a year"), 0, lambda one: one.cycles),
        (with_unit(tr("Cycles last"), tr("years")), 1, lambda one: one.years_to_wear),
    ]
    used = [column for column in columns if any(column[2](one) is not None for one in appraisal.purchases)]
    rows = [[value(one) for _, _, value in used] for one in appraisal.purchases]
    return Table(tr("New devices"), [label for label, _, _ in used], [places for _, places, _ in used], rows)


def swings_table(appraisal: Appraisal, money: Shown) -> Table:
    """The change in the net present value."""
    npv = appraisal.flows.npv
    rows: list[list[Cell]] = [
        [one.label + " *" * one.holds_operation, (one.low - npv) * money.factor, (one.high - npv) * money.factor]
        for one in swings(appraisal)
    ]
    columns = [with_unit(tr("Change in net present value"), money.label), f"−{SWING * 100:g} %", f"+{SWING * 100:g} %"]
    return Table(tr("What the net present value depends on"), columns, [0] + [money_decimals(money)] * 2, rows)


def totals_table(flows: CashFlows, money: Shown) -> Table:
    totals = zip(np.cumsum(flows.net) * money.factor, np.cumsum(flows.discounted) * money.factor, strict=True)
    rows: list[list[Cell]] = [[str(year), float(plain), float(today)] for year, (plain, today) in enumerate(totals)]
    columns = [tr("Year"), tr("Running total"), tr("Discounted total")]
    return Table(with_unit(tr("Cumulative cash flow"), money.label), columns, [0] + [money_decimals(money)] * 2, rows)
