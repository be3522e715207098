from pathlib import Path

import pytest
from openpyxl import load_workbook

from engine.display import DisplayUnits
from engine.errors import InputError
from engine.hub.places import field_at, owners
from engine.hub.schemes import Scheme
from engine.reports.sweep.console import as_json, as_text
from engine.reports.sweep.excel import write_report
from engine.reports.sweep.view import SweepView
from engine.studies import sweep_point
from engine.studies.sweep_axes import STUDIES, adopted, checked, hub_at, numbers_of, read_list, settings_from
from engine.studies.sweep_result import Axis, Sweep
from engine.studies.sweep_suggestion import suggested
from projects.examples import EXAMPLES
from projects.files import open_project, save_project
from projects.project import Project
from projects.runs import Run
from tests import hubs
from tests.engine.sweep.plants import arbitrage, axis, figure, swept

CAPACITY = "devices.battery.capacity"
SCHEMES = {"bare": Scheme(off=("battery",)), "dear": Scheme.of({("series", "grid buy", "scale"): 2})}


def said(hub, result, key=None):
    view = SweepView(hub, result, DisplayUnits())
    return f"{view.headline(view.measure(key))} {view.remarks(view.measure(key))}"


def test_two_numbers_give_every_pair_and_each_point_is_told():
    told = []
    axes = axis(CAPACITY, 0, 50, 200), axis("series.grid buy.scale", 1, 2)
    result = swept(arbitrage(), "dispatch", *axes, listen=told.append)
    assert figure(result, "cost") == pytest.approx([300, 200, 100, 600, 400, 200])
    so_far = [(len(event.points), event.status) for event in told if isinstance(event, Sweep)]
    assert so_far == [*((count, "feasible") for count in range(1, 6)), (6, "optimal")]


def test_bad_points_say_why_and_spoil_no_other():
    result = swept(arbitrage(), "dispatch", axis("devices.grid.import_limit", -1, 1, 200))
    assert [point.status for point in result.points] == ["faulty", "infeasible", "optimal"]
    assert "Grid › Import limit" in result.points[0].message
    assert "short" in result.points[1].message
    assert said(arbitrage(), result).startswith(
        "Operating cost is lowest, 200.0 CNY, with Grid › Import limit = 200 kW."
    )
    hub = hubs.hub(grid=hubs.connection(1), site=hubs.load(10), spill={"power": 0})
    unbounded, good = swept(hub, "dispatch", axis("devices.grid.buy", -1, 2)).points
    assert "buys at -1" in unbounded.message
    assert good.figures["cost"] == pytest.approx(20)


def test_a_sweep_with_no_answer_is_infeasible_and_still_has_a_report(tmp_path):
    result = swept(arbitrage(), "dispatch", axis("devices.grid.import_limit", 0, 1))
    assert result.status == "infeasible"
    write_report(tmp_path / "none.xlsx", arbitrage(), result)
    assert load_workbook(tmp_path / "none.xlsx")["Sweep"]["A2"].value == "No point has an answer."


def test_sizing_chooses_anew_but_holds_and_pays_for_a_varied_capacity():
    hub = arbitrage(size={"max": 500})
    by_price = swept(hub, "size", axis("devices.battery.capex", 10, 30))
    assert figure(by_price, "size:battery") == pytest.approx([100, 0])
    assert adopted(hub, {}, by_price, 1)[0].devices["battery"] == hub.devices["battery"].changed(capex=30, capacity=0)
    assert figure(swept(hub, "size", axis(CAPACITY, 0, 50, 200)), "cost") == pytest.approx([300, 250, 300])


def test_payback_solves_once_for_all_prices_of_equipment(monkeypatch):
    solves, payback = [], sweep_point.payback
    monkeypatch.setattr(sweep_point, "payback", lambda *given: solves.append(given) or payback(*given))
    hub = arbitrage()
    result = swept(hub, "payback", axis("devices.battery.capex", 10, 30), axis("series.grid buy.scale", 1, 2))
    assert figure(result, "npv") == pytest.approx([500, -500, 1500, 500])
    assert figure(result, "simple_payback_years") == pytest.approx([5, None, 2.5, 7.5])
    assert len(solves) == 2
    assert "never" in as_text(hub, result)
    assert "breaks even between 4 and 6 years" in said(hub, swept(hub, "payback", axis("finance.years", 2, 4, 6)))


def test_the_office_park_sizes_each_scheme_to_its_known_cost():
    project = next(example for example in EXAMPLES if example.file == "office-park.toml").open()
    result = swept(project.hub, "size", Axis.of_schemes(project.schemes))
    assert figure(result, "cost") == pytest.approx([2836094.46, 2195737.98, 2711186.2], rel=1e-7)


