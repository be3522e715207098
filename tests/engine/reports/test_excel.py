import zipfile
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from openpyxl import load_workbook
from python_calamine import CalamineWorkbook

from engine.files import WriteError
from engine.hub.review import inputs_of
from engine.reports.excel import costs, write_report
from engine.reports.view import PlanView
from engine.reports.wording import quality_text
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from resources.translations import set_language
from tests.engine.reports.workbooks import charts, columns, plotted, report, texts, title_of
from tests.hubs import connection, day, hub, load, solve, storage
from tests.projects.samples import solved


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("report") / "plan.xlsx"


@pytest.fixture(scope="module")
def book(path):
    plant, result = solved()
    return report(path, plant, replace(result, notices=("CBC failed.",)))


@pytest.fixture(scope="module")
def view():
    plant, result = solved()
    return PlanView(inputs_of(plant), result.plan)


def test_the_sheets(book):
    balances = [f"{carrier} balance" for carrier in ("Electricity", "Heat", "Cold", "Gas")]
    names = ["Summary", "Set points", *balances, "Store levels", "Prices", "Electricity network", "Heat network"]
    assert book.sheetnames == [*names, "Costs", "Bill", "Inputs", "Series"]


def test_the_summary_agrees_with_the_window(book, view):
    rows = list(book["Summary"].values)
    cautious = "Planned at 80 % confidence: with more load and less supply than forecast."
    assert [row[0] for row in rows[1:5]] == [view.headline(), quality_text(solved()[1]), cautious, "CBC failed."]
    for figure in view.figures():
        assert (figure.label, pytest.approx(figure.value), figure.unit) in rows
    [chart] = charts(book["Summary"])
    assert plotted(book, chart.series[0]) == pytest.approx([amount for _, amount in view.costs()])


def test_set_points_are_numbers_at_real_times_and_print_on_one_width(book, view):
    sheet = book["Set points"]
    times, *values = columns(sheet).values()
    assert times == [datetime(2026, 3, 29, hour) for hour in (0, 1, 3, 4)]
    assert np.array(values) == pytest.approx(np.array([trace.values for trace in view.set_points()]), abs=1e-6)
    assert {"Grid import (kW)", "CHP on or off", "Battery level at end (kWh)"} <= columns(sheet).keys()
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert (sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight) == (1, 0)
    assert (sheet.print_title_rows, sheet.freeze_panes) == ("$1:$3", "B4")


def test_a_balance_adds_up_and_is_stacked_in_the_devices_colours(book, view):
    sheet, traces = book["Electricity balance"], view.balance("electricity")
    _, *flows = columns(sheet).values()
    assert np.sum(flows, axis=0) == pytest.approx(0, abs=1e-5)
    assert max(columns(sheet)["Site (kW)"]) < 0 < max(columns(sheet)["Roof (kW)"])
    [chart] = charts(sheet)
    assert (chart.grouping, chart.overlap) == ("stacked", 100)
    for series, trace in zip(chart.series, traces, strict=True):
        assert (series.tx.v, f"#{series.spPr.solidFill.srgbClr}") == (trace.label, trace.colour)
        assert plotted(book, series) == pytest.approx(trace.values, abs=1e-6)


def test_levels_and_prices(book, view):
    assert columns(book["Store levels"])["Battery (kWh)"] == pytest.approx(view.plan.levels["battery"])
    assert columns(book["Prices"])["Grid: buy (EUR/kWh)"] == [0.1, 0.1, 0.3, 0.3]
    for chart, carrier in zip(charts(book["Prices"]), view.hub.carriers(), strict=True):
        for series, trace in zip(chart.series, view.marginal_prices(carrier) + view.tariffs(carrier), strict=True):
            assert plotted(book, series) == pytest.approx(trace.values, abs=1e-6)


def test_every_axis_shows_and_has_a_title(book):
    axes = [axis for sheet in book for chart in charts(sheet) for axis in (chart.x_axis, chart.y_axis)]
    assert len(axes) == 34
    assert all(axis.delete is False and title_of(axis) for axis in axes)


def test_totals_show_in_a_reader_that_does_not_calculate(book, path, view):
    *devices, total = CalamineWorkbook.from_path(path).get_sheet_by_name("Costs").to_python()[3:]
    assert total == pytest.approx(["Total", *view.plan.costs.values(), view.plan.cost])
    assert sum(row[-1] for row in devices) == pytest.approx(view.plan.cost)


