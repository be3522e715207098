"""From asking for a project until its latest plan is on the screen, with 100 past runs and with one."""

import statistics
from dataclasses import replace

import numpy as np

from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from engine.studies.windows import mapped
from gui.widgets.plot import Plot
from projects.examples import EXAMPLES
from projects.files import save_project
from projects.runs import Run
from tests.benchmarks.turns import Stopwatch

ROUNDS = 7


def project_with(count):
    """The town's day. Its runs are one solution with other numbers, so that the file shares nothing between them."""
    project = next(example for example in EXAMPLES if example.file == "town-chp.toml").open()
    hub, result, noise = project.hub, dispatch(project.hub, Options("highs")), np.random.default_rng(1)
    runs = []
    for number in range(1, count):
        plan = mapped(result.plan, lambda values: values + noise.random(len(values)))
        runs.append(Run.of(number, hub.changed(carbon_price=number), replace(result, plan=plan)))
    return replace(project, runs=(*runs, Run.of(count, hub, result)))


def seconds_to_open(user, path):
    user.window.files.close()
    user.qtbot.longest_pause(lambda: None)  # until the project before it is gone
    watch = Stopwatch()
    user.window.files.open(path)
    user.wait_for_the_page()
    user.wait_until(lambda: user.window.workspace.page.findChild(Plot))
    return watch.lap()


def medians(user, folder):
    """In seconds: with 100 runs, and with one."""
    many = project_with(100)
    paths = folder / "hundred.hub", folder / "one.hub"
    for project, path in zip((many, replace(many, runs=many.runs[-1:])), paths, strict=True):
        save_project(project, path)
    rounds = [[seconds_to_open(user, path) for path in paths] for _ in range(ROUNDS)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]
