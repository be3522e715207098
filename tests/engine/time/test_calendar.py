"""The wall clock and calendar of a horizon."""

import pytest
from pytest import approx

from engine.errors import InputError
from engine.hub.review import inputs_of
from engine.time.clock import minutes_covered, parse_span
from tests.hubs import connection, hub, load, plan_of

BERLIN = "Europe/Berlin"


def timeline(steps, start, **time):
    return inputs_of(hub(steps, start=start, **time, site=load(0))).timeline


@pytest.mark.parametrize(
    ("start", "zone", "hours"),
    [
        ("2026-03-29T00:00", BERLIN, [0, 1, 3, 4]),
        ("2026-10-25T00:00", BERLIN, [0, 1, 2, 2]),
        ("2026-03-29T00:00", None, [0, 1, 2, 3]),
        ("2026-03-29T00:00", "Asia/Shanghai", [0, 1, 2, 3]),
    ],
)
def test_steps_are_equal_in_real_time(start, zone, hours):
    steps = timeline(4, start, timezone=zone)
    assert [steps.moment(step).hour for step in range(4)] == hours


@pytest.mark.parametrize(("start", "lengths"), [("2026-03-29T00:00", [23, 7]), ("2026-10-25T00:00", [25, 5])])
def test_a_day_has_23_or_25_hours(start, lengths):
    assert [len(day) for day in timeline(30, start, timezone=BERLIN).days] == lengths


def test_a_quota_covers_the_whole_of_a_long_day():
    cheap = connection(0, quotas=[{"import_kwh": 5}])
    plant = hub(25, start="2026-10-25T00:00", timezone=BERLIN, cheap=cheap, dear=connection(1), site=load(1))
    assert plan_of(plant).cost == approx(20)


def test_a_start_that_the_clocks_skip_is_refused():
    with pytest.raises(InputError, match="does not exist"):
        timeline(1, "2026-03-29T02:30", timezone=BERLIN)


def test_billing_months_run_on_over_new_year():
    december, january = timeline(2, "2026-12-31T23:00").billing_months
    assert january - december == 1


@pytest.mark.parametrize(
    ("steps", "text"),
    [
        (range(1), "from 2026-01-15 22:00 to 23:00"),
        (range(2), "from 2026-01-15 22:00 to 24:00"),
        (range(3), "from 2026-01-15 22:00 to 2026-01-16 01:00"),
    ],
)
def test_a_span_names_its_dates(steps, text):
    assert timeline(3, "2026-01-15T22:00").span_text(steps) == text


@pytest.mark.parametrize(
    ("text", "minutes"), [("08:00-11:00", 180), ("23:00-07:00", 480), ("00:00-24:00", 1440), ("８：００～９：３０", 90)]
)
def test_spans_of_hours(text, minutes):
    assert minutes_covered([text]).sum() == minutes


@pytest.mark.parametrize("text", ["8-11", "08:00-25:00", "08:60-09:00", ""])
def test_other_text_is_no_span(text):
    with pytest.raises(InputError, match="not a span"):
        parse_span(text)
