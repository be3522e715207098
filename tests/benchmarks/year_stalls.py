"""The longest stall of the event loop while a year is imported, solved, saved, opened and exported."""

import datetime as dt
from functools import partial
from itertools import cycle

import numpy as np
from openpyxl import Workbook
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtTest import QTest

from gui.keeping.keeper import Keeper
from gui.widgets.plot import Plot
from projects.examples import EXAMPLES
from tests.benchmarks.turns import reopen, write
from tests.gui.importing.import_driver import View, drop

HEADS = ("Time", "Power load (kW)", "Heat load (kW)", "Outside (°C)")
POINTING_MS = 100


def year_in(steps):
    hub = next(example for example in EXAMPLES if example.file == "factory-year.toml").open().hub
    hourly = {name: one.changed(step_minutes=60) for name, one in hub.series.items() if one.values is not None}
    return hub.changed(time=hub.time.changed(steps=steps, step_minutes=8760 * 60 // steps), series=hub.series | hourly)


def write_sheet(path, time):
    loads = np.random.default_rng(1).uniform((600, 200, -5), (1500, 900, 30), (time.steps, 3)).round(1).tolist()
    rows = [HEADS, *([time.start + dt.timedelta(minutes=n * time.step_minutes), *row] for n, row in enumerate(loads))]
    if path.suffix == ".csv":
        path.write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    else:
        sheet = (book := Workbook(write_only=True)).create_sheet()
        for row in rows:
            sheet.append(row)
        book.save(path)


def import_sheet(user, path):
    before = user.document.hub
    drop(user.window, path)
    user.wait_until(lambda: user.window.workspace.importer.dialog or user.document.hub is not before)
    if dialog := user.window.workspace.importer.dialog:
        View(user, dialog).confirm()
    assert user.document.hub != before


def solve(user):
    user.run()
    assert user.document.chosen_run.cost
    user.wait_until(lambda: Keeper.of(user.document).is_idle)  # the autosave


def point_at_a_chart(user, places):
    """A window with nothing to do would not notice who holds the interpreter lock."""
    page = user.window.workspace.shown
    if page and (plot := page.findChild(Plot)) and plot.isVisible():
        QTest.mouseMove(plot.viewport(), QPoint(next(places), 60))


def stalls(user, folder, steps):
    """In milliseconds, by the kind of work."""
    user.open_hub(hub := year_in(steps))
    user.page("data")
    for suffix in ("xlsx", "csv"):
        write_sheet(folder / f"year.{suffix}", hub.time)
    works = {
        "importing a workbook": partial(import_sheet, user, folder / "year.xlsx"),
        "undoing that": partial(user.press, "Ctrl+Z"),
        "importing text": partial(import_sheet, user, folder / "year.csv"),
        "solving": partial(solve, user),
        "saving": partial(write, user, "Ctrl+S", folder / f"{steps}.hub"),
        "opening": partial(reopen, user, folder / f"{steps}.hub"),
        "exporting": partial(write, user, "Ctrl+E", folder / f"{steps}.xlsx"),
    }
    hand = QTimer(interval=POINTING_MS)
    hand.timeout.connect(partial(point_at_a_chart, user, cycle(range(200, 600, 7))))
    hand.start()
    for name, work in works.items():
        yield name, user.qtbot.longest_pause(work)
    hand.stop()
