"""`hubwright market`."""

import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

from main import main
from projects.project import Project
from projects.toml_file import write_toml
from tests.engine.market.test_search import site

CASES = Path(__file__).parents[2] / "cases" / "rules"


def run(capsys, *words):
    status = main(["market", *map(str, words)])
    return status, *capsys.readouterr()


def test_json_and_report(capsys, tmp_path):
    status, out, _ = run(capsys, CASES / "two-markets.toml", "--json", "--report", tmp_path / "year.xlsx")
    data = json.loads(out)
    assert (status, data["status"], data["policy"]) == (0, "optimal", "optimiser")
    assert [data[key] for key in ("cost", "day_ahead_cost", "realtime_cost")] == pytest.approx([117, 116, 1])
    assert (data["flows"]["market"]["power"], data["day_ahead"]["flows"]["market"]["power"]) == ([110, 80], [100, 100])
    assert data["policies"]["foresight"]["accounts"]["lines"]["day_ahead"] == pytest.approx([-110.2])
    assert "Summary" in load_workbook(tmp_path / "year.xlsx").sheetnames


def test_the_refusal_names_the_options_that_make_it_run(capsys):
    status, _, error = run(capsys, CASES / "arbitrage.toml")
    assert status == 2
    assert "--premium 0.1" in error
    status, out, _ = run(capsys, CASES / "arbitrage.toml", "--premium", 0, "--policy", "optimiser")
    assert status == 0
    assert any(line.split() == ["Really", "paid", "89.50"] for line in out.splitlines())


def test_an_option_out_of_range_is_named(capsys):
    status, _, error = run(capsys, CASES / "two-markets.toml", "--error", 10)
    assert status == 2
    assert "For 10 %, write 0.1" in error


def test_the_search(capsys, tmp_path):
    write_toml(Project(site()), tmp_path / "site.toml")
    status, out, _ = run(capsys, tmp_path / "site.toml", "--size", "--generations", 0, "--json")
    data = json.loads(out)
    assert (status, data["capacities"]["grid"], data["start"]["capacities"]["grid"]) == (0, 160, 100)
