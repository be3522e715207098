import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest


@pytest.mark.skipif(not hasattr(os, "fork"), reason="200 new processes would take minutes")
def test_killed_at_any_moment_a_save_leaves_the_old_project_or_the_new(tmp_path):
    """So does an update of an autosave. And the next save works, and tidies what was left."""
    command = [sys.executable, "-m", "tests.projects.killing", tmp_path]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    saves = Counter(map(tuple, found["saves"]))
    assert saves.total() == 200
    # The kills met each stage: before the draft, amid it, in its turn, after it took its place, and after tidying.
    assert set(saves) == {("old",), ("old", ".tmp"), ("old", ".lock"), ("new", ".lock"), ("new",)}
    assert saves["old", ".tmp"] > 50
    assert set(found["updates"]) == {"old", "new"}
