"""Two solved years and a hub's money settings, turned into the figures of a payback."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats
from engine.devices import Storage
from engine.errors import Problem
from engine.finance.additions import Addition, additions, terms_problems
from engine.finance.cash_flows import CashFlows
from engine.finance.purchases import Outlays, Terms, outlays_of
from engine.finance.settings import Finance, Payback
from engine.hub.model import Hub
from engine.studies.payback_result import Duty, OperatedYear, PaybackResult
from resources.translations import tr

IDLE_KWH = 1e-3


@dataclass(frozen=True, eq=False)
class Purchase:
    """An addition over the years of the project."""

    bought: Addition
    duty: Duty | None
    terms: Terms

    @property
    def cycles(self) -> float | None:
        """A store's full cycles in a year."""
        device = self.bought.device
        if not isinstance(device, Storage) or self.duty is None or not device.own_capacity():
            return None
        return self.duty.drawn_kwh / device.own_capacity()

    @property
    def years_to_wear(self) -> float | None:
        cycle_life: float | None = getattr(self.bought.device, "cycle_life", None)
        return cycle_life / self.cycles if cycle_life and self.cycles and self.cycles > 1e-6 else None

    @property
    def life(self) -> int:
        """Where its cycles decide, the whole years that they last."""
        life = self.bought.device.life or self.terms.years
        if self.years_to_wear is None or not self.bought.device.get("replace_by_cycles"):
            return life
        return min(life, max(math.floor(self.years_to_wear + 1e-6), 1))

    @cached_property
    def outlays(self) -> Outlays:
        return outlays_of(self.bought.device.changed(life=self.life), self.terms.years)

    @cached_property
    def health(self) -> Floats:
        """The share of its capacity that is left in the middle of each year."""
        if self.years_to_wear is None:
            return np.ones(self.terms.years + 1)
        age = np.append(0, np.arange(self.terms.years) % self.life + 0.5)
        left: Floats = np.maximum(1 - self.bought.device.get("fade") * age / self.years_to_wear, 0)
        return left

    @property
    def delivered_kwh(self) -> float:
        """By the part that is bought, in a year."""
        return self.duty.delivered_kwh * self.bought.share if self.duty else 0

    def levelised_cost(self, *, with_energy: bool = False) -> float | None:
        """For each kWh that it delivers; at today's prices, and before subsidy, loan and tax."""
        discounts = self.terms.discounts
        kwh = self.delivered_kwh * float(self.health[1:] @ discounts[1:])
        if self.duty is None or kwh < IDLE_KWH:
            return None
        paid = 1 + self.outlays.replacements @ discounts - self.outlays.end_worth * discounts[-1]
        fixed = self.bought.price * float(paid) + self.bought.upkeep / self.terms.annuity
        return fixed / kwh + (self.duty.running_cost + self.duty.energy_cost * with_energy) / self.duty.delivered_kwh


@dataclass(frozen=True, eq=False)
class Appraisal:
    """From typed figures, it has only its hub and its flows."""

    hub: Hub
    flows: CashFlows
    purchases: tuple[Purchase, ...] = ()
    result: PaybackResult | None = None

    @property
    def years(self) -> tuple[OperatedYear, OperatedYear] | None:
        """Before and after."""
        result = self.result
        return (result.before, result.after) if result and result.before and result.after else None


def appraise(hub: Hub, result: PaybackResult) -> Appraisal:
    """`hub` may differ from the one that was solved in prices of equipment and in money settings."""
    assert result.after and result.saving is not None
    terms, duties = Terms.of(hub), result.after.duties
    purchases = tuple(Purchase(one, duties.get(one.name), terms) for one in additions(hub, result.extents_before))
    prices = np.array([one.bought.price for one in purchases])
    shares = prices / prices.sum() if prices.sum() else np.full(len(prices), 1 / len(prices))
    flows = CashFlows(
        terms,
        hub.payback or Payback(),
        investment=float(prices.sum()),
        saving=result.saving,
        upkeep=sum(one.bought.upkeep for one in purchases),
        replacement_shares=shares @ np.array([one.outlays.replacements for one in purchases]),
        end_share=float(shares @ np.array([one.outlays.end_worth for one in purchases])),
        # Which device earns what is not known, so each is taken to earn as it costs.
        after_fade=1 - shares @ np.array([1 - one.health for one in purchases]),
    )
    return Appraisal(hub, flows, purchases, result)


def appraise_typed(hub: Hub) -> Appraisal:
    return Appraisal(hub, CashFlows.typed(Terms.of(hub), hub.payback or Payback()))


def typed_problems(hub: Hub) -> list[Problem]:
    """The rest of the hub may be empty or faulty."""
    settings = hub.payback or Payback()
    problems = [problem.under("payback") for problem in settings.problems()]
    problems += [problem.under("finance") for problem in (hub.finance or Finance()).problems()]
    if settings.typed_investment is None or settings.typed_saving is None:
        problems.append(Problem((), tr("Type the investment and the yearly saving.")))
    return problems + terms_problems(hub)
