"""A hub whose sweeps can be worked out by hand, and a sweep without processes."""

from unittest.mock import patch

from engine.finance.settings import Finance, Payback
from engine.studies import sweep as study
from engine.studies.options import Options
from engine.studies.sweep_result import Axis
from tests import hubs


def arbitrage(**battery):
    """Each kWh of battery, up to 100, moves a kWh from a price of 1 to a price of 3. With none, a day costs 300."""
    hub = hubs.hub(
        days=[hubs.day("2026-01-15", 1)],
        grid=hubs.connection([1] * 12 + [3] * 12, import_limit=200),
        site=hubs.load([0] * 23 + [100]),
        battery=hubs.storage(50, 500, capex=10, **battery),
    )
    return hub.changed(finance=Finance(years=10, discount_rate=0), payback=Payback(new=("battery",)))


def axis(place, *values):
    return Axis(tuple(place.split(".")), tuple(map(float, values)))


def swept(hub, repeat, *axes, listen=lambda event: None, **settings):
    with patch.object(study, "in_parallel", lambda work, tasks, _: ((task, work(task)) for task in tasks)):
        return study.sweep(hub, Options("highs", 1e-9), listen, repeat=repeat, axes=axes, **settings)


def figure(result, key):
    return [point.figures.get(key) for point in result.points]
