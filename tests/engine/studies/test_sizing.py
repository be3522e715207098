"""Sizing, against answers worked on paper, against dispatch at every size, and each search against the other."""

import random
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from engine.check import breaches
from engine.errors import InputError
from engine.hub.sizes import at_sizes, ranges_of, size_problems, spending
from engine.hub.yearly import yearly_inputs
from engine.studies import sizing_ways
from engine.studies.dispatch import dispatch_inputs
from engine.studies.options import Options, ignore
from engine.studies.sizing import size
from engine.studies.sizing_result import Sizing, Trial
from projects.toml_file import read_toml
from tests.hubs import SOLVERS, connection, converter, day, hub, line, load, source, storage
from tests.random_hubs import random_hub

CASES = Path(__file__).parents[2] / "cases"
YEAR = [day("2026-01-15", 365, list(range(1, 13)))]


def financed(plant, **keys):
    return plant.changed(finance={"years": 1, "discount_rate": 0} | keys)


def sized(plant, solver="highs", gap=1e-9, **settings):
    result = size(plant, Options(solver, gap), **settings)
    assert result.solver == solver, result.notices
    return result


@pytest.fixture(params=["together", "planes"])
def either_search(request, monkeypatch):
    monkeypatch.setattr(sizing_ways, "LONG_STEPS", 0 if request.param == "planes" else 10**9)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("name", "cost", "sizes"),
    [
        ("rules/size-battery", 215200, [400]),
        ("rules/size-cabinets", 218200, [430]),
        ("rules/size-inverter", 220200, [400, 100]),
        ("rules/size-extension", 205200, [400]),
        ("rules/size-at-least", 225200, [500]),
        ("rules/size-transformer", 105840, [315]),
        ("plants/esco", -43354332.1, None),
        ("plants/esco-trading", -51349823.5, None),
        ("plants/office-park-2", 2195737.98, None),
        ("plants/office-park-3", 2711186.2, None),
    ],
)
def test_known_answers(name, cost, sizes, solver):
    plant = read_toml(CASES / f"{name}.toml").hub
    result = sized(plant, solver, 1e-4)
    assert (result.status, result.cost) == ("optimal", pytest.approx(cost, rel=1e-4))
    assert sizes is None or list(result.chosen.sizes.values()) == pytest.approx(sizes)
    assert breaches(result.inputs(plant), result.plan) == []


def two_batteries(**finance):
    """A kWh of either saves 365 a year, up to 100 kWh in all."""
    rates = {"charge_rate": 1, "discharge_rate": 1}
    return financed(
        hub(
            days=YEAR,
            grid=connection([0] * 23 + [1]),
            site=load(100),
            cheap=storage(0, **rates, size={"max": 60}, capex=100),
            dear=storage(20, **rates, size={}, capex=200),
        ),
        **finance,
    )


def test_the_cheaper_device_is_bought_first_and_its_limit_is_named(either_search):
    result = sized(two_batteries())
    assert result.chosen.sizes == pytest.approx({"cheap": 60, "dear": 40})
    assert (result.limits, result.spends_budget, result.cost) == ({"cheap": "most"}, False, pytest.approx(14000))


def test_a_budget_is_kept(either_search):
    result = sized(two_batteries(budget=8000))
    assert result.chosen.sizes == pytest.approx({"cheap": 60, "dear": 10})
    assert (result.chosen.spending.investment, result.spends_budget) == (pytest.approx(8000), True)


def test_details_give_the_costs_before_and_the_curves_as_they_come(either_search):
    told = []
    result = size(two_batteries(), Options("highs", 1e-9), told.append, details=True)
    assert (result.nothing_bought.total, result.as_drawn.total) == pytest.approx((36500, 80 * 365 + 4000))
    curve = result.curves[1]
    assert dict(zip(np.round(curve.sizes), curve.costs, strict=True))[20] == pytest.approx(20 * 365 + 10000)
    assert min(curve.costs) == pytest.approx(result.cost)
    parts = [len(event.curves) for event in told if isinstance(event, Sizing)]
    assert (parts[0], parts[-1]) == (0, 2)
    assert Sizing.from_data(result.to_data()).curves == result.curves


@pytest.mark.parametrize(
    ("sizes", "smallest"),
    [({"max": 900}, 190), ({"max": 900, "step": 25}, 200), ({"choices": [100, 250, 315, 800]}, 250)],
)
def test_of_equally_good_sizes_the_smallest_is_taken(sizes, smallest, either_search):
    plant = financed(hub(days=YEAR, grid=connection(1, capacity=800, size=sizes), site=load(190)))
    assert sized(plant, gap=1e-4).chosen.sizes["grid"] == pytest.approx(smallest, rel=3e-3)
    assert [(p.place[2], p.blocks) for p in size_problems(plant)] == [("capex", False)]


