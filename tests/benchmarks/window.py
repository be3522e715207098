"""The window against its four targets: `python -m tests.benchmarks.window`. It exits with 1 if one is missed."""

import argparse
import sys

from tests.benchmarks import panning, past_runs, starting, year_stalls
from tests.benchmarks.turns import LIMIT_MS, real_window

PARTS = ("start", "panning", "runs", "8760", "35040")
MOST_RATIO = 1.5
FRAME_MS = 1000 / 30


def figures(parts):
    """Each is its name, its text, and its share of what the target allows."""
    if "start" in parts:
        ours, bare = starting.medians()
        yield "Start to first paint", f"{ours:.2f} s, {ours / bare:.2f} times a bare window", ours / bare / MOST_RATIO
    with real_window() as (user, folder):
        user.wait_until(lambda: user.session.is_warm)
        for kind, hours, frame in panning.frames() if "panning" in parts else ():
            yield f"Panning 12 {kind}, {hours} h in view", f"{1000 / frame:.0f} frames a second", frame / FRAME_MS
        if "runs" in parts:
            many, one = past_runs.medians(user, folder)
            yield "Opening with 100 runs", f"{many:.2f} s, {many / one:.2f} times with one", many / one / MOST_RATIO
        for steps in map(int, filter(str.isdigit, parts)):
            for name, stall in year_stalls.stalls(user, folder, steps):
                yield f"Stall at {steps:,} steps, {name}", f"{stall:.0f} ms", stall / LIMIT_MS


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=PARTS, help=f"of {', '.join(PARTS)} (steps in a year)")
    shares = []
    for name, text, share in figures(parser.parse_args().parts):
        print(f"{name:<46}{text}{'   missed' * (share > 1)}", flush=True)
        shares.append(share)
    return max(shares) > 1


if __name__ == "__main__":
    sys.exit(main())
