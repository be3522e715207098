import datetime as dt

from engine.hub.edit import slots, starting_on, with_fields, with_series_in, with_time
from engine.hub.review import inputs_of
from engine.hub.series import Series
from tests import hubs


def test_a_shorter_step_keeps_the_length_and_holds_the_values():
    hub = hubs.hub(2, grid=hubs.connection(1), site=hubs.load([10, 20]))
    finer = with_time(hub, hub.time.changed(step_minutes=30))
    assert inputs_of(finer).series["site demand"].tolist() == [10, 10, 20, 20]


def test_a_whole_day_stays_one_when_it_moves_over_a_clock_change():
    hub = hubs.hub(24, start="2025-03-29T00:00", timezone="Europe/Berlin", grid=hubs.connection(1))
    spring = starting_on(hub, dt.date(2025, 3, 30))
    assert spring.time.steps == 23
    assert starting_on(spring, dt.date(2025, 10, 26)).time.steps == 25
    assert starting_on(hub.changed(time=hub.time.changed(steps=6)), dt.date(2025, 3, 30)).time.steps == 6


def test_a_profile_replaces_a_forecast():
    hub = with_fields(hubs.hub(wind=hubs.source(5, capacity=10)), "devices", "wind", profile=0.3)
    assert (hub.devices["wind"].forecast, hub.devices["wind"].profile) == (None, 0.3)


def test_new_values_replace_a_series_only_where_nothing_else_follows_it():
    series = {"both": {"values": [1]}}
    hub = hubs.hub(one=hubs.load("both"), two=hubs.load("both"), series=series)
    first, second = (slot for slot in slots(hub) if slot.key == "demand")
    hub = with_series_in(hub, first, "both", Series(values=[2]))
    assert [hub.devices[name].demand for name in ("one", "two")] == ["both 2", "both"]
    hub = with_series_in(hub, second, "new", Series(values=[3]))
    assert {name: values.tolist() for name, values in inputs_of(hub).series.items()} == {"both 2": [2], "new": [3]}
