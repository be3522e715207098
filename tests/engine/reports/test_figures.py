"""The leading figures, each worked on paper."""

import pytest

from engine.hub.review import inputs_of
from engine.reports import renewables
from engine.reports.view import PlanView
from engine.reports.wording import period_text
from tests.hubs import connection, converter, day, hub, line, load, plan_of, source, storage

GRID = connection(1)
SELLER = connection(1, sell=0.1, export_limit=1000)
SHARES = {
    "exports do not count": (hub(2, grid=SELLER, sun=source([500, 0]), site=load(100)), 1 / 2),
    "nor does curtailment": (hub(2, grid=GRID, sun=source([500, 0]), site=load(100)), 1 / 2),
    "a store passes on what it does not lose": (
        hub(2, grid=GRID, sun=source([200, 0]), site=load(100), store=storage(100, 100, charge_efficiency=0.8)),
        180 / 200,
    ),
    "a store that is filled from a mix gives that mix": (
        hub(2, grid=connection([0.1, 1]), sun=source([50, 0]), site=load(100), store=storage(100, 100)),
        50 / 200,
    ),
    "starting charge is not renewable": (
        hub(2, grid=GRID, sun=source([60, 0]), site=load([0, 100]), store=storage(100, 100, soc_start=0.4, soc_end=0)),
        60 / 100,
    ),
    "heat has the share of the power that made it": (
        hub(grid=GRID, sun=source(10), pump=converter("power", {"heat": 3}, 500), rooms=load(120, "heat")),
        10 / 40,
    ),
    "a line carries its bus's mix": (
        hub(grid=GRID, sun=source(90, "far"), tie=line("power", "far", 30), a=load(100), b=load(20, "far")),
        (30 + 20) / 120,
    ),
    # Power: 60 of sun and 50 from heat make 110. Heat: 80 bought and 20 from power. So 110 p = 60 + 50 × 0.2 p.
    "a loop mixes what comes round again": (
        hub(
            sun=source(60),
            main=connection(1, "heat"),
            boiler=converter("power", {"heat": 1}, 20, min_output=20),
            turbine=converter("heat", {"power": 0.5}, 50),
            site=load(90),
        ),
        0.6,
    ),
    "typical days count by their weights": (
        hub(days=[day("2026-01-15", 3), day("2026-07-15")], grid=GRID, sun=source([0] * 24 + [9] * 24), site=load(9)),
        1 / 4,
    ),
}


def view_of(plant):
    return PlanView(inputs_of(plant), plan_of(plant, "highs"))


@pytest.mark.parametrize(("plant", "share"), SHARES.values(), ids=SHARES)
def test_renewable_share(plant, share, monkeypatch):
    view = view_of(plant)
    assert view.renewable_share == pytest.approx(share)
    monkeypatch.setattr(renewables, "MOST_CELLS", 1)  # as a long run of many buses is worked, piece by piece
    assert renewables.renewable_share(view.inputs, view.plan) == pytest.approx(share)


def test_there_is_no_share_without_a_source_or_a_load():
    assert view_of(hub(grid=GRID, site=load(1))).renewable_share is None
    assert view_of(hub(grid=SELLER, sun=source(1))).renewable_share is None


def test_the_figures_of_a_small_plant():
    plant = hub(
        2,
        grid=connection(1, co2=0.5, so2=2),
        gas=connection(0.1, "gas"),
        sun=source([160, 0]),
        unit=converter("gas", {"power": 0.5}, 40, nox=5),
        site=load(100),
    )
    assert [(f.label, f.text, f.unit, f.note) for f in view_of(plant).figures()] == [
        ("Cost", "68.00", "CNY", ""),
        ("Renewable share", "50.0", "%", "of what the loads use"),
        ("Curtailed", "60.0", "kWh", "37.5 % of what is offered"),
        ("CO₂", "30.0", "kg", "from energy bought"),
        ("NOₓ", "0.200", "kg", ""),
        ("SO₂", "0.120", "kg", ""),
        ("Peak import", "60.0", "kW", "first at 01:00"),
        ("Electricity bought", "60.0", "kWh", ""),
        ("Gas bought", "80.0", "kWh", ""),
    ]


@pytest.mark.parametrize(
    ("hour", "steps", "period"),
    [(0, 24, "2026-01-15"), (10, 14, "2026-01-15 10:00–24:00"), (10, 38, "2026-01-15 10:00 to 2026-01-16")],
)
def test_a_plan_that_begins_during_a_day_says_when(hour, steps, period):
    plant = hub(steps, grid=connection(1), site=load(1))
    later = plant.changed(time=plant.time.changed(start=plant.time.start.replace(hour=hour)))
    assert period_text(inputs_of(later)) == period
