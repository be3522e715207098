"""200 runs in one sitting. Each is kept, so each may cost its row in the list of runs, and no more."""

import gc
import sys
import tracemalloc
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from engine.folders import HOME_VARIABLE
from engine.plan import Plan
from engine.studies.result import Result
from gui.document import Document
from gui.keeping import keeper
from projects.files import open_stamped, save_project
from projects.project import Project
from projects.shelf import Shelf
from tests import hubs
from tests.gui.keeping.hands import plant, wait_for_the_disk

YEAR_BYTES = 8760 * 8


def test_200_runs_leave_the_window_and_the_worker_as_they_were(operator, faulty_worker, monkeypatch):
    operator.open_hub(plant())
    document, censuses = operator.document, []
    for number in range(1, 201):
        is_census = number in (100, 200)  # by then the caches are full
        operator.window.setVisible(number % 100 in (0, *range(97, 100)))  # to draw all 200 would take long
        monkeypatch.setattr(keeper, "AUTOSAVE_MS", 1 if is_census else 2000)
        hub = hubs.hub(2, grid=hubs.connection(1), site=hubs.load([number, 1.0]))
        document.project = replace(document.project, hub=hub.changed(name="census" * is_census))  # undo would keep it
        with operator.qtbot.waitSignal(operator.session.runner.finished, timeout=60_000):
            operator.window.start("dispatch")
        if is_census:
            wait_for_the_disk(operator)
            for _ in range(10):  # a page makes its charts in turns
                operator.qtbot.wait(20)
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            gc.collect()
            in_worker = map(int, document.chosen_run.result.message.split())
            censuses.append([sys.getallocatedblocks(), len(operator.window.findChildren(QObject)), *in_worker])
    window_blocks, widgets, worker_blocks, files, threads = np.diff(censuses, axis=0)[0]
    assert (widgets, files, threads) == (0, 0, 0)
    assert window_blocks < 100 * 60
    assert worker_blocks < 100
    assert [run.result.cost for run in document.project.runs] == list(range(2, 202))


def year_of(number):
    return Result("optimal", "highs", plan=Plan({"grid": {"power": np.full(8760, float(number))}}, {}, {}, {}, ()))


def traced(act):
    """The bytes that it leaves held, and its result."""
    tracemalloc.start()
    try:
        result = act()
        gc.collect()
        return tracemalloc.get_traced_memory()[0], result
    finally:
        tracemalloc.stop()


def test_200_runs_of_a_year_wait_on_the_disk_also_after_opening(qtbot, tmp_path):
    kept = keeper.Keeper(document := Document(Project(plant())))

    def run(numbers):
        for number in numbers:
            document.add_run(document.hub, year_of(number))
        qtbot.waitUntil(lambda: kept.is_idle, timeout=60_000)

    run([0])
    assert traced(lambda: run(range(1, 200)))[0] < 10 * YEAR_BYTES
    save_project(document.project, tmp_path / "a.hub")
    held, (project, _) = traced(lambda: open_stamped(tmp_path / "a.hub", Shelf()))
    assert held < 10 * YEAR_BYTES
    assert [run.result.plan.flows["grid"]["power"][-1] for run in project.runs] == list(range(200))


def test_what_the_disk_refuses_stays_in_memory(monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, __file__)
    shelf = Shelf()
    shelf["key"] = b"a run"
    assert shelf["key"] == b"a run"
