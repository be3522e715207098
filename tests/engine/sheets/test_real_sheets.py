import json
from pathlib import Path

import pytest

from engine.sheets import describe, read_sheet

FOLDER = Path(__file__).resolve().parents[4] / "shared" / "sheets"
# Other people's files, which are not part of the project. Without them the list is empty, and the test is skipped.
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8")) if FOLDER.is_dir() else []


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["sheet"])
def test_real_sheet(case):
    reading = read_sheet(FOLDER / case["sheet"])
    if case.get("warns"):
        assert all(column.fault in reading.warnings for column in reading.columns)
        return
    found = []
    for series in describe(reading)["series"]:
        numbers = [value for value in series["values"] if value is not None]
        found.append(series | {"count": len(numbers), "sum": pytest.approx(sum(numbers), abs=1e-3, rel=1e-9)})
    keys = case.keys() - {"sheet", "column"}
    assert any(all(series[key] == case[key] for key in keys) for series in found)
