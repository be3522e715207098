"""Saving in the background, disks that refuse, and other writers."""

import errno
import shutil
import sqlite3
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog

import main
from engine.drafts import Draft
from gui.dialogs import Button
from gui.keeping import saving
from gui.shell import files
from projects.files import save_project
from projects.project import Project
from tests.gui.driver import Operator
from tests.gui.keeping.hands import name_in, open_saved, plant, rename, wait_for_the_disk


@pytest.fixture
def path(operator, tmp_path):
    (tmp_path / "drive").mkdir()
    return open_saved(operator, tmp_path / "drive" / "plant.hub")


@pytest.fixture
def slow_disk(path, monkeypatch):
    """A save lasts until this is set. On the window's thread it would never end."""
    gate, flush = threading.Event(), Draft.flush
    monkeypatch.setattr(Draft, "flush", lambda one: (path.parent not in one.path.parents or gate.wait(20), flush(one)))
    monkeypatch.setattr(saving, "SHORT_WAIT_MS", 1)
    yield gate
    gate.set()


def save(operator, *answers):
    with operator.answering(*answers) as messages:
        operator.press("Ctrl+S")
    wait_for_the_disk(operator)
    return messages


def when_waiting(act):
    box = QApplication.activeModalWidget()
    act(box) if isinstance(box, QProgressDialog) else QTimer.singleShot(5, lambda: when_waiting(act))


def test_an_edit_during_a_save_stays_unsaved(operator, path, slow_disk):
    rename(operator, "second")
    operator.press("Ctrl+S")
    rename(operator, "third")
    assert name_in(path) == "first"
    slow_disk.set()
    wait_for_the_disk(operator)
    assert (name_in(path), operator.window.isWindowModified()) == ("second", True)
    save(operator)
    assert (name_in(path), operator.window.isWindowModified()) == ("third", False)


def test_closing_waits_for_a_save_and_the_wait_can_be_given_up(operator, path, slow_disk):
    rename(operator, "second")
    operator.press("Ctrl+S")
    when_waiting(lambda box: box.reject())
    assert not operator.window.close()
    when_waiting(lambda box: slow_disk.set())
    assert operator.window.close()
    assert name_in(path) == "second"


def test_a_save_outlasts_a_change_of_language(operator, path, slow_disk):
    rename(operator, "second")
    operator.press("Ctrl+S")
    old = operator.window
    old.restyled.emit("language", "zh")
    operator.wait_until(lambda: operator.window is not old)
    slow_disk.set()
    wait_for_the_disk(operator)
    assert not operator.window.isWindowModified()
    assert "保存" in operator.window.status.saved.text()


def test_an_edit_while_another_project_is_read_is_asked_about(operator, path, monkeypatch):
    gate, read, before = threading.Event(), files.open_stamped, operator.document
    monkeypatch.setattr(files, "open_stamped", lambda *arguments: gate.wait(20) and read(*arguments))
    operator.window.files.open(path)
    rename(operator, "second")
    with operator.answering(Button.Cancel):
        gate.set()
    assert operator.document is before


def fill_the_disk(path, monkeypatch):
    def connect(file, real=sqlite3.connect, **keywords):
        connection = real(file, **keywords)
        if path.parent in Path(file).parents:
            connection.execute("PRAGMA max_page_count = 3")
        return connection

    monkeypatch.setattr(sqlite3, "connect", connect)


def protect_the_drive(path, monkeypatch):
    def mkdir(folder, *arguments, real=Path.mkdir, **keywords):
        if folder.parent == path.parent:
            raise OSError(errno.EROFS, "Read-only file system")
        real(folder, *arguments, **keywords)

    monkeypatch.setattr(Path, "mkdir", mkdir)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (fill_the_disk, "the disk is full"),
        (protect_the_drive, "its folder is read-only"),
        (lambda path, _: shutil.rmtree(path.parent), "drive may have been removed"),
        (lambda path, _: path.unlink(), "is no longer there"),
    ],
)
def test_a_disk_that_refuses_gives_a_message_and_save_as(operator, path, tmp_path, monkeypatch, spoil, cause):
    rename(operator, "second")
    spoil(path, monkeypatch)
    before = {file: file.read_bytes() for file in path.parent.glob("*")}
    with operator.answering(Button.Save, Button.Cancel) as messages:
        assert not operator.window.close()
    assert cause in messages[1] and "still open" in messages[1]
    assert (operator.document.hub.name, operator.window.isWindowModified()) == ("second", True)
    save(operator, Button.Ok, tmp_path / "rescued.hub")
    assert (name_in(tmp_path / "rescued.hub"), operator.window.isWindowModified()) == ("second", False)
    assert {file: file.read_bytes() for file in path.parent.glob("*")} == before


def test_neither_of_two_windows_overwrites_the_other(operator, path, qtbot):
    other = Operator(qtbot)
    try:
        other.window.files.open(path)
        other.wait_until(lambda: other.document)
        rename(other, "theirs")
        save(other)
        rename(operator, "mine")
        assert "changed by another window" in save(operator, Button.Cancel)[0]
        assert (name_in(path), operator.window.isWindowModified()) == ("theirs", True)
        save(operator, Button.Yes)
        assert (name_in(path), name_in(path.with_name("plant.replaced.hub"))) == ("mine", "theirs")
        rename(other, "theirs again")
        save(other, Button.Save, path.with_name("copy.hub"))
        assert (name_in(path), name_in(path.with_name("copy.hub"))) == ("mine", "theirs again")
    finally:
        other.quit()


def test_what_the_command_line_wrote_is_safe_even_from_save_as_and_can_be_opened(operator, path, tmp_path):
    rename(operator, "mine")
    save_project(Project(plant("script")), tmp_path / "a.toml")
    assert main.main(["convert", str(tmp_path / "a.toml"), str(path)]) == 0
    with operator.answering(path, Button.Yes, Button.Discard) as messages:
        operator.press("Ctrl+Shift+S")
    operator.wait_until(lambda: operator.document.hub.name == "script")
    assert "changed by another window or program" in messages[1]
    assert name_in(path) == "script"