@pytest.fixture(scope="module")
def over_schemes():
    return swept(arbitrage(), "dispatch", Axis.of_schemes(SCHEMES), axis("devices.grid.import_limit", 1, 200))


def test_a_sweep_is_saved_and_reopened(over_schemes, tmp_path):
    hub = arbitrage()
    save_project(Project(hub, runs=(Run.of(1, hub, over_schemes, "", "sweep"),)), tmp_path / "a.hub")
    again = open_project(tmp_path / "a.hub").runs[0].result
    assert (again.axes, again.points) == (over_schemes.axes, over_schemes.points)
    assert [again.axes[1].scheme(at) for at in range(2)] == list(SCHEMES.values())


def test_json_and_excel_hold_each_point(over_schemes, tmp_path):
    points = as_json(arbitrage(), over_schemes)["points"]
    assert [(point["at"], point.get("cost")) for point in points[1::2]] == [([200, "bare"], 300), ([200, "dear"], 400)]
    write_report(tmp_path / "a.xlsx", arbitrage(), over_schemes, units=DisplayUnits(power="MW"))
    book = load_workbook(tmp_path / "a.xlsx")
    assert [row[:3] for row in book["Sweep"].values][-6:-3] == [
        ("Grid › Import limit (MW)", "bare", "dear"),
        (0.001, None, None),
        (0.2, 300, 400),
    ]
    assert len(book["Sweep"]._charts[0].series) == 2
    assert list(book["All points"].values)[1][-1].startswith("No feasible plan: ")


@pytest.mark.parametrize(
    ("word", "values"),
    [
        ("battery.capacity=0.3:0:4", (0, 0.1, 0.2, 0.3)),
        ("series.grid buy.scale=2,1,2", (1, 2)),
        ("finance.years=1:3:9", (1, 2, 3)),
        ("schemes=dear", ("dear",)),
    ],
)
def test_the_words_of_the_command_line(word, values):
    assert settings_from(arbitrage(), SCHEMES, "payback", [word])["axes"][0].values == values


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["battery.capacty=1:2:3"], "Did you mean “devices.battery.capacity”"),
        (["battery.capacity=1:2"], "FROM:TO:COUNT"),
        (["battery.capacity=1:1:3"], "two different ends"),
        (["battery.capacity=1,nan"], "finite"),
        (["battery.capex=1,2"], "“Dispatch” does not depend"),
        (["battery.bus=1,2"], "does not depend"),
        (["battery.capacity=1:9:30", "battery.power=1:9:30"], "900 points. A sweep has at most 500"),
        (["battery.capacity=1,2"] * 2, "twice"),
        (["schemes=none"], "no scheme “none”"),
        ([], "one or two"),
    ],
)
def test_bad_words_are_explained(words, complaint):
    with pytest.raises(InputError, match=complaint):
        settings_from(arbitrage(), SCHEMES, "dispatch", words)


@pytest.mark.parametrize(
    "text",
    [
        "500; 1,000; 2 MWh",
        "500 1000 2000",
        "500,1000,2000",
        "2,000, 1,000, 500",
        "５００，1000、2000",
        "500\n1000\n2000\n",
    ],
)
def test_a_list_is_read_as_people_type_it(text):
    field = field_at(arbitrage(), tuple(CAPACITY.split(".")), DisplayUnits())
    assert read_list(field, text) == (500, 1000, 2000)


def test_every_number_on_offer_has_a_name_and_a_suggestion_that_fits():
    hub = open_project(Path(__file__).parents[2] / "projects/every_key.toml").hub
    offered = {one.place: study for study in STUDIES for owner in owners(hub) for one in numbers_of(hub, owner, study)}
    assert {("finance", "years"), ("finance", "discount_rate"), ("carbon_price",)} <= set(offered)
    for place, study in offered.items():
        field = field_at(hub, place, DisplayUnits())
        assert field.label
        if suggestion := suggested(hub, place):
            assert all(map(field.range.holds, suggestion.values)), place
            assert hub_at(hub, checked(hub, study, [suggestion]), 0).hub != hub, place


def test_a_negative_cost_is_called_a_profit():
    hub = hubs.hub(grid=hubs.connection(1, import_limit=10), site=hubs.load(10), spill={"power": 0})
    assert "profit" in said(hub, swept(hub, "dispatch", axis("devices.grid.buy", -1, 2)))
    assert "profit" not in said(hub, swept(hub, "dispatch", axis("devices.grid.buy", 1, 2)))
