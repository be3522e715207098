"""A run of each study, as version 1 stored it. The file is never made anew: it stands for those that users hold."""

from importlib import import_module
from pathlib import Path

import pytest

from engine.hub.fingerprint import fingerprint
from projects.files import open_project

RUNS = {run.study: run for run in open_project(Path(__file__).parent / "version_1_studies.hub").runs}
REPORTS = {"size": "sizing", "caution": "uncertainty", "range": "uncertainty", "risk": "uncertainty"}


@pytest.mark.parametrize(
    "study", ["size", "payback", "sweep", "caution", "range", "risk", "pareto", "flexibility", "trading"]
)
def test_a_stored_run_opens_and_can_be_shown(study):
    run = RUNS[study]
    console = import_module(f"engine.reports.{REPORTS.get(study, study)}.console")
    assert (run.result.status, run.result.cost) == ("optimal", run.cost)
    assert console.as_json(run.hub, run.result)["status"] == "optimal"
    assert any(map(str.isdigit, console.as_text(run.hub, run.result)))
    assert run.content.fingerprint == fingerprint(run.hub, study=study)


def test_its_figures_are_those_worked_on_paper():
    """The battery moves its size each day from 1.00 to 0.20, less 0.01 of wear."""
    assert RUNS["size"].result.chosen.sizes == {"battery": 400}
    assert RUNS["payback"].result.saving == pytest.approx(200 * 0.79 * 365)
