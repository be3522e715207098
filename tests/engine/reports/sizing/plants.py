"""Small hubs whose best sizes can be worked on paper, each solved once."""

from functools import cache

import numpy as np

from engine.reports.sizing.view import SizingView
from engine.studies.options import Options
from engine.studies.sizing import size
from tests.hubs import connection, converter, day, hub, load, source, storage

YEAR = [day("2026-01-15", 365, list(range(1, 13)))]
ONE_YEAR = {"years": 1, "discount_rate": 0}


def battery(**keys):
    """A kWh saves 365 a year and costs 100, up to the 100 kWh that the dear hour takes."""
    store = storage(20, charge_rate=1, discharge_rate=1, **{"size": {"max": 500}, "capex": 100} | keys)
    return hub(days=YEAR, grid=connection([0] * 23 + [1]), site=load(100), battery=store).changed(finance=ONE_YEAR)


def two_part():
    """Peaks of 200 and 50 kW, half a year each. With the ratchet the demand is cheaper than a transformer's charge."""
    charges = {"demand_charge": 10, "demand_margin": 1.1, "ratchet": 0.5, "capacity_charge": 20, "billing": "cheaper"}
    grid = connection(0, capacity=400, size={"choices": [100, 250, 400]}, **charges)
    days = [day("2026-01-15", 181, [1, 2, 3, 4, 5, 6]), day("2026-07-15", 184, [7, 8, 9, 10, 11, 12])]
    return hub(days=days, grid=grid, site=load([200] * 24 + [50] * 24)).changed(finance=ONE_YEAR)


def heat_pump(**demand):
    pump = converter("power", {"heat": 4}, 0, size={"max": 30}, capex=1)
    boiler = converter("gas", {"heat": 1}, 80 if demand else 200)
    parts = {"grid": connection(0.1), "main": connection(0.1, "gas"), "site": load(100, "heat", **demand)}
    return hub(days=YEAR, pump=pump, boiler=boiler, **parts).changed(finance=ONE_YEAR)


def short_of_heat():
    return heat_pump(shed_cost=1000)


def ten_days():
    """The load peaks on a windy day, the engine is set by a calm one, and the wind has one spike."""
    wind, demand = np.full((10, 24), 60.0), np.full((10, 24), 100.0)
    wind[3], demand[3], wind[6, 5:8], wind[8, 2] = 200, 150, 0, 9000
    engine = converter("gas", {"power": 1}, 0, size={"max": 500}, capex=10)
    parts = {"wind": source(wind.ravel().tolist()), "site": load(demand.ravel().tolist())}
    return hub(240, start="2026-01-27", main=connection(0.1, "gas"), engine=engine, **parts).changed(finance=ONE_YEAR)


def solved(plant, **settings):
    return SizingView(plant, size(plant, Options("highs", 1e-9), **settings))


@cache
def view_of(make):
    return solved(make(), details=True, typical_days=1 if make is ten_days else None)
