"""The longest pause of the window in each common action, on each example: `python -m tests.benchmarks.pauses`.

It exits with 1 if a pause is over the limit. `turns.py` says what counts as one.
"""

import argparse
import math
import random
import statistics
import subprocess
import sys
import time
from functools import partial

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTabBar
from shiboken6 import isValid

from gui.inspector.form import Fold
from gui.shell.pages import PAGES
from projects.examples import EXAMPLES
from tests.benchmarks.turns import LIMIT_MS, real_window, write
from tests.gui.driver import LEFT
from tests.gui.every_edit import EDITS, import_copied_cells, order_the_day, pick_the_next_date
from tests.gui.schemes.hands import CTRL, click_cell
from tests.gui.tariffs import hands as tariffs

LONGEST_STUDY_S, LONGEST_OWN_STUDY_S = 5, 60


def looking(user):
    for key in PAGES:
        yield f"open {key}", partial(user.page, key)
    yield "select each device", lambda: [user.select(name) for name in user.document.hub.devices]
    yield "zoom the diagram", lambda: [user.press(keys) for keys in ("Ctrl++", "Ctrl+-", "Ctrl+0")]
    page = user.page("tariffs")
    for node, name, *_ in page.list.entries[::-1]:
        if node:
            yield "select a tariff", partial(tariffs.select, page, name)
    for tab in range(page.pane.tabs.count())[::-1]:
        yield "turn a tariff's tab", partial(tariffs.turn_to, page, tab)
    page = user.page("data")
    for row in range(page.list.count()):
        yield "select a series", partial(click_at, page.list.viewport(), page.list.visualItemRect(page.list.item(row)))


def click_at(widget, area):
    QTest.mouseClick(widget, LEFT, pos=area.center())


def run_on(user, key, stop_after_s=math.inf):
    user.page(key)
    user.press("F5")
    end = time.monotonic() + stop_after_s
    user.wait_until(lambda: user.session.runner.job is None or time.monotonic() > end)
    user.press("Shift+F5")
    user.wait_until(lambda: user.session.runner.job is None)
    user.wait_for_the_page()


def results(user, folder):
    yield "run from the diagram", partial(run_on, user, "hub")
    yield "run", partial(run_on, user, "dispatch")
    tabs = user.page("dispatch").tabs
    bar = tabs.widget(0).verticalScrollBar()
    yield "scroll the charts", lambda: bar.setValue(bar.maximum())
    for index in range(1, tabs.count()):
        yield f"tab: {tabs.tabText(index)}", partial(click_at, tabs.tabBar(), tabs.tabBar().tabRect(index))
    tabs.setCurrentIndex(1)
    yield "explain a set point", partial(click_cell, tabs.schedule.table, 5, 0)
    yield "select all set points", partial(user.press, "Ctrl+A")
    yield "copy the set points", partial(user.press, "Ctrl+C")
    tabs.setCurrentIndex(2)
    yield "move the time slider", partial(click_at, tabs.playback.slider, tabs.playback.slider.rect())
    tabs.setCurrentIndex(0)
    yield "show another run", partial(user.document.add_run, user.document.hub, user.document.chosen_run.result)
    page = user.page("runs")
    click_cell(page.table, 0, 0)
    click_cell(page.table, 1, 0, CTRL)
    yield "compare runs", partial(user.click, page.compare_button)
    if user.document.project.schemes:
        yield "run the schemes", partial(run_on, user, "schemes", LONGEST_STUDY_S)
    if user.page("replay").run_button.isEnabled():
        yield "replay", partial(run_on, user, "replay", LONGEST_STUDY_S)
    for name, keys, suffix in (("export", "Ctrl+E", "xlsx"), ("save", "Ctrl+S", "hub")):
        yield name, partial(write, user, keys, folder / f"{user.document.name}.{suffix}")


def own_study(user, key):
    """That of the page which the example opens on."""
    yield "run its study", partial(run_on, user, key, LONGEST_OWN_STUDY_S)
    for bar in user.page(key).findChildren(QTabBar):
        for index in range(bar.count()):
            if isValid(bar) and bar.isVisible() and bar.isTabVisible(index):
                yield "turn its study's tab", partial(click_at, bar, bar.tabRect(index))


def editing(user, wanted):
    chance, stack = random.Random(1), user.document.undo_stack
    for edit in EDITS:
        if user.document.hub.time.days and edit in (order_the_day, import_copied_cells, pick_the_next_date):
            continue  # typical days have no date
        if not is_wanted(name := edit.__name__.replace("_", " "), wanted):
            continue
        yield name, partial(edit, user, chance)
        yield f"undo: {name}", lambda: [user.press("Ctrl+Z") for _ in range(stack.index())]
        Fold.opened.clear()


def is_wanted(name, parts):
    return not parts or any(part in name for part in parts)


def actions_on(example, user, folder, wanted):
    yield "open the example", partial(open_example, user, example)
    if is_wanted("looking", wanted):
        yield from looking(user)
    if is_wanted("study", wanted) and example.page != "hub":
        yield from own_study(user, example.page)
    if is_wanted("results", wanted):
        yield from results(user, folder)
    yield from editing(user, [] if is_wanted("editing", wanted) else wanted)


def open_example(user, example):
    before = user.document
    user.window.files.open_example(example)
    user.wait_until(lambda: user.document is not before)
    user.wait_for_the_page()


def print_table(table, count):
    numbers = range(1, count + 1)
    print(f"\n{'Longest pause (ms)':<36}", *(f"{number:>5}" for number in numbers))
    for name, pauses in table.items():
        cells = (f"{pauses[number]:>5.0f}" if number in pauses else " " * 5 for number in numbers)
        print(f"{name:<36}", *cells, "too long" * (max(pauses.values()) > LIMIT_MS))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", nargs="*", help="parts of their files' names")
    parser.add_argument("--only", nargs="+", default=[], help="looking, study, results, editing, or edits by name")
    arguments = parser.parse_args()
    examples = [each for each in EXAMPLES if is_wanted(each.file, arguments.examples)]
    table = {"warm up": {1: float(subprocess.check_output([sys.executable, "-m", "tests.benchmarks.warming"]))}}
    with real_window() as (user, folder):
        loop = user.qtbot
        user.wait_until(lambda: user.session.is_warm)
        for number, example in enumerate(examples, 1):
            print(f"{number}: {example.file}", flush=True)
            for name, action in actions_on(example, user, folder, arguments.only):
                pauses = table.setdefault(name, {})
                pauses[number] = max(pauses.get(number, 0), pause := loop.longest_pause(action))
                if pause > LIMIT_MS:
                    print(f"   {name}: {pause:.0f} ms", flush=True)
            user.document.mark_saved(user.document.path)
    print_table(table, len(examples))
    every = [pause for pauses in table.values() for pause in pauses.values()]
    over = sum(pause > LIMIT_MS for pause in every)
    print(f"\n{over} of {len(every)} are over; median {statistics.median(every):.0f} ms, longest {max(every):.0f} ms")
    return over > 0


if __name__ == "__main__":
    sys.exit(main())