def test_inputs_have_their_labels_and_units(book):
    rows = {row[1:] for row in book["Inputs"].values}
    assert {
        ("Transformer", 630, "kVA"),
        ("Capacity", 100, "kWh"),
        ("Power range: Most", 80, "kW"),
        ("Charge efficiency", 95, "%"),
        ("Import limit", "No limit", None),
        ("Buy price", "Series “Tariff”", "EUR/kWh"),
        ("Part-load curve → Gas", "40, 115", "kW"),
        ("Quotas 1: Import", 900, "kWh"),
        ("Exempt from the carbon price", "Yes", None),
        ("Cost of spilling", 0.01, "EUR/kWh"),
        ("Time: Start", datetime(2026, 3, 29), None),
    } <= rows
    assert columns(book["Series"])["Metered (kW)"] == [90, 80, 120, 110]


def test_inputs_read_as_the_window_shows_them(tmp_path):
    series = {"day_price": {"periods": [{"name": "valley", "price": 0.3}]}, "grid_price": {"of": "day_price"}}
    plant = hub(series=series, grid=connection("grid_price"), works=load(10, fuzzy=[0.9, 0.95, 1.05, 1.1]))
    rows = list(report(tmp_path / "plan.xlsx", plant, dispatch(plant, Options("highs")))["Inputs"].values)
    assert ("Fuzzy forecast", "90, 95, 105, 110", "%") in [row[1:] for row in rows]
    cells = [cell for row in rows for cell in row if isinstance(cell, str)]
    assert {"Valley", "Day price", "Series “Grid price”"} <= set(cells)
    assert not [cell for cell in cells if "_" in cell]


def test_chinese(tmp_path):
    set_language("zh")
    try:
        book = report(tmp_path / "计划.xlsx", *solved())
    finally:
        set_language("en")
    assert book.sheetnames[:3] == ["概要", "运行设定值", "电平衡"]
    assert book["输入参数"].column_dimensions["B"].width > 2 * len("当前状态：已运行或停机")


def test_typical_days_show_their_weights(tmp_path):
    plant = hub(days=[day("2026-01-15", 200), day("2026-07-15", 165)], grid=connection(2), site=load(1))
    book = report(tmp_path / "a.xlsx", plant, solve(plant, "highs"))
    assert columns(book["Set points"])["Counts as (days)"] == [200] * 24 + [165] * 24
    assert columns(book["Costs"])["Total (CNY)"][-1] == pytest.approx(365 * 24 * 2)


def test_a_long_plan_is_charted_by_day_with_a_stores_two_directions_apart(tmp_path):
    plant = hub(24 * 30, grid=connection(([1] * 12 + [2] * 12) * 30), site=load(10), cell=storage(24, 2))
    book = report(tmp_path / "a.xlsx", plant, solve(plant, "highs"))
    assert len(columns(book["Electricity balance"])["Cell (kW)"]) == 720
    [chart] = charts(book["Electricity balance"])
    means = np.array([plotted(book, series) for series in chart.series])
    assert means == pytest.approx(np.outer([10, -10, 1, -1], np.ones(30)))
    assert book.sheetnames[-1] == "Chart data"


def test_set_points_too_wide_to_read_take_more_sheets(tmp_path):
    plant = hub(grid=connection(1), site=load(1), **{f"cell {n}": storage(10, 1) for n in range(12)})
    book = report(tmp_path / "a.xlsx", plant, solve(plant, "highs"))
    parts = [list(columns(sheet))[1:] for sheet in book if sheet.title.startswith("Set points")]
    assert sum(map(len, parts)) == 37
    assert all(len(part) < 20 and part[-1].endswith("level at end (kWh)") for part in parts)


def test_no_plan(tmp_path):
    plant = hub(2, grid=connection(1, import_limit=5), site=load([5, 8]))
    result = solve(plant, "highs")
    book = report(tmp_path / "a.xlsx", plant, result)
    assert book.sheetnames == ["Summary", "Inputs", "Series"]
    assert result.message in texts(book["Summary"])
    assert list(book["Summary"].values)[-1] == ("Electricity", datetime(2026, 1, 15, 1), pytest.approx(3))


def test_user_text_stays_text(tmp_path):
    names = ["=1+1", "+x", "-x", "@x", "#N/A", "<a&b>", "Bell\x07\x00\uffff"]
    plant = hub(grid=connection(1, bus="=A1"), **{name: load([1], bus="=A1") for name in names})
    plant = plant.changed(name="=2+2", currency="=3+3")
    book = report(tmp_path / "a.xlsx", plant, solve(plant, "highs"))
    cells = [cell for sheet in book for row in sheet for cell in row if isinstance(cell.value, str)]
    assert {cell.data_type for cell in cells} == {"s"}
    assert all(cell.quotePrefix for cell in cells if cell.value[:1] in "=+-@")
    assert {*names[:-1], "Bell   ", "=A1", "=2+2", "=3+3"} <= set(texts(book["Inputs"]))
    with zipfile.ZipFile(tmp_path / "a.xlsx") as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist() if "worksheets/" in name)


