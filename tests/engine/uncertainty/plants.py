"""Hubs whose answers under uncertainty can be worked out on paper."""

from engine.finance.settings import Finance
from tests.hubs import connection, converter, day, hub, load, source

SHAPE = [0.9, 0.95, 1.05, 1.1]


def fuzzy_site(limit=None, **keys):
    """At confidence A it buys 57.5 + 15 × (A − ½) kWh."""
    return hub(
        grid=connection(1, import_limit=limit), site=load(100, fuzzy=SHAPE, **keys), wind=source(50, fuzzy=SHAPE)
    )


def yearly(budget=None, **devices):
    """A year of 2,400 like hours, in which all purchases are written off."""
    return hub(days=[day("2026-01-15", 100, list(range(1, 13)))], **devices).changed(
        finance=Finance(years=1, discount_rate=0, budget=budget)
    )


def hedge(budget=None, most=150, **size):
    """A kW of sun saves 2,400 ± 1,200 for 3,000. It pays while 3,000 G < 1,200 (G − ½) + 1,800: below G = 2/3."""
    return yearly(
        budget,
        grid=connection(1, spread=0.5),
        site=load(100),
        sun=source(profile=1, capacity=0, capex=3000, size=({"max": most} if most else {}) | size),
    )


def boiler_house(most=200, **keys):
    return yearly(
        gas=connection(0.1, "gas"),
        rooms=load(100, "heat", spread=0.2, price=1),
        boiler=converter("gas", {"heat": 1}, 0, capex=10, size={"max": most}, **keys),
    )
