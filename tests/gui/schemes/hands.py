"""The mouse and the keys on tables."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton

from tests import hubs
from tests.gui.driver import LEFT

PLAIN, CTRL = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ControlModifier


def site():
    """It buys 100 kWh at 1 and 60 kWh at 2."""
    wind = hubs.source(profile=[0, 0.4], capacity=100)
    return hubs.hub(2, grid=hubs.connection([1, 2]), wind=wind, site=hubs.load(100))


def settled(page):
    """Once it has judged its runs."""
    while page.building.is_busy:
        QApplication.processEvents()
    return page


def click_cell(table, row, column, modifier=PLAIN, *, box=False, twice=False):
    area = table.visualRect(table.model().index(row, column))
    place = QPoint(area.left() + 16, area.center().y()) if box else area.center()
    table.setFocus()
    QTest.mouseClick(table.viewport(), LEFT, modifier, place)
    if twice:
        QTest.mouseDClick(table.viewport(), LEFT, modifier, place)
    QApplication.processEvents()


def type_keys(text):
    """Each key goes to whatever has the focus by then, and Enter follows."""
    for key in [*text, Qt.Key.Key_Return]:
        QTest.keyClick(QApplication.focusWidget(), key)
        QApplication.processEvents()


def type_in_cell(table, row, column, text):
    click_cell(table, row, column)
    type_keys(text)


def use(operator, page, action):
    (button,) = [each for each in page.findChildren(QToolButton) if each.defaultAction() is action]
    operator.click(button)


def clipboard_rows():
    return [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
