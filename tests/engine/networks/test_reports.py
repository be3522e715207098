import json
from dataclasses import replace
from functools import cache

import pytest

from engine.hub.review import inputs_of
from engine.reports.console import as_json, as_text
from engine.reports.networks.view import NetworkView
from engine.reports.sankey import sankey_of
from engine.reports.view import PlanView
from engine.reports.why import explain
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from engine.studies.sizing import size
from projects.examples import EXAMPLES
from tests.engine.networks.plants import gas_hub, gas_pipe, heat_pipe, junction
from tests.engine.reports.workbooks import charts, columns, report, texts
from tests.hubs import connection, hub, line, load, solve

HUBS = {
    "gas": gas_hub(
        2, main=connection(0.25, "a"), truck=connection(0.6, "b"), burner=load([500, 300], "b"), pipe=gas_pipe("a", "b")
    ),
    "heat": junction(),
    "shut": junction(last=heat_pipe("school", "town", 7, available=0), stove=connection(2, "town")),
    "power": hub(
        2, minutes=30, far=connection(1, "a"), near=connection(3), site=load([150, 40]), tie=line("a", "power", 100)
    ),
    "plain": hub(grid=connection(1), site=load(1)),
}


@cache
def solved(name):
    return inputs_of(HUBS[name]), solve(HUBS[name], "highs")


def view_of(name):
    inputs, result = solved(name)
    return PlanView(inputs, result.plan)


def networks_of(name):
    return json.loads(json.dumps(as_json(*solved(name)), allow_nan=False)).get("networks")


def test_a_full_line_parts_the_prices_of_its_nodes():
    found = networks_of("power")
    assert found["links"] == {"tie": {"loading": pytest.approx([1, 0.4]), "hours_full": 0.5}}
    assert found["nodes"]["power"] == {"price": pytest.approx([3, 1])}
    assert (found["congested_hours"], found["linearisation_error"]) == (0.5, None)
    assert "is “Tie”, at 100 % of its limit, first at 00:00. At least one link is full for 0.5 h." in as_text(
        view_of("power"), solved("power")[1]
    )
    assert networks_of("plain") is None


def test_pressures_are_reported_and_explained():
    found = networks_of("gas")
    assert found["nodes"]["b"] == {"price": pytest.approx([0.6, 0.25]), "pressure": pytest.approx([30, 40])}
    assert (found["pressure_limited_hours"], found["congested_hours"]) == (1, 0)
    assert found["linearisation_error"] == pytest.approx(0, abs=1e-9)
    held, free = (" ".join(explain(view_of("gas"), "pipe", step).reasons) for step in (0, 1))
    assert "may not fall below 30 bar at “b”" in held
    assert "40.00 bar at “b”" in free
    assert "limit" not in free


def test_the_linearisation_error_is_that_of_the_reported_pressures():
    inputs, result = solved("gas")
    state = result.plan.states["pipe"]
    view = PlanView(inputs, replace(result.plan, states={"pipe": state | {"flow": state["flow"] + 3}}))
    assert NetworkView(view).linearisation_error == pytest.approx(3 / 600)


def test_lost_heat_shows_in_the_balance_the_sankey_and_the_sentence():
    view, found = view_of("heat"), networks_of("heat")
    lost = sum(view.plan.states[name]["import"][0] for name in ("cheap", "dear")) - 1500
    assert lost > 100
    assert found["heat_lost_kwh"] == pytest.approx(lost)
    assert sum(trace.values for trace in view.balance("heat")) == pytest.approx([0], abs=1e-6)
    assert sum(one.kwh for one in sankey_of(view).streams if one.target.kind == "loss") == pytest.approx(lost)
    assert f"Heat pipes lose {lost:.1f} kWh." in NetworkView(view).sentence()
    assert found["nodes"]["joint"]["supply_c"] == pytest.approx(view.plan.states["main"]["supply_in"])
    assert "price" not in found["nodes"]["joint"]
    assert "Water goes out at 95.0 °C" in explain(view, "from_east", 0).reasons[0]


def test_a_node_with_no_water_has_no_temperature(tmp_path):
    assert networks_of("shut")["nodes"]["town"]["supply_c"] == [None]
    sheet = report(tmp_path / "a.xlsx", HUBS["shut"], solved("shut")[1])["Heat network"]
    assert columns(sheet)["Town Supply temperature (°C)"] == [None]


def test_the_sheet_of_a_network(tmp_path):
    sheet = report(tmp_path / "a.xlsx", HUBS["gas"], solved("gas")[1])["Gas network"]
    assert columns(sheet)["Pipe Loading (%)"] == pytest.approx([400 / 6, 50])
    assert columns(sheet)["B Pressure (bar)"] == pytest.approx([30, 40])
    assert len(charts(sheet)) == 3


def test_a_cautious_plan_says_that_it_is_one(tmp_path):
    plant = hub(grid=connection(1), site=load(1, fuzzy=[0.8, 0.9, 1.1, 1.2])).changed(confidence=0.9)
    result = solve(plant, "highs")
    assert "Planned at 90 % confidence" in as_text(PlanView(inputs_of(plant), result.plan), result)
    assert "Planned at 90 % confidence" in " ".join(texts(report(tmp_path / "a.xlsx", plant, result)["Summary"]))


def test_the_plain_plant_keeps_its_pipes():
    tank = {"type": "storage", "bus": "b", "capacity": 100, "power": 100}
    plant = gas_hub(
        2,
        main=connection(0.25, "a"),
        truck=connection(0.6, "b"),
        burner=load([500, 300], "b"),
        pipe=gas_pipe("a", "b"),
        tank=tank,
    )
    result = dispatch(plant, Options("highs"), baseline=True)
    assert (result.plan.cost, result.baseline.cost) == pytest.approx((200, 235))


def test_the_nine_node_example_costs_what_it_does_with_one_gas_bus():
    project = next(example for example in EXAMPLES if example.file == "nine-node.toml").open()
    assert size(project.hub, Options("highs")).cost == pytest.approx(140551082, rel=1e-6)
