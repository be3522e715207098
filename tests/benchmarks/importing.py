"""Times the import view on a million cells: python -m tests.benchmarks.importing

The times are the processor's, on the window's thread, so other work on the machine disturbs them little.
"""

import os
import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QApplication, QWidget

from engine.hub.importing.draft import Draft, Origin
from engine.hub.importing.session import with_files
from gui import theme
from gui.document import Document
from gui.importing.dialog import ImportDialog
from gui.importing.file_view import FileView
from gui.importing.plot import ColumnPlot
from projects.project import Project
from tests.hubs import connection, hub, load, source

ROWS = 250_000


def write_file(path):
    times = np.datetime64("2025-01-01T00:00") + 5 * np.arange(ROWS)
    values = np.random.default_rng(1).uniform(300, 600, (ROWS, 3)).round(1).astype(str)
    values[::997, 0] = "err"
    lines = (f"{when},{','.join(row)}" for when, row in zip(times.astype(str), values, strict=True))
    path.write_text("\n".join(["time,load (kW),wind (kW),price (元/MWh)", *lines]), encoding="utf-8")


def timed(name, action):
    began = time.thread_time()
    result = action()
    QApplication.processEvents()
    print(f"{name:40}{1000 * (time.thread_time() - began):7.0f} ms")
    return result


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    theme.apply(QApplication([]), "light")
    theme.icon("undo")  # the window has loaded the icons before any import
    project, window = Project(hub(24, grid=connection(1), park=load(1), wind=source(1))), QWidget()
    with tempfile.TemporaryDirectory() as folder:
        write_file(path := Path(folder) / "large.csv")
        origins = [Origin(path.name, path)]
        state = timed(
            "read and judge (off the thread)", lambda: with_files(project.hub, project.units, (), Draft(), origins)
        )
    plot = timed("build the plot", ColumnPlot)
    view = timed("build the file's view", lambda: FileView(project.hub, project.units, plot))
    dialog = timed("build the dialog", lambda: ImportDialog(window, Document(project), state, view))
    timed("show it", dialog.show)
    timed("choose another column", lambda: view.columns.setCurrentItem(view.columns.topLevelItem(1)))
    timed("scroll to the last row", view.cells.scrollToBottom)
    timed("unfold the faults", lambda: view.faults.topLevelItem(0).setExpanded(True))
    timed("go to a fault", lambda: view.faults.setCurrentItem(view.faults.topLevelItem(0).child(150)))
    timed("select all cells", view.cells.selectAll)


if __name__ == "__main__":
    main()
