"""Copying, pasting, rewiring and deleting."""

import datetime as dt
import json
import random
from collections import defaultdict
from pathlib import Path

import pytest

from engine.errors import InputError
from engine.finance.settings import Payback
from engine.hub.clipboard import packed, unpacked
from engine.hub.edit import new_hub, with_time
from engine.hub.references import SECTIONS, mentions
from engine.hub.review import review
from engine.hub.wiring import namesake_buses, rewired, switched, with_piece, without
from projects.toml_file import read_toml
from tests.engine.hub.test_equipment import built
from tests.hubs import connection, converter, hub, line, load

EVERY_KEY = read_toml(Path(__file__).parents[2] / "projects/every_key.toml").hub
NOWHERE = defaultdict(lambda: (0, 0))


def nodes_of(plant):
    return [(section, name) for section in ("buses", "devices") for name in plant.get(section)]


def pasted(source, nodes, target):
    piece, own, _ = unpacked(packed(source, nodes, NOWHERE))
    return with_piece(target, piece, namesake_buses(target, piece, own)).hub


def dangling(plant):
    return [m for m in mentions(plant) if m.name not in plant.get(SECTIONS[m.kind])]


def test_every_key_survives_the_clipboard():
    copy = pasted(EVERY_KEY, nodes_of(EVERY_KEY), new_hub("", dt.date(2026, 1, 1)).changed(time=EVERY_KEY.time))
    assert (copy.devices, copy.buses) == (EVERY_KEY.devices, EVERY_KEY.buses)
    assert copy.series and all(EVERY_KEY.series[name] == series for name, series in copy.series.items())


def test_a_copy_in_the_same_hub_shares_its_buses_and_series():
    plant = hub(2, grid=connection(1), tie=line("power", "far", 5), shop=load([1, 2], "far"))
    twice = pasted(plant, [("devices", "shop")], pasted(plant, [("devices", "shop")], plant))
    assert twice.devices["Shop 2"] == twice.devices["Shop 3"] == plant.devices["shop"]
    assert (twice.buses, twice.series) == (plant.buses, plant.series)


def test_in_another_hub_a_series_of_the_same_name_is_not_taken_for_it():
    source, target = hub(2, shop=load([1, 2], "site")), hub(2, shop=load([7, 8]))
    target = with_time(target, target.time.changed(step_minutes=30))
    both = pasted(source, [("devices", "shop")], target)
    series = review(both).series
    assert [list(series[device.demand]) for device in both.devices.values()] == [[7, 7, 8, 8], [1, 1, 2, 2]]
    assert list(both.buses) == ["power"]


def test_a_copied_bus_is_a_new_bus():
    plant = hub(shop=load(1))
    assert pasted(plant, nodes_of(plant), plant).devices["Shop 2"].bus == "Power 2"


@pytest.mark.parametrize(
    "content",
    [b"", b"\xff", b"[]", b"3", b"{}", b"[" * 100_000, json.dumps({"devices": {"a": 1}}).encode()],
    ids=range(7),
)
def test_a_damaged_clipboard_is_refused(content):
    with pytest.raises(InputError, match="damaged"):
        unpacked(content)


def test_rewiring_keeps_the_rated_output_and_refuses_with_the_reason():
    plant = hub(chp=converter("gas", {"power": 0.3, "heat": 0.5}, 9), tie=line("power", "far", 5))
    assert list(rewired(plant, "chp", "power", "far").devices["chp"].outputs.items()) == [("far", 0.3), ("heat", 0.5)]
    with pytest.raises(InputError, match="carries heat, but “Far” carries electricity"):
        rewired(plant, "chp", "heat", "far")
    with pytest.raises(InputError, match="another wire on “Far”"):
        rewired(plant, "tie", "power", "far")


def test_a_mode_inherits_from_its_deleted_machine():
    plant = built("reversible_heat_pump").changed(payback=Payback(new=("Heat pump, heating",)))
    left = without(plant, [("devices", "Heat pump, heating")])
    mode = left.devices["Heat pump, cooling"]
    assert (mode.capacity, mode.capex, left.payback.new) == (1500, 1800, ("Heat pump, cooling",))
    assert review(left).faults == []


def test_switching_a_mode_on_switches_its_machine_on():
    plant = built("reversible_heat_pump")
    off = switched(plant, ["Heat pump, heating"], on=False)
    assert not off.is_on("Heat pump, cooling")
    assert switched(off, ["Heat pump, cooling"], on=True) == plant


def test_deleting_drops_made_up_series_and_keeps_real_ones():
    plant = built("wind", "wind", hub=hub(2, shop=load([1, 2])))
    plant = without(plant, [("devices", "Wind turbine"), ("devices", "shop")])
    assert list(plant.series) == ["shop demand", "Wind (made up)"]
    assert list(without(plant, [("buses", "power")]).series) == ["shop demand"]


@pytest.mark.parametrize("seed", range(15))
def test_no_name_dangles_after_any_deletion_or_paste(seed):
    chance, plant = random.Random(seed), EVERY_KEY
    for _ in range(3):
        plant = pasted(EVERY_KEY, chance.sample(nodes_of(EVERY_KEY), 4), plant)
        assert dangling(plant) == []
        gone = chance.sample(nodes_of(plant), 2)
        plant = without(plant, gone)
        assert dangling(plant) == [] and not set(gone) & set(nodes_of(plant))
