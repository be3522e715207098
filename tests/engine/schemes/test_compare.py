import json

import numpy as np
import pytest
from openpyxl import load_workbook

from engine.display import DisplayUnits
from engine.hub.differences import differences
from engine.hub.edit import with_entry, with_fields
from engine.hub.series import Series
from engine.reports.compare import Comparison, Entrant, Outcome
from engine.reports.compare_console import comparison_as_json, comparison_as_text
from engine.reports.compare_excel import write_comparison
from engine.reports.compare_time import overlay
from tests import hubs

UNITS = DisplayUnits()


def plant(price=1, demand=(100, 50), **keys):
    return hubs.hub(
        len(demand),
        grid=hubs.connection(price, co2=0.5),
        main=hubs.connection(0.2, "gas"),
        boiler=hubs.converter("gas", {"heat": 0.8}, 200),
        wind=hubs.source(60),
        site=hubs.load(list(demand)),
        rooms=hubs.load(40, "heat"),
        **keys,
    )


def entrant(name, hub, **keys):
    return Entrant(name, Outcome(hub, hubs.solve(hub, "highs")), **keys)


def compared(*plants, units=UNITS):
    return Comparison([entrant(name, hub) for name, hub in zip("ABC", plants, strict=False)], units)


def test_the_figures_are_those_worked_out_by_hand_in_the_project_s_units():
    comparison = compared(plant(), plant(demand=(70, 50)), units=DisplayUnits(gas="m3", gas_kwh_per_m3=10))
    assert {measure.heading: measure.values for measure in comparison.figures} == {
        "Cost (CNY)": pytest.approx((60, 30)),
        "Electricity bought (kWh)": pytest.approx((40, 10)),
        "Gas bought (m³)": pytest.approx((10, 10)),
        "Curtailed (kWh)": pytest.approx((10, 10)),
        "CO₂ (kg)": pytest.approx((20, 5)),
    }
    assert comparison.savings()[0].values == pytest.approx((0, 30))
    assert comparison.headline() == "“B” is best: it costs 30.00 CNY, and beats “A” by 30.00 CNY (50.0 %)."


def test_equal_costs_name_no_winner():
    assert compared(plant(), plant(2), plant()).headline().startswith("“A” and “C” do equally well")


def test_a_profit_is_called_one():
    selling = with_fields(plant(), "devices", "site", price=2)
    assert compared(plant(), selling).headline() == "“B” is best: it earns 240.00 CNY, and beats “A” by 300.00 CNY."


def test_an_out_of_date_plan_is_not_ranked():
    comparison = Comparison([entrant("old", plant(0.1), stale=True), entrant("new", plant())], UNITS)
    assert (comparison.best, comparison.savings()) == ([1], [])


def test_plans_of_other_periods_or_currencies_are_not_ranked():
    later = compared(plant(), plant(0.5, start="2026-01-16T00:00"))
    assert (later.best, later.savings(), "different periods" in later.headline()) == ([], [], True)
    abroad = compared(plant(), plant().changed(currency="EUR"))
    assert (abroad.cost.values, "different currencies" in abroad.headline()) == ((pytest.approx(60), None), True)


def test_differences_are_in_the_words_and_units_of_the_forms():
    first = plant()
    second = with_fields(plant(demand=(100, 80)), "devices", "boiler", outputs={"heat": 0.9}, capacity=1500)
    second = with_fields(second, "devices", "wind", enabled=False, forecast=1).changed(name="Other", carbon_price=0.1)
    second = with_entry(with_entry(second, "series", "unused", Series(values=[1, 2])), "devices", "rooms", None)
    assert {line.label: line.texts for line in differences([first, second], DisplayUnits(power="MW"))} == {
        "Carbon price": ("0 CNY/kg", "0.1 CNY/kg"),
        "Boiler › Heat output": ("0.2 MW", "1.5 MW"),
        "Boiler › Efficiency": ("80 %", "90 %"),
        "Wind": ("Switched on", "Switched off"),
        "Site › Demand": (
            "“Site demand”: mean 0.075 MW, from 0.05 to 0.1",
            "“Site demand”: mean 0.09 MW, from 0.08 to 0.1; differs in 1 of 2 steps",
        ),
        "Rooms": ("Switched on", "Not in the hub"),
    }


def test_an_overlay_lines_plans_up_by_the_clock():
    whole = plant(demand=(100, 110, 120))
    late_and_fine = plant(demand=(70, 90, 100, 100), minutes=30, start="2026-01-15T01:00")
    next_day = plant(demand=(61, 62), start="2026-01-16T00:00")
    found = overlay(compared(whole, late_and_fine, next_day))
    lines = [trace.values for trace in found.quantities["Electricity bought"]]
    np.testing.assert_allclose(lines, [[40, 50, 60], [np.nan, 20, 40], [1, 2, np.nan]])
    assert found.shifted


@pytest.fixture
def mixed():
    short = with_fields(plant(), "devices", "grid", import_limit=10)
    entrants = [entrant("=A", plant()), entrant("B", plant(0.5)), entrant("C", short), Entrant("D", faults=["Gone."])]
    return Comparison(entrants, UNITS)


def test_the_workbook_holds_numbers_reasons_and_native_charts(mixed, tmp_path):
    write_comparison(tmp_path / "a.xlsx", mixed, "Plant")
    book = load_workbook(tmp_path / "a.xlsx")
    rows = {row[0]: row[1:] for row in book["Comparison"].values}
    assert (rows["=A"][:3], rows["B"][:3]) == (pytest.approx((60, 0, 40)), pytest.approx((40, 20, 40)))
    assert (rows["C"][0], rows["C"][-1], "D: Gone." in rows) == (None, "No feasible plan", True)
    charts = [chart for name in ("Comparison", "Charts") for chart in book[name]._charts]
    ranges = [chart.series[0].val.numRef.f.split("!")[1] for chart in charts]
    plotted = [book["Comparison"][cells][1][0].value for cells in ranges]
    assert plotted == pytest.approx([measure.values[1] for measure in mixed.figures])
    assert ("Grid › Import limit", "no limit", "no limit", "10 kW") in [row[:4] for row in book["Inputs"].values]


def test_the_command_line_gets_figures_and_reasons(mixed):
    data = json.loads(json.dumps(comparison_as_json(mixed)))
    assert (data["best"], [each["status"] for each in data["schemes"][1:]]) == (
        ["B"],
        ["optimal", "infeasible", "faulty"],
    )
    assert data["schemes"][1]["bought_kwh"] == pytest.approx({"electricity": 40, "heat": 0, "gas": 100})
    lines = comparison_as_text(mixed).splitlines()
    assert ["B", "40.00", "40.00", "100.0", "10.00", "20.00", "Optimal"] in [line.split() for line in lines]
    assert lines[-1] == "D: Gone."


def test_the_workbooks_bars_start_at_zero_however_close_they_are(tmp_path):
    write_comparison(tmp_path / "a.xlsx", compared(plant(100), plant(101)), "Plant")
    (chart,) = load_workbook(tmp_path / "a.xlsx")["Comparison"]._charts
    assert chart.y_axis.scaling.min == 0


def test_a_fuzzy_forecast_differs_in_percent():
    hubs = [with_fields(plant(), "devices", "site", fuzzy=(low, 1, 1, 1.2)) for low in (0.8, 0.95)]
    assert [line.texts for line in differences(hubs, UNITS)] == [("80, 100, 100, 120 %", "95, 100, 100, 120 %")]
