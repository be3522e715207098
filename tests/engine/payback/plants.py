"""Plants whose payback can be worked on paper."""

from engine.finance.appraisal import appraise
from engine.finance.cash_flows import CashFlows
from engine.finance.purchases import Terms
from engine.finance.settings import Payback
from engine.studies.options import Options
from engine.studies.payback import payback
from tests.hubs import connection, day, hub, load, storage

DAYS = [day("2026-01-15", 100, list(range(1, 13)))]
TARIFF = [0.2] * 12 + [1.0] * 12


def plant(new=("battery",), years=4, rate=0.1, settings=None, **parts):
    """A site of 100 kW, for 100 days. A battery of 100 kWh shifts that much a day, which saves 8,000 a year."""
    usual = {"grid": connection(TARIFF), "site": load(100), "battery": battery()}
    devices = {name: part for name, part in (usual | parts).items() if part is not None}
    money = {"finance": {"years": years, "discount_rate": rate}, "payback": {"new": new} | (settings or {})}
    return hub(days=DAYS, **devices).changed(**money)


def battery(capacity=100, power=50, **keys):
    return storage(capacity, power, **{"capex": 200} | keys)


def solved(plant, **against):
    return payback(plant, Options("highs"), **against)


def appraised(plant, **against):
    return appraise(plant, solved(plant, **against))


def typed(investment, saving, upkeep=0, years=4, rate=0.1, **settings):
    figures = Payback(typed_investment=investment, typed_saving=saving, typed_upkeep=upkeep, **settings)
    return CashFlows.typed(Terms(years, rate), figures)