def test_a_transformer_that_is_not_sized_still_decides_the_billing():
    grid = connection(0, capacity=300, capacity_charge=20, demand_charge=40, billing="cheaper")
    pv = source(profile=1, size={"max": 50}, capex=400)
    result = sized(financed(hub(days=YEAR, grid=grid, site=load(170), pv=pv)))
    assert (result.chosen.billing, result.cost) == ({"grid": "capacity"}, pytest.approx(72000))
    assert result.other_billings[0].cost == pytest.approx(120 * 480 + 50 * 400)


def test_a_line_and_a_source_are_sized_with_the_curtailment_that_they_bring(either_search):
    wind = source(bus="farm", profile=[1, 0.5] * 12, size={"max": 500}, capex=4000, curtail_cost=0.2)
    cable = line("power", "farm", 0, size={}, capex=10)
    result = sized(financed(hub(days=YEAR, grid=connection(1), site=load(100), wind=wind, cable=cable)))
    assert result.chosen.sizes == pytest.approx({"wind": 100, "cable": 100})
    assert result.cost == pytest.approx(401000 + 50 * 4380)


def test_a_short_run_is_scaled_to_a_year_with_a_notice():
    grid = connection(1, demand_charge=10, peak_so_far=500)
    result = sized(
        financed(hub(48, start="2026-01-31", grid=grid, site=load(10), pv=source(profile=0, size={}, capex=1)))
    )
    assert result.cost == pytest.approx(87600 + 1200)
    assert "counted 182.5 times" in result.notices[0]
    assert "too short to stand for a year" in result.notices[1]


def test_the_share_of_heat_that_moves_to_electricity():
    pump = converter("power", {"heat": 4}, 0, size={"max": 30}, capex=1)
    parts = {"grid": connection(0.1), "main": connection(0.1, "gas"), "boiler": converter("gas", {"heat": 1}, 200)}
    plant = hub(days=YEAR, pump=pump, site=load(100, "heat"), tank=storage(50, 50, "heat", cost=1), **parts)
    result = sized(financed(plant), details=True)
    assert (result.nothing_bought.electric_heat_share, result.chosen.electric_heat_share) == pytest.approx((0, 0.3))


def billed_by(billing, **keys):
    pv = source(profile=1, size={"max": 50}, capex=400)
    return financed(hub(days=YEAR, grid=connection(0, billing=billing, **keys), site=load(170), pv=pv))


def with_boiler(sizes, **finance):
    boiler = converter("gas", {"heat": 1}, 50, size=sizes, capex=10)
    return financed(hub(days=YEAR, main=connection(0.1, "gas"), boiler=boiler, site=load(100, "heat")), **finance)


@pytest.mark.parametrize(
    ("plant", "cause"),
    [
        (with_boiler({"max": 70}), "greatest sizes.\nHeat is 30 kW short"),
        (with_boiler({"max": 200}, budget=500), "The budget does not buy"),
    ],
)
def test_no_plan_is_explained(plant, cause, either_search):
    result = sized(plant)
    assert (result.status, result.cost, cause in result.message) == ("infeasible", None, True)


@pytest.mark.parametrize(
    ("plant", "cause"),
    [
        (with_boiler({"min": 110, "max": 190, "step": 100}), "devices.boiler.size: No size fits"),
        (with_boiler({"choices": []}), "devices.boiler.size: No size fits"),
        (with_boiler({"min": 200, "max": 100}), "devices.boiler.size.max: The greatest size is below"),
        (with_boiler({}).changed(finance=None), "finance.years: Give the project's life"),
        (billed_by("cheaper", demand_charge=40, capacity_charge=20), "grid.billing: A capacity charge needs"),
        (billed_by("cheaper", demand_charge=40, capacity=300), "grid.billing: To find the cheaper billing"),
        (with_boiler(None), "No device has a size range"),
        (financed(hub(pv=source(5, size={}), site=load(1))), "devices.pv.size: Its forecast in kW"),
        (
            financed(hub(pv=source(profile=1, size={}, capex=1), grid=connection(2, sell=1, export_limit=np.inf))),
            "“pv” still pays at 100,000 kW",
        ),
    ],
)
def test_what_cannot_be_sized_is_named(plant, cause):
    with pytest.raises(InputError) as raised:
        sized(plant)
    assert cause in str(raised.value)


def with_choices(seed):
    """Two devices of a random hub get three sizes each."""
    plant, dice = random_hub(seed, steps=4), random.Random(seed)
    able = [n for n, d in plant.devices.items() if d.capacity and d.capacity < 1e6 and d.type != "source"]
    devices = dict(plant.devices)
    for name in dice.sample(able, min(2, len(able))):
        choices = [round(devices[name].capacity * share, 1) for share in (dice.choice([0, 0.4]), 1, 1.7)]
        devices[name] = devices[name].changed(size={"choices": choices}, capex=dice.choice([5, 100, 600]), fixed_om=3)
    return financed(plant.changed(devices=devices))


