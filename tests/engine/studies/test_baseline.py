"""Savings against the plain plant, each worked on paper."""

from dataclasses import replace

import pytest

from engine.hub.review import inputs_of
from engine.reports.console import as_text
from engine.reports.saving import baseline_text
from engine.reports.view import PlanView
from engine.studies import baseline as study
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from engine.studies.result import Baseline, Result
from projects.packing import Parts
from tests.hubs import connection, converter, hub, load, source, storage

OPTIONS = Options("highs", 1e-9)
GAS = connection(0.2, "gas")
CHP = converter("gas", {"power": 0.4, "heat": 0.4}, 100)
BOILER = converter("gas", {"heat": 0.8}, 100)


def compared(plant):
    result = dispatch(plant, OPTIONS, baseline=True)
    return PlanView(inputs_of(plant), result.plan), result


def arbitrage(**keys):
    return hub(2, grid=connection([0.2, 1]), site=load(100), battery=storage(100, 100, **keys))


def test_a_battery_saves_the_spread():
    view, result = compared(arbitrage())
    assert result.baseline == Baseline("solved", pytest.approx(120), ("battery",))
    assert view.saving(result.baseline) == pytest.approx(80)
    text = as_text(view, result)
    assert "costs 40.00 CNY. It saves 80.00 CNY against the plain plant." in text
    assert "without “Battery”. At its best it costs 120.00 CNY." in text


def test_the_plain_plant_keeps_its_wind_and_boiler():
    plant = hub(grid=connection(1), gas=GAS, wind=source(20), chp=CHP, boiler=BOILER, a=load(60), b=load(40, "heat"))
    view, result = compared(plant)
    assert result.baseline == Baseline("solved", pytest.approx(40 * 1 + 50 * 0.2), ("chp",))
    assert view.saving(result.baseline) == pytest.approx(50 - 100 * 0.2)


@pytest.mark.parametrize("levels", [{"soc_start": 1, "soc_end": 0}, {"soc_start": 0, "soc_now": 1}])
def test_starting_charge_is_no_saving(levels):
    view, result = compared(arbitrage(discharge_efficiency=0.9, **levels))
    assert result.plan.cost == pytest.approx(20 + 10)
    assert view.saving(result.baseline) == pytest.approx(0, abs=1e-6)
    assert "100 kWh of starting charge" in baseline_text(result.baseline, "CNY")


def test_only_the_charge_that_was_bought_saves():
    view, result = compared(arbitrage(soc_start=0.3, soc_end=0))
    assert view.saving(result.baseline) == pytest.approx(70 * 0.8)


@pytest.mark.parametrize("shed_cost", [None, 50])
def test_a_chp_that_alone_gives_heat_is_kept(shed_cost):
    heat = load(40, "heat", shed_cost=shed_cost)
    plant = hub(2, grid=connection([0.2, 1]), gas=GAS, chp=CHP, battery=storage(10, 10), a=load(100), b=heat)
    _, result = compared(plant)
    assert result.baseline == Baseline("solved", pytest.approx(2 * 20 + 60 * 1.2), ("battery",), ("chp",))
    assert "It keeps “CHP”" in baseline_text(result.baseline, "CNY")


def test_an_island_that_needs_its_battery_has_no_saving():
    view, result = compared(hub(2, sun=source([200, 0]), site=load(100), battery=storage(100, 100)))
    assert result.baseline == Baseline("needed", None, ("battery",))
    assert "Saving" not in [figure.label for figure in view.figures(result.baseline)]
    assert "without “Battery”, the plant could not serve its loads" in as_text(view, result)


def test_with_no_store_or_generator_the_wind_is_left_out():
    _, result = compared(hub(grid=connection(1), wind=source(30), site=load(100)))
    assert result.baseline == Baseline("solved", pytest.approx(100), ("wind",))
    assert compared(hub(grid=connection(1), site=load(100)))[1].baseline == Baseline("plain")


def test_a_must_run_unit_can_lose_against_the_plain_plant():
    unit = converter("gas", {"power": 0.4}, 100, min_output=100)
    view, result = compared(hub(grid=connection(0.3), gas=GAS, unit=unit, site=load(100)))
    assert view.headline(result.baseline).endswith("The plain plant would do 20.00 CNY better.")


def test_a_plain_plan_that_fails_the_check_gives_no_saving(monkeypatch):
    monkeypatch.setattr(study, "breaches", lambda *_: ["balance"])
    assert compared(arbitrage())[1].baseline == Baseline("unsolved", None, ("battery",))


def test_it_is_solved_only_when_asked_for():
    assert dispatch(arbitrage(), OPTIONS).baseline is None


def test_it_is_stored_with_the_result_and_older_results_open():
    _, result = compared(arbitrage(soc_start=0.3, soc_end=0))
    parts = Parts()
    assert Result.from_data(parts.get(parts.add(result.to_data()))).baseline == result.baseline
    older = replace(result, baseline=None).to_data()
    del older["baseline"]
    assert Result.from_data(parts.get(parts.add(older))).plan.cost == result.plan.cost
