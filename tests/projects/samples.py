"""Projects for the tests of files, hubs and reports."""

import tomllib
from dataclasses import replace
from datetime import datetime
from functools import cache
from pathlib import Path

import numpy as np

from engine.hub.parse import to_data
from engine.hub.review import inputs_of
from engine.plan import Shortfall
from engine.studies.baseline import with_baseline
from engine.studies.dispatch import dispatch
from engine.studies.options import Options, ignore
from engine.studies.result import Result
from projects.extras import extras_data
from projects.files import open_project
from projects.runs import Run

HERE = Path(__file__).parent
EVERY_KEY, TYPICAL_DAYS = HERE / "every_key.toml", HERE / "typical_days.toml"
MARK = "§"  # starts each text of the user's in the kept files from version 2 on


def data_of(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


@cache
def solved():
    """The hub that has every key, less the gas pipe that no study can plan, and its result."""
    hub = open_project(EVERY_KEY).hub
    hub = hub.changed(devices={name: device for name, device in hub.devices.items() if name != "pipe"})
    return hub, dispatch(hub, Options("highs"))


@cache
def project_with_runs():
    hub, result = solved()
    short = Result("infeasible", "cbc", shortfalls=(Shortfall("heat", np.int64(2), 30.0),), message="热量不足")
    result = replace(with_baseline(inputs_of(hub), result, Options("highs"), ignore), windows=(24, 12))
    runs = (
        replace(Run.of(1, hub, result), created=datetime(2026, 3, 28, 15), name="Sunday"),
        replace(
            Run.of(3, hub.changed(name="Cold snap"), short),
            created=datetime(2026, 3, 28, 16),
            study="scheme",
            scheme="方案 2",
        ),
    )
    return replace(open_project(EVERY_KEY), runs=runs)


def plain(value):
    """Comparable with ==, with the order of names kept and NaN equal to itself."""
    if isinstance(value, dict):
        return [(key, plain(item)) for key, item in value.items()]
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item) for item in value]
    return "nan" if value != value else value


def inputs_in(project):
    data = to_data(project.hub)
    data.pop("format", None)
    return plain(data), dict(project.drawing), plain(extras_data(project))


def content_of(project):
    runs = [
        (vars(run) | {"content": run.content.fingerprint}, plain(to_data(run.hub)), plain(run.result.to_data()))
        for run in project.runs
    ]
    return inputs_in(project), runs


def with_texts(data, change):
    """With each text changed, be it a key or a value."""
    if isinstance(data, dict):
        return {with_texts(key, change): with_texts(item, change) for key, item in data.items()}
    if isinstance(data, list | tuple):
        return [with_texts(item, change) for item in data]
    return change(data) if isinstance(data, str) else data


def figures_of(run):
    """For each key of its result, the sum of all the numbers under it."""

    def total(value):
        if isinstance(value, dict):
            return total(list(value.values()))
        if isinstance(value, list | tuple | np.ndarray):
            return sum(map(total, value))
        return float(value) if isinstance(value, int | float | np.number) and np.isfinite(value) else 0.0

    return {"study": run.study} | {key: total(value) for key, value in run.result.to_data().items()}
