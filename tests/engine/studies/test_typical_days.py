import datetime as dt
from itertools import combinations

import numpy as np
import pytest

from engine.errors import InputError
from engine.hub.yearly import yearly_inputs
from engine.typical.days import Year
from engine.typical.medoids import distances_between, medoids
from tests.hubs import connection, day, hub, load, storage


def year_of(demand, count, buy=1, **keys):
    plant = hub(len(demand), start="2026-03-01", grid=connection(buy), site=load(demand.tolist()), **keys)
    return Year(yearly_inputs(plant), count)


def noisy(steps):
    return 100 + 30 * np.sin(np.arange(steps) / 24 * 2 * np.pi) + np.random.default_rng(1).normal(0, 5, steps)


def test_medoids_are_the_best_that_trying_all_finds():
    points = np.random.default_rng(2).normal(size=(18, 2)) + np.repeat([[0, 0], [6, 0], [0, 6]], 6, axis=0)
    distances = distances_between(points)
    assert medoids(distances, 3) == list(min(combinations(range(18), 3), key=lambda c: distances[:, c].min(1).sum()))


def test_the_days_keep_the_energy_and_the_peak():
    inputs, found = year_of(demand := noisy(24 * 40), 3).typical()
    typical = inputs.series["site demand"]
    assert inputs.timeline.energy(typical) == pytest.approx(demand.mean() * 8760)
    assert (typical.max(), sorted(found.reasons)) == (demand.max(), ["cluster"] * 3 + ["peak"])
    assert 0 < found.fits[0].duration_error < found.fits[0].error < 0.1


def test_a_glitch_in_a_load_is_repaired_but_a_price_spike_is_kept():
    demand, prices = noisy(24 * 40), noisy(24 * 40)
    demand[30] = prices[50] = 9999
    inputs, found = year_of(demand, 3, prices.tolist()).typical()
    assert [(one.series, one.when, one.value) for one in found.outliers] == [
        ("site demand", dt.datetime(2026, 3, 2, 6), 9999)
    ]
    assert (inputs.series["site demand"].max() < 200, inputs.series["grid buy"].max() > 200) == (True, True)


def test_days_in_and_out_of_season_are_not_mixed():
    inputs, _ = year_of(noisy(24 * 60), 2, tank=storage(10, 10, months=[4])).typical()
    assert {(3,), (4,)} == set(inputs.timeline.typical_months)


def test_a_day_of_23_hours_stands_for_no_other_and_its_hours_still_count():
    inputs, found = year_of(noisy(24 * 40 - 1), 39, timezone="Europe/Berlin").typical()
    assert dt.date(2026, 3, 29) not in [found.dates[index] for index in found.chosen]
    assert inputs.timeline.hours_counted.sum() == pytest.approx(8760)


def test_too_few_days_or_typical_ones_are_refused():
    with pytest.raises(InputError, match="12 typical days cannot be found in 2 whole days"):
        year_of(noisy(50), 12)
    with pytest.raises(InputError, match="typical days already"):
        year_of(noisy(24), 1, days=[day("2026-01-01")])
