"""Each study's function, by the name that a job gives. Importing this loads Pyomo."""

from collections.abc import Callable

from engine.studies.caution import caution
from engine.studies.cost_range import cost_range
from engine.studies.dispatch import dispatch
from engine.studies.flexibility import flexibility
from engine.studies.market import market
from engine.studies.market_customers import market_customers
from engine.studies.market_size import market_size
from engine.studies.pareto import pareto
from engine.studies.payback import payback
from engine.studies.risk import risk
from engine.studies.rolling import rolling
from engine.studies.schemes import run_schemes
from engine.studies.sizing import size
from engine.studies.sweep import sweep
from engine.studies.trading import trading

STUDIES: dict[str, Callable[..., object]] = {
    "dispatch": dispatch,
    "rolling": rolling,
    "size": size,
    "payback": payback,
    "sweep": sweep,
    "caution": caution,
    "range": cost_range,
    "risk": risk,
    "pareto": pareto,
    "flexibility": flexibility,
    "trading": trading,
    "market": market,
    "market_size": market_size,
    "market_customers": market_customers,
    "schemes": run_schemes,
}
