"""Autosave, and the start after a crash."""

import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from engine.log import log_file
from gui.dialogs import Button
from gui.keeping.keeper import Keeper, autosave_lane
from projects import autosave
from projects.autosave import Autosave, Origin
from projects.files import open_project, save_project
from projects.project import Project
from tests.gui.keeping.hands import name_in, open_saved, plant, rename, wait_for_the_disk
from tests.gui.test_running import ROOT, alive


def crash(operator):
    """As far as the disk can tell: the lock goes, and nothing is tidied."""
    wait_for_the_disk(operator)
    Keeper.of(operator.document)._autosave.release()
    operator.quit()
    operator.start()


def start(operator, *answers, path=None):
    with operator.answering(*answers) as messages:
        operator.window.files.start(path)
    operator.wait_until(lambda: not operator.window.files.is_busy)
    autosave_lane.submit(int).result()
    return messages


def offered():
    autosave_lane.submit(int).result()
    found = Autosave.abandoned()
    for left in found:
        left.release()
    return [left.origin.name for left in found]


def test_a_killed_window_takes_its_workers_along_and_its_work_is_offered(operator, tmp_path):
    command = [sys.executable, "-m", "tests.gui.keeping.crashing_window"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as window:
        try:
            assert window.stdout.readline() == "ready\n"
            workers = psutil.Process(window.pid).children(recursive=True)
            assert len(workers) == 2
            scratch = Path(workers[0].environ()["TMPDIR"])
            assert offered() == []  # it still lives
        finally:
            window.kill()
    operator.wait_until(lambda: not alive(workers))
    assert not scratch.exists()
    assert "“园区”" in start(operator, Button.Open)[0]
    assert (operator.document.path, operator.window.isWindowModified()) == (None, True)
    with operator.answering(Button.Save, tmp_path / "kept.hub"):
        assert operator.window.close()
    kept = open_project(tmp_path / "kept.hub")
    assert (kept.hub.name, kept.runs[0].result.plan.flows["radiators"]["heat"].tolist()) == ("园区", [-70] * 4)
    assert (offered(), list(autosave.folder().iterdir())) == ([], [])


def test_recovered_work_outlasts_a_second_crash_and_still_respects_its_file(operator, tmp_path):
    path = open_saved(operator, tmp_path / "plant.hub")
    for name in ("second", "third"):
        rename(operator, name)
        wait_for_the_disk(operator)
    crash(operator)
    assert str(path) in start(operator, Button.Cancel)[0]
    start(operator, Button.Open, path=path)
    crash(operator)
    start(operator, Button.Open)
    assert (operator.document.hub.name, operator.document.path, name_in(path)) == ("third", path, "first")
    save_project(Project(plant("theirs")), path)
    with operator.answering(Button.Cancel) as messages:
        operator.press("Ctrl+S")
    assert "changed by another" in messages[0]


@pytest.mark.parametrize("keys", ["Ctrl+S", "Ctrl+Z"])
def test_work_that_was_saved_or_undone_is_not_offered(operator, tmp_path, keys):
    open_saved(operator, tmp_path / "plant.hub")
    rename(operator, "second")
    wait_for_the_disk(operator)
    operator.press(keys)
    crash(operator)
    assert (offered(), list(autosave.folder().iterdir())) == ([], [])


def left_behind(name):
    (left := Autosave()).write(Project(plant(name)), Origin(name, "", ""))
    left.release()
    return left


def test_each_crash_is_offered_and_only_the_user_deletes_one(operator, tmp_path):
    left_behind("a"), left_behind("b")
    save_project(Project(plant()), path := tmp_path / "plant.hub")
    messages = start(operator, Button.Discard, Button.Cancel, path=path)
    operator.wait_until(lambda: operator.document)
    (kept,) = offered()
    assert f"“{kept}”" in messages[1] and operator.document.path == path


REAL_START = """
import os, main
from PySide6.QtCore import QSettings
from engine.folders import data_folder
from gui import dialogs

def offer(window, text, choices):
    print(text)
    raise ZeroDivisionError

def tell(window, text, details=""):
    print(details, flush=True)
    os._exit(0)

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(data_folder() / "settings"))
dialogs.offer, dialogs.tell = offer, tell
main.main([])
"""


def test_the_real_start_offers_the_work_and_watches_for_faults():
    left_behind("north site")
    command = [sys.executable, "-X", "utf8", "-c", REAL_START]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=60)
    assert "north site" in done.stdout and "ZeroDivisionError" in done.stdout, done.stderr
    assert "ZeroDivisionError" in log_file().read_text(encoding="utf-8")


def test_a_damaged_autosave_gets_a_message(operator):
    left = left_behind("a")
    left.path.write_bytes(left.path.read_bytes()[:5000])
    assert "is damaged" in start(operator, Button.Open, Button.Ok)[1]


def test_an_autosave_that_fails_is_told_of_and_later_works(operator, tmp_path, home):
    home.write_text("in the folder's way")
    open_saved(operator, tmp_path / "plant.hub")
    rename(operator, "second")
    operator.wait_until(lambda: "Autosave is not working" in operator.window.status.text.text())
    home.unlink()
    rename(operator, "third")
    crash(operator)
    assert offered() == ["plant"]
