"""A window that has a run, an edit and a long solve under way, none of them saved. It prints a line, and waits."""

from dataclasses import replace

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication

from engine.folders import data_folder
from engine.jobs import Job
from engine.studies.options import Options
from gui.document import Document
from gui.keeping import keeper
from gui.shell.session import Session
from projects.files import open_project
from tests.gui.test_running import ROOT, hard_hub

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(data_folder() / "settings"))
keeper.AUTOSAVE_MS = 1
app = QApplication([])
session = Session(app)
project = open_project(ROOT / "tests/projects/version_1.hub")
session.window.set_document(document := Document(replace(project, runs=())), "runs")
document.add_run(project.runs[0].hub, project.runs[0].result)
document.edit("Rename", hub=document.hub.changed(name="园区"))
session.runner.start(Job("dispatch", hard_hub(), Options("cbc", gap=0)))


def look():
    if "gap" in session.window.status.text.text() and keeper.Keeper.of(document).is_idle:
        print("ready", flush=True)
    else:
        QTimer.singleShot(50, look)


look()
app.exec()
