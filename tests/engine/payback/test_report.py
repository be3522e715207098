import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

from engine.display import DisplayUnits
from engine.finance.appraisal import Appraisal, appraise
from engine.reports.payback.excel import write_appraisal, write_report
from engine.reports.payback.wording import basis
from tests.engine.payback.plants import battery, plant, solved, typed
from tests.hubs import connection, hub, load

AGEING = battery(fixed_om=4, life=5, replacement=0.6, salvage=0.1, cycle_life=900, fade=0.2)
OPTIONS = {
    "escalation": 0.03,
    "upkeep_escalation": 0.05,
    "subsidy_share": 0.1,
    "loan_share": 0.5,
    "loan_rate": 0.07,
    "loan_years": 4,
    "tax_rate": 0.25,
    "depreciation_years": 2,
}


@pytest.fixture(scope="module")
def result():
    return solved(plant())


def cells_by_label(sheet, label_column):
    rows = sheet.iter_rows(min_row=4, max_row=17, min_col=label_column, max_col=label_column + 2)
    return [(label.value, cell) for label, _, cell in rows if label.value]


def assert_shows(path, flows, factor=1):
    sheet = load_workbook(path, data_only=True)["Cash flow"]
    paybacks = ["Never" if years is None else years for years in (flows.simple_payback, flows.discounted_payback)]
    wanted = [*paybacks, flows.npv * factor, *(flows.rates or ["none"]), flows.roi, flows.end_worth * factor]
    *found, relapses = [cell.value for _, cell in cells_by_label(sheet, 5)]
    assert found == [one if isinstance(one, str) else approx(one, rel=1e-6, abs=1e-6) for one in wanted]
    assert bool(relapses) == (flows.relapse is not None)
    assert [cell.value for cell in sheet["I"][-len(flows.net) :]] == approx(flows.net * factor)


def test_a_preview_reads_every_figure_without_calculating(result, tmp_path):
    write_report(tmp_path / "a.xlsx", plant().changed(name="=1+1"), result)
    assert_shows(tmp_path / "a.xlsx", appraise(plant(), result).flows)
    book = load_workbook(tmp_path / "a.xlsx")
    summary = {row[0].value: row[1].value for row in book["Summary"].iter_rows()}
    assert (summary["Simple payback"], summary["Investment"]) == approx((2.5, 20_000))
    assert book["Summary"]["A1"].data_type == "s"
    assert all(cell.data_type == "f" for _, cell in cells_by_label(book["Cash flow"], 5))
    assert [len(sheet._charts) for sheet in book] == [1, 1, 2, 0]


def test_a_report_with_no_answer_says_why(tmp_path):
    short = plant(grid=connection(1, import_limit=10))
    write_report(tmp_path / "a.xlsx", short, failed := solved(short))
    assert load_workbook(tmp_path / "a.xlsx")["Summary"]["A3"].value == failed.message


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_works_out_the_same_figures_also_after_edits(result, tmp_path):
    def flows_of(**keys):
        return appraise(plant(**{"years": 12, "battery": AGEING} | keys), result).flows

    plain, taxed = flows_of(), flows_of(settings=OPTIONS | {"depreciation_years": 9})
    carried = flows_of(settings=OPTIONS | {"carry_losses": True})
    edited = replace(carried, investment=31_000, saving=9000, terms=replace(carried.terms, rate=0.04))
    switched_on = dict(zip(range(8, 17), [*OPTIONS.values(), 1], strict=True)) | {4: 31_000, 5: 9000, 7: 0.04}
    ambiguous = replace(typed(100, 230, years=2), replacement_shares=np.array([0, 0, 3.62]))
    cases = {  # what is exported, the inputs typed over it by row, and what it must then show
        "plain": (plain, {}, plain),
        "taxed": (taxed, {}, taxed),
        "large": (carried, {}, carried),
        "edited": (plain, switched_on, edited),
        "never": (plain, {5: 0, 17: 0}, replace(plain, saving=0, end_share=0)),
        "ambiguous": (ambiguous, {}, ambiguous),
    }
    for name, (flows, edits, _) in cases.items():
        units = DisplayUnits(money="large" if name == "large" else "plain")
        write_appraisal(tmp_path / f"{name}.xlsx", Appraisal(plant(), flows), units=units)
        book = load_workbook(tmp_path / f"{name}.xlsx")
        for sheet in book:
            sheet._charts.clear()  # they take LibreOffice longer than the formulas do
        for row, value in edits.items():
            book["Cash flow"].cell(row, 3).value = value
        book.save(tmp_path / f"{name}.xlsx")  # which drops the saved values, so they cannot pass for results
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out"]
    subprocess.run([*command, *(f"{name}.xlsx" for name in cases)], cwd=tmp_path, check=True, timeout=180)
    for name, (_, _, flows) in cases.items():
        assert_shows(tmp_path / "out" / f"{name}.xlsx", flows, 1e-3 if name == "large" else 1)


def test_a_year_of_fewer_days_is_said(result):
    assert "A year counts as 100 days of operation." in basis(appraise(plant(), result))
    dated = hub(grid=connection(1), site=load(100), battery=battery()).changed(
        finance=plant().finance, payback=plant().payback
    )
    assert "days of operation" not in basis(appraise(dated, solved(dated)))