def test_any_carrier_gets_a_legal_sheet_of_its_own(tmp_path):
    carriers = ["a/b", "a?b", "A:B", "'it's'", "[x]*\\\x01", "long" * 9 + "1", "long" * 9 + "2", "🔥" * 20, "a,b!"]
    devices = {f"in{n}": connection(1, bus=f"b{n}") for n in range(len(carriers))}
    plant = hub(2, **devices, **{f"out{n}": load(n + 1, bus=f"b{n}") for n in range(len(carriers))})
    plant = plant.changed(buses={f"b{n}": {"carrier": carrier} for n, carrier in enumerate(carriers)})
    book = report(tmp_path / "a.xlsx", plant, solve(plant, "highs"))
    assert len({name.casefold() for name in book.sheetnames}) == len(book.sheetnames)
    for n, sheet in enumerate(book.worksheets[2 : 2 + len(carriers)]):
        assert len(sheet.title.encode("utf-16-le")) <= 62
        assert not set(sheet.title) & set("\\/*?:[]'\x01")
        assert plotted(book, charts(sheet)[0].series[0]) == [n + 1] * 2


@pytest.mark.parametrize(
    ("hindrance", "message"),
    [("~$a.xlsx", "open in Excel"), (".~lock.a.xlsx#", "open in Excel"), (None, "read-only")],
)
def test_a_target_in_use_gets_a_message_and_is_kept(tmp_path, view, hindrance, message):
    (target := tmp_path / "a.xlsx").write_text("yesterday")
    if hindrance:
        (tmp_path / hindrance).touch()
    else:
        target.chmod(0o444)
    with pytest.raises(WriteError, match=message):
        write_report(target, view.inputs, solved()[1])
    assert target.read_text() == "yesterday"


@pytest.mark.filterwarnings("error")
def test_a_report_that_fails_midway_leaves_the_old_one(tmp_path, view, monkeypatch):
    def fail(*_, **__):
        raise OSError(28, "No space left on device")

    (target := tmp_path / "a.xlsx").write_text("yesterday")
    monkeypatch.setattr(costs, "column_width", fail)
    with pytest.raises(WriteError, match="the disk is full"):
        write_report(target, view.inputs, solved()[1])
    assert (target.read_text(), list(tmp_path.iterdir())) == ("yesterday", [target])


def test_the_summary_names_the_run_and_states_what_the_saving_is_against(tmp_path):
    plant = hub(2, grid=connection([0.2, 1]), site=load(100), battery=storage(100, 100))
    result = dispatch(plant, Options("highs"), baseline=True)
    write_report(tmp_path / "plan.xlsx", inputs_of(plant), result, name="Big battery")
    book = load_workbook(tmp_path / "plan.xlsx")
    sheet = book["Summary"]
    assert "Big battery" in texts(book["Set points"])[0]
    assert texts(sheet)[0] == "Dispatch plan · Big battery"
    assert "The plain plant is this one without “Battery”. At its best it costs 120.00 CNY." in texts(sheet)
    assert ("Saving", pytest.approx(80), "CNY") in list(sheet.values)


def test_the_bill_is_in_numbers(tmp_path):
    plant = hub(2, grid=connection(0.5, demand_charge=30), site=load([100, 60]))
    bill = columns(report(tmp_path / "plan.xlsx", plant, solve(plant, "highs"))["Bill"])
    rows = list(zip(bill["Item"], bill["Quantity"], bill["Price"], bill["Amount (CNY)"], strict=True))
    assert rows[:3] == [("Energy bought", 160, 0.5, 80), ("Demand charge", 100, 30, 3000), ("Total", None, None, 3080)]


def test_an_axis_has_a_plain_format_that_suits_its_numbers(tmp_path):
    """LibreOffice drops the minus from a format with conditions."""
    plant = hub(2, grid=connection([-0.4, 0.3]), site=load(2000))
    book = report(tmp_path / "plan.xlsx", plant, solve(plant, "highs"))
    formats = [charts(book[name])[0].y_axis.numFmt.formatCode for name in ("Summary", "Electricity balance", "Prices")]
    assert formats == ["#,##0", "#,##0", "General"]
