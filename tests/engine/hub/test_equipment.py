"""The palette's presets, and the user's own."""

import datetime as dt
import tomllib

import pytest

from engine.errors import InputError
from engine.hub.edit import new_hub, with_fields
from engine.hub.equipment import presets, with_preset
from engine.hub.equipment_own import read_presets, remove_preset, save_preset
from engine.hub.equipment_shapes import FOLDER, on_made_up_data
from engine.hub.model import carrier_label
from engine.hub.review import review
from engine.hub.series import Period
from engine.time.horizon import Horizon
from projects.examples import EXAMPLES
from resources.translations import catalogue, set_language
from tests.hubs import plan_of
from tests.test_translations import texts_in_table

EMPTY = new_hub("", dt.date(2026, 1, 14))
SUPPLIED_BY = {
    "electricity_load": ["grid"],
    "heat_load": ["gas_boiler"],
    "water_pipe": ["gas_boiler"],
    "cold_load": ["grid", "electric_chiller"],
    "gas_load": ["gas_main"],
    "hydrogen_load": ["grid", "electrolyser"],
}


def built(*keys, hub=EMPTY):
    for key in keys:
        hub = with_preset(hub, presets()[key]).hub
    return hub


@pytest.mark.parametrize("key", presets())
def test_each_preset_makes_a_hub_that_solves(key):
    hub = built(key, *SUPPLIED_BY.get(key, ["grid", "electricity_load"]))
    assert review(hub).faults == []
    assert plan_of(hub, "highs").cost > 0 or key in ("spot_market", "wind")
    assert all(device.equipment in presets() for device in hub.devices.values())


def test_a_gas_pipe_gives_pressures_only_to_a_bus_that_has_none():
    hub = built("gas_main", "gas_pipe")
    assert hub.buses["Gas bus"].pressure == (2, 4)
    own = hub.changed(buses={name: bus.changed(pressure=(5, 8)) for name, bus in hub.buses.items()})
    assert built("gas_pipe", hub=own).buses["Gas bus"].pressure == (5, 8)


def test_all_presets_together_solve():
    hub = built(*presets())
    assert [problem for problem in review(hub).problems if problem.blocks or problem.place[0] != "buses"] == []
    assert plan_of(hub, "highs").flows.keys() == hub.devices.keys()


def test_a_machine_has_a_price_a_life_and_upkeep():
    for name, device in built(*presets()).devices.items():
        if device.type in ("source", "converter", "storage") and not device.shares_capacity_with:
            assert device.capex > device.fixed_om > 0 and device.life, name


@pytest.mark.parametrize(
    "time",
    [
        {"step_minutes": 5, "start": dt.datetime(2028, 2, 28, 13, 35), "steps": 700},
        {"step_minutes": 30, "start": dt.datetime(2026, 3, 29), "steps": 46, "timezone": "Europe/Berlin"},
        {"step_minutes": 60, "days": [{"date": dt.date(2026, 7, 1), "weight": 365}]},
    ],
)
def test_made_up_days_fit_any_horizon(time):
    found = review(built(*presets()).changed(time=Horizon.model_validate(time)))
    assert found.faults == []
    assert found.series["Electric load (made up)"].max() == 1900


def test_a_device_is_marked_until_its_made_up_day_is_replaced_or_edited():
    hub = built("grid", "wind", "battery", "heat_load")
    assert on_made_up_data(hub) == ["Grid", "Wind turbine", "Heat load"]
    hub = with_fields(hub, "devices", "Heat load", demand=500)
    hub = with_fields(hub, "series", "Grid tariff", periods=(Period(price=0.5),))
    assert on_made_up_data(with_fields(hub, "series", "Wind (made up)", scale=0.5)) == ["Wind turbine"]


def test_a_burner_brings_its_fuel_only_where_there_is_no_such_bus():
    assert list(built("gas_turbine", "gas_boiler").devices) == ["Gas turbine", "Gas main", "Gas boiler"]
    assert list(built("power_to_gas", "gas_boiler").devices) == ["Power-to-gas", "Gas boiler"]


def test_a_second_two_mode_machine_shares_with_itself():
    hub = built("reversible_heat_pump", "reversible_heat_pump")
    assert hub.machine_of("Heat pump, cooling 2") == "Heat pump, heating 2"
    assert len(hub.buses) == 3


def test_a_line_makes_the_second_bus_and_devices_go_to_the_preferred_one():
    hub = built("grid", "line")
    assert [port.bus for port in hub.devices["Line"].ports()] == ["Electricity bus", "Electricity bus 2"]
    assert with_preset(hub, presets()["pv"], ["Electricity bus 2"]).hub.devices["PV"].bus == "Electricity bus 2"


def test_every_text_has_its_chinese_and_names_follow_the_language():
    texts = [t for path in FOLDER.glob("*.toml") for t in texts_in_table(tomllib.loads(path.read_text("utf-8")))]
    assert texts and [text for text in texts if text not in catalogue("zh")] == []
    set_language("zh")
    hub = built(*presets())
    assert [name for name in [*hub.devices, *hub.buses, *hub.series] if name.isascii()] == []
    assert review(hub).faults == []


@pytest.mark.parametrize(
    ("search", "key"), [("CHP", "gas_engine"), ("锅炉", "gas_boiler"), ("pump rev", "reversible_heat_pump")]
)
def test_search_takes_either_language(search, key):
    assert presets()[key].rank(search) and not presets()["battery"].rank(search)


def test_an_own_preset_keeps_its_values_and_series(tmp_path):
    hub = with_fields(built("wind"), "devices", "Wind turbine", capacity=4200)
    save_preset(tmp_path / "new", hub, "Wind turbine", "../东山 4.2 MW")
    [preset], messages = read_presets(tmp_path / "new")
    other = with_preset(built("grid"), preset).hub
    assert (other.devices["../东山 4.2 MW"].capacity, len(other.buses), messages) == (4200, 1, [])
    assert review(other).faults == []
    remove_preset(tmp_path / "new", preset.key)
    assert list(tmp_path.rglob("*.toml")) == []


@pytest.mark.parametrize(
    "content",
    [
        b"\xff\xfe\x00",
        b"label = ",
        b'label = "x"',
        b'label = "x"\ndevices = 3',
        b'label = "x"\n[devices.a]\ntype = "load"\nbus = "gone"',
    ],
)
def test_a_damaged_preset_gets_a_message_and_spares_the_others(tmp_path, content):
    save_preset(tmp_path, built("dual_season_tank"), "Tank, summer cold", "Tank")
    (tmp_path / "bad.toml").write_bytes(content)
    [preset], [message] = read_presets(tmp_path)
    assert len(preset.piece().devices) == 2
    assert "bad.toml is damaged" in message


def test_a_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written"):
        save_preset(tmp_path / "file" / "presets", built("pv"), "PV", "Roof")


def test_a_search_word_is_the_start_of_a_word():
    assert max(presets().values(), key=lambda preset: preset.rank("chp")).key == "gas_turbine"


def test_the_carriers_of_the_examples_have_chinese_names():
    carriers = {carrier for example in EXAMPLES for carrier in example.open().hub.carriers()}
    set_language("zh")
    assert [carrier for carrier in carriers if carrier_label(carrier).isascii()] == []
