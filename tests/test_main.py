import json
import os
import signal
import subprocess
import sys
import tomllib
from pathlib import Path

import psutil
import pytest
from openpyxl import load_workbook

from engine.reports.console import display_width
from main import main
from projects.files import open_project, save_project
from projects.project import Project
from resources.translations import set_language
from tests.hubs import connection, hub, load, storage
from tests.projects.samples import inputs_in, project_with_runs

ROOT = Path(__file__).parents[1]


@pytest.fixture(autouse=True)
def english_afterwards():
    yield
    set_language("en")


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


def saved(path, **grid):
    plant = hub(2, grid=connection([1, 3], co2=0.5, **grid), site=load(10), cell=storage(4, 4))
    save_project(Project(plant), path)
    return path


@pytest.fixture
def plant(tmp_path):
    return saved(tmp_path / "plant.toml")


def python(*words, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, *map(str, words)], cwd=ROOT, encoding="utf-8", **pipes | options)


def finished(process):
    out, err = process.communicate(timeout=120)
    return process.returncode, out, err


@pytest.mark.parametrize(("solver", "name"), [("cbc", "a.toml"), ("highs", "a.hub")])
def test_json(run, tmp_path, solver, name):
    status, out, err = run("dispatch", saved(tmp_path / name), "--json", "--solver", solver)
    data = json.loads(out)
    assert (status, err, data["status"], data["solver"]) == (0, "", "optimal", solver)
    assert data.keys() >= {"gap", "seconds"}
    assert [data["cost"], sum(data["costs"].values()), data["co2_kg"], data["curtailed_kwh"]] == [32, 32, 10, 0]
    assert (data["flows"]["grid"], data["energy_kwh"]["site"]) == ({"power": [14, 6]}, {"power": -20})
    assert (data["levels"], data["prices"]) == ({"cell": [4, 0]}, {"power": [1, 3]})


def test_a_table_for_people_and_a_report(run, plant, tmp_path):
    status, out, err = run("dispatch", plant, "--report", tmp_path / "a.xlsx")
    headline = "The plan for 2026-01-15 costs 32.00 CNY. It saves 8.00 CNY against the plain plant."
    assert (status, err, out.splitlines()[0]) == (0, "", headline)
    assert load_workbook(tmp_path / "a.xlsx")["Summary"]["A2"].value == out.splitlines()[0]


def test_rolling(run, plant):
    costs = [
        json.loads(run("dispatch", plant, "--json", "--rolling", 1, *more)[1])["cost"]
        for more in ([], ["--lookahead", 1])
    ]
    assert costs == [40, 36]
    assert run("dispatch", plant, "--lookahead", 1) == (2, "", "--lookahead needs --rolling.\n")


def test_schemes_and_a_payback_against_one(run):
    status, out, _ = run("schemes", ROOT / "projects/examples/wind-microgrid.toml", "--solver", "highs")
    assert (status, out.startswith("“4 Add a battery” is best")) == (0, True)
    status, _, err = run("payback", ROOT / "projects/examples/wind-microgrid.toml", "--against", "4 Add battery")
    assert (status, "Did you mean “4 Add a battery”?" in err) == (2, True)


def test_size(run):
    status, out, _ = run("size", ROOT / "tests/cases/rules/size-transformer.toml", "--json")
    data = json.loads(out)
    assert (status, data["cost"], data["capacities"], data["billing"]) == (0, 105840, {"grid": 315}, "capacity")


def test_a_chinese_table_lines_up(run, plant):
    _, out, _ = run("dispatch", plant, "--language", "zh")
    assert "调度计划成本为 32.00 元" in out
    assert len({display_width(line.rsplit(" ", 1)[0]) for line in out.splitlines() if line.startswith("  ")}) == 1


def test_no_feasible_plan_replaces_an_earlier_report(run, plant, tmp_path):
    run("dispatch", plant, "--report", tmp_path / "a.xlsx")
    status, out, err = run("dispatch", saved(plant, import_limit=9), "--json", "--report", tmp_path / "a.xlsx")
    data = json.loads(out)
    assert (status, data["status"], err.strip()) == (3, "infeasible", data["message"])
    assert all(shortfall.keys() == {"bus", "step", "kw"} for shortfall in data["shortfalls"])
    assert sum(shortfall["kw"] for shortfall in data["shortfalls"]) == pytest.approx(2)
    assert "Set points" not in load_workbook(tmp_path / "a.xlsx")


def test_no_time_for_any_plan(run, plant):
    status, out, err = run("dispatch", plant, "--json", "--time-limit", "0")
    assert (status, json.loads(out)["status"]) == (4, "stopped")
    assert "time limit" in err


