"""From series to one value for each step."""

import math

import pytest
from pytest import approx

from engine.errors import InputError
from engine.hub import sampling
from engine.hub.review import inputs_of, review
from tests.hubs import connection, day, hub

SPRING = {"start": "2026-03-29T00:00", "timezone": "Europe/Berlin"}
AUTUMN = {"start": "2026-10-25T00:00", "timezone": "Europe/Berlin"}
NIGHT_RATE = {"periods": [{"price": 1}, {"price": 5, "hours": ["02:00-03:00"]}]}


def sampled(series, steps=1, **time):
    return inputs_of(hub(steps, **time, series={"it": series}, grid=connection("it"))).series["it"].tolist()


def dated(values, start="2026-01-15T00:00", step=60, **keys):
    return {"values": values, "start": start, "step_minutes": step} | keys


def test_tariffs_follow_the_wall_clock():
    assert sampled(NIGHT_RATE, 4, **SPRING) == [1, 1, 1, 1]
    assert sampled(NIGHT_RATE, 5, **AUTUMN) == [1, 1, 5, 5, 1]


def test_a_step_takes_the_mean_of_its_minutes():
    assert sampled({"periods": [{"price": 1}, {"price": 5, "hours": ["00:45-01:30"]}]}, 2) == [2, 3]


@pytest.mark.parametrize("when", [{"weekdays": [6]}, {"months": [1]}])
def test_months_and_weekdays_are_those_of_the_moment_priced(when):
    tariff = {"periods": [{"price": 1}, {"price": 5, "hours": ["23:00-07:00"]} | when]}
    assert sampled(tariff, 2, start="2026-01-31T23:00") == [5, 1]  # a Saturday night


def test_typical_days_take_the_tariff_of_their_dates():
    tariff = {"periods": [{"price": 1}, {"price": 5, "months": [7]}]}
    assert sampled(tariff, days=[day("2026-07-15"), day("2026-01-15")]) == [5] * 24 + [1] * 24


def test_a_series_of_another_adds_its_own_scale_and_offset():
    series = {"base": {"values": [1, 2], "scale": 10}, "it": {"of": "base", "scale": 2, "offset": 1}}
    assert inputs_of(hub(2, series=series, grid=connection("it"))).series["it"].tolist() == [21, 41]


@pytest.mark.parametrize("start", [{}, {"start": "2026-01-15T00:00"}], ids=["in order", "dated"])
@pytest.mark.parametrize(
    ("values", "step", "minutes", "wanted"),
    [([1, 3], 60, 30, [1, 1, 3, 3]), ([1, 2, 3, 6], 15, 60, [3]), ([3, 6, 9], 20, 30, [4, 8])],
)
def test_longer_steps_are_held_and_shorter_ones_averaged(values, step, minutes, wanted, start):
    assert sampled({"values": values, "step_minutes": step} | start, len(wanted), minutes=minutes) == approx(wanted)


def test_dated_values_may_cover_more_and_be_blank_elsewhere():
    assert sampled(dated([math.nan, 2, 4, 8]), 2, start="2026-01-15T01:30") == [3, 6]


def test_dated_values_are_found_for_typical_days_in_any_order():
    days = [day("2026-01-17"), day("2026-01-15")]
    assert sampled(dated([1, 2, 3], step=1440), days=days) == [3] * 24 + [1] * 24


def test_dated_values_follow_their_own_clock_changes():
    assert sampled(dated([1, 2, 3, 4], SPRING["start"], clock_changes=[[2, 60]]), 4, **SPRING) == [1, 2, 3, 4]
    assert sampled(dated([1, 2, 3, 4, 5], AUTUMN["start"], clock_changes=[[3, -60]]), 5, **AUTUMN) == [1, 2, 3, 4, 5]


def test_dated_values_without_clock_changes_are_read_by_the_wall_clock():
    assert sampled(dated([1, 2, 3, 4], SPRING["start"]), 3, **SPRING) == [1, 2, 4]
    assert sampled(dated([1, 2, 3, 4], AUTUMN["start"]), 5, **AUTUMN) == [1, 2, 3, 3, 4]


@pytest.mark.parametrize(
    ("series", "complaint"),
    [
        ({"values": [1, 2]}, "2 values, but the plan has 3 steps"),
        ({"values": [1, 2, 3], "step_minutes": 30}, "covers 1.5 h, but the plan covers 3 h"),
        ({"values": [1, math.nan, 3]}, "no value from 01:00 to 02:00"),
        (dated([1, 2]), "no value for 2026-01-15 02:00"),
        (dated([1, 2, 3], clock_changes=[[2, 60]]), "clock skips 2026-01-15 02:00"),
        ({"periods": [{"price": 1, "hours": ["00:00-02:30"]}]}, "No period prices 02:30-03:00"),
    ],
)
def test_a_series_that_does_not_fill_the_horizon_says_where(series, complaint):
    with pytest.raises(InputError, match=complaint):
        sampled(series, 3)


@pytest.mark.parametrize("time", [SPRING, AUTUMN, {"start": "2026-10-25T00:10"}, AUTUMN | {"minutes": 15}])
@pytest.mark.parametrize(
    "series",
    [
        NIGHT_RATE,
        {"periods": [{"price": 0.1}, {"price": 0.7, "hours": ["23:00-02:20"]}]},
        dated([n / 7 for n in range(9)], "2026-10-25T00:00"),
        dated([n / 7 for n in range(9)], "2026-10-24T23:30"),
        dated([n / 7 for n in range(9)], "2026-10-25T00:00") | {"clock_changes": [[3, -60]]},
        dated([n / 7 for n in range(40)], "2026-10-25T00:00", 15),
    ],
)
def test_sampling_by_steps_gives_exactly_what_sampling_by_minutes_does(monkeypatch, series, time):
    def outcome():
        sampling.sample.cache_clear()
        found = review(hub(6, **time, series={"it": series}, grid=connection("it")))
        return found.problems, {name: values.tobytes() for name, values in found.series.items()}

    quick = outcome()
    monkeypatch.setattr(sampling, "_telling_minutes", lambda timeline, _: timeline.minutes)
    assert outcome() == quick


def test_a_present_state_keeps_the_timeline():
    plant = hub(4, grid=connection(1))
    assert review(plant.changed(time=plant.time.changed(now=plant.time.start))).timeline is review(plant).timeline
