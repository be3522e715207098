"""Small hubs that trade in two markets."""

import random

from engine.hub.series import Series
from engine.market.settings import MarketSettings
from engine.studies.market import market
from engine.studies.options import Options
from tests.hubs import connection, hub, load, source, storage

EXACT = Options("highs", gap=1e-9)


def trading(base, **settings):
    return base.changed(market=MarketSettings(**settings))


def measured(base, name, **keys):
    """With actual values or real-time prices for a device. A list becomes a series."""
    lists = {key: f"{name} {key}" for key, value in keys.items() if isinstance(value, list)}
    series = {lists[key]: Series(values=list(map(float, keys[key]))) for key in lists}
    device = base.devices[name].changed(**keys | lists)
    return base.changed(devices=base.devices | {name: device}, series=base.series | series)


def outcome(base, policy="optimiser", options=EXACT):
    result = market(base, options, policies=[policy])
    assert not result.left_out, result.left_out
    return result.outcomes[policy]


def random_retailer(seed, steps=60, **time):
    """One that the rules can run. Its transformer is often too small, and its prices are often negative."""
    dice = random.Random(seed)

    def each(low, high):
        return [round(dice.uniform(low, high), 3) for _ in range(steps)]

    def some(**keys):
        return {key: value for key, value in keys.items() if dice.random() < 0.5}

    sell, fee = each(-0.2, 1), dice.choice([0.01, 0.1, 0.3])
    meter = some(capacity=dice.uniform(60, 200), demand_charge=3, ratchet=0.8, peak_so_far=50)
    store = some(charge_efficiency=0.9, discharge_efficiency=0.85, loss_per_hour=0.01, soc_min=0.2, soc_max=0.9)
    store |= some(cost=0.02) | dice.choice([{}, {"soc_start": 0.3}, {"soc_start": 0.4, "soc_end": 0.6}])
    base = hub(
        steps,
        **{"start": "2026-01-31T05:00"} | time,
        grid=connection([price + fee for price in sell], sell=sell, export_limit=dice.uniform(20, 200), **meter),
        site=load(each(10, 120), price=0.8),
        spare=load(each(0, 20), **some(shed_cost=4)),
        sun=source(each(0, 150), **some(subsidy=0.3, curtail_cost=0.1)),
        battery=storage(dice.uniform(50, 400), dice.uniform(20, 80), **store),
    )
    return trading(base, error=0.2, premium=0.1, price_error=0.2, seed=seed)
