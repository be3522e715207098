"""Likely slips, and how problems are told in the window."""

from pathlib import Path

import pytest

from engine.display import DisplayUnits
from engine.forms.messages import problem_text
from engine.hub.edit import with_fields
from engine.hub.review import review
from projects.examples import EXAMPLES
from projects.files import open_project
from resources.translations import set_language
from tests.engine.forms.plants import plant
from tests.hubs import connection, converter, hub, line, load, source

PLANTS = sorted((Path(__file__).parents[2] / "cases" / "plants").glob("*.toml"))


def told(hub, units=None):
    return [problem_text(hub, problem, units) for problem in review(hub).problems]


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"wind": {"capacity": 1.5}}, "devices.wind.capacity", "1.5 kW is tiny beside the 1,200 kW"),
        ({"boiler": {"capacity": 2}}, "devices.boiler.capacity", "Was MW typed as kW?"),
        ({"battery": {"capacity": 2}}, "devices.battery.capacity", "2 kWh is tiny"),
        ({"grid": {"import_limit": 3}}, "devices.grid.import_limit", "3 kW is tiny"),
        ({"wind": {"capacity": 1.5e6}}, "devices.wind.capacity", "a thousand times too large"),
        ({"site": {"demand": [0.8, 1.2]}}, "devices.site.demand", "Its peak of 1.2 kW is tiny"),
        ({"grid": {"buy": [300, 1000]}}, "devices.grid.buy", "the price per MWh?"),
        ({"grid": {"buy": 0.0006}}, "devices.grid.buy", "0.0006 CNY/kWh is a very low price"),
        ({"main": {"buy": 2.8}}, "devices.main.buy", "the price per m³?"),
        ({"radiators": {"price": 45}}, "devices.radiators.price", "per GJ"),
        ({"main": {"co2": 2.1}}, "devices.main.co2", "2.1 kg/kWh"),
        ({"grid": {"sell": 1.2}}, "devices.grid.sell", "swapped"),
        ({"wind": {"profile": [20, 90]}}, "devices.wind.profile", "reaches 90"),
        ({"boiler": {"outputs": {"heat": 0.009}}}, "devices.boiler.outputs.heat", "Did you mean 90 %?"),
        ({"boiler": {"outputs": {"heat": 1.9}}}, "devices.boiler.outputs", "add up to 190 %"),
        ({"pump": {"outputs": {"heat": 350}}}, "devices.pump.outputs.heat", "A COP of 350"),
        ({"chp": {"outputs": {"power": 0.85, "heat": 0.1}}}, "devices.chp.outputs.power", "85 %"),
        ({"battery": {"charge_efficiency": 0.0095}}, "devices.battery.charge_efficiency", "95 %"),
        ({"main": None}, "buses.gas", "Nothing supplies this bus"),
        ({"rooms": load(40, "cold")}, "buses.cold", "“rooms” draws from it"),
        ({"radiators": None}, "buses.heat", "nowhere to go"),
        (
            {"radiators": {"demand": [1500, 4000]}},
            "buses.heat",
            "need 4,000 kW, but its supplies can give at most 3,875",
        ),
    ],
)
def test_one_slip_is_one_warning_at_its_field(changes, place, words):
    (problem,) = review(plant(**changes)).problems
    assert (".".join(problem.place), problem.blocks) == (place, False)
    assert words in problem.text


@pytest.mark.parametrize(
    "sound",
    [
        plant(),
        plant(grid={"import_limit": 1e9}),
        plant(grid={"buy": [-0.2, 9]}),
        plant(radiators={"demand": 9000, "shed_cost": 5}),
        plant(grid={"buy": [30, 25], "sell": 10}, main={"buy": 9}).changed(currency="JPY"),
        plant(grid={"buy": 2000}).changed(currency="VND"),
        hub(grid=connection(0.5, sell=0.3, export_limit=60_000), farm=source(50_000), hut=load(20), cable=load(0)),
        hub(grid=connection(0.5, "north"), tie=line("north", "south", 100), site=load(50, "south")),
    ],
)
def test_what_is_only_unusual_is_no_slip(sound):
    assert told(sound) == []


def test_prices_are_judged_in_their_currency():
    assert any("per m³" in text for text in told(plant(main={"buy": 0.6}).changed(currency="EUR")))
    assert told(plant(main={"buy": 0.6})) == []
    assert "per tonne" in told(plant().changed(carbon_price=80))[0]


def test_the_examples_and_the_published_plants_have_none():
    assert PLANTS
    hubs = [example.open().hub for example in EXAMPLES] + [open_project(path).hub for path in PLANTS]
    assert [text for each in hubs for text in told(each)] == []


def test_a_device_with_a_fault_raises_no_slips_around_it():
    broken = plant(boiler=converter("gas", {"heat": "missing"}, 2), radiators={"demand": 4000})
    assert [problem.blocks for problem in review(broken).problems] == [True]


def test_a_slip_is_told_in_the_units_that_are_shown():
    assert told(plant(main={"buy": 2.8}), DisplayUnits(gas="m3", gas_kwh_per_m3=10)) == [
        "Main › Buy price: 28 CNY/m³ is a very high price. Is it in the right unit?"
    ]


@pytest.mark.parametrize(
    ("name", "keys", "text"),
    [
        ("battery", {"soc_max": 90}, "Battery › Highest level: 9,000 % is out of range. It must be from 0 to 100."),
        ("battery", {"soc_end": 0.5}, "Battery › End level: An end level needs a starting level."),
        ("wind", {"size": {"max": -500}}, "Wind › Size range › Most: -0.5 MW is out of range. It must be 0 or more."),
        ("grid", {"quotas": [{}, {"import_kwh": -20}]}, "Grid › Quotas 2 › Import: -0.02 MWh is out of range."),
        ("pump", {"outputs": {"heat": -3}}, "Pump › Efficiency: -300 % is out of range."),
        ("wind", {"available": "site demand"}, "Wind › Available: The series “Site demand” is 80,000 % at 00:00."),
    ],
)
def test_a_fault_is_told_in_the_forms_words(name, keys, text):
    (found,) = told(with_fields(plant(), "devices", name, **keys), DisplayUnits(power="MW"))
    assert found.startswith(text) and "write" not in found and "_" not in found


def test_also_in_chinese():
    set_language("zh")
    try:
        assert told(plant(battery={"soc_max": 90})) == ["Battery › 储量上限：9,000 % 超出范围。 须在 0 到 100 之间。"]
    finally:
        set_language("en")
