"""Prints the longest pause, in milliseconds, while the welcome page loads the rest. It needs a process of its own."""

from functools import partial

from tests.benchmarks.turns import real_window

if __name__ == "__main__":
    with real_window() as (user, _):
        print(user.qtbot.longest_pause(partial(user.wait_until, lambda: user.session.is_warm)))
