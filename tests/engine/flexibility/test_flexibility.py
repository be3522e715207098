import datetime as dt
import json

import pytest
from openpyxl import load_workbook

from engine.errors import InputError
from engine.reports.flexibility.console import as_json, as_text
from engine.reports.flexibility.excel import write_report
from engine.reports.flexibility.view import FlexibilityView
from engine.studies import planner
from engine.studies.flexibility import flexibility
from engine.studies.flexibility_result import Flexibility, Question
from engine.studies.options import Options
from main import main
from projects.files import open_project, save_project
from projects.project import Project
from projects.runs import Run
from tests.hubs import connection, converter, day, hub, load, plan_of, source, storage

START = "2026-01-15T13:00"


def study(plant, listen=lambda event: None, solver="highs", **question):
    return flexibility(plant, Options(solver), listen, question=Question(**question))


def works(**keys):
    """The battery can give 20 kW for 0.25 more a kWh, and the engine 30 kW for 1 more."""
    return hub(
        4,
        start=START,
        grid=connection(1),
        gas_main=connection(1, "gas"),
        engine=converter("gas", {"power": 0.5}, 30),
        battery=storage(40, 50, charge_efficiency=0.8, soc_start=0),
        works=load(100, **keys),
    )


def test_the_cut_is_the_grids_though_a_neighbour_supplies_more():
    plant = hub(4, start=START, grid=connection(1), neighbour=connection(0.5, import_limit=80), works=load(100))
    assert study(plant).response.meter == "grid"


def test_a_long_plan_is_drawn_only_around_the_day_of_the_cut():
    plant = hub(6 * 24, start="2026-01-15T00:00", grid=connection(1), works=load(100, shift_share=0.2, shift_cost=0.3))
    (chart,) = FlexibilityView(plant, study(plant, cut_kw=10, day=dt.date(2026, 1, 18))).sections()[0].charts
    assert (chart.timeline.moment(0), len(chart.timeline)) == (dt.datetime(2026, 1, 17), 72)
    assert chart.lines[0].values[24 + 14 : 24 + 16] == pytest.approx([90, 90])


def test_with_no_import_there_is_only_a_sentence():
    plant = hub(4, start=START, grid=connection(1), wind=source(200), works=load(100))
    section = FlexibilityView(plant, study(plant)).sections()[0]
    assert "nothing to cut" in section.headline and not section.figures and not section.charts


@pytest.fixture(scope="module")
def solved():
    heard = []
    return study(works(), heard.append, cut_kw=30), [one for one in heard if isinstance(one, Flexibility)]


def test_a_cut_has_its_cost_its_providers_its_rebound_and_its_limit(solved):
    cut = as_json(works(), solved[0])["cut"]
    assert (cut["steps"], cut["most_kw"], cut["possible"]) == ([1, 2], 50, True)
    assert cut["answer"]["extra_cost"] == pytest.approx(40 * 0.25 + 20 * 1)
    assert cut["answer"]["providers"] == pytest.approx({"battery": 20, "engine": 10})
    assert cut["answer"]["rebound_kwh"] == pytest.approx(50)
    for point in cut["curve"]:
        assert point["extra_cost"] == pytest.approx(0.5 * min(point["kw"], 20) + 2 * max(point["kw"] - 20, 0))
    assert as_text(works(), solved[0]).startswith("Yes: import can be cut by 30 kW from 14:00 to 16:00, for 30.00 CNY")


def test_the_cut_as_quotas_gives_the_same_plan(solved):
    plan = plan_of(FlexibilityView(works(), solved[0]).cut.held(works()), "highs")
    assert plan.cost == pytest.approx(430)
    assert plan.states["grid"]["import"][1:3] == pytest.approx([70, 70])


def test_each_part_that_is_told_can_be_shown_saved_and_reopened(solved, tmp_path):
    result, parts = solved
    assert parts[0].response.asked.kw == 30 and not parts[0].complete and result.complete
    assert all("Not solved yet." in as_text(works(), part) for part in parts[:-1])
    runs = tuple(Run.of(n, works(), one, "", "flexibility") for n, one in enumerate([parts[0], result], 1))
    save_project(Project(works(), runs=runs), tmp_path / "a.hub")
    reopened = open_project(tmp_path / "a.hub").runs
    assert [as_json(works(), run.result) for run in reopened] == [as_json(works(), run.result) for run in runs]


def test_too_deep_a_cut_is_refused_or_said_to_shed_load():
    assert "No: from 14:00 to 16:00, import can be cut by 50 kW, not by 60" in as_text(
        works(), study(works(), cut_kw=60)
    )
    result = study(plant := works(shed_cost=9), cut_kw=60)
    assert (result.response.most_kw, result.response.most_shedding_kw) == (50, 100)
    assert "leaves 20 kWh of load unserved" in as_text(plant, result)


