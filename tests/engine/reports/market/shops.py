"""A small retailer over the turn of a month, and its results."""

from functools import cache

from engine.finance.settings import Finance
from engine.market.settings import MarketSettings
from engine.studies.market import market
from engine.studies.market_result import CustomerPoint, Customers, Design, MarketSizing
from engine.studies.options import Options
from tests.hubs import connection, hub, load, source

SUN = [0] * 7 + [0.2, 0.4, 0.6, 0.8, 0.9, 0.9, 0.8, 0.6, 0.4, 0.2] + [0] * 7
SPOT = [0.2] * 8 + [0.5] * 9 + [0.9] * 4 + [0.3] * 3


def shop(days=3, **grid):
    """At 20:00 on its second day, its own load is more than the transformer and the battery can serve."""
    measured = [101.3] * 24 * days
    measured[44] = 400
    series = {
        "spot": {"values": SPOT * days},
        "buy": {"of": "spot", "offset": 0.25},
        "tariff": {"periods": [{"price": 0.9}]},
        "discounted": {"of": "tariff", "scale": 0.9, "offset": -0.05},
        "measured": {"values": measured},
    }
    meter = {"sell": "spot", "export_limit": 300, "capacity": 300, "realtime_buy": 1.2, "realtime_sell": 0.1} | grid
    battery = {"type": "storage", "bus": "power", "capacity": 80, "power": 20, "capex": 800, "size": {"max": 200}}
    plant = hub(
        24 * days,
        start="2026-01-30T00:00",
        series=series,
        grid=connection("buy", **meter),
        pv=source(profile=SUN * days, capacity=100, subsidy=0.3, capex=5000, fixed_om=31, size={"max": 300}),
        battery=battery,
        own=load(100, price="tariff", actual="measured"),
        shops=load(20, price="discounted"),
    )
    return plant.changed(finance=Finance(years=20, discount_rate=0.05), market=MarketSettings(error=0.1))


@cache
def simulated():
    return market(shop(), Options("highs"))


def design(pv, profit, roi=0.125):
    return Design({"pv": pv, "battery": 50}, {}, profit, 5000 * pv + 40_000, roi)


def searched():
    start, best = design(200, 90_000), design(250, 96_000)
    facts = {"today": design(100, 70_000), "history": (start, start, best), "generations": 5, "simulated": 40}
    return MarketSizing("feasible", "highs", start=start, best=best, **facts)


def counted():
    points = [CustomerPoint(count, True, design(200 + 10 * count, 50_000 + 9000 * count)) for count in (0, 1, 4)]
    bare = [(0, design(0, 20_000, roi=900)), (1, None), (4, design(120, 31_000))]
    points += [CustomerPoint(count, False, found, "" if found else "Too small.") for count, found in bare]
    return Customers("feasible", "highs", points=tuple(points), planned=6)
