import json

import pytest
from openpyxl import load_workbook
from pytest import approx

from main import main
from projects.files import save_project
from projects.project import Project
from tests.engine.uncertainty.plants import fuzzy_site, hedge


@pytest.fixture
def run(tmp_path, capsys):
    def run(hub, command, *words):
        save_project(Project(hub), path := tmp_path / "hub.toml")
        return main([command, str(path), *map(str, words)]), *capsys.readouterr()

    return run


def test_json(run):
    assert json.loads(run(fuzzy_site(), "dispatch", "--confidence", 0.9, "--json")[1])["cost"] == approx(63.5)
    assert json.loads(run(fuzzy_site(), "caution", "--levels", "0.9", "--json")[1])["points"][0]["price"] == approx(
        13.5
    )
    found = json.loads(run(hedge(), "range", "--json")[1])
    assert (found["best"], found["worst"], found["worst_corner"]) == (approx(120_000), approx(360_000), {"grid": 1})
    found = json.loads(run(hedge(), "size", "--gamma", 0.7, "--json")[1])
    assert [found[key] for key in ("cost", "best", "worst")] == approx([204_000, 120_000, 360_000])
    assert found["capacities"] == {"sun": 0}


@pytest.mark.parametrize(
    ("hub", "words", "text", "number", "charts"),
    [
        (fuzzy_site(62), ["caution", "--levels", "0.5,1"], "7.50 CNY more", 57.5, 1),
        (hedge(), ["range"], "between 120,000 CNY and 360,000 CNY", 360_000, 1),
        (hedge(), ["size", "--gamma", "1,0.5"], "narrows the range by 240,000 CNY", 150_000, 2),
    ],
)
def test_text_and_excel(run, tmp_path, hub, words, text, number, charts):
    status, out, _ = run(hub, *words, "--report", path := tmp_path / "out.xlsx")
    sheet = load_workbook(path).worksheets[0]
    assert status == 0 and text in out and text in sheet["A2"].value
    assert approx(number) in [cell for row in sheet.values for cell in row]
    assert len(sheet._charts) == charts


@pytest.mark.parametrize(
    "words", [["size", "--gamma", 2], ["size", "--swarm"], ["size", "--gamma", 1, "--typical-days", 3], ["caution"]]
)
def test_bad_input(run, words):
    status, out, error = run(hedge(), *words)
    assert (status, out) == (2, "") and error
