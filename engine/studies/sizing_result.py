"""The result of sizing, as plain data."""

from dataclasses import dataclass, field
from typing import Literal

from engine.devices.equations import Account
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.sizes import Spending, at_sizes
from engine.hub.yearly import Billing, billed, yearly_inputs
from engine.studies.result import Result
from engine.typical.found import FoundDays

Limit = Literal["least", "most"]


@dataclass(frozen=True)
class YearCost:
    """A year at some sizes. Sizes are named by their device, and a store's power as "NAME.power"."""

    sizes: dict[str, float]
    billing: Billing
    operation: dict[Account, float]
    spending: Spending  # its capacity charges are those of every connection
    electric_heat_share: float | None = None

    @property
    def total(self) -> float:
        return sum(self.operation.values()) + self.spending.yearly


@dataclass(frozen=True)
class Curve:
    """The yearly cost against one size. None where no plan exists."""

    name: str
    sizes: tuple[float, ...]
    costs: tuple[float | None, ...]
    # The other sizes are chosen anew at each point, on the plan's own time or on typical days; or they are held.
    method: Literal["resized", "typical", "held"]


@dataclass(frozen=True)
class Trial:
    """Told as a long search goes on. No plan has been checked at these sizes."""

    sizes: dict[str, float]
    cost: float
    bound: float | None  # no sizes cost less
    billing: Billing


@dataclass(frozen=True, eq=False)
class Sizing(Result):
    """Its plan is a year's operation at the chosen sizes. It is told again each time that it gains a part."""

    chosen: YearCost | None = None
    unchecked: Trial | None = None  # the best sizes of a search that was stopped before it had a plan
    limits: dict[str, Limit] = field(default_factory=dict)  # the sizes that sit at an end of their range
    spends_budget: bool = False
    other_billings: tuple[Trial, ...] = ()  # the best that each dearer way of billing reached
    typical: FoundDays | None = None
    estimate: float | None = None  # the yearly cost on those typical days
    as_drawn: YearCost | None = None  # at today's capacities, priced as if they were bought too
    nothing_bought: YearCost | None = None
    curves: tuple[Curve, ...] = ()

    @property
    def cost(self) -> float | None:
        return self.chosen.total if self.chosen else None

    def inputs(self, hub: Hub) -> Inputs:
        """What its plan is a plan of."""
        inputs = yearly_inputs(hub)
        return at_sizes(billed(inputs, self.chosen.billing), self.chosen.sizes) if self.chosen else inputs
