from pathlib import Path

import pytest
from pytest import approx

from engine.errors import InputError
from engine.reports.uncertainty.view import summary_of
from engine.studies.caution import caution
from engine.studies.caution_result import Caution
from engine.studies.options import Options
from projects.toml_file import read_toml
from tests.engine.uncertainty.plants import fuzzy_site, hedge
from tests.hubs import SOLVERS, plan_of

CASES = Path(__file__).parents[2] / "cases"
HIGHS = Options("highs")


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("name", "cost"),
    [("rules/fuzzy", 63.5), ("rules/fuzzy-paying-load", -45.5), ("plants/wind-microgrid-4", 9507.60971)],
)
def test_known_costs_at_a_confidence(name, cost, solver):
    hub = read_toml(CASES / f"{name}.toml").hub.changed(confidence=0.9)
    assert plan_of(hub, solver).cost == approx(cost, rel=2e-4)


def test_an_input_keeps_its_own_level_but_only_where_the_plan_has_one():
    hub = fuzzy_site(confidence=1)
    assert plan_of(hub, "highs").cost == approx(50)
    assert plan_of(hub.changed(confidence=0.5), "highs").cost == approx(110 - 47.5)


def test_the_curve_ignores_the_hubs_level_and_keeps_points_with_no_plan():
    hub, told = fuzzy_site(limit=62).changed(confidence=1), []
    result = caution(hub, HIGHS, told.append, levels=[1, 0.5, 0.7])
    assert result.forecast.cost == approx(50)
    assert [point.cost for point in result.points] == [approx(57.5), approx(60.5), None]
    assert [len(one.points) for one in told if isinstance(one, Caution)] == [0, 1, 2, 3]
    summary = summary_of(hub, result)
    assert summary.headline.startswith("70 % is the highest level with a plan. It costs 10.50 CNY more")
    assert summary.warnings[0].startswith("100 %: ") and "3 kW" in summary.warnings[0]
    assert summary.charts[0].failed == [100]


def test_lost_load_is_counted():
    result = caution(hub := fuzzy_site(limit=62, shed_cost=10), HIGHS, levels=[0.5, 1])
    assert (result.points[1].lost_kwh, result.points[1].cost) == approx((3, 92))
    assert summary_of(hub, result).warnings[0].startswith("From 100 % on, the plant cannot cover all the load")


def test_with_no_plan_at_any_level_it_is_infeasible():
    assert caution(fuzzy_site(limit=55), HIGHS, levels=[0.5]).status == "infeasible"


def test_bad_input_is_refused():
    with pytest.raises(InputError, match="No forecast is fuzzy"):
        caution(hedge(), HIGHS)
    with pytest.raises(InputError, match=r"from 0\.5 to 1"):
        caution(fuzzy_site(), HIGHS, levels=[0.4])
