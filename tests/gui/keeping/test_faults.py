"""Solvers that fail, and errors that nothing expected. A CBC that fails is in tests/engine/solve/test_fallback.py."""

import sys
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from engine import jobs
from engine.log import log_file
from gui import faults, watchdog
from gui.background import in_background
from gui.dialogs import Button
from tests.gui.keeping.hands import plant, rename, run_once


def failure_of(operator, name):
    rename(operator, name)
    with operator.answering(Button.Ok) as messages:
        operator.window.run()
    rename(operator, "sound")
    return messages[0]


def test_each_fault_of_the_worker_gives_a_message_and_the_next_run_works(operator, faulty_worker, monkeypatch):
    operator.open_hub(plant())
    assert "not enough memory" in failure_of(operator, "runs out of memory")
    assert "ended unexpectedly" in failure_of(operator, "crashes")
    assert "ended unexpectedly" in failure_of(operator, "talks nonsense")
    assert "a fault in Hubwright" in failure_of(operator, "has a bug")
    with monkeypatch.context() as impatient:
        impatient.setattr(watchdog, "LOOK_MS", 60)
        assert "stopped responding" in failure_of(operator, "hangs")
    assert run_once(operator) == 20
    for logged in ("exit code: 7", "no number", "KeyError: 'a key that is missing'", "no processor time"):
        assert logged in log_file().read_text(encoding="utf-8")


def test_a_solver_that_computes_without_progress_is_told_of_but_not_ended(operator, faulty_worker, monkeypatch):
    monkeypatch.setattr(watchdog, "LOOK_MS", 40)
    monkeypatch.setattr(watchdog, "QUIET_LOOKS", watchdog.HUNG_LOOKS + 2)
    operator.open_hub(plant("spins"))
    operator.window.run()
    operator.wait_until(lambda: operator.window.findChild(QMessageBox))
    box = operator.window.findChild(QMessageBox)
    assert "no progress" in box.text() and not box.isModal() and operator.session.runner.job
    operator.click(box.button(Button.Abort))
    assert operator.session.runner.job is None


def test_progress_keeps_the_watchdog_calm_but_the_same_gap_again_is_none(qtbot):
    dog, quiet = watchdog.Watchdog(None), []
    dog.went_quiet.connect(quiet.append)
    dog.watch(0)
    for look in range(200):
        dog.hear(watchdog.Progress("Solving", gap=1 / (min(look, 100) + 1)))
        dog._judge(float(look))
        assert quiet == [5] * (look >= 159)
    dog.rest()


def test_a_worker_that_cannot_start_gives_a_message(operator, monkeypatch, tmp_path):
    monkeypatch.setattr(jobs, "worker_command", lambda: [str(tmp_path / "absent")])
    operator.open_hub(plant())
    assert "could not be started" in failure_of(operator, "any")
    assert operator.window.menus.run.isEnabled()


def go_wrong():
    raise ZeroDivisionError("<b>only here</b>")


@pytest.fixture
def watched(operator, monkeypatch):
    for owner, hook in ((sys, "excepthook"), (sys, "unraisablehook"), (threading, "excepthook")):
        monkeypatch.setattr(owner, hook, getattr(owner, hook))
    monkeypatch.setattr(sys, "stderr", None)  # as on Windows


@pytest.mark.qt_no_exception_capture
@pytest.mark.parametrize(
    "start",
    [
        lambda window: QTimer.singleShot(0, go_wrong),
        lambda window: threading.Thread(target=go_wrong).start(),
        lambda window: in_background(window, go_wrong, print, print),
    ],
    ids=["window", "thread", "errand"],
)
def test_an_unexpected_error_is_logged_and_shown_with_details_to_copy(operator, watched, start):
    seen = []

    def copy_and_close():
        if not isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            return QTimer.singleShot(5, copy_and_close)
        next(button for button in box.buttons() if button.text() == "Copy the details").click()
        seen.extend([box.isVisible(), box.text()])
        return box.close()

    faults.watch()
    start(operator.window)
    copy_and_close()
    operator.wait_until(lambda: seen)
    assert seen[0] and str(log_file()) in seen[1] and "Traceback" not in seen[1]
    copied = QApplication.clipboard().text()
    assert "in go_wrong" in copied and copied in log_file().read_text(encoding="utf-8")


@pytest.mark.qt_no_exception_capture
def test_a_fault_that_keeps_coming_does_not_keep_the_user_from_saving(operator, watched):
    faults.watch()
    (timer := QTimer(interval=1)).timeout.connect(go_wrong)
    with operator.answering(Button.Ok):
        timer.start()
        operator.qtbot.wait(100)
    timer.stop()
    assert log_file().read_text(encoding="utf-8").count("Traceback") == 1
