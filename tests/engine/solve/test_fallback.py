"""When one solver fails, the other is tried. When both do, no plan is shown."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine.solve import cbc, highs
from engine.solve.solver import SolverError
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from tests.hubs import connection, converter, hub, load

ENGINE = converter("gas", {"power": 0.5}, 100, start_cost=1, initial={"output": 0})
PLANT = hub(grid=connection(1), gas_main=connection(0.05, "gas"), engine=ENGINE, site=load(50))

FAULTS = {
    "crashes": ("os._exit(7)", "crashed with code 7"),
    "writes nothing": ("", "could not be read"),
    "writes an empty file": ('answer.write_text("")', "could not be read"),
    "writes noise": ("answer.write_bytes(bytes(range(128, 256)))", "could not be read"),
    "gives an unknown verdict": ('real(); verdict("Unbounded")', "it answered “Unbounded"),
    "stops with no limit": ('real(); verdict("Stopped on difficulties")', "it answered “Stopped on difficulties"),
    "leaves values out": ('answer.write_text("Optimal - objective value 6")', "could not be read"),
    "gives NaN": (
        "real(); head, *rows = answer.read_text().splitlines()\n"
        'answer.write_text("\\n".join([head, *(f"0 {row.split()[1]} nan 0" for row in rows)]))',
        "could not be read",
    ),
    "gives wrong values": ('real(); answer.write_text(answer.read_text().replace(" 50 ", " 40 "))', "the check"),
    "claims a wrong cost": (
        'real(); answer.write_text(answer.read_text().replace("value 6", "value 5"))',
        "total cost",
    ),
    "calls everything infeasible": ('answer.write_text("Infeasible - objective value 0")', "nothing is lacking"),
    "claims more than its plan holds": (
        'real(); integer and answer.write_text(answer.read_text().replace("value 6", "value 5"))',
        "could not prove",
    ),
}


def assert_highs_took_over(result, reason):
    assert (result.status, result.solver, result.plan.cost) == ("optimal", "highs", approx(6))
    (notice,) = result.notices
    assert notice.startswith("CBC failed") and reason in notice


@pytest.mark.parametrize(("script", "reason"), FAULTS.values(), ids=FAULTS)
def test_highs_takes_over_from_a_cbc_that(script, reason, stand_in):
    stand_in(script)
    assert_highs_took_over(dispatch(PLANT, Options()), reason)


def test_highs_takes_over_from_a_cbc_that_hangs(stand_in, monkeypatch):
    monkeypatch.setattr(cbc, "HUNG_SECONDS", 0.3)
    stand_in("time.sleep(20)")
    assert_highs_took_over(dispatch(PLANT, Options()), "stopped responding")


def test_the_fallback_gets_time_where_a_hang_used_it_up(stand_in):
    stand_in("time.sleep(20)")
    assert_highs_took_over(dispatch(PLANT, Options(time_limit=1)), "stopped responding")


def test_highs_takes_over_from_a_cbc_that_is_missing(tmp_path, monkeypatch):
    monkeypatch.setattr(cbc, "program", lambda: [str(tmp_path / "absent")])
    assert_highs_took_over(dispatch(PLANT, Options()), "could not be started")


def out_of_order(task):
    raise SolverError("out of order")


def test_cbc_takes_over_from_highs(monkeypatch):
    monkeypatch.setattr(highs, "solve", out_of_order)
    result = dispatch(PLANT, Options("highs"))
    assert (result.solver, result.plan.cost, result.notices) == ("cbc", approx(6), ("HiGHS failed: out of order.",))


def test_a_checked_plan_without_proof_is_better_than_none(stand_in, monkeypatch):
    stand_in(FAULTS["claims more than its plan holds"][0])
    monkeypatch.setattr(highs, "solve", out_of_order)
    result = dispatch(PLANT, Options(gap=0))
    assert (result.status, result.plan.cost, result.gap) == ("feasible", approx(6), approx(1 / 6))
    assert len(result.notices) == 2


def test_with_both_failing_no_plan_is_shown(stand_in, monkeypatch):
    def halving(task, real=highs.solve):
        answer = real(task)
        return replace(answer, values=np.where(answer.values > 1, answer.values / 2, answer.values))

    stand_in("os._exit(7)")
    monkeypatch.setattr(highs, "solve", halving)
    result = dispatch(PLANT, Options())
    assert (result.status, result.plan) == ("stopped", None)
    assert "CBC failed: it crashed" in result.message
    assert "HiGHS failed: its plan did not pass the check" in result.message
