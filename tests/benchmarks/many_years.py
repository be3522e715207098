"""Memory and stalls with 200 runs of a year: `python -m tests.benchmarks.many_years`.

The runs are one solution with other numbers, so that they share nothing.
"""

import gc
from dataclasses import replace
from functools import partial

import psutil

from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from engine.studies.windows import mapped
from gui.keeping.keeper import Keeper
from tests.benchmarks.turns import real_window, reopen, write
from tests.benchmarks.year_stalls import year_in

RUNS, AT_ONCE = 200, 20


def megabytes():
    gc.collect()
    return psutil.Process().memory_info().rss / 1e6


def autosaved(user):
    user.wait_until(lambda: Keeper.of(user.document).is_idle)


def main():
    hub = year_in(8760)
    result = dispatch(hub, Options("highs"))
    with real_window() as (user, folder):
        user.open_hub(hub)
        user.page("runs")
        sizes, path = [], folder / "many.hub"
        for number in range(1, RUNS + 1):
            user.document.add_run(hub, replace(result, plan=mapped(result.plan, lambda kw, more=number: kw + more / 7)))
            if number % AT_ONCE == 0:
                autosaved(user)
                sizes.append(megabytes())
        print(f"Memory after {2 * AT_ONCE} runs {sizes[1]:.0f} MB, after {RUNS} {sizes[-1]:.0f} MB")
        works = {
            "saving": partial(write, user, "Ctrl+S", path),
            "opening": partial(reopen, user, path),
            "the first autosave": lambda: (user.document.edit("", hub=hub.changed(name="a")), autosaved(user)),
            "the next": lambda: (user.document.edit("", hub=hub.changed(name="b")), autosaved(user)),
        }
        for name, work in works.items():
            print(f"Longest stall in {name}: {user.qtbot.longest_pause(work):.0f} ms")
        print(f"The file has {path.stat().st_size / 1e6:.0f} MB; memory at the end {megabytes():.0f} MB")


if __name__ == "__main__":
    main()
