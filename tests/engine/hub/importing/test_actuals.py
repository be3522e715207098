"""Actual values and real-time prices."""

import pytest

from engine.display import DisplayUnits
from engine.hub.edit import with_fields
from engine.hub.importing.targets import targets_for
from engine.series.uses import shown_units
from engine.tariffs.retail import retail_slots, terms_of, with_terms
from tests.engine.hub.importing.desk import DAY, park, rows
from tests.hubs import connection, load, source


def table(*values):
    return rows([",".join(map(str, values))] * 24)


@pytest.fixture(autouse=True)
def retailer(desk):
    desk.hub = park(grid=connection(0.5), park=load(100), pv=source(profile=0.5, capacity=200))


@pytest.mark.parametrize(
    "header",
    [
        "time,load (MW),PV (kW),price (CNY/MWh),load forecast (kW)",
        "时间,实际负荷(MW),光伏实际出力(kW),实时电价(元/MWh),负荷预测(kW)",
    ],
)
def test_a_measured_file_leaves_forecasts_and_day_ahead_prices_to_columns_that_say_so(desk, header):
    desk.open(desk.file(table(0.12, 50, 640, 90), header), measured=True).commit()
    fields = [("park", "actual"), ("pv", "actual"), ("grid", "realtime_buy"), ("park", "demand")]
    assert [desk.planned(*field)[0] for field in fields] == pytest.approx([120, 0.25, 0.64, 90])
    assert (desk.hub.devices["grid"].buy, desk.hub.devices["pv"].profile) == (0.5, 0.5)
    units = [shown_units(desk.hub, DisplayUnits(), desk.hub.devices[name].get(key))[0] for name, key in fields[:3]]
    assert [unit.label for unit in units] == ["kW", "per unit", "CNY/kWh"]


def test_a_meter_with_the_forecasts_headers_is_not_taken_for_it_nor_the_other_way_round(desk):
    desk.read(rows()).commit()
    desk.open(desk.file(rows([77] * 24)), measured=True).commit()
    assert (desk.planned(), desk.planned(key="actual")) == (DAY, [77] * 24)
    desk.read(rows([88] * 24)).commit()
    assert (desk.planned(), desk.planned(key="actual")) == ([88] * 24, [77] * 24)


def test_actuals_of_other_days_do_not_move_the_plan(desk):
    assert not desk.open(desk.file(rows(day=20)), measured=True).outcome.moves_date


def test_headers_that_say_actual_count_once_the_hub_has_a_market_and_are_remembered(desk):
    header = "time,actual load (kW)"
    assert desk.read(rows(), header).draft.uses[0].target.key == "demand"
    desk.hub = with_fields(desk.hub, "devices", "grid", realtime_buy=0.7)
    assert desk.read(rows(), header).commit().planned(key="actual") == DAY
    assert desk.read(rows([5] * 24), header).commit().planned(key="actual") == [5] * 24
    assert desk.hub.devices["park"].demand == 100


def test_any_column_can_be_picked_for_the_market_fields_that_its_unit_fits(desk):
    columns = desk.read(table(1, 1), "time,a (kW),b (CNY/kWh)").draft.columns
    keys = [{(slot.device, slot.key) for slot in targets_for(desk.hub, column)} for column in columns]
    assert {("park", "actual"), ("pv", "actual")} <= keys[0] - keys[1]
    assert {("grid", "realtime_buy"), ("grid", "realtime_sell")} <= keys[1] - keys[0]


@pytest.mark.parametrize("fee", [0, 0.05])
def test_a_second_file_of_real_time_prices_extends_the_first(desk, fee):
    header = "time,price (CNY/kWh)"
    desk.open(desk.file(rows([0.3] * 24), header), measured=True).commit()
    for slot in retail_slots(desk.hub):
        if slot.key.startswith("realtime"):
            desk.hub = with_terms(desk.hub, slot, terms_of(desk.hub, slot).changed(fee=fee))
    names = list(desk.hub.series)
    desk.open(desk.file(rows([0.4] * 24, day=16), header), measured=True).commit()
    assert list(desk.hub.series) == names
    assert desk.hub.series[names[0]].values.array.tolist() == [0.3] * 24 + [0.4] * 24
    assert desk.planned("grid", "realtime_buy") == pytest.approx([0.3 + fee] * 24)


def test_real_time_prices_never_go_into_the_day_ahead_prices_that_they_followed(desk):
    desk.read(rows([0.3] * 24), "time,price (CNY/kWh)").commit()
    desk.hub = with_fields(desk.hub, "devices", "grid", realtime_buy=desk.hub.devices["grid"].buy)
    desk.open(desk.file(rows([0.4] * 24), "time,price (CNY/kWh)"), measured=True).commit()
    assert (desk.planned("grid", "buy"), desk.planned("grid", "realtime_buy")) == ([0.3] * 24, [0.4] * 24)
