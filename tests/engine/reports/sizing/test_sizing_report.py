"""A sizing in words, tables, JSON and Excel, against answers worked on paper."""

import json
import random
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from engine.display import DisplayUnits
from engine.finance.appraisal import appraise
from engine.hub.edit import with_fields
from engine.reports.sizing import billing, days, summary
from engine.reports.sizing.applying import with_payback_of, with_result
from engine.reports.sizing.console import as_json, as_text
from engine.reports.sizing.curves import method_text, size_curves
from engine.reports.sizing.excel import write_report
from engine.reports.sizing.view import SizingView
from engine.reports.table import rounded_to_add_up
from engine.studies.options import Options
from engine.studies.payback import payback
from engine.studies.sizing_result import Sizing, Trial
from resources.translations import set_language
from tests.engine.reports.sizing.plants import battery, heat_pump, short_of_heat, solved, ten_days, two_part, view_of


def test_the_answer_with_its_sizes_and_costs():
    view = view_of(battery)
    assert summary.headline(view) == (
        "Invest 10,000 CNY in Battery (100 kWh)."
        " After paying for it, that is 26,500 CNY a year better than buying nothing."
    )
    assert summary.sizes_table(view).values()[1] == ["Battery", "kWh", 20, 100, 0, 100, 10000, "0 to 500"]
    assert view.costs_table().values()[1:] == [
        ["Energy bought", 36500, 29200, 0, 36500],
        ["Purchases, by the year", 0, 2000, 10000, -10000],
        ["Total", 36500, 31200, 10000, 26500],
    ]
    assert [figure.value for figure in summary.figures(view)] == [10000, 10000, 26500, 21200]
    assert summary.cautions(view) == []


def test_it_is_told_in_the_units_of_the_project():
    set_language("zh")
    plain = view_of(battery)
    view = SizingView(plain.hub, plain.result, DisplayUnits(power="MW", money="large"))
    assert summary.headline(view).startswith("建议投资 1.00 万元，配置Battery")
    assert summary.sizes_table(view).values()[1][1:7] == ["MWh", 0.02, 0.1, 0, 0.1, 1]


def test_rounded_parts_add_up_and_equal_ones_stay_equal():
    dice = random.Random(1)
    for _ in range(200):
        values = [dice.uniform(-50, 50) for _ in range(6)]
        rounded = rounded_to_add_up(values, 0, plainly=[0])
        assert sum(rounded) == round(sum(values))
        assert rounded[0] == round(values[0])
        assert rounded == pytest.approx(values, abs=1)


def test_the_span_within_one_per_cent():
    (curve,) = size_curves(view_of(battery))
    assert curve.best == pytest.approx((100, 10000))
    assert curve.span == pytest.approx((100 - 100 / 265, 101))
    assert curve.text() == "Best at 100 kWh. From 99.62 to 101 kWh the yearly cost is within 1 % of that."


def test_a_span_holds_only_sizes_that_can_be_bought():
    (cabinets,) = size_curves(solved(battery(size={"max": 500, "step": 25}), details=True))
    assert cabinets.span == (100, 100)
    view = view_of(two_part)
    (standard,) = size_curves(view)
    assert (standard.span, standard.table(view).values()[1]) == ((250, 400), [100, "No plan", ""])
    assert "cannot serve the loads" in method_text(view)


def test_limits_and_a_spent_budget_say_what_to_do():
    assert "“Pump” is at its greatest size, 30 kW." in summary.cautions(view_of(heat_pump))[0]
    capped = battery().changed(finance={"years": 1, "discount_rate": 0, "budget": 5000})
    assert summary.cautions(solved(capped))[0].startswith("The whole budget is spent.")
    forced = solved(battery(size={"min": 400}), details=True)
    assert "least size, 400 kWh" in summary.cautions(forced)[0]
    assert summary.headline(forced).endswith("That costs 3,500 CNY a year more than buying nothing.")


def test_the_heat_that_moves_to_electricity():
    figure = summary.figures(view_of(heat_pump))[-1]
    assert (figure.label, figure.text, figure.note) == ("Heat from electricity", "30.0", "Nothing bought: 0.0 %")


def test_a_penalty_for_lost_load_is_not_called_a_saving():
    view = view_of(short_of_heat)
    assert view.result.nothing_bought.total > 1e8
    assert "The plant then costs" in summary.headline(view)
    assert "Net saving a year" not in [figure.label for figure in summary.figures(view)]
    assert "“Nothing bought” leaves load unserved" in summary.cautions(view)[-1]


def test_the_billing_and_the_demand_to_declare():
    view = view_of(two_part)
    months = billing.declared_demand(view)["grid"]
    assert [month.declared for month in months] == pytest.approx([220] * 6 + [110] * 6)
    rows = billing.demand_table(view, "grid", months).values()
    assert (rows[7], rows[-1][-1]) == (["Jul", 50, pytest.approx(110), 1100], 19800)
    assert billing.billing_table(view).values()[:2] == [
        ["Billed by", "Maximum demand", "Transformer capacity"],
        ["Yearly cost (CNY)", 19800, 60000],
    ]
    assert "40,200 CNY a year cheaper" in billing.billing_sentence(view)


