"""Where a saving comes from, and what the net present value depends on."""

from dataclasses import dataclass, replace

from engine.devices.equations import Account
from engine.finance.appraisal import IDLE_KWH, Appraisal
from engine.finance.cash_flows import CashFlows
from engine.finance.returns import CENT
from engine.studies.payback_result import OperatedYear, Trade
from resources.translations import later, tr

SOURCES = {
    "price_spread": later("Price spread"),
    "electricity": later("Amount of electricity"),
    "demand_charge": later("Demand and capacity charges"),
    "curtailment": later("Less curtailment"),
    "fuel": later("Fuel and other energy"),
    "carbon": later("Carbon and pollutants"),
    "rest": later("All else"),
}
SWING = 0.2


def _fall(before: OperatedYear, after: OperatedYear, *accounts: Account) -> float:
    return sum(before.costs.get(account, 0) - after.costs.get(account, 0) for account in accounts)


def _electricity_fall(before: OperatedYear, after: OperatedYear) -> float:
    return before.bought.money + before.sold.money - after.bought.money - after.sold.money


def _by_amount(before: Trade, after: Trade) -> float:
    """The change in kWh at the baseline's mean price, or where that traded none, at the new one."""
    priced = before if before.kwh > IDLE_KWH else after
    return (before.kwh - after.kwh) * priced.money / priced.kwh if priced.kwh > IDLE_KWH else 0


def rescued_kwh(before: OperatedYear, after: OperatedYear) -> float:
    """The fall in curtailment at the sources that both years have."""
    return sum(kwh - after.curtailed_kwh.get(name, kwh) for name, kwh in before.curtailed_kwh.items())


def saving_sources(before: OperatedYear, after: OperatedYear) -> dict[str, float]:
    """By the keys of `SOURCES`. They add up to the saving."""
    electricity = _electricity_fall(before, after)
    amount = _by_amount(before.bought, after.bought) + _by_amount(before.sold, after.sold)
    spared_kwh = before.bought.kwh - after.bought.kwh + after.sold.kwh - before.sold.kwh
    rescued = max(amount, 0) * min(max(rescued_kwh(before, after) / spared_kwh, 0), 1) if spared_kwh > IDLE_KWH else 0
    parts = {
        "price_spread": electricity - amount,
        "electricity": amount - rescued,
        "demand_charge": _fall(before, after, Account.DEMAND_CHARGE) + before.capacity_charges - after.capacity_charges,
        "curtailment": _fall(before, after, Account.CURTAILMENT) + rescued,
        "fuel": _fall(before, after, Account.PURCHASES, Account.SALES) - electricity,
        "carbon": _fall(before, after, Account.CARBON, Account.POLLUTANTS),
    }
    return parts | {"rest": before.total - after.total - sum(parts.values())}


@dataclass(frozen=True)
class Swing:
    """The net present value with one input lower and higher by `SWING`."""

    label: str
    low: float
    high: float
    holds_operation: bool = False  # the plant would really be run otherwise at such prices


def swings(appraisal: Appraisal) -> list[Swing]:
    """The widest first, and none that changes nothing."""
    flows, factors = appraisal.flows, (1 - SWING, 1 + SWING)

    def swing(label: str, cases: list[CashFlows], *, held: bool = False) -> Swing:
        return Swing(label, cases[0].npv, cases[1].npv, held)

    def of_saving(label: str, part: float, *, held: bool = True) -> Swing:
        return swing(label, [replace(flows, saving=flows.saving + part * (f - 1)) for f in factors], held=held)

    found = [
        swing(tr("Investment"), [replace(flows, investment=flows.investment * f) for f in factors]),
        swing(tr("Yearly upkeep"), [replace(flows, upkeep=flows.upkeep * f) for f in factors]),
        swing(
            tr("Discount rate"),
            [replace(flows, terms=replace(flows.terms, rate=flows.terms.rate * f)) for f in factors],
        ),
        of_saving(tr("Yearly saving"), flows.saving, held=False),
    ]
    if years := appraisal.years:
        parts = saving_sources(*years)
        found += [
            of_saving(tr("Electricity prices"), _electricity_fall(*years)),
            of_saving(tr("Fuel prices"), parts["fuel"]),
            of_saving(tr(SOURCES["demand_charge"]), parts["demand_charge"]),
            of_saving(tr("Emission prices"), parts["carbon"]),
        ]
    return sorted((one for one in found if abs(one.high - one.low) > CENT), key=lambda one: -abs(one.high - one.low))
