"""Hubwright's side: from a parsed hub to a checked plan with prices."""

from functools import partial
from pathlib import Path

from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from engine.studies.rolling import rolling
from engine.studies.sizing import size
from projects.files import open_project
from tests.benchmarks.peers.job import serve


def prepare(job):
    hub = open_project(Path(job["hub"])).hub
    hub = hub.changed(time=hub.time.changed(steps=job["steps"]))
    studies = {
        "dispatch": dispatch,
        "rolling": partial(rolling, hours=24),
        "size": partial(size, typical_days=job["typical_days"]),
    }

    def work():
        result = studies[job["study"]](hub, Options(job["solver"], job["gap"]))
        if (result.status, result.solver) != ("optimal", job["solver"]):
            raise SystemExit(f"It ended as {result.status} with {result.solver}. {result.message} {result.notices}")
        return result.cost

    return work


if __name__ == "__main__":
    serve(prepare)
