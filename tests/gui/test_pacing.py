import gc
import weakref

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication, QWidget

from gui.shell.pacing import Collector, PaintApart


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
