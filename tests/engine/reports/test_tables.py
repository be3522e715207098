import numpy as np

from engine.hub.review import inputs_of
from engine.reports.peaks import bucket_edges, extremes, stack_edges
from engine.reports.table_text import rows_text, steps_text
from engine.reports.view import Trace
from tests.hubs import connection, hub, load


def test_steps_paste_as_times_and_plain_numbers():
    timeline = inputs_of(hub(3, minutes=15, grid=connection(1), site=load(1))).timeline
    traces = [Trace("Banana", "kW", np.array([1234567.5, -1e-9, np.nan]), ""), Trace("On", "", np.ones(3), "")]
    assert steps_text(timeline, traces).splitlines() == [
        "Start of step\tBanana (kW)\tOn",
        "2026-01-15 00:00\t1234567.5\t1",
        "2026-01-15 00:15\t0\t1",
        "2026-01-15 00:30\t\t1",
    ]


def test_a_name_stays_one_cell_of_text():
    assert rows_text([["=1+1", "a\tb\nc", -2.0]]) == " =1+1\ta b c\t-2\n"


def test_thinning_keeps_a_single_peak_and_its_buckets_keep_still():
    values = np.zeros(35040)
    values[[20001, 35039]], values[:100] = (7, -3), np.nan
    edges = bucket_edges(-1, 35042, len(values), 500)
    lows, highs = extremes(values, edges)
    assert (len(lows) <= 501, np.nanmin(lows), np.nanmax(highs), np.isnan(highs).sum()) == (True, -3, 7, 1)
    assert list(bucket_edges(1003, 5003, 35040, 500)) == list(range(1000, 5009, 8))


def test_a_thinned_stack_reaches_its_peak_and_is_shared_by_energy():
    grid, sun = np.array([60.0, 0, 0, 0]), np.array([0.0, 20, 0, 0])
    edges = bucket_edges(0, 4, 4, 2)
    assert np.array(stack_edges([-grid, -grid - sun], edges)).tolist() == [[-45, 0], [-60, 0]]
    assert [bucket_edges(0, steps, steps, 500, 96)[1] for steps in (400, 2400, 35040, 70080)] == [1, 6, 96, 192]
