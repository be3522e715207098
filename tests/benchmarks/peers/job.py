"""What runs inside each timed process. It imports nothing of Hubwright, which would slow a peer's start."""

import json
import os
import statistics
import sys
import time
from pathlib import Path

ENOUGH_SECONDS = 8  # slow work is not repeated beyond this
TELLING_DAYS = 14  # after these, the pace of a loop is known


def repeated(work, most):
    """What `work` gives and how long it takes, each time."""
    spent = 0
    for _ in range(most):
        began = time.perf_counter()
        outcome = work()
        yield outcome, (seconds := time.perf_counter() - began)
        if (spent := spent + seconds) > ENOUGH_SECONDS:
            return


def serve(prepare):
    """Reads the job named on the command line, and prints the outcome. `prepare` gives the work, which gives a cost."""
    job = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    work = prepare(job)
    if job["repeats"]:  # with none, it is done once, cold
        work()
    processor = sum(os.times()[:4])
    costs, seconds = zip(*repeated(work, job["repeats"] or 1), strict=True)
    processor = (sum(os.times()[:4]) - processor) / len(seconds)
    print(json.dumps({"cost": costs[-1], "seconds": statistics.median(seconds), "processor_seconds": processor}))


def serve_peer(solve):
    """`solve(plant, job)` gives a cost, and for each unit with on/off rules whether it is on in each step."""
    serve(lambda job: lambda: _cost(solve, job))


def _cost(solve, job):
    plant = job["plant"]
    if job["study"] != "rolling":
        return solve(plant, job)[0] * plant["weight"]
    length, devices, total = 24 * 60 // plant["step_minutes"], dict(plant["devices"]), 0
    began = time.perf_counter()
    for first in range(0, plant["steps"], length):
        if first == TELLING_DAYS * length:
            _give_up_if_hopeless((time.perf_counter() - began) * plant["steps"] / first, job["patience"])
        day = {name: _cut(device, slice(first, first + length)) for name, device in devices.items()}
        cost, states = solve(plant | {"steps": min(length, plant["steps"] - first), "devices": day}, job)
        total += cost
        # Stores end each day where they began it, so only the units hand anything on.
        for name, on in states.items():
            devices[name] = devices[name] | {"on_off": handed_on(devices[name]["on_off"], on)}
    return total


def _give_up_if_hopeless(expected_seconds, patience):
    if expected_seconds > 2 * patience:
        print(json.dumps({"cost": None, "seconds": expected_seconds, "is_expected": True}))
        sys.exit()


def _cut(device, steps):
    return {key: value[steps] if isinstance(value, list) else value for key, value in device.items()}


def handed_on(rules, on):
    """A unit's rules for the next day, after a day on which it was `on`."""
    states = [rules["on"], *on]
    switches = [step for step in range(len(on)) if states[step] != states[step + 1]]
    free_from = switches[-1] + rules["up" if on[-1] else "down"] if switches else rules["held"]
    return rules | {"on": on[-1], "held": max(free_from - len(on), 0)}
