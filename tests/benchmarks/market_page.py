"""The window's longest pauses on the Market page, with the retailer's year: `python -m tests.benchmarks.market_page`.

It exits with 1 if a pause is over the limit. `turns.py` says what counts as one.
"""

import sys
from functools import partial

from gui.market.page import KEYS
from projects.examples import EXAMPLES
from tests.benchmarks.pauses import click_at, open_example
from tests.benchmarks.turns import LIMIT_MS, real_window, reopen, write


def turn(user, key):
    page = user.window.workspace.page
    click_at(page.bar, page.bar.tabRect(KEYS.index(key)))
    user.wait_for_the_page()


def each_tab(user, when):
    for key in KEYS:
        yield f"{when}: {key}", partial(turn, user, key)


def until(user, is_enough):
    runner = user.session.runner
    user.wait_until(lambda: runner.job is None or (runner.so_far and is_enough(runner.so_far)))


def actions(user, folder):
    yield "open the example", partial(open_example, user, next(one for one in EXAMPLES if one.page == "market"))
    page = user.window.workspace.page
    yield "set-up", partial(turn, user, "setup")
    yield "change a fee", partial(user.type_into, page.setup.editors["devices", "market", "buy", "fee"].line, "0.3")
    yield "undo", partial(user.press, "Ctrl+Z")
    yield "run", partial(user.press, "F5")
    yield "live: the first days", partial(until, user, lambda result: "optimiser" in result.outcomes)
    yield from each_tab(user, "live")
    turn(user, "day")
    yield "live: to the end", partial(until, user, lambda result: False)
    yield from each_tab(user, "kept")
    turn(user, "day")
    yield "the day after", partial(user.click, page.tabs["day"].pane.later)
    yield "another policy", partial(user.click, page.tabs["day"].policies.buttons[1])
    yield "export", partial(write, user, "Ctrl+E", folder / "market.xlsx")
    turn(user, "sizes")
    yield "search for sizes", lambda: (user.press("F5"), until(user, lambda result: len(result.history) > 1))
    yield "stop", partial(user.press, "Shift+F5")
    yield "apply", partial(user.click, page.tabs["sizes"].apply)
    yield "stale summary", partial(turn, user, "summary")
    yield "save", partial(write, user, "Ctrl+S", folder / "market.hub")
    yield "reopen", partial(reopen, user, folder / "market.hub")
    yield "open the page", partial(user.page, "market")
    yield from each_tab(user, "reopened")
    yield "list the runs", partial(user.page, "runs")


def main():
    longest = 0
    with real_window() as (user, folder):
        user.wait_until(lambda: user.session.is_warm)
        for name, action in actions(user, folder):
            longest = max(longest, pause := user.qtbot.longest_pause(action))
            print(f"{name:<28}{pause:>5.0f} ms", "too long" * (pause > LIMIT_MS), flush=True)
    return longest > LIMIT_MS


if __name__ == "__main__":
    sys.exit(main())
