import sys

import pytest

from engine import jobs
from engine.studies.options import Options
from gui import settings
from gui.keeping import keeper


@pytest.fixture(autouse=True)
def quick_autosave(monkeypatch):
    monkeypatch.setattr(keeper, "AUTOSAVE_MS", 1)


@pytest.fixture
def faulty_worker(operator, monkeypatch):
    monkeypatch.setattr(jobs, "worker_command", lambda: [sys.executable, "-m", "tests.gui.keeping.faulty_worker"])
    settings.set_solver_options(Options("highs"))