@pytest.mark.parametrize("seed", range(109, 121))
def test_sizing_finds_what_dispatch_at_every_size_finds(seed, either_search):
    plant = with_choices(seed)
    year = yearly_inputs(plant)
    ranges, costs = ranges_of(year), []
    for choice in product(*(one.choices for one in ranges)):
        sizes = {one.name: size for one, size in zip(ranges, choice, strict=True)}
        if plan := dispatch_inputs(at_sizes(year, sizes), Options("highs", 1e-9), ignore).plan:
            costs.append(plan.cost + spending(ranges, sizes).yearly)
    assert sized(plant, gap=1e-7).cost == (pytest.approx(min(costs), rel=1e-6) if costs else None)


def seasons(**keys):
    """100 days with 10 kWh spare, then 100 days 10 kWh short."""
    spare = np.zeros((200, 24))
    spare[:100, 12] = 10
    tank = storage(0, 1000, size={"max": 5000}, capex=0.05, **keys)
    site = load(spare[::-1].ravel().tolist())
    return financed(
        hub(4800, start="2026-01-01", grid=connection(0.3), pv=source(spare.ravel().tolist()), site=site, tank=tank)
    )


@pytest.mark.parametrize("typical_days", [None, 2])
def test_a_seasonal_store_comes_out_right(typical_days):
    told = []
    result = size(seasons(), Options("highs"), told.append, typical_days=typical_days)
    assert (result.chosen.sizes["tank"], result.cost) == pytest.approx((1000, 50))
    assert [event for event in told if isinstance(event, Trial)][-1].sizes["tank"] == pytest.approx(1000)


def test_a_day_that_typical_days_hide_is_added_until_the_year_is_served():
    """The load's peak is on a windy day; the boiler is set by a calm one."""
    wind, demand = np.full((30, 24), 60.0), np.full((30, 24), 100.0)
    wind[3], demand[3], wind[20, 5:8] = 200, 150, 0
    engine = converter("gas", {"power": 1}, 0, size={"max": 500}, capex=10)
    parts = {
        "main": connection(0.1, "gas"),
        "wind": source(wind.ravel().tolist()),
        "site": load(demand.ravel().tolist()),
    }
    result = sized(financed(hub(720, start="2026-01-01", engine=engine, **parts)), typical_days=1)
    found = result.typical
    assert result.chosen.sizes["engine"] == pytest.approx(100)
    assert dict(zip(found.chosen, found.reasons, strict=True)) == {0: "cluster", 3: "peak", 20: "added"}
    assert result.estimate == pytest.approx(result.cost)


@pytest.mark.parametrize("solver", SOLVERS)
def test_planes_alone_climb_from_sizes_that_cannot_serve_the_load(solver, monkeypatch):
    monkeypatch.setattr(sizing_ways, "LONG_STEPS", 0)
    for other_way in ("polish", "together"):
        monkeypatch.setattr(f"engine.studies.sizing.{other_way}", lambda *_: pytest.fail("Planes left the gap open."))
    result = sized(with_boiler({"max": 300}), solver, 1e-6)
    assert (result.status, result.chosen.sizes["boiler"]) == ("optimal", pytest.approx(100))


def test_cbc_finds_whole_cabinets_by_planes(monkeypatch):
    plant = read_toml(CASES / "rules/size-cabinets.toml").hub
    in_one_model = sized(plant).chosen.sizes
    monkeypatch.setattr(sizing_ways, "LONG_STEPS", 0)
    monkeypatch.setattr("highspy.Highs", lambda: pytest.fail("CBC was asked for."))
    assert sized(plant, "cbc", 1e-6).chosen.sizes == in_one_model


def test_a_unit_that_is_needed_for_little_gets_its_plan_from_the_planes(monkeypatch):
    """Relaxed, it is a fifth on, which would round to off."""
    monkeypatch.setattr(sizing_ways, "LONG_STEPS", 0)
    monkeypatch.setattr("engine.studies.sizing.PATIENCE_SECONDS", 0)
    engine = converter("gas", {"power": 1}, 100, start_cost=1)
    parts = {"main": connection(0.1, "gas"), "pv": source(profile=0, size={"max": 5}, capex=1), "engine": engine}
    monkeypatch.setattr("engine.studies.sizing.polish", lambda *_: pytest.fail("The planes gave no plan."))
    result = sized(financed(hub(days=YEAR, site=load(20), spill={"power": 0}, **parts)))
    assert result.cost == pytest.approx(20 * 0.1 * 8760)
