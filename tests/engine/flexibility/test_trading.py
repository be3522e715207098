import json

import pytest
from openpyxl import load_workbook

from engine.errors import InputError
from engine.hub.edit import with_fields
from engine.reports.trading.console import as_json, as_text
from engine.reports.trading.view import TradingView
from engine.studies.options import Options
from engine.studies.trading import trading
from engine.studies.trading_terms import neighbours_of, switched
from main import main
from projects.examples import FOLDER
from projects.files import open_project, save_project
from projects.project import Project
from projects.runs import Run
from tests.hubs import connection, converter, hub, load, plan_of, source

HIGHS = Options("highs")


def site(**grid):
    """Heat from the neighbour saves power, which is worth less where the neighbour's power is there too."""
    quotas = [{"hours": ["00:00-01:00"], "import_kwh": 120}, {"hours": ["01:00-02:00"], "export_kwh": 10}]
    return hub(
        2,
        grid=connection(1, **grid),
        wind=source([0, 500]),
        boiler=converter("power", {"heat": 1}, 100),
        works=load(100),
        rooms=load([50, 0], "heat"),
        next_door=connection(0.6, sell=0.5, export_limit=99, quotas=quotas),
        neighbour_heat=connection(0.2, "heat", import_limit=50),
    )


def test_a_hub_that_earns_either_way_is_shown_by_its_profit():
    plant = with_fields(site(), "devices", "works", price=2)
    figures = TradingView(plant, trading(plant, HIGHS)).sections()[0].figures[:2]
    assert {one.label: one.value for one in figures} == pytest.approx(
        {"Profit with the neighbour": 335, "Profit without it": 250}
    )


def test_the_worth_in_all_and_by_carrier_and_the_use_of_each_block(tmp_path):
    result = trading(site(), HIGHS)
    save_project(Project(site(), runs=(Run.of(1, site(), result, "", "trading"),)), tmp_path / "a.hub")
    data = as_json(site(), open_project(tmp_path / "a.hub").runs[0].result)
    assert (data["cost"], data["cost_without"], data["worth"]) == pytest.approx((65, 150, 85))
    assert data["carriers"]["electricity"] == pytest.approx(
        {"bought_kwh": 100, "sold_kwh": 10, "paid": 60, "received": 5, "worth_added": 45, "worth_alone": 53}
    )
    assert [data["carriers"]["heat"][key] for key in ("worth_added", "worth_alone")] == pytest.approx([32, 40])
    uses = [(round(one["kwh"], 6), one["quota_kwh"]) for one in data["blocks"]]
    assert uses == [(100, 120), (0, None), (0, None), (10, 10)]
    assert "Quotas used up: 1 of 2." in as_text(site(), result)


def test_a_neighbour_that_the_hub_cannot_do_without_has_no_worth_to_state():
    result = trading(plant := site(import_limit=10), HIGHS)
    assert as_json(plant, result)["worth"] is None
    assert "no plan without the neighbour" in as_text(plant, result)


def test_a_neighbour_that_is_switched_off_must_be_named(tmp_path, capsys):
    plant = switched(site(), neighbours_of(site()), on=False)
    with pytest.raises(InputError, match="switched off"):
        trading(plant, HIGHS)
    save_project(Project(plant), file := tmp_path / "a.hub")
    report = tmp_path / "a.xlsx"
    assert main(["trading", str(file), "--neighbour", "neighbour_heat", "--json", "--report", str(report)]) == 0
    assert json.loads(capsys.readouterr().out)["worth"] == pytest.approx(40)
    assert "worth 40.00 CNY" in load_workbook(report).active["A2"].value


def test_the_example_with_its_neighbour_switched_on_is_the_trading_case():
    example = open_project(FOLDER / "energy-service-sizing.toml").hub
    case = open_project(FOLDER.parents[1] / "tests/cases/plants/esco-trading.toml").hub
    cost = plan_of(switched(example, neighbours_of(example), on=True), "highs").cost
    assert cost == pytest.approx(plan_of(case, "highs").cost)
