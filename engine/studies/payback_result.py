"""The result of a payback study, as plain data. It holds no prices of equipment and no rates, so those can change."""

from dataclasses import dataclass, field

from engine.devices.equations import Account
from engine.finance.additions import Extent
from engine.hub.yearly import Billing
from engine.studies.result import Result


@dataclass(frozen=True)
class Trade:
    """Electricity through all the connections, one way."""

    kwh: float
    money: float  # a cost, so negative for sales


@dataclass(frozen=True)
class Duty:
    """What a machine does in a year, with all its modes."""

    delivered_kwh: float
    drawn_kwh: float  # from a store, before its discharge loss
    running_cost: float
    energy_cost: float  # of what it takes from the buses, at their marginal prices


@dataclass(frozen=True)
class OperatedYear:
    costs: dict[Account, float]
    capacity_charges: float
    billing: Billing
    doubt: float | None  # how much cheaper its true optimum may be; None where that is not known
    bought: Trade
    sold: Trade
    curtailed_kwh: dict[str, float]  # by source of electricity
    unserved_kwh: float
    duties: dict[str, Duty]

    @property
    def total(self) -> float:
        return sum(self.costs.values()) + self.capacity_charges


@dataclass(frozen=True, eq=False)
class PaybackResult(Result):
    """It has an answer where it has both years. `engine.finance.appraisal` turns them into figures."""

    before: OperatedYear | None = None  # the baseline's
    after: OperatedYear | None = None
    extents_before: dict[str, Extent] = field(default_factory=dict)
    against: str | None = None  # the scheme that is the baseline
    needs_new: bool = False  # the hub can run, but its baseline cannot
    # Of the operation that was solved: the hub's, and the scheme's if there is one.
    fingerprints: tuple[str, ...] = ()

    @property
    def cost(self) -> float | None:
        return self.after.total if self.after else None

    @property
    def saving(self) -> float | None:
        return self.before.total - self.after.total if self.before and self.after else None

    @property
    def doubt(self) -> float | None:
        """How far the saving may be off, either way."""
        if not (self.before and self.after) or self.before.doubt is None or self.after.doubt is None:
            return None
        return max(self.before.doubt, self.after.doubt)
