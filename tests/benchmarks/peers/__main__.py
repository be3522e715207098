"""Hubwright against PyPSA and oemof-solph, on the same hubs and at the same gap: `python -m tests.benchmarks.peers`.

It fails where the costs disagree. A missed target is printed, but is no failure, as times depend on the machine.
"""

import argparse
import json
import math
import sys
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from tempfile import TemporaryDirectory

from engine.errors import InputError
from engine.studies.options import SOLVERS, default_solver
from projects.files import open_project
from tests.benchmarks.peers.plant import is_switched, plant_of
from tests.benchmarks.peers.processes import measured, measured_command
from tests.benchmarks.peers.rows import GAP, LONG_DAYS, ROWS, fastest, faults, finished, rows_for, verdict
from tests.benchmarks.peers.town import write_hubs

PACKAGES = ("pypsa", "oemof.solph", "pyomo", "highspy", "cbcbox")
PATIENCE, START_SECONDS = 1.5, 10  # a long run is stopped at this many times the faster peer's time, and its imports


def parsed(words):
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.peers", description=__doc__)
    parser.add_argument("hubs", nargs="*", type=Path, help="each runs the rows that fit it; a made-up town if none")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=list(ROWS))
    parser.add_argument("--days", type=int, help=f"cut hubs of {LONG_DAYS} days or more to this many")
    parser.add_argument("--repeats", type=int, default=5, help="the most runs of a short row; their median is taken")
    parser.add_argument("--finish", action="store_true", help="let runs finish that are far behind the faster peer")
    return parser.parse_args(words)


def jobs_of(paths, asked):
    """All are translated before any is run, so that a refusal comes at once."""
    for path in paths:
        try:
            hub = open_project(path).hub
            for row in (row for row in rows_for(hub) if row.name in asked.rows):
                steps = hub.time.steps
                if asked.days and row.study != "dispatch":
                    steps = min(steps, asked.days * 1440 // hub.time.step_minutes)
                plant = plant_of(hub.changed(time=hub.time.changed(steps=steps)), row.study)
                is_linear = not any(map(is_switched, hub.switched_on().devices.values()))
                job = {"hub": str(path.resolve()), "steps": steps, "study": row.study, "gap": GAP, "plant": plant}
                yield row, job | {"is_linear": is_linear}
        except InputError as error:
            raise InputError(f"{path}: {error}") from None


def peers_for(job):
    """The likely fastest comes first, as it sets how long the others are waited for."""
    oemof = {"oemof-solph, CBC": ("with_oemof", "cbc")}
    if not job["is_linear"]:  # branching needs the simplex method
        return oemof | {"PyPSA, HiGHS": ("with_pypsa", "simplex")}
    pypsa = {"PyPSA, HiGHS interior point": ("with_pypsa", "ipm"), "PyPSA, HiGHS simplex": ("with_pypsa", "simplex")}
    return pypsa | oemof if job["study"] == "size" else oemof | pypsa


class Race:
    def __init__(self, asked, folder):
        self._asked, self._file = asked, folder / "job.json"
        self._peers = {}  # sizing on typical days is set against the peers' whole year, which is solved once

    def run(self, row, job):
        """Hubwright's measures and the peers', each printed as it comes."""
        print(f"\n{row.name}: {Path(job['hub']).name}, {job['steps']:,} steps, {row.work}")
        peers = self._peers.setdefault((job["hub"], row.study, row.name == "command"), {})
        for name, (module, solver) in peers_for(job).items():
            if name not in peers:
                peers[name] = self._measure(row, module, job | {"solver": solver}, peers)
            print(_line(name, peers[name]), flush=True)
        ours = {}
        for solver, label in SOLVERS.items():
            name = f"Hubwright, {label}" + " (default)" * (solver == default_solver(row.study))
            own_job = job | {"solver": solver, "typical_days": row.typical_days, "plant": None}
            ours[name] = self._measure(row, "with_hubwright", own_job, peers)
            print(_line(name, ours[name]), flush=True)
        return ours, peers

    def _measure(self, row, module, job, peers):
        is_short, is_command = row.study == "dispatch", row.name == "command"
        repeats = self._asked.repeats if is_short and not is_command else 0
        waits = is_short or self._asked.finish or not finished(peers)
        patience = math.inf if waits else math.ceil(PATIENCE * fastest(peers)[1].seconds + START_SECONDS)
        self._file.write_text(json.dumps(job | {"repeats": repeats, "patience": patience}), encoding="utf-8")
        arguments = ["-m", f"{__package__}.{module}", self._file]
        if is_command:
            if module == "with_hubwright":
                arguments = ["main.py", "dispatch", job["hub"], "--json", "--solver", job["solver"], "--gap", GAP]
            return measured_command(arguments, self._asked.repeats)
        return measured(arguments, patience)


def _line(name, measure):
    if measure.failure:
        return f"  {name:29} failed"
    if measure.cost is None:
        how = "given up, on course for" if measure.is_expected else "stopped after"
        return f"  {name:29} {how} {measure.seconds:,.0f} s"
    processor = "" if measure.processor_seconds is None else f"  ({measure.processor_seconds:.3f} s of processor)"
    return f"  {name:29} {measure.seconds:8.3f} s {measure.megabytes:6,.0f} MB  cost {measure.cost:14,.2f}{processor}"


def main(words):
    asked = parsed(words)
    with TemporaryDirectory() as name:
        folder = Path(name)
        try:
            jobs = list(jobs_of(asked.hubs or write_hubs(folder), asked))
            if not jobs:
                raise InputError("None of these rows fits these hubs.")
            print(", ".join(f"{package} {version(package)}" for package in PACKAGES) + f"; gap {GAP:g}")
        except InputError as error:
            return str(error)
        except PackageNotFoundError as error:
            return f'{error.name} is not installed. Install the peers with: pip install -e ".[peers]"'
        race, lines, is_void = Race(asked, folder), [], False
        for row, job in sorted(jobs, key=lambda pair: list(ROWS).index(pair[0].name)):
            measures = race.run(row, job)
            found = faults(row, *measures)
            is_void |= bool(found)
            lines += [f"{row.name:8} {Path(job['hub']).stem:24} {text}" for text in found or [verdict(row, *measures)]]
    print("", *lines, "The comparison is void." if is_void else "The costs agree.", sep="\n")
    return int(is_void)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
