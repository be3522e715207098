"""What a project with 100 runs and four schemes costs the window's thread: `python -m tests.benchmarks.many_runs`."""

import os
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

from engine.hub.schemes import applied, switch
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from gui.document import Document
from gui.runs.side_by_side import Prepared, SideBySide
from gui.shell.session import Session
from projects.examples import EXAMPLES
from projects.files import open_project, save_project
from projects.runs import Run


def project_with_runs():
    project = next(example for example in EXAMPLES if example.file == "wind-microgrid.toml").open()
    hubs = {name: applied(project.hub, scheme) for name, scheme in project.schemes.items()}
    solved = [(name, hub, dispatch(hub, Options("highs"))) for name, hub in hubs.items()]
    runs = tuple(
        replace(Run.of(number, hub.changed(name=str(number)), replace(result, seconds=number)), scheme=name)
        for number, (name, hub, result) in enumerate(solved * 25, 1)
    )
    return replace(project, runs=runs)


def timed(what, work):
    """The longest turn of the event loop, and all of them together."""
    marks = [time.thread_time()]
    result = work()
    for _ in range(20):
        marks.append(time.thread_time())
        QApplication.processEvents()
    print(f"{what:<28} longest {np.diff(marks).max() * 1000:4.0f} ms, in all {(marks[-1] - marks[0]) * 1000:4.0f} ms")
    return result


def main(folder):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    save_project(project_with_runs(), path := folder / "many.hub")
    session = Session(QApplication([]))
    window = session.window
    window.show()
    try:
        project = timed("Read the file", lambda: open_project(path))
        timed("Save it", lambda: save_project(project, path))
        for key in ("runs", "schemes"):
            window.set_document(Document(open_project(path), path))
            QApplication.processEvents()
            page = timed(f"Show the {key} page", lambda key=key: window.show_page(key))
        page.grid.go_to(page.grid.names[0], switch(list(project.hub.devices)[-1]))
        timed("Switch a device in a scheme", lambda: page.grid.toggle(page.grid.currentIndex()))
        timed("Apply the scheme", page.apply.trigger)
        prepared = Prepared.of(list(project.runs[:4]), project.units)
        timed("Show four runs compared", lambda: (shown := SideBySide(prepared), shown.show()))
    finally:
        session.runner.close()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with TemporaryDirectory() as scratch:
        main(Path(scratch))
