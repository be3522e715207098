"""Bills worked on paper, and the rule that every bill adds up to the ledger."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from engine.devices.equations import Account
from engine.display import DisplayUnits
from engine.hub.review import inputs_of
from engine.plan import Entry
from engine.reports.bill import statements
from engine.reports.view import PlanView
from engine.studies.options import Options
from engine.studies.rolling import rolling
from engine.tariffs.bill_table import bill_rows, tab_separated
from tests.hubs import connection, day, hub, load, plan_of, source, storage

TARIFF = {
    "periods": [
        {"name": "flat", "price": 0.6},
        {"name": "valley", "price": 0.3, "hours": ["23:00-07:10"]},
        {"name": "高峰", "price": 1.0, "hours": ["08:00-11:00"], "weekdays": [1, 2, 3, 4, 5]},
    ]
}


def view_of(plant, plan=None):
    view = PlanView(inputs_of(plant), plan or plan_of(plant, "highs"))
    billed = Counter()
    for statement in statements(view):
        for line in statement.lines:
            billed[statement.device, line.account] += line.amount
    booked = {
        (e.owner, e.account): e.amount
        for e in view.plan.ledger
        if e.owner == "grid" or e.account == Account.LOAD_REVENUE
    }
    assert {key: amount for key, amount in billed.items() if abs(amount) > 1e-7} == pytest.approx(booked, abs=1e-6)
    return view


def figures(statement):
    return [(line.label, *(round(n, 6) for n in (line.quantity, line.price, line.amount))) for line in statement.lines]


def test_a_step_is_shared_between_the_bands_that_it_straddles():
    plant = hub(3, start="2026-01-15T06:00", series={"t": TARIFF}, grid=connection("t"), works=load([100, 60, 10]))
    (bill,) = statements(view_of(plant))
    assert figures(bill) == [("Peak", 10, 1, 10), ("Flat", 50, 0.6, 30), ("Valley", 110, 0.3, 33)]
    assert bill.average_price == pytest.approx(73 / 170)


def test_fees_and_a_share_keep_the_bands_of_their_tariff():
    series = {"t": TARIFF, "buy": {"of": "t", "scale": 1.1, "offset": 0.02}, "sell": {"of": "buy", "scale": 0.5}}
    grid = connection("buy", sell="sell", export_limit=500)
    plant = hub(2, start="2026-01-15T10:00", series=series, grid=grid, pv=source([0, 300]), works=load(100, price="t"))
    meter, works = statements(view_of(plant))
    assert figures(meter) == [("Peak", 100, 1.12, 112), ("Flat", 200, 0.34, -68)]
    assert meter.average_price == pytest.approx(1.12)
    assert figures(works) == [("Peak", 100, 1, -100), ("Flat", 100, 0.6, -60)]


def test_emissions_are_billed_by_the_kilogram():
    plant = hub(2, carbon_price=0.1, grid=connection([0.2, 0.6], co2=0.5, nox=2), works=load([300, 100]))
    (bill,) = statements(view_of(plant.changed(nox_price=5)))
    assert figures(bill) == [("", 400, 0.3, 120), ("CO₂", 200, 0.1, 20), ("NOₓ", 0.8, 5, 4)]


def test_the_ratchet_and_what_was_owed_before_the_plan():
    """1000 kW eleven months ago still sets January's floor, but no longer February's."""
    earlier = [200] * 10 + [1000]
    grid = connection(0, demand_charge=40, demand_margin=1.1, ratchet=0.5, peak_so_far=450, earlier_peaks=earlier)
    january, february = statements(view_of(hub(2, start="2026-01-31T23:00", grid=grid, works=load([600, 100]))))
    assert figures(january)[1:] == [("Demand charge", 660, 40, 26400), ("Less: demand set earlier", -550, 40, -22000)]
    assert figures(february)[1:] == [("Demand charge", 330, 40, 13200)]
    assert february.lines[1].note == "Peak 100 kW at 2026-02-01 00:00; the ratchet bills 300 kW; declared at 110 %"


def test_a_typical_day_is_shared_among_its_months():
    days = [day("2026-01-15", 59, [1, 2]), day("2026-07-18", 31, [7])]  # the second is a Saturday
    grid = connection("t", demand_charge=30)
    view = view_of(hub(days=days, series={"t": TARIFF}, grid=grid, works=load([60] * 24 + [120] * 24)))
    _, february, july = statements(view)
    assert [line.quantity for line in february.lines] == pytest.approx([28 * 180, 28 * 770, 28 * 490, 60])
    assert [line.amount for line in july.lines] == pytest.approx([31 * 1900 * 0.6, 31 * 980 * 0.3, 3600])
    totals = {row.month: row.amount for row in bill_rows(view) if row.style == "total"}
    assert totals["All months"] == pytest.approx(59 * 789 + 31 * 1434 + 7200) == totals[""]


def test_a_month_that_holds_a_season_says_so():
    days = [day("2026-01-15", 165, [1]), day("2026-07-15", 31, [7])]
    rows = bill_rows(view_of(hub(days=days, grid=connection(0.5), works=load(100))))
    notes = {row.month: row.note for row in rows if row.style == "heading"}
    assert (notes["Jan"], notes["Jul"]) == ("Its typical days stand for 165 days", "")


@pytest.mark.parametrize(("billing", "apart", "total"), [("capacity", [30000], 50), ("demand", [], 4050)])
def test_the_capacity_charge_stands_apart(billing, apart, total):
    grid = connection(0.5, capacity=1000, capacity_charge=30, demand_charge=40, billing=billing)
    rows = bill_rows(view_of(hub(grid=grid, works=load(100))))
    assert [row.amount for row in rows if row.item == "Capacity charge"] == apart
    assert [row.amount for row in rows if row.style == "total"] == pytest.approx([total, total])


def test_a_replay_and_a_plan_from_now_have_their_bills():
    grid = connection("t", demand_charge=10, ratchet=0.9)
    plant = hub(48, start="2026-01-31T00:00", series={"t": TARIFF}, grid=grid, works=load([100] * 24 + [50] * 24))
    replayed = view_of(plant, rolling(plant, Options("highs"), hours=12).plan)
    assert [bill.lines[-1].amount for bill in statements(replayed)] == pytest.approx([1000, 900])
    (rest,) = statements(view_of(plant.changed(time=plant.time.changed(now="2026-02-01T22:00"))))
    assert figures(rest)[:2] == [("Flat", 50, 0.6, 30), ("Valley", 50, 0.3, 15)]


def test_gas_is_billed_by_the_cubic_metre():
    view = view_of(hub(grid=connection(0.3, "gas"), works=load(1000, "gas")))
    row = bill_rows(view, DisplayUnits(gas="m3", gas_kwh_per_m3=10))[1]
    assert (row.unit, row.price_unit) == ("m³", "CNY/m³")
    assert (row.quantity, row.price, row.amount) == pytest.approx((100, 3, 300))


def test_a_ledger_that_the_bill_cannot_explain_is_shown_as_such():
    view = view_of(hub(grid=connection(0.5), works=load(100)))
    assert [row.item for row in bill_rows(view)[-2:]] == ["All bills", "Cost of the plan"]
    odd = PlanView(view.inputs, replace(view.plan, ledger=(Entry("grid", Account.PURCHASES, 57),)))
    assert (bill_rows(odd)[-2].item, bill_rows(odd)[-2].amount) == ("Booked in the plan, but on no bill", 7)


def test_a_name_is_never_pasted_as_a_formula():
    view = view_of(
        hub(series={"t": {"periods": [{"name": "=1+1\tx", "price": 1}]}}, grid=connection("t"), works=load(5))
    )
    assert "Grid\t2026-01\t'=1+1 x\t5\tkWh\t1\tCNY/kWh\t5\t" in tab_separated(view, bill_rows(view)).splitlines()


@pytest.mark.parametrize("seed", range(10))
def test_any_bill_adds_up_to_the_ledger(seed):
    pick = random.Random(seed)
    days = [day("2026-01-15", 90, [1, 2, 12]), day("2026-07-18", 40, [2, 7])] if seed % 3 == 0 else None
    grid = connection(
        "t",
        sell="sell",
        export_limit=200,
        co2=0.6,
        so2=1,
        demand_charge=pick.uniform(0.1, 5),
        demand_margin=pick.choice([1, 1.05]),
        ratchet=pick.choice([0, 0.8]),
        peak_so_far=pick.choice([0, 250, 900]),
        earlier_peaks=[pick.uniform(0, 900) for _ in range(pick.randrange(13))],
    )
    plant = hub(
        48,
        start=pick.choice(["2026-01-31T05:30", "2026-03-28T12:00", "2026-10-24T12:00"]),
        timezone=None if days else "Europe/Berlin",
        days=days,
        carbon_price=0.07,
        series={"t": TARIFF | {"offset": 0.01}, "sell": {"of": "t", "scale": 0.7}},
        grid=grid,
        pv=source([pick.uniform(0, 400) for _ in range(48)]),
        battery=storage(300, 100, cost=0.01),
        works=load([pick.uniform(50, 500) for _ in range(48)], price="t", shed_cost=pick.choice([None, 0.05])),
    )
    rows = bill_rows(view_of(plant.changed(so2_price=3)))
    assert [row.item for row in rows[-3:]] == ["All bills", "The plant's own costs", "Cost of the plan"]
    assert rows[-3].amount + rows[-2].amount == pytest.approx(rows[-1].amount, abs=1e-6)
