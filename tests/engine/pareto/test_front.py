"""Fronts that were worked out on paper, and one that a separate solver found."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pytest import approx

from engine.check import breaches
from engine.errors import InputError
from engine.hub.edit import with_fields
from engine.reports.pareto.console import as_json, as_text
from engine.reports.pareto.excel import write_report
from engine.solve import highs
from engine.solve.solver import SolverError
from engine.studies import pareto_search
from engine.studies.options import Options
from engine.studies.pareto import coarse_to_fine, pareto
from engine.studies.pareto_result import Front
from main import main
from projects.project import Project
from projects.toml_file import read_toml, write_toml
from tests.engine.pareto.plants import YEAR, financed, front_of, fuels, solar, solar_front
from tests.hubs import SOLVERS, connection, converter, hub, load, source, storage

KWH = 100 * YEAR


def per_kwh(front):
    return [approx((one.cost / KWH, one.co2_kg / KWH), abs=1e-5) for one in front.points]


@pytest.mark.parametrize("solver", SOLVERS)
def test_points_lie_on_even_normals_between_lexicographic_ends(solver):
    front = front_of(fuels(), "co2", 5, solver)
    assert per_kwh(front) == [(1, 1), (1.125, 0.625), (4 / 3, 1 / 3), (5 / 3, 1 / 6), (2, 0)]
    assert front.scores == approx([1, 1.25, 4 / 3, 7 / 6, 1], abs=1e-5)
    assert (front.compromise, front.cost) == (2, approx(KWH * 4 / 3))


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_rate_is_of_an_offer_that_grows_with_the_size(solver):
    """On the middle normal (200 − S) / 100 = 2 (S − 100) / S, so S² = 20,000."""
    front, middle = front_of(solar(), "curtailment", 3, solver), 20_000**0.5
    assert [one.year.sizes["panels"] for one in front.points] == approx([200, middle, 100], rel=1e-4)
    assert [one.curtailment_rate for one in front.points] == approx([1 / 3, (1 - 100 / middle) / 1.5, 0], abs=1e-5)
    assert [one.cost for one in front.points] == approx([219_000, 1095 * (400 - middle), 328_500], rel=1e-4)
    assert not any(breaches(front.sizing(at).inputs(solar()), one.plan) for at, one in enumerate(front.points))


def test_the_least_rate_may_take_more_curtailment():
    """Alone, the wind loses 100 of 200. With 100 kW of panels, 110 of 310 are lost: more kWh, at a lower rate."""
    panels = source(profile=[0.1, 1], capacity=0, size={"max": 300}, capex=9000)
    plant = financed(hub(2, site=load(100), grid=connection(1), wind=source([200, 0]), panels=panels))
    first, last = front_of(plant, "curtailment", 2).points
    assert (first.curtailment_rate, last.curtailment_rate) == approx((0.5, 110 / 310))
    assert last.year.sizes == approx({"panels": 100}) and last.curtailed_kwh > first.curtailed_kwh


def test_where_any_panel_is_curtailed_the_cleanest_plan_builds_none():
    front = front_of(solar([100, 0], (1, 1)), "curtailment", 5)
    assert [(one.year.sizes["panels"], one.curtailment_rate) for one in front.points] == [approx((100, 0.5)), (0, 0)]


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_minimum_load_leaves_a_gap_with_no_point_in_it(solver):
    engine = converter("gas", {"power": 1}, 100, min_load=0.8)
    plant = hub(site=load(100), grid=connection(1, co2=1), biogas=connection(2, "gas"), engine=engine)
    assert per_kwh(front_of(plant, "co2", 11 if solver == "highs" else 3, solver)) == (
        [(1, 1), (1.8, 0.2), (1.9, 0.1), (2, 0)] if solver == "highs" else [(1, 1), (1.8, 0.2), (2, 0)]
    )


def test_a_store_does_not_burn_wind_by_charging_and_discharging_at_once():
    """It takes 100 kW in one step and returns 50 in the other. Doing both in each step would lose twice as much."""
    battery = storage(100, 100, charge_efficiency=0.5, cost=0.1)
    front = front_of(hub(2, site=load(100), wind=source(200), battery=battery), "curtailment", 3)
    assert [one.curtailment_rate for one in front.points] == approx([0.5, 0.4375, 0.375], abs=1e-6)
    assert [one.cost for one in front.points] == approx([0, 10_950, 21_900], abs=0.1)


def test_gas_that_comes_through_a_pipe_is_traded_like_any_other():
    plant = read_toml(Path(__file__).parents[2] / "cases/rules/pressure-drop.toml").hub
    far = next(name for name, one in plant.devices.items() if one.type == "connection" and one.bus == "gas1")
    first, middle, last = front_of(with_fields(plant, "devices", far, co2=1), "co2", 3).points
    assert (middle.cost, middle.co2_kg) == approx(((first.cost + last.cost) / 2, first.co2_kg / 2), rel=1e-5)


def test_each_point_takes_the_billing_that_is_cheaper_for_it():
    charges = {"demand_charge": 10, "capacity_charge": 6, "capacity": 100, "billing": "cheaper"}
    plant = hub(site=load(100), grid=connection(1, co2=1, **charges), green=connection(2))
    first, last = front_of(plant, "co2", 2).points
    assert (first.year.billing, first.cost) == ({"grid": "capacity"}, approx(KWH + 7200))
    assert (last.year.billing, last.cost) == ({"grid": "demand"}, approx(2 * KWH))


def test_a_front_of_one_point_points_to_the_other_aim():
    plant = hub(site=load(100, price=3), grid=connection(1, co2=1))
    text = as_text(plant, front_of(plant, "curtailment", 3))
    assert "Try the other aim, “CO₂ a year”" in text and "A negative cost is a profit" in text


@pytest.mark.parametrize(("against", "why"), [("co2", "No connection has a CO₂"), ("curtailment", "has no wind")])
def test_with_nothing_to_trade_the_front_is_one_point_and_says_why(against, why):
    plant = hub(site=load(100), grid=connection(1))
    front = front_of(plant, against, 21)
    assert ([one.cost for one in front.points], front.compromise) == ([approx(KWH)], 0)
    assert "There is nothing to trade" in as_text(plant, front) and why in as_text(plant, front)


def test_no_plan_is_explained(tmp_path):
    plant = hub(site=load(100), grid=connection(1, co2=1, import_limit=60))
    front = pareto(plant, Options("highs"), against="co2")
    data = as_json(plant, front)
    assert (data["status"], data["points"], data["compromise"]) == ("infeasible", [], None)
    assert data["shortfalls"] == [{"bus": "power", "step": 0, "kw": approx(40)}]
    write_report(tmp_path / "none.xlsx", plant, front)
    assert load_workbook(tmp_path / "none.xlsx").active["A2"].value == "No front was found."
    assert pareto(fuels(), Options("highs", time_limit=0), against="co2").status == "stopped"
    with pytest.raises(InputError, match="from 2 to 201 points"):
        pareto(fuels(), Options(), points=1)


def test_the_front_is_told_as_it_grows_and_another_solver_goes_on_from_there(monkeypatch):
    told, solve = [], highs.solve

    def failing(task):
        if told and told[-1].searched == 3:
            raise SolverError("it crashed")
        return solve(task)

    monkeypatch.setattr(highs, "solve", failing)
    listen = lambda event: isinstance(event, Front) and told.append(event)  # noqa: E731
    front = pareto(fuels(), Options("highs"), listen, against="co2", points=4)
    assert [len(one.points) for one in told] == [1, 1, 2, 3, 4]
    assert (told[3].status, front.status, front.solver) == ("feasible", "optimal", "cbc")
    assert "Only 3 of 4 points were searched" in as_text(fuels(), told[3])
    assert list(coarse_to_fine(9)) == [4, 2, 6, 1, 3, 5, 7]


def test_a_plan_that_fails_the_check_is_no_point(monkeypatch):
    checked = pareto_search._checked

    def spoiled(way, candidate):
        return checked(way, replace(candidate, plan=replace(candidate.plan, ledger=())))

    monkeypatch.setattr(pareto_search, "_checked", spoiled)
    front = pareto(fuels(), Options("highs"), against="co2")
    assert (front.status, front.points) == ("stopped", ()) and "did not pass the check" in front.message


def test_the_command_prints_the_points_and_writes_them(tmp_path, capsys):
    write_toml(Project(solar()), tmp_path / "solar.toml")
    words = ["--against", "curtailment", "--points", "3", "--json", "--report", str(tmp_path / "front.xlsx")]
    assert main(["pareto", str(tmp_path / "solar.toml"), *words]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["points"] == as_json(solar(), solar_front())["points"] and data["compromise"] == 0
    assert (data["points"][0]["capacities"], data["points"][0]["cost"]) == ({"panels": 200}, approx(219_000))
    sheet = load_workbook(tmp_path / "front.xlsx")["Trade-offs"]
    cells = sheet[sheet._charts[0].series[0].xVal.numRef.f.split("!")[1].replace("$", "")]
    assert [cell.value for (cell,) in cells] == [round(one["cost"]) for one in data["points"]]


def test_the_ends_of_the_nine_node_system():
    plant = read_toml(Path(__file__).parents[2] / "cases/plants/nine-node-3.toml").hub
    first, last = front_of(plant, "curtailment", 2, gap=1e-4).points
    assert (first.cost, last.curtailment_rate) == approx((140_551_082, 0.00355166239), rel=2e-4)
