"""The studies whose runs a project keeps."""

from dataclasses import dataclass

from engine.studies.caution_result import Caution
from engine.studies.cost_range_result import CostRange
from engine.studies.flexibility_result import Flexibility
from engine.studies.market_result import Customers, Market, MarketSizing
from engine.studies.pareto_result import Front
from engine.studies.payback_result import PaybackResult
from engine.studies.result import Result
from engine.studies.risk_result import Risk
from engine.studies.sizing_result import Sizing
from engine.studies.sweep_result import Sweep
from engine.studies.trading_result import Trading
from resources.translations import later


@dataclass(frozen=True)
class Kind:
    label: str
    result: type[Result]
    page: str  # that shows it


KINDS = {
    "dispatch": Kind(later("Dispatch"), Result, "dispatch"),
    "scheme": Kind(later("Dispatch"), Result, "dispatch"),
    "size": Kind(later("Sizing"), Sizing, "sizing"),
    "payback": Kind(later("Payback"), PaybackResult, "payback"),
    "sweep": Kind(later("Sweep"), Sweep, "sweep"),
    "caution": Kind(later("Price of caution"), Caution, "uncertainty"),
    "range": Kind(later("Range of cost"), CostRange, "uncertainty"),
    "risk": Kind(later("Sizing under risk"), Risk, "uncertainty"),
    "pareto": Kind(later("Trade-offs"), Front, "tradeoffs"),
    "flexibility": Kind(later("Flexibility"), Flexibility, "flexibility"),
    "trading": Kind(later("Trading"), Trading, "trading"),
    "market": Kind(later("Two markets"), Market, "market"),
    "market_size": Kind(later("Sizing for two markets"), MarketSizing, "market"),
    "market_customers": Kind(later("Outside customers"), Customers, "market"),
}


def is_plan(study: str) -> bool:
    """Whether its result is a schedule for the hub's own horizon."""
    return KINDS[study].result is Result
