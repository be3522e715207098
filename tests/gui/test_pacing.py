import gc
import threading
import weakref

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication, QWidget

from engine import right_of_way
from gui.shell.pacing import Collector, PaintApart
from gui.widgets.turns import Stepwise, claim_the_turn
from tests.hubs import connection, hub, load, storage


class Counting(QWidget):
    paints = 0

    def paintEvent(self, event):
        self.paints += 1


def test_a_change_is_painted_in_a_later_turn(qtbot):
    qtbot.addWidget(window := Counting())
    PaintApart(window)
    window.show()
    qtbot.waitUntil(lambda: window.paints > 0)
    before = window.paints
    window.update()
    QApplication.sendPostedEvents(window, QEvent.Type.UpdateRequest)
    assert window.paints == before
    qtbot.waitUntil(lambda: window.paints > before)


def test_garbage_is_still_collected_and_python_takes_over_again(qtbot):
    Collector(owner := QObject())
    try:
        cycles = [type("Cycle", (), {}) for _ in range(gc.get_threshold()[0])]  # a class refers to itself
        last = weakref.ref(cycles[-1])
        del cycles
        assert (gc.isenabled(), last() is None) == (False, False)
        qtbot.waitUntil(lambda: last() is None)
    finally:
        owner.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert gc.isenabled()


def test_new_work_takes_the_place_of_what_is_unfinished(qtbot):
    done, work = [], Stepwise(owner := QObject())
    work.run(map(done.append, "abc"), lambda: done.append("first"))
    work.step()
    work.run(map(done.append, "xy"), lambda: done.append("second"))
    qtbot.waitUntil(lambda: not work.is_busy)
    assert (done, work.parent()) == (["a", "x", "y", "second"], owner)


def test_another_thread_stands_back_until_the_loop_turns(qtbot, monkeypatch):
    monkeypatch.setattr(right_of_way, "LONGEST_WAIT_S", 60)
    claim_the_turn()
    right_of_way.give_way()  # the window never waits for itself
    (other := threading.Thread(target=right_of_way.give_way)).start()
    other.join(0.05)
    assert other.is_alive()
    qtbot.waitUntil(lambda: not other.is_alive())


def test_a_page_that_is_on_its_way_follows_an_edit(operator):
    operator.open_hub(hub(2, grid=connection(1), battery=storage(10, 5), site=load(1)))
    page = operator.page("hub")
    operator.window.turn_to("sizing")
    workspace = operator.window.workspace
    for _ in range(3):  # it is made, refreshed, and has its first row
        workspace._turning.step()
    assert page.isVisible() and workspace.shown is None
    operator.document.rename(("devices", "battery"), "store")
    operator.wait_for_the_page()
    assert list(workspace.page.setup.rows) == [("grid", "capacity"), ("store", "capacity"), ("store", "power")]
