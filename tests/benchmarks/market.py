"""A year in two markets under each policy, and the genetic search: `python -m tests.benchmarks.market [HUB] [--quick]`.

A hub with no `[market]` table gets the usual forecast error and premium. `--quick` leaves the search out.
"""

import sys
import threading
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from engine.finance.settings import Finance
from engine.market.settings import USUAL_ERROR, USUAL_PREMIUM, MarketSettings
from engine.studies.market import market
from engine.studies.market_size import market_size
from engine.studies.options import Options
from projects.files import open_project
from tests.hubs import connection, hub, load, source, storage

HOURS = 8760


def made_up_retailer():
    dice, hour = np.random.default_rng(1), np.arange(HOURS)
    day, year = 2 * np.pi * hour / 24, 2 * np.pi * hour / HOURS
    sun = (-np.cos(day) - 0.3 * np.cos(year)).clip(0, 1) * np.repeat(dice.uniform(0.2, 0.9, 365), 24)
    wind = (0.25 + 0.2 * np.convolve(dice.normal(size=HOURS), np.ones(12), "same") / 12**0.5).clip(0, 1)
    demand = 220 - 70 * np.cos(day) + 40 * np.cos(year) + dice.normal(0, 10, HOURS)
    spot = 0.42 - 0.15 * np.cos(2 * day + 1) - 0.2 * sun + dice.normal(0, 0.06, HOURS)
    meter = {"capacity": 500, "size": {"choices": [250, 315, 400, 500, 630, 800]}, "power_factor": 0.9, "margin": 1.2}
    meter |= {"demand_charge": 45, "capacity_charge": 28, "billing": "cheaper"}
    cells = {"charge_rate": 0.25, "discharge_rate": 0.25, "charge_efficiency": 0.94, "discharge_efficiency": 0.94}
    return hub(
        HOURS,
        start="2025-01-01T00:00",
        grid=connection((spot + 0.28).tolist(), sell=spot.tolist(), export_limit=1000, **meter),
        site=load(demand.tolist(), price=0.75),
        pv=source(profile=sun.tolist(), capacity=500, size={"max": 800}, capex=7000, subsidy=0.4),
        wind=source(profile=wind.tolist(), capacity=100, size={"max": 400}, capex=8000),
        battery=storage(300, size={"max": 2000}, capex=800, life=5, soc_min=0.2, loss_per_hour=0.001, **cells),
    ).changed(finance=Finance(years=20, discount_rate=0.07))


def watch_memory(peaks, over):
    """Of this process and those that it starts, together."""
    while not over.wait(0.5):
        with suppress(psutil.Error):
            family = [psutil.Process(), *psutil.Process().children(recursive=True)]
            peaks.append(sum(process.memory_info().rss for process in family))


def main(words):
    paths = [word for word in words if word != "--quick"]
    retailer = open_project(Path(paths[0])).hub if paths else made_up_retailer()
    if retailer.market is None:
        retailer = retailer.changed(market=MarketSettings(error=USUAL_ERROR, premium=USUAL_PREMIUM))
    peaks, over = [psutil.Process().memory_info().rss], threading.Event()
    threading.Thread(target=watch_memory, args=(peaks, over), daemon=True).start()
    year = market(retailer, Options("highs"))
    quickest = min(outcome.seconds for outcome in year.outcomes.values())
    for policy, outcome in year.outcomes.items():
        timing = f"{outcome.seconds:.2f} s ({outcome.seconds / quickest:.0f} × the quickest)"
        print(f"{policy}: {timing}, profit {outcome.accounts.profit:,.0f}, {outcome.unserved_kwh:.0f} kWh unserved")
    print(f"All three: {year.seconds:.1f} s, {max(peaks) / 1e6:.0f} MB")
    if "--quick" not in words:
        found = market_size(retailer, Options("highs"))
        print(f"The search: {found.seconds:.0f} s, {max(peaks) / 1e6:.0f} MB, {found.simulated} years simulated")
        print(f"from {found.start}\nto {found.best}")
    over.set()


if __name__ == "__main__":
    main(sys.argv[1:])
