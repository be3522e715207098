"""From Run to a drawn chart, memory, and Stop: `python -m tests.benchmarks.run_to_chart [HUB]`."""

import os
import statistics
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtWidgets import QApplication

from engine.studies.options import Options
from gui.shell.session import Session
from projects.examples import FOLDER
from projects.files import open_project

REPEATS = 7


def wait(condition, meanwhile=lambda: None):
    while not condition():
        loop = QEventLoop()
        QTimer.singleShot(5, loop.quit)
        loop.exec()
        meanwhile()


def megabytes():
    """Of the window, its worker and the solver."""
    total = 0
    for process in [psutil.Process(), *psutil.Process().children(recursive=True)]:
        try:
            total += process.memory_info().rss
        except psutil.Error:
            continue
    return total / 1e6


def run(window, meanwhile=lambda: None):
    began, runs = time.perf_counter(), len(window.document.project.runs)
    window.menus.run.trigger()
    wait(lambda: len(window.document.project.runs) > runs, meanwhile)
    wait(lambda: any(chart.isVisible() and any(chart.traces.values()) for chart in window.workspace.page.charts[:1]))
    window.grab()
    return time.perf_counter() - began


def stop(session):
    session.window.menus.run.trigger()
    worker = psutil.Process(session.runner.warm_up().worker.pid)
    wait(worker.children)
    processes, began = [worker, *worker.children()], time.perf_counter()
    session.window.menus.stop.trigger()
    wait(lambda: not any(each.is_running() and each.status() != psutil.STATUS_ZOMBIE for each in processes))
    return time.perf_counter() - began


def main(path):
    session, sizes = Session(QApplication([])), []
    session.window.show()
    session.window.files.open(path)
    while session.window.files.is_busy:
        QApplication.processEvents()
    run(session.window)  # the worker loads its solver
    in_window = statistics.median(run(session.window) for _ in range(REPEATS))
    run(session.window, lambda: sizes.append(megabytes()))
    print(f"Window, worker and solver: {max(sizes):.0f} MB at most")
    print(f"Stop: {stop(session):.2f} s until no process is left")
    session.runner.close()
    from engine.studies.dispatch import dispatch  # only now, or Pyomo would count as the window's memory

    hub = open_project(path).hub
    alone = statistics.median(dispatch(hub, Options(), baseline=True).seconds for _ in range(REPEATS))
    print(f"Run to chart: {in_window:.2f} s, {in_window / alone:.2f} times the solve alone")


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with TemporaryDirectory() as folder:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        main(Path(sys.argv[1]) if sys.argv[1:] else FOLDER / "town-chp.toml")