def test_a_short_plan_declares_the_peak_once_and_pays_for_a_year():
    plant = with_fields(battery(), "devices", "grid", demand_charge=1000)
    view = solved(plant.changed(time={"start": "2026-03-02T00:00", "steps": 24, "step_minutes": 60}))
    (month,) = billing.declared_demand(view)["grid"]
    assert (month.label, month.declared, month.charge) == ("2026-03", month.peak, pytest.approx(12000 * month.peak))


def test_the_days_that_were_found():
    view = view_of(ten_days)
    found = view.result.typical
    assert days.days_table(found).note == "Groups: 1. Peak days: 1. Days added: 1."
    january, february = days.calendar_table(found).values()[1:]
    assert (january[26:], february[:7]) == (["", "1*", "1", "1", "2*", "1"], ["2026-02", "1", "3*", "1", "1", "1", ""])
    assert days.outliers_table(view, found).values()[1] == ["Wind forecast (kW)", "2026-02-04 02:00", 9000, 60]
    assert "no proof" in summary.basis_text(view)
    assert "Optimal" not in summary.basis_text(view)


def test_json_and_text():
    view = view_of(two_part)
    data = json.loads(json.dumps(as_json(view.hub, view.result)))
    assert (data["cost"], data["capacities"], data["billing"]) == (pytest.approx(19800), {"grid": 250}, "demand")
    assert sum(data["costs"].values()) == pytest.approx(data["cost"])
    assert data["declared_demand_kw"]["grid"]["Dec"] == pytest.approx(110)
    assert "It is best to have Grid (250 kVA)." in as_text(view.hub, view.result)
    found = json.loads(json.dumps(as_json(ten_days(), view_of(ten_days).result)))
    assert "billing" not in found
    assert [day["stands_for"] for day in found["typical_days"]["days"]] == [8, 1, 1]


def test_payback_of_an_extension_invests_what_sizing_did():
    view = solved(battery(size={"max": 500, "existing": 20}, capex_fixed=700))
    hub = with_payback_of(view.hub, view)
    assert hub.payback.new == ("battery",)
    assert appraise(hub, payback(hub, Options("highs"))).flows.investment == view.chosen.spending.investment == 8700


def test_applying_needs_no_range_and_passes_over_what_is_gone():
    view = view_of(two_part)
    grid = with_result(with_fields(view.hub, "devices", "grid", size=None), view).devices["grid"]
    assert (grid.capacity, grid.billing) == (250, "demand")
    assert with_result(battery().changed(devices={}), view).devices == {}


def written(tmp_path, hub, result):
    write_report(tmp_path / "sizing.xlsx", hub, result)
    return load_workbook(tmp_path / "sizing.xlsx")


def rows_of(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]


def charted(book, series):
    """The cells that a chart's series really points at."""
    name, cells = (series.val or series.yVal).numRef.f.rsplit("!", 1)
    found = book[name.strip("'")][cells.replace("$", "")]
    return [row[0].value for row in found] if isinstance(found, tuple) else [found.value]


def test_the_workbook_charts_its_own_cells(tmp_path):
    view = view_of(two_part)
    book = written(tmp_path, view.hub, view.result)
    assert book.sheetnames[:3] == ["Summary", "Cost against size", "Two-part billing"]
    assert [summary.headline(view)] in rows_of(book["Summary"])
    assert charted(book, book["Summary"]._charts[0].series[-1]) == [19800]
    assert [charted(book, one) for one in book["Cost against size"]._charts[0].series] == [[19800, 19800], [19800]]
    assert charted(book, book["Two-part billing"]._charts[0].series[1]) == pytest.approx([220] * 6 + [110] * 6)


def test_the_workbook_of_typical_days(tmp_path):
    view = view_of(ten_days)
    book = written(tmp_path, view.hub, view.result)
    assert ["2026-01", "1*", "1", "1", "2*", "1"] in rows_of(book["Calendar"])
    for chart, fit in zip(book["Duration curves"]._charts, view.result.typical.fits, strict=True):
        assert charted(book, chart.series[1]) == pytest.approx(fit.typical)


def test_the_workbook_of_a_run_with_no_plan(tmp_path):
    stopped = Sizing("stopped", "highs", unchecked=Trial({"battery": 80}, 15300, 9000, {}))
    rows = rows_of(written(tmp_path, battery(), stopped)["Summary"])
    assert rows[1] == ["The search was stopped. These sizes have no checked plan."]
    assert ["Battery", "kWh", 20, 80, 0, 80, 8000, "0 to 500"] in rows
    none = replace(stopped, status="infeasible", unchecked=None, message="Heat is short.")
    assert rows_of(written(tmp_path, battery(), none)["Summary"])[1:3] == [
        ["No sizes can keep all the rules."],
        ["Heat is short."],
    ]
