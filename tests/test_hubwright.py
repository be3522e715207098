import datetime as dt
import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import hubwright
import main
from engine import sheets
from projects.examples import write_examples
from projects.files import open_project
from resources.translations import language

ROOT = Path(__file__).parents[1]
RULES = ROOT / "tests/cases/rules"


def test_the_public_names_are_few():
    assert hubwright.__all__ == ["InputError", "load", "run", "save"]


@pytest.mark.parametrize(
    ("study", "name", "options", "words"),
    [
        ("dispatch", "rolling-store", {"rolling": 2, "lookahead": None}, ["--rolling", "2"]),
        ("size", "size-battery", {"solver": "cbc", "swarm": False}, ["--solver", "cbc"]),
        ("caution", "fuzzy", {"levels": np.array([0.5, 0.9])}, ["--levels", "0.5,0.9"]),
        ("payback", "payback-never", {}, []),
    ],
)
def test_a_result_is_the_json_of_the_command(study, name, options, words, capsys):
    path = RULES / f"{name}.toml"
    result = hubwright.run(study, hubwright.load(path), **options)
    assert capsys.readouterr() == ("", "")
    assert main.main([study, str(path), "--json", *words]) == 0
    assert result | {"seconds": 0} == json.loads(capsys.readouterr().out) | {"seconds": 0}


def plant(**load):
    return {
        "time": {"start": "2026-01-15T00:00:00", "step_minutes": 60, "steps": 2},
        "buses": {"power": {"carrier": "electricity"}},
        "devices": {
            "grid": {"type": "connection", "bus": "power", "buy": 0.5, "import_limit": np.int64(200)},
            "site": {"type": "load", "bus": "power", "demand": "load", "price": None} | load,
        },
        "series": {"load": {"values": np.array([100, 60])}},
    }


def test_a_hub_can_be_made_of_arrays():
    assert hubwright.run("dispatch", plant())["cost"] == pytest.approx(80)


def test_an_option_that_repeats_takes_a_list():
    result = hubwright.run("sweep", plant(), vary=["devices.grid.buy=0.5,1", "series.load.scale=1,0.5"])
    assert sorted(point["cost"] for point in result["points"]) == pytest.approx([40, 80, 80, 160])


def test_no_plan_is_a_status():
    with pytest.warns(UserWarning, match="at most 200 kW"):
        result = hubwright.run("dispatch", plant(demand=250))
    assert (result["status"], result["shortfalls"][0]["kw"]) == ("infeasible", pytest.approx(50))


@pytest.mark.parametrize(
    ("study", "load", "options", "text"),
    [
        ("convert", {}, {}, "There is no study “convert”"),
        ("dispatch", {}, {"time_limt": 3}, "“time_limt” is not an option of dispatch.*time_limit"),
        ("dispatch", {}, {"gap": -1}, "--gap: -1 is not a number of 0 or more"),
        ("pareto", {}, {}, "required: --against"),
        ("dispatch", {"demnd": 1}, {}, "devices.site.demnd"),
    ],
)
def test_bad_input_is_named(study, load, options, text):
    with pytest.raises(hubwright.InputError, match=text):
        hubwright.run(study, plant(**load), **options)


def test_a_warning_points_at_the_script():
    hub = hubwright.load(RULES / "size-battery.toml")
    del hub["devices"]["battery"]["capex"]
    with pytest.warns(UserWarning, match="devices.battery") as heard:
        hubwright.run("size", hub)
    assert heard[0].filename == __file__


def test_a_report_is_written_in_the_language_asked_for(tmp_path):
    hubwright.run("dispatch", plant(), report=tmp_path / "plan.xlsx", language="zh")
    assert not openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames[0].isascii()
    assert language() == "en"


def test_saving_over_a_project_changes_only_what_was_changed(tmp_path):
    path = tmp_path / "plant.hub"
    path.write_bytes((ROOT / "tests/projects/version_1.hub").read_bytes())
    before = open_project(path)
    hubwright.save(hubwright.load(path) | {"name": "Renamed"}, path)
    after = open_project(path)
    assert replace(after, runs=()) == replace(before, hub=before.hub.changed(name="Renamed"), runs=())
    assert [run.result.cost for run in after.runs] == [run.result.cost for run in before.runs] != []


def test_a_faulty_hub_is_not_saved(tmp_path):
    with pytest.raises(hubwright.InputError, match=r"devices\.site\.bus"):
        hubwright.save(plant(bus="heat"), tmp_path / "plant.toml")
    assert list(tmp_path.iterdir()) == []


def test_the_script_in_the_manual_runs_without_qt(tmp_path):
    write_examples(tmp_path)
    (script,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    script = f"import sys; sys.path.insert(0, {str(ROOT)!r})\n{script}assert 'PySide6' not in sys.modules"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    costs = [float(line.split()[1]) for line in done.stdout.splitlines()]
    assert costs[0] > costs[1] > costs[2]
    assert {"plan.xlsx", "town.hub"} <= {path.name for path in tmp_path.iterdir()}


@pytest.mark.parametrize(
    ("options", "solver"), [({}, "cbc"), ({"rolling": 1}, "highs"), ({"rolling": 1, "solver": "cbc"}, "cbc")]
)
def test_a_rolling_run_defaults_to_the_solver_that_needs_no_new_process(options, solver):
    assert hubwright.run("dispatch", plant(), **options)["solver"] == solver


def test_sheets_are_read_by_the_documented_names_and_the_order_of_hints_holds():
    hints = sheets.Hints(True, ",", False, dt.date(2026, 1, 2))
    assert hints == sheets.Hints(day_first=True, decimal=",", stamps_end=False, date=dt.date(2026, 1, 2))
    hints = hints.with_sheet("cells", header_rows=(0,))
    assert sheets.Hints.from_written(json.loads(json.dumps(hints.written()))) == hints
    reading = sheets.read_pasted("time\tload (MW)\n00:00\t1,5\n01:00\t2,5\n", "cells", hints)
    column = sheets.find_column(reading, "load (MW)", None)
    assert (column.start, sheets.to_hub_units(column, 60).tolist()) == (dt.datetime(2026, 1, 2), [1500, 2500])
    documented = (ROOT / "docs/python.md").read_text(encoding="utf-8").split("##")[1]
    names = set(re.findall(r"`(\w+)", "".join(re.findall(r"^\|.*?\|", documented, re.MULTILINE))))
    assert len(names) == 15 and names <= set(sheets.__all__)
