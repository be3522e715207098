from itertools import product
from pathlib import Path
from random import Random

import pytest
from pytest import approx

from engine.errors import InputError
from engine.reports.uncertainty.console import as_json
from engine.reports.uncertainty.view import summary_of
from engine.studies.cost_range import cost_range
from engine.studies.cost_range_result import CostRange
from engine.studies.options import Options
from projects.toml_file import read_toml
from tests.hubs import SOLVERS, connection, hub, load, plan_of, source

CASES = Path(__file__).parents[2] / "cases"
HIGHS = Options("highs")


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_paying_load_is_worst_when_low(solver):
    paying, told = read_toml(CASES / "rules/paying-load.toml").hub, []
    result = cost_range(paying, Options(solver), told.append)
    assert result.solver == solver
    assert (result.best.cost, result.forecast, result.worst.cost) == approx((-66, -50, -36))
    assert (result.best.sides, result.worst.sides) == ({"grid": -1, "site": 1}, {"grid": 1, "site": -1})
    assert [(swing.name, swing.width) for swing in result.swings] == [("grid", approx(20)), ("site", approx(10))]
    assert summary_of(paying, result).headline == "The profit lies between 36.00 CNY and 66.00 CNY."
    unfinished = [one for one in told if isinstance(one, CostRange)][-2]
    assert "the range may be wider" in summary_of(paying, unfinished).warnings[0]
    assert as_json(paying, unfinished)["best"] is None


def test_the_energy_service_company():
    result = cost_range(read_toml(CASES / "plants/esco.toml").hub, HIGHS)
    assert (result.best.cost, result.worst.cost) == approx((-75872973.6, -58662437.5), rel=2e-4)
    assert result.planned == 33  # of 65, since the cost can only rise with the two prices


@pytest.mark.parametrize("seed", range(10))
def test_skipping_corners_loses_neither_end(seed):
    """Against every corner, each scaled here and dispatched as a hub of its own."""
    pick = Random(seed).choice
    buy, sell = pick([[1, 2], [-1, 2], [-1, -0.2]]), pick([None, [0.5, 0.9], [-2, -3]])
    penalty, price, wind = pick([0, 3]), pick([0, 2]), pick([[20, 90], [160, 300]])

    def plant(factors=(1, 1, 1), spread=None):
        def times(values, at):
            return values and [value * factors[at] for value in values]

        return hub(
            2,
            grid=connection(times(buy, 0), sell=times(sell, 0), export_limit=200 if sell else 0, spread=spread),
            site=load(times([100, 60], 1), price=price, spread=spread),
            wind=source(times(wind, 2), curtail_cost=penalty, spread=spread),
        )

    costs = [plan_of(plant(factors), "highs").cost for factors in [(1, 1, 1), *product((0.7, 1.3), repeat=3)]]
    result = cost_range(plant(spread=0.3), HIGHS)
    assert (result.best.cost, result.worst.cost) == approx((min(costs), max(costs)))


def test_a_shared_series_moves_only_for_the_uncertain_device():
    both = hub(grid=connection(1), a=load("need", spread=0.1), b=load("need"), series={"need": {"values": [100]}})
    result = cost_range(both, HIGHS)
    assert (result.best.cost, result.worst.cost) == approx((190, 210))


def test_a_corner_with_no_plan_is_named():
    tight = hub(grid=connection(1, import_limit=105), site=load(100, spread=0.1))
    result = cost_range(tight, HIGHS)
    assert (result.status, as_json(tight, result)["worst"], result.shortfalls[0].kw) == ("infeasible", None, approx(5))
    assert "“site” +10 %" in result.message
    assert "“Site” alone can leave the hub without a plan." in summary_of(tight, result).remarks


def test_too_many_inputs_are_refused_but_one_sided_ones_do_not_count():
    with pytest.raises(InputError, match=r"11 inputs .* at most 10"):
        cost_range(hub(grid=connection(1), **{f"l{n}": load(1, spread=0.1) for n in range(11)}), HIGHS)
    farms = {f"w{n}": source(1, spread=0.5) for n in range(12)}
    result = cost_range(hub(grid=connection(1), site=load(100), **farms), HIGHS)
    assert (result.planned, result.best.cost, result.worst.cost) == approx((3, 82, 94))
    with pytest.raises(InputError, match="Nothing is uncertain"):
        cost_range(hub(grid=connection(1), site=load(100)), HIGHS)


def test_out_of_time_it_claims_no_range():
    result = cost_range(hub(grid=connection(1), site=load(100, spread=0.1)), Options("highs", time_limit=0))
    assert (result.status, result.best) == ("stopped", None)