def test_a_shiftable_load_provides_a_cut_with_either_solver():
    plant = hub(4, start=START, grid=connection(1), works=load(100, shift_share=0.1, shift_cost=0.3))
    for solver in ("highs", "cbc"):
        cut = study(plant, solver=solver).response.asked
        assert (cut.kw, cut.extra_cost, cut.providers) == (10, pytest.approx(6), pytest.approx({"works": 10}))


def test_a_cut_is_for_one_day_and_quotas_cannot_hold_it_in_a_longer_plan():
    days = [day("2026-01-15", 5), day("2026-07-15", 2)]
    plant = hub(days=days, grid=connection(1), works=load(100, shift_share=0.1, shift_cost=0.3))
    result = study(plant, day=dt.date(2026, 7, 15), cut_kw=10)
    assert (result.response.steps, result.response.asked.extra_cost) == ((38, 39), pytest.approx(12))
    assert not FlexibilityView(plant, result).cut.can_be_held


def test_4000_kwh_less_power_for_8000_kwh_more_gas_is_a_rate_of_a_half():
    plant = hub(
        start="2026-01-15T14:00",
        grid=connection(1),
        gas_main=connection(0.2, "gas"),
        chp=converter("gas", {"power": 0.4, "heat": 0.2}, 4000),
        boiler=converter("gas", {"heat": 1}, 500),  # too small for the plain plant, which gets a larger one
        works=load(5000),
        rooms=load(2000, "heat"),
    )
    result = study(plant)
    assert result.substitution.plain == pytest.approx({"electricity": 5000, "gas": 2000})
    assert result.substitution.enlarged == ("boiler",)
    assert as_json(plant, result)["substitution_rate"] == pytest.approx({"without_storage": 0.5})


def test_a_price_from_1_to_1_2_with_purchases_from_100_to_90_is_an_elasticity_of_minus_0_579():
    plant = hub(
        2,
        start=START,
        grid=connection(1),
        gas_main=connection(1, "gas"),
        battery=storage(10, 50, charge_efficiency=0.9),
        works=load(100),
    )
    data = as_json(plant, study(plant))
    assert data["elasticities"]["with_storage"]["electricity"]["electricity"] == pytest.approx(-0.579, abs=5e-4)
    assert data["elasticities"]["without_storage"]["electricity"] == {"electricity": 0, "gas": None}
    assert "none is bought" in data["undefined"]["elasticities.with_storage.electricity.gas"]
    assert "as much gas" in data["undefined"]["substitution_rate.with_storage"]


def test_no_import_and_no_price_are_said_to_be_so():
    plant = hub(4, start=START, grid=connection(0), works=load([5, 0, 5, 5]))
    text = as_text(plant, study(plant))
    assert "imports nothing in 14:00–15:00" in text and "the price is 0 or negative" in text


def test_no_figure_rests_on_a_plan_that_fails_the_check(monkeypatch):
    monkeypatch.setattr(planner, "breaches", lambda *_: ["made to fail"])
    result = study(works(), cut_kw=30)
    assert (result.response, result.complete) == (None, False)
    assert "made to fail" in result.notices[0]


@pytest.mark.parametrize(
    ("question", "words"),
    [({"hours": "02:00-03:00"}, "no step in"), ({"cut_kw": 0}, "above 0"), ({"meter": "gas_main"}, "buys electricity")],
)
def test_a_question_that_does_not_fit_is_refused(question, words):
    with pytest.raises(InputError, match=words):
        study(works(), **question)


def test_the_command_and_its_report(tmp_path, capsys):
    save_project(Project(works()), file := tmp_path / "a.hub")
    assert main(["flexibility", str(file), "--cut", "20", "--json", "--report", str(tmp_path / "a.xlsx")]) == 0
    assert json.loads(capsys.readouterr().out)["cut"]["answer"]["extra_cost"] == pytest.approx(10)
    rows = list(load_workbook(tmp_path / "a.xlsx")["Cut in import"].values)
    assert next(row[1] for row in rows if row[0] == "Extra cost") == pytest.approx(10)


def test_a_hub_with_no_plan_says_why(tmp_path):
    plant = hub(4, start=START, grid=connection(1, import_limit=1), works=load(5))
    result = study(plant)
    write_report(tmp_path / "a.xlsx", plant, result)
    assert result.status == "infeasible"
    assert load_workbook(tmp_path / "a.xlsx").active["A2"].value == result.message
