"""Curves from datasheets, and the switch between a curve and fixed efficiencies."""

import pytest

from engine.errors import InputError
from engine.forms.context import Context
from engine.forms.curve_draft import CurveDraft
from engine.forms.curves import with_curve, without_curve
from engine.forms.datasheet import read_curve
from engine.hub.review import review
from tests.engine.forms.plants import plant
from tests.hubs import converter, plan_of

HUB = plant()
CHP = {"power": (300, 450, 600), "heat": (400, 540, 660), "gas": (800, 1125, 1500)}
USUAL = {"chp": {"power": 0.4, "heat": 0.45}, "boiler": {"heat": 0.9}, "pump": {"heat": 3.5}}


def pasted(text, name="chp"):
    device = HUB.devices[name]
    return read_curve(text, Context.around(HUB, device), device.capacity, USUAL[name])


def cells(table, flipped):
    rows = [row.split("|") for row in table]
    return "".join("\t".join(row) + "\r\n" for row in (zip(*rows, strict=True) if flipped else rows))


TABLES = {
    "powers": ["Electrical output (kW)|300|450|600", "Fuel input (kW)|800|1,125|1,500", "Heat output|400|540|660"],
    "no headers": ["800|1125|1500", "300|450|600", "400|540|660"],
    "no headers, input last": ["300|450|600", "400|540|660", "800|1125|1500"],
    "load and efficiency": [
        "Load|100%|75%|50%",
        "Thermal efficiency|44%|48%|50%",
        "Electrical efficiency|40%|40%|37.5%",
    ],
    "the same without headers": ["50|75|100", "37.5|40|40", "50|48|44"],
    "shares with decimal commas": ["0,5|0,75|1", "0,375|0,4|0,4", "0,5|0,48|0,44"],
    "chinese": [
        "负荷率(%)|５０|７５|１００",
        "发电功率(MW)|0.3|0.45|0.6",
        "发电效率(%)|37.5|40|40",
        "余热功率(kW)|400|540|660",
    ],
    "a whole datasheet": [
        "|Unit|50%|75%|100%",
        "Energy input|kW|800|1125|1500",
        "Electrical output|kW el.|300|450|600",
        "Total recoverable output|kW|700|990|1260",
        "Thermal output|kW|400|540|660",
        "Electrical efficiency|%|37.5|40|40",
        "Exhaust heat|kW|200|270|330",
        "Exhaust temperature|°C|470|-|420",
    ],
}


@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize("layout", TABLES)
def test_each_layout_gives_the_same_curve(layout, flipped):
    assert pasted(cells(TABLES[layout], flipped)).curve == CHP


@pytest.mark.parametrize(
    ("name", "text", "curve"),
    [
        ("pump", "Load %\tCOP\n50\t4\n100\t3.5", {"heat": (350, 700), "power": (87.5, 200)}),
        ("pump", "50\t4\n100\t3.5", {"heat": (350, 700), "power": (87.5, 200)}),
        ("boiler", "50\t45\n100\t92", {"heat": (45, 92), "gas": (50, 100)}),
        ("boiler", "50\t80\n100\t100", {"heat": (1000, 2000), "gas": (1250, 2000)}),
        ("boiler", "耗气量(m³/h),供热量(kW)\n10,90\n20,185", {"heat": (90, 185), "gas": (99, 198)}),
        ("boiler", "Heat output kW 90 185\nGas input kW 100 200", {"heat": (90, 185), "gas": (100, 200)}),
    ],
)
def test_a_machine_with_one_output(name, text, curve):
    assert pasted(text, name).curve == curve


def test_it_tells_what_it_guessed_and_what_it_left_out():
    assert pasted(cells(TABLES["no headers"], False)).guessed
    whole = pasted(cells(TABLES["a whole datasheet"], False))
    assert not whole.guessed
    assert "Exhaust heat kW" in whole.left_out


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "No table"),
        ("hello\tworld", "No table"),
        ("Power\tFuel\n300\t800\n600\t1500", "found for “heat”"),
        ("300\t800\n600\t1500", "exactly 3 rows or columns"),
        ("Power\tFuel\tHeat\n300\t800\t400\n450\t\t540\n600\t1500\t660", "No table"),
        ("Power\tFuel\tHeat\n300\t800\t400\n300\t900\t500", "same load"),
        ("Power\tFuel\tHeat\n300\t-800\t400\n600\t900\t500", "0 or more"),
        ("1\t2\t3\n" * 5000, "too much"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_no_curve_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        pasted(text)


def test_switching_to_a_curve_and_back_leaves_the_plan_as_it_was():
    before = plant(pump={"rated": "power", "capacity": 200})
    curved = with_curve(with_curve(before, "chp", {}), "pump", {})
    assert curved.devices["chp"].curve == {"power": (300, 600), "heat": (337.5, 675), "gas": (750, 1500)}
    assert plan_of(curved).cost == pytest.approx(plan_of(before).cost)
    back = without_curve(without_curve(curved, "chp"), "pump")
    assert back.devices == before.devices


@pytest.mark.parametrize(
    "keys",
    [
        {"outputs": {"heat": [3, 4]}},
        {"capacity": None, "size": {"max": 900}},
        {"capacity": 0},
        {"min_load": 1},
        {"capacity": None, "shares_capacity_with": "other"},
    ],
)
def test_either_switch_keeps_the_hub_valid(keys):
    hub = plant(pump=keys, other=converter("power", {"heat": 3}, 300))
    curved = with_curve(hub, "pump", review(hub).series)
    assert curved.devices["pump"].curve and review(curved).faults == []
    assert review(without_curve(curved, "pump")).faults == []


@pytest.mark.parametrize("by_load", [False, True])
def test_a_draft_gives_back_its_curve_until_a_point_is_half_typed(by_load):
    draft = CurveDraft.of(CHP, Context.around(HUB, HUB.devices["chp"]), by_load=by_load)
    assert draft.curve() == CHP
    with pytest.raises(InputError, match="point 4"):
        draft.with_cell(3, 0, 0.2).curve()
