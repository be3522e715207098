"""An investment's cash flows, year by year. Plain arithmetic, so the window can redo it at each edit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats
from engine.finance.purchases import Terms
from engine.finance.returns import payback_years, rates_of_return, relapse_year
from engine.finance.settings import Payback


@dataclass(frozen=True, eq=False)
class CashFlows:
    """Each array holds year 0 and each year after. Costs are positive."""

    terms: Terms
    settings: Payback
    investment: float
    saving: float  # in a year at today's prices, with nothing faded
    upkeep: float
    # As shares of the investment, so that they follow it.
    replacement_shares: Floats
    end_share: float
    after_fade: Floats  # the share of the saving that is left

    @classmethod
    def typed(cls, terms: Terms, settings: Payback) -> "CashFlows":
        figures = settings.typed_investment or 0, settings.typed_saving or 0, settings.typed_upkeep
        return cls(terms, settings, *figures, np.zeros(terms.years + 1), 0, np.ones(terms.years + 1))

    @cached_property
    def years(self) -> Floats:
        return np.arange(self.terms.years + 1, dtype=float)

    def _rising(self, rise: float) -> Floats:
        return np.where(self.years > 0, (1 + rise) ** (self.years - 1), 0)

    @cached_property
    def savings(self) -> Floats:
        return self.saving * self.after_fade * self._rising(self.settings.escalation)

    @cached_property
    def upkeeps(self) -> Floats:
        return self.upkeep * self._rising(self.settings.upkeep_escalation)

    @cached_property
    def purchases(self) -> Floats:
        """The investment, then replacements net of salvage."""
        return self.investment * np.where(self.years == 0, 1, self.replacement_shares)

    @cached_property
    def subsidies(self) -> Floats:
        return np.where(self.years == 0, self.investment * self.settings.subsidy_share, 0.0)

    @property
    def loan(self) -> float:
        return self.investment * (1 - self.settings.subsidy_share) * self.settings.loan_share

    @property
    def loan_years(self) -> int:
        return min(self.settings.loan_years or self.terms.years, self.terms.years)

    @cached_property
    def debts(self) -> Floats:
        """At each year's end: what the instalments still to come are worth."""
        loan = Terms(self.loan_years, self.settings.loan_rate)
        worth = np.cumsum(loan.discounts) - 1
        return np.pad(self.loan * worth[::-1] / worth[-1], (0, self.terms.years - loan.years))

    @cached_property
    def interest(self) -> Floats:
        return np.append(0, self.debts[:-1] * self.settings.loan_rate)

    @cached_property
    def borrowing(self) -> Floats:
        """The loan comes in, and its repayments go out."""
        return np.diff(self.debts, prepend=0)

    @cached_property
    def depreciation(self) -> Floats:
        period = self.settings.depreciation_years
        parts = np.append(0, np.full(period, 1 / period))
        return np.convolve(self.purchases - self.subsidies, parts)[: len(self.years)]

    @cached_property
    def profits(self) -> Floats:
        return self.savings - self.upkeeps - self.interest - self.depreciation

    @cached_property
    def losses_carried(self) -> Floats:
        """Out of each year, without a time limit."""
        totals = np.cumsum(self.profits)
        return (np.maximum.accumulate(totals) - totals) * self.settings.carry_losses

    @cached_property
    def taxes(self) -> Floats:
        return self.settings.tax_rate * (self.profits + np.diff(self.losses_carried, prepend=0))

    @cached_property
    def net(self) -> Floats:
        """Without the worth at the end, which is no cash that pays anything back."""
        income = self.savings + self.subsidies + self.borrowing
        return income - self.purchases - self.upkeeps - self.interest - self.taxes

    @cached_property
    def discounted(self) -> Floats:
        return self.net * self.terms.discounts

    @cached_property
    def end_worth(self) -> float:
        """After tax on what it is worth above the part that is not yet written off."""
        worth = self.investment * self.end_share
        gain = worth - float((self.purchases - self.subsidies - self.depreciation).sum())
        taxed = max(gain - float(self.losses_carried[-1]), 0) if self.settings.carry_losses else gain
        return worth - self.settings.tax_rate * taxed

    @cached_property
    def with_end_worth(self) -> Floats:
        flows: Floats = self.net + self.end_worth * (self.years == self.terms.years)
        return flows

    @property
    def simple_payback(self) -> float | None:
        return payback_years(self.net)

    @property
    def discounted_payback(self) -> float | None:
        return payback_years(self.discounted)

    @property
    def relapse(self) -> int | None:
        return relapse_year(self.net)

    @property
    def discounted_relapse(self) -> int | None:
        return relapse_year(self.discounted)

    @property
    def npv(self) -> float:
        return float(self.with_end_worth @ self.terms.discounts)

    @cached_property
    def rates(self) -> tuple[float, ...]:
        return rates_of_return(self.with_end_worth)

    @property
    def irr(self) -> float | None:
        """None also where there are several."""
        return self.rates[0] if len(self.rates) == 1 else None

    @property
    def roi(self) -> float | None:
        return (self.saving - self.upkeep) / self.investment if self.investment else None
