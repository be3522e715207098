"""What a year in two markets brings at given sizes. Under the rules, this loads no solver."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.hub.sizes import at_sizes
from engine.hub.yearly import Billing, billed
from engine.market.diary import Diary
from engine.market.known import Known
from engine.market.outcome import NoOutcomeError, outcome_of
from engine.market.rules import by_rules
from engine.market.rules_scope import why_no_rules
from engine.studies.market_result import Accounts, Design, Policy
from engine.studies.options import Options


@dataclass(frozen=True)
class Choice:
    sizes: dict[str, float]
    billing: Billing

    @property
    def key(self) -> tuple[object, ...]:
        return *self.sizes.values(), *self.billing.values()


@dataclass(frozen=True, eq=False)
class Verdict:
    design: Design | None = None
    accounts: Accounts | None = None
    message: str = ""  # why there is none

    @property
    def merit(self) -> tuple[float, float]:
        """Serving the loads comes before any profit."""
        if self.design is None:
            return -math.inf, -math.inf
        return -round(self.design.unserved_kwh, 2), round(self.design.profit, 2)

    @property
    def rank(self) -> tuple[float, ...]:
        """Of equals, the smaller wins: under a demand charge, a transformer that is too large costs nothing."""
        return *self.merit, -sum(self.design.sizes.values() if self.design else ())


def sizing_policy(known: Known) -> Policy:
    return "optimiser" if why_no_rules(known.hub) else "rules"


def judge(known: Known, options: Options, deadline: float, choices: Sequence[Choice], index: int) -> Verdict:
    choice = choices[index]
    known = known.of_hub(at_sizes(billed(known.forecast, choice.billing), choice.sizes).hub)
    try:
        diary = by_rules(known) if sizing_policy(known) == "rules" else _optimised(known, options, deadline)
        outcome = outcome_of(known, diary)
    except NoOutcomeError as error:
        return Verdict(message=str(error))
    accounts = outcome.accounts
    figures = accounts.profit, accounts.investment, accounts.roi, outcome.unserved_kwh
    return Verdict(Design(choice.sizes, choice.billing, *figures), accounts)


def _optimised(known: Known, options: Options, deadline: float) -> Diary:
    from engine.studies.market_days import Optimiser

    optimiser = Optimiser(known, options, deadline)
    for _ in optimiser.days():
        pass
    return optimiser.diary
