"""What a device writes its equations with. The solver implements it, so that devices need not import Pyomo."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.time.timeline import Timeline
from resources.translations import later, tr

Terms = NDArray[Any]  # variables, or linear expressions of them; arithmetic works as on any array
Amount = float | Floats


class Account(StrEnum):
    """The kinds of cost. Revenue is a negative cost."""

    PURCHASES = "purchases"
    DEMAND_CHARGE = "demand_charge"
    RUNNING = "running"
    STARTS = "starts"
    WEAR = "wear"
    CARBON = "carbon"
    POLLUTANTS = "pollutants"
    CURTAILMENT = "curtailment"
    SPILL = "spill"
    LOST_LOAD = "lost_load"
    SALES = "sales"
    SUBSIDY = "subsidy"
    LOAD_REVENUE = "load_revenue"

    @property
    def label(self) -> str:
        return tr(_ACCOUNT_LABELS[self])


_ACCOUNT_LABELS = {
    Account.PURCHASES: later("Energy bought"),
    Account.DEMAND_CHARGE: later("Demand charge"),
    Account.RUNNING: later("Running costs"),
    Account.STARTS: later("Starts"),
    Account.WEAR: later("Storage wear"),
    Account.CARBON: later("Carbon"),
    Account.POLLUTANTS: later("Other pollutants"),
    Account.CURTAILMENT: later("Curtailment penalty"),
    Account.SPILL: later("Spill penalty"),
    Account.LOST_LOAD: later("Lost load"),
    Account.SALES: later("Energy sold"),
    Account.SUBSIDY: later("Subsidy"),
    Account.LOAD_REVENUE: later("Paid by loads"),
}


class Setting(Protocol):
    """A device's surroundings, as numbers."""

    timeline: Timeline
    carbon_price: float
    caution: float  # multiplies its forecast
    pollutant_prices: Mapping[str, float]  # for each kg
    capacity: float  # its own, or that of the machine that it is a mode of; infinite where it has none
    service: Floats  # `available`, and 0 outside its months and in its outages

    def values(self, signal: float | str) -> Floats:
        """A field's number or series, for each step."""


class Equations(Protocol):
    """One device's part of the model. A `rule` is a key of the device's `rules`; None marks plain physics."""

    def flow(self, name: str, limit: Amount, into: Mapping[str, Amount], *, both_ways: bool = False) -> Terms:
        """A power from 0 to `limit` in each step. Each kW of it puts `into` these buses so many kW."""

    def draw(self, bus: str, kw: Floats) -> None:
        """A power that is taken from a bus whatever the plan."""

    def expect(self, kw: Amount) -> None:
        """Its rules may call for a flow this large, however small the hub's loads are."""

    def variable(
        self, name: str | None, upper: Amount = np.inf, *, count: int | None = None, lower: float = 0
    ) -> Terms:
        """One for each step unless `count` is given. The plan keeps those that have a name."""

    def switch(self, name: str | None, *, count: int | None = None) -> Terms:
        """0 or 1."""

    def chosen(self, key: str = "capacity") -> Terms | None:
        """The variable of a size that is being chosen. The device's own field then holds the most that it can be."""

    def size(self) -> Terms | float:
        """The capacity, whether it is a number or is being chosen."""

    def within_size(self, terms: Terms, share: Amount, key: str = "capacity") -> None:
        """Keep terms below a share of a size that is being chosen. Their own limit serves for a fixed size."""

    @property
    def tight(self) -> bool:
        """Whether to add rows that follow from the either/or rules, so that the model without those is closer."""

    def at_bus(self, name: str, bus: str, low: Amount = -np.inf, high: Amount = np.inf) -> Terms:
        """A state of a bus, such as its voltage angle, shared by the links that meet there."""

    def equal(self, rule: str | None, left: Terms, right: Terms | Amount) -> None: ...

    def at_most(self, rule: str | None, left: Terms | float, right: Terms | Amount) -> None: ...

    def at_least(self, rule: str | None, variables: Terms, floor: Terms | Amount) -> None: ...

    def only_when(self, flow: Terms, switch: Terms) -> None: ...

    def either(self, *flows: Terms) -> None:
        """At most one of these is above 0 in any step."""

    def mode(self, running: Terms) -> None:
        """Of the modes of one machine, at most one has this above 0 in any step."""

    def cost(self, account: Account, price: Amount, variables: Terms | None = None) -> None:
        """Book price × variables, or without variables the price itself."""


def into_buses(*shares: tuple[str, Amount]) -> dict[str, Amount]:
    """Add up the shares that meet on one bus, as a pump's power and its machine's output may."""
    total: dict[str, Amount] = {}
    for bus, share in shares:
        total[bus] = total.get(bus, 0) + share
    return total


def previous(terms: Terms, cycles: tuple[range, ...], first: Terms | float | None = None, lag: int = 1) -> Terms:
    """The terms `lag` steps earlier. Before a cycle stands `first`, or without it the cycle's own end."""
    earlier = terms.copy()
    for cycle in cycles:
        earlier[cycle.start : cycle.stop] = np.roll(terms[cycle.start : cycle.stop], lag)
        if first is not None:
            earlier[cycle.start : min(cycle.start + lag, cycle.stop)] = first
    return earlier


def totals(terms: Terms, groups: list[Any]) -> Terms:
    """The sum over each group of steps."""
    sums = np.empty(len(groups), dtype=object)
    for index, steps in enumerate(groups):
        sums[index] = sum(terms[steps])
    return sums
