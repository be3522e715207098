"""A guard for each known way in which CBC, or Pyomo's use of it, goes wrong."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import cbcbox
import numpy as np
import pytest
from pytest import approx

from engine.hub.review import inputs_of
from engine.solve import cbc
from engine.solve.model import HubModel
from engine.solve.program import Program
from engine.solve.solver import Task
from tests.hubs import SOLVERS, connection, converter, hub, load, plan_of, solve, storage
from tests.random_hubs import random_hub

# The engine starts for 1 and makes 50 kWh for 5.
ENGINE = converter("gas", {"power": 0.5}, 1e9, start_cost=1, initial={"output": 0})
PLANT = hub(grid=connection(1), gas_main=connection(0.05, "gas"), engine=ENGINE, site=load(50))


def task_in(folder, program=None, *, integer=False, gap=1e-4, seconds=None, on_gap=lambda gap: None):
    if not program:
        program = Program()
        program.variables(1, binary=integer)
    return Task(program.matrix(), folder, gap, seconds, on_gap)


@pytest.fixture
def launches(monkeypatch):
    """How each process was started, and what was in its folder."""
    found, real = [], subprocess.Popen

    def popen(words, creationflags=0, **keys):
        folder = Path(keys["cwd"])
        found.append({"words": words, "flags": creationflags, "mode": folder.stat().st_mode} | keys)
        return real(words, **keys)

    monkeypatch.setattr(subprocess, "Popen", popen)
    return found


def test_duals_survive_bound_propagation(tmp_path):
    program = Program()
    x, y = program.variables(2, 0, np.array([10, 100]))
    program.rows([x + y], 15, 15)
    program.minimise(x + 2 * y)
    assert cbc.solve(task_in(tmp_path, program)).duals == approx([2])


def test_duals_survive_a_row_with_one_variable():
    plant = hub(grid=connection(0.6), pump=converter("power", {"heat": 3}, 90), rooms=load(30, "heat"))
    assert plan_of(plant).prices["heat"] == approx([0.2])


def test_preprocessing_does_not_break_the_model():
    plant = random_hub(166)
    assert solve(plant, "cbc", gap=1e-6).plan.cost == approx(plan_of(plant, "highs").cost)


def test_the_cuts_that_can_abort_cbc_are_off(tmp_path):
    assert "-liftAndProjectCuts off" in " ".join(cbc.arguments(task_in(tmp_path, integer=True)))


def test_a_cbc_on_the_path_is_never_used(tmp_path, monkeypatch, launches):
    decoy = tmp_path / ("cbc.exe" if os.name == "nt" else "cbc")
    decoy.write_text("#!/bin/sh\nexit 1\n")
    decoy.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    cbc.program.cache_clear()
    assert plan_of(PLANT).cost == approx(6)
    assert all(Path(launch["words"][0]).is_relative_to(Path(cbcbox.__file__).parent) for launch in launches)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_loose_gap_comes_with_a_true_bound(solver):
    plant = random_hub(5, steps=12)
    rough, least = solve(plant, solver, gap=0.2), plan_of(plant, "highs").cost
    assert 0 < rough.gap < 0.2
    assert rough.plan.cost - rough.gap * abs(rough.plan.cost) <= least + 1e-6


def test_a_late_solver_keeps_its_plan_and_tells_its_gap(stand_in):
    stand_in("""
    real()
    if integer:
        report("0,6,4.5,tree,1")
        work(2.4)  # past the limit, and the grace of a solver with no plan
        verdict("Stopped on time")
    """)
    result = solve(PLANT, time_limit=1)
    assert (result.status, result.plan.cost, result.gap) == ("feasible", approx(6), approx(0.25))
    assert result.plan.prices["power"] == approx([0.1])


def test_the_closing_bound_of_a_stopped_cbc_is_not_believed(stand_in, tmp_path):
    stand_in("""
    report("0.3,6,4.5,rootLP,0", "0.4,6,6,final,0")
    answer.write_text("Stopped on time - objective value 6\\n0 x0 1 0\\n")
    """)
    answer = cbc.solve(task_in(tmp_path, integer=True, seconds=600))
    assert (answer.status, answer.bound) == ("feasible", 4.5)


@pytest.mark.parametrize(("verdict", "status"), [("Integer infeasible", "stopped"), ("Optimal", "feasible")])
def test_a_verdict_after_the_limit_proves_nothing(verdict, status, stand_in, tmp_path, monkeypatch):
    monkeypatch.setattr(cbc, "GRACE_SECONDS", 600)
    stand_in(f'answer.write_text("{verdict} - objective value 6\\n0 x0 1 0\\n")')
    assert cbc.solve(task_in(tmp_path, integer=True, seconds=1e-6)).status == status


def test_the_gap_is_told_while_cbc_works(stand_in, tmp_path):
    stand_in("""
    report("0,8,6,tree,1")
    for _ in range(500):
        if not Path("seen").exists():
            time.sleep(0.01)
    answer.write_text("Optimal - objective value 6\\n0 x0 1 0\\n")
    """)
    gaps = []
    cbc.solve(task_in(tmp_path, integer=True, on_gap=lambda gap: (gaps.append(gap), (tmp_path / "seen").touch())))
    assert gaps[:1] == [0.25]


def test_fractional_values_are_never_loaded(stand_in):
    stand_in('real()\nverdict("Stopped on time (no integer solution - continuous used)") if integer else None')
    result = solve(PLANT, time_limit=600)
    assert (result.status, result.plan, result.gap) == ("stopped", None, None)


def test_a_cbc_that_overruns_with_no_plan_is_ended(stand_in, tmp_path, monkeypatch):
    monkeypatch.setattr(cbc, "GRACE_SECONDS", 0.1)
    monkeypatch.setattr(cbc, "_processor_seconds", lambda process: float("nan"))
    stand_in("work(20)")
    assert cbc.solve(task_in(tmp_path, integer=True, seconds=0.1)).status == "stopped"


def test_no_console_flashes_on_windows(monkeypatch, launches):
    monkeypatch.setattr(subprocess, "CREATE_NO_WINDOW", 0x08000000, raising=False)
    plan_of(PLANT)
    assert {launch["flags"] for launch in launches} == {0x08000000}


@pytest.mark.parametrize("solver", SOLVERS)
def test_no_standard_streams_are_needed(solver, monkeypatch, capfd):
    with monkeypatch.context() as patch:
        for stream in ("stdin", "stdout", "stderr"):
            patch.setattr(sys, stream, None)
        cost = plan_of(PLANT, solver).cost
    assert cost == approx(6)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_temporary_folder_with_a_chinese_name(solver, tmp_path, monkeypatch):
    temporary, before = tmp_path / "临时 文件", Path.cwd()
    temporary.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    assert plan_of(hub(电网=connection(2, "母线"), 负荷=load(3, "母线")), solver).cost == approx(6)
    assert (list(temporary.iterdir()), Path.cwd()) == ([], before)


def test_cbc_gets_short_ascii_names_in_a_private_folder(launches):
    plan_of(PLANT)
    assert launches
    for launch in launches:
        assert all(word.isascii() and len(word) < 24 and os.sep not in word for word in launch["words"][1:])
        assert os.name == "nt" or launch["mode"] & 0o077 == 0
        assert not Path(launch["cwd"]).exists()


def test_big_m_is_what_the_hub_can_carry():
    meter = connection(1, sell=2, import_limit=1e9, export_limit=1e9)
    metered = HubModel(inputs_of(hub(grid=meter, battery=storage(100, 10), site=load(50))))
    assert max(limit.max() for either in metered.eithers for limit in either.limits) < 100
    started = HubModel(inputs_of(PLANT))
    assert [flow.limit.max() < 100 for flow in started.flows.values() if flow.owner == "engine"] == [True]
