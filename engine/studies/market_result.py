"""A simulation of two markets, and sizes chosen against it, as plain data."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal

from engine.arrays import Floats
from engine.hub.yearly import Billing
from engine.plan import Plan, Shortfall
from engine.studies.result import Result
from engine.units import listed
from resources.translations import later, tr

Policy = Literal["optimiser", "rules", "foresight"]
POLICIES: dict[Policy, str] = {
    "optimiser": later("Optimiser"),
    "rules": later("Rule-based schedule"),
    "foresight": later("Perfect foresight"),
}
USUAL_GENERATIONS, CUSTOMER_GENERATIONS = 25, 8
USUAL_CUSTOMERS = (0, 1, 2, 3, 4)


def of_policies(texts: Iterable[tuple[Policy, str]]) -> list[str]:
    """Each text once, after the names of the policies that it holds for."""
    holders: dict[str, set[Policy]] = {}
    for policy, text in texts:
        holders.setdefault(text, set()).add(policy)
    return [
        tr("{name}: {what}", name=listed([tr(POLICIES[one]) for one in POLICIES if one in own]), what=text)
        for text, own in holders.items()
    ]


class Line(StrEnum):
    """The lines of the retailer's accounts. Income is positive."""

    OWN_LOAD = "own_load"
    CUSTOMERS = "customers"
    WHEELING_IN = "wheeling_in"
    WHEELING_OUT = "wheeling_out"
    DAY_AHEAD = "day_ahead"
    REALTIME = "realtime"
    SUBSIDY = "subsidy"
    DEMAND_CHARGE = "demand_charge"
    CAPACITY_CHARGE = "capacity_charge"
    OTHER = "other"
    ANNUITIES = "annuities"
    UPKEEP = "upkeep"

    @property
    def label(self) -> str:
        return tr(_LINE_LABELS[self])


_LINE_LABELS = {
    Line.OWN_LOAD: later("Own load supplied"),
    Line.CUSTOMERS: later("Sales to outside customers"),
    Line.WHEELING_IN: later("Wheeling fees in"),
    Line.WHEELING_OUT: later("Wheeling fees out"),
    Line.DAY_AHEAD: later("Day-ahead trades"),
    Line.REALTIME: later("Real-time trades"),
    Line.SUBSIDY: later("Generation subsidy"),
    Line.DEMAND_CHARGE: later("Demand charge"),
    Line.CAPACITY_CHARGE: later("Transformer charge"),
    Line.OTHER: later("Fuel and other running costs"),
    Line.ANNUITIES: later("Equipment annuities"),
    Line.UPKEEP: later("Upkeep"),
}


@dataclass(frozen=True, eq=False)
class Accounts:
    months: tuple[str, ...]  # such as "2019-01"; for typical days "01"
    lines: dict[Line, Floats]  # every line, for each month
    yearly: dict[Line, float]  # their sums, scaled to a year where the run is none
    investment: float

    @property
    def monthly_profit(self) -> Floats:
        return sum(self.lines.values(), 0 * self.lines[Line.OTHER])

    @property
    def profit(self) -> float:
        """For a year."""
        return sum(self.yearly.values())

    @property
    def roi(self) -> float | None:
        """As in payback: what a year brings before the annuities, which repay the investment, as a share of it."""
        return (self.profit - self.yearly[Line.ANNUITIES]) / self.investment if self.investment else None


@dataclass(frozen=True, eq=False)
class Prices:
    """Of a connection that trades in both markets, for each step."""

    buy: Floats
    sell: Floats
    realtime_buy: Floats
    realtime_sell: Floats


@dataclass(frozen=True, eq=False)
class Outcome:
    """One policy over the horizon, or while it runs over the first days."""

    planned: Plan  # each day's plan of the day before, with no ledger; a market's flow in it is the commitment
    happened: Plan  # checked against the actual values; its ledger is what was really paid
    day_ahead_cost: float
    accounts: Accounts
    peaks: dict[str, Floats]  # [connection]: the highest import in each month of the accounts, in kW
    days: int
    shortfalls: tuple[Shortfall, ...] = ()
    unserved_days: tuple[str, ...] = ()  # such as "2019-01-15"
    unserved_kwh: float = 0
    seconds: float = 0

    @property
    def cost(self) -> float:
        return self.happened.cost

    @property
    def realtime_cost(self) -> float:
        return self.cost - self.day_ahead_cost


@dataclass(frozen=True, eq=False)
class Market(Result):
    """It is told again as the days go by. Its steps are those of `inputs_of(hub).timeline`."""

    days: int = 0  # of the horizon; an outcome with fewer is unfinished
    outcomes: dict[Policy, Outcome] = field(default_factory=dict)  # in the order of POLICIES
    left_out: dict[Policy, str] = field(default_factory=dict)  # why a policy that was asked for has no outcome
    prices: dict[str, Prices] = field(default_factory=dict)  # [connection], for those that trade in both markets
    forecast: dict[str, Floats] = field(default_factory=dict)  # [load or source]: kW needed or offered
    actual: dict[str, Floats] = field(default_factory=dict)
    transformers: dict[str, float] = field(default_factory=dict)  # [connection]: the most kW that its own lets pass

    @property
    def policy(self) -> Policy | None:
        """The one whose figures are the run's: the first that is finished."""
        return next((policy for policy, outcome in self.outcomes.items() if outcome.days == self.days), None)

    @property
    def cost(self) -> float | None:
        return self.outcomes[self.policy].cost if self.policy else None


@dataclass(frozen=True)
class Design:
    """Sizes, with the simulated year that they give."""

    sizes: dict[str, float]
    billing: Billing
    profit: float
    investment: float
    roi: float | None
    unserved_kwh: float = 0


@dataclass(frozen=True, eq=False)
class MarketSizing(Result):
    """It is told again after each generation."""

    policy: Policy = "rules"  # that each design is simulated with
    start: Design | None = None  # the answer of `size`
    today: Design | None = None  # the sizes as drawn, where each is in its range
    best: Design | None = None
    accounts: Accounts | None = None  # of the best
    history: tuple[Design, ...] = ()  # the best after each generation; the first is of the starting population
    generations: int = 0  # the most that it runs
    simulated: int = 0  # how many designs
    finished: bool = False

    @property
    def cost(self) -> float | None:
        return -self.best.profit if self.best else None


@dataclass(frozen=True)
class CustomerPoint:
    customers: int
    subsidy: bool
    design: Design | None
    message: str = ""  # why there is none


@dataclass(frozen=True, eq=False)
class Customers(Result):
    """It is told again as each point is found."""

    policy: Policy = "rules"
    points: tuple[CustomerPoint, ...] = ()  # with the subsidy first, each by rising number
    planned: int = 0  # how many points there will be
