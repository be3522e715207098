"""Extending, scaling, resampling, dating and editing a series."""

from datetime import datetime

import numpy as np
import pytest

from engine.errors import InputError
from engine.hub.sampling import sample
from engine.hub.series import Period, Series
from engine.series import cells, change
from engine.series.extend import extended
from engine.series.extent import extent_of, own_extent
from engine.time.horizon import Horizon
from engine.time.timeline import timeline_of
from tests.hubs import connection, hub, load

NAN = float("nan")


def series(values, start=None, step=60, **keys):
    return Series(values=values, step_minutes=step, start=start, **keys)


def listed(values):
    return [None if np.isnan(value) else value for value in getattr(values, "array", values).tolist()]


def plan(start, steps, step=60, timezone=None):
    return Horizon(start=start, steps=steps, step_minutes=step, timezone=timezone)


@pytest.mark.parametrize(
    ("start", "step", "new", "first_hour", "expected"),
    [
        ("04:00", 60, [7, 8], 1, [1, 2, 3, 7, 8]),
        ("02:00", 60, [7, NAN, 9], 1, [1, 7, 3, 9]),
        ("06:00", 60, [7], 1, [1, 2, 3, None, None, 7]),
        ("00:00", 60, [7, 8], 0, [7, 8, 2, 3]),
        ("03:30", 30, [7, 8], 1, [1, 1, 2, 2, 3, 7, 8]),
    ],
)
def test_the_later_file_wins_where_it_has_values(start, step, new, first_hour, expected):
    joined = extended(series([1, 2, 3], "2026-01-01T01:00"), series(new, f"2026-01-01T{start}", step))
    assert (listed(joined.values), joined.start.hour, joined.step_minutes) == (expected, first_hour, step)


@pytest.mark.parametrize(("day", "hours"), [("2025-03-30", 23), ("2025-10-26", 25)])
def test_days_join_in_any_order_around_a_clock_change(day, hours):
    middle = np.datetime64(day)
    parts = [
        change.starting_at(series(list(range(first, first + count))), 60, start.astype("M8[m]").item(), "Europe/Berlin")
        for start, first, count in ((middle - 1, 0, 24), (middle, 24, hours), (middle + 1, 24 + hours, 24))
    ]
    timeline = timeline_of(plan(parts[0].start, 48 + hours, timezone="Europe/Berlin"))
    for a, b, c in ((0, 1, 2), (2, 1, 0), (1, 0, 2)):
        assert sample(extended(extended(parts[a], parts[b]), parts[c]), timeline).tolist() == list(range(48 + hours))


@pytest.mark.parametrize(
    ("new", "cause"),
    [
        (series([1]), "new values have no dates"),
        (series([1], "2025-03-30T00:20"), "do not line up"),
        (series([1], "2052-03-30T00:00"), "too far apart"),
        (series([1] * 5, "2025-03-30T00:00", clock_changes=((2, 60),)), "disagree on the clock change of 2025-03-30"),
    ],
)
def test_what_cannot_be_joined_is_refused(new, cause):
    with pytest.raises(InputError, match=cause):
        extended(series([1] * 24, "2025-03-30T00:00"), new)


@pytest.mark.parametrize(
    ("goal", "amount", "expected"),
    [("factor", 2, [4, 12]), ("add", -1, [1, 5]), ("mean", 2, [1, 3]), ("peak", 3, [1, 3]), ("total", 8, [4, 12])],
)
def test_scaling_counts_what_is_shown(goal, amount, expected):
    old = series([1, 3, NAN], step=30, scale=2)
    assert listed(own_extent(change.scaled(old, own_extent(old, None), goal, amount), None).values) == [*expected, None]


def test_periods_stay_periods_when_scaled():
    timeline = timeline_of(plan("2026-01-01T00:00", 2))
    old = Series(periods=(Period(price=1), Period(price=3, hours=("01:00-02:00",))), offset=1)
    new = change.scaled(old, own_extent(old, timeline), "mean", 6)
    assert (new.periods, listed(own_extent(new, timeline).values)) == (old.periods, [4, 8])


