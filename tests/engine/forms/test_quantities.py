"""Units on the screen, and numbers as they are typed."""

import math

import pytest

from engine.display import DisplayUnits, device_unit
from engine.errors import InputError
from engine.forms.context import Context
from engine.forms.edits import with_field
from engine.forms.quantities import read_number, write_quantity
from engine.forms.words import field_of
from engine.hub.model import Hub
from resources.translations import set_language
from tests.engine.forms.plants import plant
from tests.hubs import converter, load

HUB = plant(
    chiller=converter("heat", {"cold": 0.7}, 100),
    cchp=converter("gas", {"power": 0.4, "cold": 0.4}, 100),
    heater=converter("power", {"heat": 0.98}, 100),
    rooms=load(50, "cold"),
)
TRADE = DisplayUnits(power="MW", heat="GJ", gas="m3", gas_kwh_per_m3=10, money="large")


def field(path, units=None):
    name, key, *bus = path.split(".")
    device = HUB.devices[name]
    return field_of(type(device), key, Context.around(HUB, device, units), *bus)


@pytest.mark.parametrize(
    ("path", "stored", "shown"),
    [
        ("wind.capacity", 1500, "1.5 MW"),
        ("battery.capacity", 2000, "2 MWh"),
        ("site.actual", 900, "0.9 MW"),
        ("wind.actual", 0.9, "0.9 per unit"),
        ("grid.capacity", 630, "0.63 MVA"),
        ("grid.buy", 0.6, "0.6 CNY/kWh"),
        ("grid.demand_charge", 40, "40 CNY/kW a month"),
        ("wind.capex", 4000, "4,000 CNY/kW"),
        ("main.buy", 0.32, "3.2 CNY/m³"),
        ("main.co2", 0.2, "2 kg/m³"),
        ("main.import_limit", 5000, "500 m³/h"),
        ("radiators.demand", 1000, "3.6 GJ/h"),
        ("radiators.price", 0.18, "50 CNY/GJ"),
        ("tank.capacity", 4186.8, "100 m³"),
        ("tank.capex", 10, "418.68 CNY/m³"),
        ("tank.power", 500, "1.8 GJ/h"),
        ("chp.capex_fixed", 2500, "2.5 thousand CNY"),
        ("chp.start_cost", 25, "25 CNY"),
        ("chp.curve.gas", 1500, "150 m³/h"),
        ("pump.outputs.heat", 3.5, "3.5"),
        ("boiler.outputs.heat", 0.9, "90 %"),
    ],
)
def test_a_value_is_shown_in_the_trades_unit_and_read_back(path, stored, shown):
    assert write_quantity(field(path, TRADE), stored) == shown
    assert read_number(field(path, TRADE), shown.split()[0]) == pytest.approx(stored, rel=1e-12)
    assert read_number(field(path, TRADE), shown) == pytest.approx(stored, rel=1e-12)


def test_large_sums_are_in_wan_yuan_in_chinese():
    set_language("zh")
    try:
        sums = field("wind.capex_fixed", TRADE)
        assert write_quantity(sums, 250_000) == "25 万元"
        assert [read_number(sums, text) for text in ("3", "3万", "3万元", "3元")] == [30_000, 30_000, 30_000, 3]
    finally:
        set_language("en")


@pytest.mark.parametrize(
    ("path", "text", "stored"),
    [
        ("wind.capacity", "1.1 MW", 1100),
        ("wind.capacity", "１．５ＭＷ", 1500),
        ("wind.capacity", "1,500", 1500),
        ("wind.capacity", "3万", 30_000),
        ("wind.capacity", "3万千瓦", 30_000),
        ("wind.capacity", "2千瓦", 2),
        ("battery.capacity", "2 MWh", 2000),
        ("grid.capacity", "1.25MVA", 1250),
        ("grid.buy", "350 元/MWh", 0.35),
        ("grid.buy", "0。6元/度", 0.6),
        ("grid.co2", "570 g/kWh", 0.57),
        ("grid.export_limit", "不限", math.inf),
        ("main.buy", "2.97元/方", 0.3),
        ("main.import_limit", "100 Nm3/h", 990),
        ("radiators.price", "50 ¥/GJ", 0.18),
        ("tank.capacity", "3.6 GJ", 1000),
        ("chp.min_up_hours", "30 min", 0.5),
        ("chp.ramp_up", "10 kW/min", 600),
        ("wind.capex", "400万元/MW", 4000),
        ("battery.soc_min", "１０％", 0.1),
    ],
)
def test_a_unit_may_be_typed_with_the_number(path, text, stored):
    assert read_number(field(path), text) == stored


def test_carbon_and_heating_values_are_typed_as_they_are_quoted():
    context = Context.of(HUB)
    assert read_number(field_of(Hub, "carbon_price", context), "80 元/吨") == 0.08
    assert read_number(field_of(DisplayUnits, "gas_kwh_per_m3", context), "36 MJ/m³") == pytest.approx(10)


@pytest.mark.parametrize(
    ("path", "text", "reason"),
    [
        ("wind.capacity", "2 MWh", "cannot be converted to kW"),
        ("wind.capacity", "100 m3/h", "cannot be converted"),
        ("grid.buy", "30 €/MWh", "cannot be converted to CNY/kWh"),
        ("wind.capacity", "1,5", "not a number"),
        ("wind.capacity", "1 500", "not a number"),
        ("wind.capacity", "3万5", "cannot be converted"),
        ("wind.capacity", "1e999", "0 or more"),
        ("battery.soc_min", "120", "from 0 to 100"),
    ],
)
def test_what_could_be_misread_is_refused(path, text, reason):
    with pytest.raises(InputError, match=reason):
        read_number(field(path), text)


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("pump.outputs.heat", "Heating COP"),
        ("chiller.outputs.cold", "Cooling COP"),
        ("heater.outputs.heat", "Efficiency"),
        ("chp.outputs.power", "Electrical efficiency"),
        ("chp.outputs.heat", "Heat efficiency"),
        ("cchp.outputs.cold", "Cooling efficiency"),
        ("chp.capacity", "Electrical output"),
        ("main.capacity", "Capacity"),
    ],
)
def test_a_field_has_the_operators_name(path, words):
    assert field(path).label == words


def test_picking_a_unit_changes_no_other_choice():
    offered = field("main.buy", DisplayUnits(heat="GJ", price="MWh")).other_units()
    assert list(offered) == ["CNY/kWh", "CNY/MWh", "CNY/m³"]
    assert offered["CNY/m³"] == DisplayUnits(heat="GJ", price="MWh", gas="m3")


def test_a_tank_in_cubic_metres_keeps_them_when_its_temperatures_change():
    warmer = with_field(HUB, TRADE, "devices", "tank", "temperature_range", 60)
    tank = warmer.devices["tank"]
    assert tank.capacity == pytest.approx(100 * 1.163 * 60 * 0.9)
    assert device_unit(warmer, TRADE, tank, "capacity").text(tank.capacity) == "100 m³"
    in_kwh = with_field(HUB, DisplayUnits(tank="kWh"), "devices", "tank", "temperature_range", 60)
    assert in_kwh.devices["tank"].capacity == 4186.8
