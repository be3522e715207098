"""Hubs whose fronts can be worked out on paper."""

from functools import cache

from engine.finance.settings import Finance
from engine.studies.options import Options
from engine.studies.pareto import pareto
from tests.hubs import connection, hub, load, source

YEAR = 8760


def financed(plant):
    """Over one year at no interest, a purchase costs its price."""
    return plant.changed(finance=Finance(years=1, discount_rate=0))


def fuels():
    """For each kWh the front runs from (1, 1 kg) by (1.2, 0.4 kg) to (2, 0 kg). Lignite and gold tie with its ends."""
    prices = {"lignite": (1, 1.2), "coal": (1, 1), "gas": (1.2, 0.4), "gold": (3, 0), "green": (2, 0)}
    return hub(site=load(100), **{name: connection(buy, co2=kg) for name, (buy, kg) in prices.items()})


def solar(demand=100, profile=(1, 0.5)):
    """From 100 to 200 kW, a kW saves 2,190 a year and costs 1,095, but its first step is all curtailed."""
    panels = source(profile=list(profile), capacity=50, size={"max": 400}, capex=1095)
    return financed(hub(2, site=load(demand), grid=connection(1), panels=panels))


def front_of(plant, against, points, solver="highs", **options):
    front = pareto(plant, Options(solver, **{"gap": 1e-9} | options), against=against, points=points)
    assert (front.status, front.solver) == ("optimal", solver), (front.message, front.notices)
    return front


@cache
def solar_front():
    return front_of(solar(), "curtailment", 3)
