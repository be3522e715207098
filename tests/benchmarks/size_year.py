"""Sizing a whole year, against sizing it on 12 typical days: `python -m tests.benchmarks.size_year [HUB]`."""

import resource
import sys
from pathlib import Path

from engine.studies.options import Options
from engine.studies.sizing import size
from projects.examples import EXAMPLES
from projects.files import open_project


def main(paths):
    example = next(example for example in EXAMPLES if example.file == "factory-year.toml")
    hub = (open_project(Path(paths[0])) if paths else example.open()).hub
    year = size(hub, Options("highs"))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"The whole year: {year.seconds:.1f} s, {megabytes:.0f} MB, cost {year.cost:,.0f}, gap {year.gap:.4%}")
    days = size(hub, Options("highs"), typical_days=12)
    dearer = (days.cost - year.cost) / abs(year.cost)
    print(f"12 typical days: {days.seconds / year.seconds:.2f} of that time, for sizes that cost {dearer:.2%} more")


if __name__ == "__main__":
    main(sys.argv[1:])