def test_a_warning_goes_to_standard_error(run, tmp_path):
    status, out, err = run("dispatch", saved(tmp_path / "a.toml", sell=1), "--json")
    assert (status, json.loads(out)["cost"]) == (0, 32)
    assert err.startswith("Warning: devices.grid.export_limit:")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["dispatch", "gone.toml"], "does not exist"),
        (["dispatch", "bad.toml", "--json"], "devices.grid.import_limit: -1 is out of range"),
        (["dispatch", "plant.toml", "--report", "plant.toml"], "must end in .xlsx"),
        (["convert", "bad.toml", "a.hub"], "out of range"),
        (["convert", "plant.toml", "a.txt"], "must end in .hub or .toml"),
        (["convert", "plant.toml", "foreign.hub"], "not a Hubwright project"),
        (["convert", "plant.toml", "nowhere/a.hub"], "cannot be written"),
        (["read", "gone.csv"], "gone.csv"),
    ],
)
def test_bad_input_changes_nothing(run, plant, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path / "bad.toml", import_limit=-1)
    (tmp_path / "foreign.hub").write_text("mine")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, out, err = run(*words)
    assert (status, out) == (2, "")
    assert message in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_plan_is_printed_though_its_report_cannot_be_written(run, plant, tmp_path):
    status, out, err = run("dispatch", plant, "--json", "--report", tmp_path / "nowhere" / "a.xlsx")
    assert (status, json.loads(out)["cost"]) == (2, 32)
    assert "cannot be written" in err


@pytest.mark.parametrize(
    "words", ["plan", "dispatch", "--gap=0.1", "dispatch a.toml --gap nan", "dispatch a.toml --solver glpk"]
)
def test_bad_arguments(capsys, words):
    with pytest.raises(SystemExit) as caught:
        main(words.split())
    out, err = capsys.readouterr()
    assert (caught.value.code, out) == (2, "")
    assert "usage: hubwright" in err


def test_convert_says_that_toml_holds_no_runs(run, tmp_path):
    save_project(project_with_runs(), tmp_path / "a.hub")
    status, out, err = run("convert", tmp_path / "a.hub", tmp_path / "a.toml")
    assert (status, out, "Past runs" in err) == (0, "", True)
    assert run("convert", tmp_path / "a.toml", tmp_path / "b.hub") == (0, "", "")
    assert inputs_in(open_project(tmp_path / "b.hub")) == inputs_in(project_with_runs())


def test_read(run, tmp_path):
    (tmp_path / "a.csv").write_text("Time,Load (kW)\n2026-01-15 00:00,5\n2026-01-15 01:00,6\n")
    assert json.loads(run("read", tmp_path / "a.csv", "--json")[1])["series"][0]["values"] == [5, 6]
    assert "2 values, every 60 min, from 2026-01-15 00:00, kW" in run("read", tmp_path / "a.csv")[1]


def test_the_script_equals_the_entry_point(tmp_path):
    target = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["scripts"]["hubwright"]
    module, function = target.split(":")
    launcher = f"import sys; from {module} import {function}; sys.exit({function}())"
    for words, status in ((["--help"], 0), (["dispatch", tmp_path / "没有.toml"], 2)):
        script, entry = python("main.py", *words), python("-c", launcher, *words)
        assert finished(script) == finished(entry)
        assert script.returncode == status


def test_a_study_loads_no_qt(plant, tmp_path):
    status, _, imports = finished(
        python("-X", "importtime", "main.py", "dispatch", plant, "--report", tmp_path / "a.xlsx")
    )
    packages = {line.split("|")[-1].strip().split(".")[0] for line in imports.splitlines()}
    assert (status, packages >= {"pyomo", "openpyxl"}) == (0, True)
    assert not packages & {"PySide6", "shiboken6", "pyqtgraph", "qtawesome", "gui"}


@pytest.mark.skipif(os.name == "nt", reason="Windows has no broken pipes of this kind")
def test_a_reader_that_leaves_early_still_gets_its_report(plant, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    process = python("-u", "main.py", "dispatch", plant, "--report", tmp_path / "a.xlsx", stdout=writing)
    os.close(writing)
    assert finished(process) == (0, None, "")
    assert (tmp_path / "a.xlsx").exists()


# A stand-in for CBC that never ends. Its process id is printed once the command is waiting for it.
ENDLESS_SOLVE = """
import signal, sys
import main
from engine.solve import cbc

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits it ignored
wait = cbc._wait
cbc.program = lambda: [sys.executable, "-c", "import time; time.sleep(150)"]
cbc._wait = lambda process, *rest: print(process.pid, flush=True) or wait(process, *rest)
sys.exit(main.main())
"""


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send these signals to one process")
@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_leaves_no_solver_and_no_folder_behind(plant, tmp_path, interruption):
    (scratch := tmp_path / "scratch").mkdir()
    process = python("-c", ENDLESS_SOLVE, "dispatch", plant, env=os.environ | {"TMPDIR": str(scratch)})
    solver = psutil.Process(int(process.stdout.readline()))
    assert list(scratch.iterdir())
    process.send_signal(interruption)
    status, _, err = finished(process)
    assert (status, err.splitlines()[-1], "Traceback" in err) == (4, "Stopped.", False)
    assert (solver.is_running(), list(scratch.iterdir())) == (False, [])
