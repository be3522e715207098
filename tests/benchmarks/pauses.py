"""The longest pause of the window in each common action, on each example: `python -m tests.benchmarks.pauses`.

A pause is the processor time that the window's thread spends between two turns of its event loop, so other work on
the machine counts for little. Name examples by parts of their files' names to measure only those. It exits with 1 if
a pause is over the limit.
"""

import gc
import math
import os
import random
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEvent, QSettings, QTimer, qInstallMessageHandler
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui import settings
from gui.inspector.form import Fold
from gui.shell.pages import PAGES
from projects.examples import EXAMPLES
from tests.gui.driver import LEFT, Operator
from tests.gui.every_edit import EDITS, import_copied_cells, order_the_day, pick_the_next_date
from tests.gui.schemes.hands import CTRL, click_cell
from tests.gui.tariffs import hands as tariffs

LIMIT_MS = 100
SETTLING_S = 0.25
LONGEST_STUDY_S = 5


class Loop:
    """Turns the event loop in place of pytest-qt, and times the turns."""

    def __init__(self):
        self._last = self._longest = 0.0
        self._beat = QTimer(interval=0)
        self._beat.timeout.connect(self._tick)
        self._beat.start()

    def _tick(self):
        now = time.thread_time()
        self._last, self._longest = now, max(self._longest, now - self._last)

    def waitUntil(self, condition, timeout):
        deadline = time.monotonic() + 10 * timeout / 1000
        while not condition():
            assert time.monotonic() < deadline
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            time.sleep(0.004)

    def longest_pause(self, action):
        """In milliseconds, with what the action leaves for later turns."""
        self._last, self._longest = time.thread_time(), 0.0
        action()
        end = time.monotonic() + SETTLING_S
        self.waitUntil(lambda: time.monotonic() > end, 1000)
        self._tick()
        return 1000 * self._longest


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


def results(user, folder):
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


def write(user, keys, path):
    with user.answering(path):
        user.press(keys)
    user.wait_until(path.exists)


def editing(user):
    chance, stack = random.Random(1), user.document.undo_stack
    for edit in EDITS:
        if user.document.hub.time.days and edit in (order_the_day, import_copied_cells, pick_the_next_date):
            continue  # typical days have no date
        yield edit.__name__.replace("_", " "), partial(edit, user, chance)
        yield "undo", lambda: [user.press("Ctrl+Z") for _ in range(stack.index())]
        Fold.opened.clear()


def main(wanted):
    app, folder = QApplication([]), tempfile.TemporaryDirectory()
    qInstallMessageHandler(lambda *_: None)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder.name)
    settings.remember("language", "en")
    settings.remember("folder", folder.name)
    loop, table = Loop(), {}
    user = Operator(loop)
    user.window.resize(1366, 740)
    table["warm up"] = {1: loop.longest_pause(lambda: loop.waitUntil(gc.get_freeze_count, 10_000))}  # its last step
    examples = [each for each in EXAMPLES if not wanted or any(part in each.file for part in wanted)]
    for number, example in enumerate(examples, 1):
        print(f"{number}: {example.file}", flush=True)
        opening = [("open the example", partial(user.window.files.open_example, example))]
        for actions in (opening, looking(user), results(user, Path(folder.name)), editing(user)):
            for name, action in actions:
                pauses = table.setdefault(name, {})
                pauses[number] = max(pauses.get(number, 0), pause := loop.longest_pause(action))
                if pause > LIMIT_MS:
                    print(f"   {name}: {pause:.0f} ms", flush=True)
        user.document.mark_saved(user.document.path)
    user.quit()
    app.quit()
    numbers = range(1, len(examples) + 1)
    print(f"\n{'Longest pause (ms)':<32}", *(f"{number:>5}" for number in numbers))
    for name, pauses in table.items():
        cells = (f"{pauses[number]:>5.0f}" if number in pauses else " " * 5 for number in numbers)
        print(f"{name:<32}", *cells, "too long" * (max(pauses.values()) > LIMIT_MS))
    return any(pause > LIMIT_MS for pauses in table.values() for pause in pauses.values())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