@pytest.mark.parametrize("values", [[0, 0], [-1, 1], [-3, 1], [NAN]])
def test_a_mean_that_no_positive_factor_reaches_is_refused(values):
    with pytest.raises(InputError, match="Add an amount instead"):
        change.scaled(series(values), own_extent(series(values), None), "mean", 1)


@pytest.mark.parametrize(
    ("start", "step", "new_step", "expected", "new_start"),
    [
        ("00:00", 30, 60, [2, 6], "00:00"),
        ("00:30", 30, 60, [4], "01:00"),
        ("00:00", 30, 20, [1, 2, 3, 5, 6, 7], "00:00"),
    ],
)
def test_resampling_holds_and_averages(start, step, new_step, expected, new_start):
    old = series([1, 3, 5, 7], f"2026-01-01T{start}", step)
    new = change.resampled(old, own_extent(old, None), new_step)
    assert (listed(new.values), f"{new.start:%H:%M}", new.step_minutes) == (expected, new_start, new_step)


def test_a_clock_change_survives_resampling_and_shows_in_the_heat_map():
    old = series([1, 2, 4, 5], "2025-10-26T01:00", clock_changes=((2, -60),))
    assert change.resampled(old, own_extent(old, None), 15).clock_changes == ((8, -60),)
    assert listed(own_extent(old, None).by_day()[1][0, :5]) == [None, 1, 3, 5, None]


@pytest.mark.parametrize(
    ("start", "timezone", "hour_of_year"),
    [
        ("2028-02-29T05:00", None, 58 * 24 + 5),
        ("2028-03-01T05:00", None, 59 * 24 + 5),
        ("2026-07-01T13:00", "Europe/Berlin", 181 * 24 + 12),
        ("2026-07-01T12:00", "Australia/Sydney", 181 * 24 + 12),
        ("2026-01-02T13:00", "Australia/Sydney", 24 + 12),
    ],
)
def test_a_typical_year_keeps_the_suns_time(start, timezone, hour_of_year):
    horizon = plan(start, 1, timezone=timezone)
    laid = change.as_typical_year(series(list(range(8760)), datetime(2005, 1, 1)), horizon)
    assert sample(laid, timeline_of(horizon)).tolist() == [hour_of_year]


def test_a_series_based_on_another_has_all_its_values():
    spot = {"values": [1, 2, 3], "step_minutes": 60, "start": "2026-01-14T23:00"}
    made = hub(grid=connection("fees"), town=load(1), series={"spot": spot, "fees": {"of": "spot", "offset": 1}})
    extent = extent_of(made, "fees", timeline := timeline_of(made.time))
    assert (listed(extent.values), extent.within(timeline)) == ([2, 3, 4], range(1, 2))


@pytest.mark.parametrize(
    ("text", "decimal", "expected"),
    [
        ("1,234\r\n\r\n5\r\n", ".", [1234, None, 5]),
        ("1,234\n5", ",", [1.234, 5]),
        ("1.234\n5", ",", [1234, 5]),
        ("1,234\n0,5", ".", [1.234, 0.5]),
        ("１２。5\t-\t45%", ".", [12.5, None, 0.45]),
    ],
)
def test_cells_are_read_as_excel_copies_them(text, decimal, expected):
    assert listed(cells.numbers_in(cells.copied_cells(text), decimal, percent=True)) == expected


@pytest.mark.parametrize(("text", "cause"), [("1\n2 MW", "Value 2"), ("1\t2\n3\t4", "one column"), ("inf", "not a")])
def test_cells_that_are_no_plain_numbers_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        cells.numbers_in(cells.copied_cells(text))


def test_pasting_repeats_over_a_selection_and_grows_only_where_it_may():
    old, new = np.zeros(4), np.array([1.0, 2])
    assert listed(cells.pasted(old, np.arange(4), new, may_grow=False)) == [1, 2, 1, 2]
    assert listed(cells.pasted(old, np.array([3]), new, may_grow=True)) == [0, 0, 0, 1, 2]
    with pytest.raises(InputError, match="only 1 fit"):
        cells.pasted(old, np.array([3]), new, may_grow=False)
