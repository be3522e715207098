"""Works the Tariffs page with the mouse."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.driver import LEFT
from tests.hubs import connection, hub, load


def open_page(operator, buy=0.6, series=None, **keys):
    operator.open_hub(hub(24, series=series or {}, grid=connection(buy, **keys), works=load(100)))
    return operator.page("tariffs")


def open_painter(operator, *periods):
    return open_page(operator, "t", {"t": {"periods": list(periods)}}).pane.editor.tariff.painter


def prices(operator, key="buy"):
    """Over the plan's day, 15 January, which is a Thursday."""
    return operator.document.review.series[operator.document.hub.devices["grid"].get(key)].tolist()


def point(grid, row, hour):
    return QPoint(grid.places.x(hour * 60) + 1, grid.places.y(row) + 4)


def drag(grid, start, end, *, release=True):
    QTest.mousePress(grid, LEFT, pos=start)
    QTest.mouseMove(grid, (start + end) / 2)
    QTest.mouseMove(grid, end)
    if release:
        QTest.mouseRelease(grid, LEFT, pos=end)
    QApplication.processEvents()


def stroke(grid, rows, hours):
    """From the first row and hour to the last, both included."""
    drag(grid, point(grid, rows[0], hours[0]), point(grid, rows[1], hours[1]))


def chip(painter, name):
    return next(each for each in painter.chips.chips if each.name.line.text() == name)


def choose_mode(operator, page, text):
    operator.click(next(each for each in page.pane.editor.modes.buttons if each.text() == text))
    return page.pane.editor


def turn_to(page, tab):
    QTest.mouseClick(page.pane.tabs, LEFT, pos=page.pane.tabs.tabRect(tab).center())
    QApplication.processEvents()
    return page.pane.editor


def select(page, name):
    (item,) = page.list.findItems(name, Qt.MatchFlag.MatchExactly)
    QTest.mouseClick(page.list.viewport(), LEFT, pos=page.list.visualItemRect(item).center())
    QApplication.processEvents()
    return page.pane


def from_menu(button, text):
    menu = button.menu()
    menu.popup(button.mapToGlobal(button.rect().bottomLeft()))
    action = next(each for each in menu.actions() if each.text() == text)
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    QApplication.processEvents()


def type_in_cell(table, row, column, text):
    cells = table.cells
    cells.setFocus()
    QTest.mouseClick(cells.viewport(), LEFT, pos=cells.visualItemRect(cells.item(row, column)).center())
    QTest.keyClick(cells, text[0])
    QTest.keyClicks(editor := cells.viewport().focusWidget(), text[1:])
    QTest.keyClick(editor, Qt.Key.Key_Return)
    QApplication.processEvents()
