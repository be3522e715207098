"""How the work grows at ten times the steps and ten times the devices: `python -m tests.benchmarks.growth`.

Times are the processor's. Work that grows as the hub does takes ten times as long.
"""

import argparse
import gc
import json
import time
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

from engine.check import breaches
from engine.hub.parse import draft_of
from engine.hub.review import inputs_of
from engine.hub.sampling import sample
from engine.reports.console import as_json, as_text
from engine.reports.excel import write_report
from engine.reports.view import PlanView
from engine.solve.model import HubModel
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from projects.files import open_project, save_project
from projects.project import Project
from projects.runs import Run
from tests.benchmarks.peers.town import town_devices, town_year

TIMES = 10
ROUNDS = 5
ENOUGH_SECONDS = 0.1  # quick work is repeated for this long, and its best time is taken


def towns(count, steps):
    """Each has 12 devices, and its own series and buses of power and heat. They share one bus of gas and one cable."""
    buses, devices, series = {"gas": {"carrier": "gas"}, "cable": {"carrier": "electricity"}}, {}, {}
    year = town_year()
    year["buy"] = year["spot"] + 0.14
    for town in range(count):
        buses[f"power {town}"] = {"carrier": "electricity"}
        buses[f"heat {town}"] = {"carrier": "heat", "spill_cost": 0}
        for name, values in year.items():
            series[f"{name} {town}"] = {"values": (values[:steps] * (1 - town / count / 10)).tolist()}
        own = {name: f"{name} {town}" for name in ("power", "heat", *year)}
        link = {"type": "line", "from": "power", "to": "cable", "capacity": 200}
        for name, device in (town_devices({}) | {"link": link}).items():
            devices[f"{name} {town}"] = {key: _renamed(value, own) for key, value in device.items()}
    horizon = {"start": "2026-01-01", "step_minutes": 60, "steps": steps}
    return draft_of({"time": horizon, "buses": buses, "devices": devices, "series": series}).finished()


def _renamed(value, names):
    if isinstance(value, dict):
        return {names.get(bus, bus): efficiency for bus, efficiency in value.items()}
    return names.get(value, value)


def works(hub, folder):
    inputs, result = inputs_of(hub), dispatch(hub, Options("highs"))

    def review():
        sample.cache_clear()
        inputs_of(hub)

    def save(name):
        (folder / name).unlink(missing_ok=True)
        save_project(Project(hub, runs=(Run.of(1, hub, result),)), folder / name)

    return {
        "Checking the hub": review,
        "Building the model": lambda: HubModel(inputs).program.matrix(),
        "Checking the plan": lambda: breaches(inputs, result.plan),
        "Saving with a run": lambda: save("a.hub"),
        "Opening it and its run": lambda: open_project(folder / "a.hub").runs[0].result,
        "Saving as TOML": lambda: save("a.toml"),
        "The text and the JSON": lambda: (
            as_text(PlanView(inputs, result.plan), result),
            json.dumps(as_json(inputs, result)),
        ),
        "The Excel report": lambda: write_report(folder / "a.xlsx", inputs, result),
    }


def best_seconds(work):
    times = []
    gc.collect()
    while sum(times) < ENOUGH_SECONDS:
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


def timed(hubs):
    """The hubs take turns at each work, so that a slow spell of the machine does not pass for growth."""
    with TemporaryDirectory() as folder:
        each = [works(hub, Path(mkdtemp(dir=folder))) for hub in hubs]
        for name in each[0]:
            rounds = [[best_seconds(work[name]) for work in each] for _ in range(ROUNDS)]
            yield name, [min(times) for times in zip(*rounds, strict=True)]


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.growth", description=__doc__)
    parser.add_argument("--towns", type=int, default=2, help="of 12 devices each, in the usual hub")
    parser.add_argument("--steps", type=int, default=168, choices=range(1, 877), metavar="1..876")
    asked = parser.parse_args()
    sizes = (asked.towns, asked.steps), (asked.towns, TIMES * asked.steps), (TIMES * asked.towns, asked.steps)
    print(f"{f'{12 * asked.towns} devices, {asked.steps} steps':24} {'ms':>8} {'10 × steps':>12} {'10 × devices':>14}")
    for name, (usual, longer, wider) in timed([towns(*size) for size in sizes]):
        print(f"{name:24} {usual * 1000:8.1f} {longer / usual:10.1f} × {wider / usual:12.1f} ×")


if __name__ == "__main__":
    main()
