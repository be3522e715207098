"""Hubs with known answers: those in `rules` were worked out on paper, the others by a separate solver."""

import json
from pathlib import Path

import pytest

from engine.errors import InputError
from engine.hub.review import inputs_of
from engine.reports.console import as_json
from projects.toml_file import read_toml
from tests.hubs import SOLVERS, solve

HERE = Path(__file__).parent
WITH_DATA = HERE.parents[2] / "shared" / "cases"  # their data files may not be copied
CASES = json.loads((HERE / "expected.json").read_text(encoding="utf-8"))
BAD_INPUT, NO_PLAN = 2, 3


def assert_matches(found, wanted, tolerance):
    """Only the keys of `wanted` count. In a list, a key such as "-1" is an index."""
    if isinstance(wanted, dict):
        for key, value in wanted.items():
            assert_matches(found[int(key) if isinstance(found, list) else key], value, tolerance)
    elif isinstance(wanted, list):
        for part, value in zip(found, wanted, strict=True):
            assert_matches(part, value, tolerance)
    elif isinstance(wanted, str):
        assert found == wanted
    else:
        assert found == pytest.approx(wanted, rel=tolerance, abs=1e-6)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("case", [c for c in CASES if c.get("exit") != BAD_INPUT], ids=lambda case: case["hub"])
def test_known_answer(case, solver):
    path = (WITH_DATA if case.get("needs_data") else HERE) / case["hub"]
    if case.get("needs_data") and not path.exists():
        pytest.skip("its data files are not here")
    hub = read_toml(path).hub
    result = solve(hub, solver, gap=1e-4)
    assert result.status == ("infeasible" if case.get("exit") == NO_PLAN else "optimal")
    assert all(name in result.message for name in case.get("names", ()))
    assert_matches(as_json(inputs_of(hub), result), case.get("expect", {}), case.get("tolerance", 2e-4))


@pytest.mark.parametrize("case", [c for c in CASES if c.get("exit") == BAD_INPUT], ids=lambda case: case["hub"])
def test_known_mistakes_are_named(case):
    with pytest.raises(InputError) as raised:
        solve(read_toml(HERE / case["hub"]).hub)
    assert all(name in str(raised.value) for name in case["names"])
