import pytest

from engine.hub.proposals import Header, propose
from tests.hubs import connection, hub, load, source

TOWN = hub(
    grid=connection(1),
    gas_main=connection(1, "gas"),
    town=load(1),
    radiators=load(1, "heat"),
    offices=load(1, "cold"),
    wind_farm=source(1),
    pv=source(1),
)


def proposed(plant, *headers):
    found = propose(plant, dict(enumerate(Header(*header) for header in headers)))
    return [f"{slot.device}.{slot.key}" if (slot := found.slots.get(at)) else None for at in range(len(headers))]


@pytest.mark.parametrize(
    ("header", "field"),
    [
        (("电负荷(kW)", "power"), "town.demand"),
        (("Load", None), "town.demand"),
        (("demand_th", None), "radiators.demand"),
        (("供暖热负荷", None), "radiators.demand"),
        (("CoolingLoad [MW]", "power"), "offices.demand"),
        (("Radiators (kW)", "power"), "radiators.demand"),
        (("风电功率预测(MW)", "power"), "wind_farm.forecast"),
        (("光伏出力（p.u.）", "share"), "pv.profile"),
        (("日前电价", None), "grid.buy"),
        (("上网电价(元/kWh)", "price"), "grid.sell"),
        (("天然气价格(元/m³)", "price"), "gas_main.buy"),
        (("发电量", None, "光伏电站0115"), "pv.forecast"),
        (("Wind speed (m/s)", "other"), None),
        (("风速", None), None),
        (("预测竞价空间", None), None),
        (("负荷率(%)", "share"), None),
        (("光伏装机容量(MW)", "power"), None),
        (("Wind and solar (MW)", "power"), None),
        (("Download", None), None),
        (("天然气负荷(m³)", "volume"), None),
    ],
)
def test_a_header_finds_its_field(header, field):
    assert proposed(TOWN, header) == [field]


def test_names_tell_devices_of_one_kind_apart():
    plant = hub(east_load=load(1), west_load=load(1), **{"风机 1": source(1), "风机 2": source(1)})
    headers = [(name, "power") for name in ("西区负荷", "东区负荷", "北区负荷", "二号风机", "1#风机")]
    fields = ["west_load.demand", "east_load.demand", None, "风机 2.forecast", "风机 1.forecast"]
    assert proposed(plant, *headers) == fields


def test_a_forecast_wins_over_what_was_measured_and_a_tie_proposes_nothing():
    assert proposed(TOWN, ("实际负荷", None), ("预测负荷", None)) == [None, "town.demand"]
    assert proposed(TOWN, ("园区A负荷", None), ("园区B负荷", None)) == [None, None]
    assert proposed(hub(a=load(1), b=load(1)), ("负荷", None)) == [None]
