from dataclasses import replace

import pytest
from pytest import approx

from engine.errors import InputError
from engine.hub.edit import with_fields
from engine.reports.uncertainty.view import summary_of
from engine.studies.options import Options
from engine.studies.risk import risk
from engine.studies.risk_result import Risk
from tests.engine.uncertainty.plants import boiler_house, hedge, yearly
from tests.hubs import SOLVERS, connection, converter, load, source

HIGHS = Options("highs")


def sizes(result, name):
    return [point.design.sizes[name] for point in result.points]


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_lower_weight_buys_the_hedge(solver):
    result = risk(hedge(), Options(solver), gammas=[0.5, 0.6, 0.7, 1])
    assert (result.status, result.solver, sizes(result, "sun")) == ("optimal", solver, approx([0, 0, 100, 100]))
    assert [point.cost for point in result.points] == approx([240_000, 204_000, 180_000, 150_000])
    assert "narrows the range by 240,000 CNY, for 60,000 CNY more" in summary_of(hedge(), result).headline


def test_a_weight_that_is_still_searched_gives_no_verdict():
    result = risk(hedge(), HIGHS, gammas=[0.5, 1])
    first = result.points[0]
    begun = replace(result, points=(first, replace(first, gamma=0.5, finished=False)))
    assert summary_of(hedge(), begun).headline.startswith("Sized at a weight of 100 %")


def test_the_sizes_serve_a_corner_that_is_not_the_dearest():
    design = risk(boiler_house(), HIGHS, gammas=[0.8]).points[0].design
    assert (design.sizes, design.worst_sides) == (approx({"boiler": 120}), {"rooms": -1})
    assert (design.purchases, design.best, design.worst) == approx((1200, -2160 * 120, -2160 * 80))


def test_no_sizes_serve_every_corner():
    for gamma in (0.8, 0.2):
        result = risk(boiler_house(most=110), HIGHS, gammas=[gamma])
        assert (result.status, result.cost) == ("infeasible", None)
        assert "“rooms” +20 %" in result.message


@pytest.mark.parametrize("plant", [hedge(), hedge(step=30), hedge(budget=150_000), boiler_house()])
def test_the_swarm_comes_within_half_a_percent_of_the_exact_answer(plant):
    exact, swarm = (risk(plant, HIGHS, gammas=[0.55], swarm=swarm) for swarm in (False, True))
    assert (exact.status, swarm.status, swarm.gap) == ("optimal", "feasible", None)
    assert exact.cost - 1 <= swarm.cost <= exact.cost + 0.005 * abs(exact.cost)


def test_below_a_half_no_case_wastes_money_and_the_swarm_is_seeded():
    """Sun at 6,000 pays below G = 1/4. One model would buy none, and spill power in the best case instead."""
    plant = yearly(
        grid=connection(1, spread=0.5),
        site=load(100),
        sun=source(profile=1, capex=6000, size={"max": 150}),
        spill={"power": 0},
    )
    told = []
    first, again = (risk(plant, HIGHS, told.append, gammas=[0.4, 0.2]) for _ in range(2))
    assert sizes(first, "sun") == approx([0, 100], abs=0.5)
    assert (first.points[0].design.best, first.points[0].cost) == approx((120_000, 168_000))
    assert first.points == again.points
    assert not next(one for one in told if isinstance(one, Risk)).points[0].finished


def test_the_swarm_keeps_on_off_rules():
    """A relaxed unit of any size could follow the load. A true one above 100 kW cannot run at all."""
    plant = yearly(
        grid=connection(1, spread=0.5),
        gas=connection(0.1, "gas"),
        site=load(50),
        engine=converter("gas", {"power": 1}, min_load=0.5, capex=1, size={"choices": [0, 40, 120]}),
    )
    point = risk(plant, HIGHS, gammas=[0.2]).points[0]
    assert (point.design.sizes, point.design.worst) == ({"engine": 40}, approx(2400 * (4 + 15)))


def test_the_cheaper_billing_is_chosen():
    plant = with_fields(
        hedge(), "devices", "grid", billing="cheaper", demand_charge=40, capacity_charge=20, capacity=150
    )
    point = risk(plant, HIGHS, gammas=[1]).points[0]
    assert (point.design.billing, point.cost) == ({"grid": "capacity"}, approx(240_000 + 12 * 20 * 150))


def test_the_swarm_needs_a_greatest_size():
    with pytest.raises(InputError, match="need a greatest size for “sun”"):
        risk(hedge(most=None), HIGHS, gammas=[0.2])
    result = risk(hedge(most=None), HIGHS, gammas=[0.2, 0.5])
    assert result.planned == (0.5,) and "greatest size" in result.notices[0]
    with pytest.raises(InputError, match="from 0 to 1"):
        risk(hedge(), HIGHS, gammas=[1.1])
