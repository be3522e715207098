"""Draws on the Hub page with real mouse and key events."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.driver import LEFT

PLAIN = Qt.KeyboardModifier.NoModifier
# Where a user might drop each, as shares of the diagram's width and height.
PLANT = {
    "grid": (0.3, 0.35),
    "wind": (0.55, 0.33),
    "gas_turbine": (0.78, 0.35),
    "gas_boiler": (0.9, 0.4),
    "battery": (0.3, 0.55),
    "electricity_load": (0.5, 0.57),
    "heat_load": (0.5, 0.8),
}


def new_project(operator):
    operator.press("Ctrl+N")
    return operator.page("hub")


def drag(widget, start, end, release=True):
    QTest.mousePress(widget, LEFT, pos=start)
    for share in (0.5, 1):
        QTest.mouseMove(widget, start + (end - start) * share)
    if release:
        QTest.mouseRelease(widget, LEFT, pos=end)
    QApplication.processEvents()


def row_of(page, key):
    """The middle of a preset's row, scrolled into sight."""
    listed = page.equipment.list
    item = listed.item(next(row for row, preset in enumerate(listed.rows) if preset and preset.key == key))
    listed.scrollToItem(item)
    return listed.visualItemRect(item).center()


def drop(operator, key, at=(0.5, 0.5), release=True):
    """Drag a preset onto the diagram, and return the names of the new devices.

    `at` is a QPointF in the scene, or shares of the diagram's width and height.
    """
    page, before = operator.page("hub"), operator.document.hub.devices
    source, target = page.equipment.list.viewport(), page.view.viewport()
    if isinstance(at, QPointF):
        spot = page.view.mapFromScene(at)
    else:
        spot = QPoint(round(target.width() * at[0]), round(target.height() * at[1]))
    drag(source, row_of(page, key), source.mapFromGlobal(target.mapToGlobal(spot)), release)
    return [name for name in operator.document.hub.devices if name not in before]


def double_click(operator, key):
    page = operator.page("hub")
    at = row_of(page, key)
    QTest.mouseClick(page.equipment.list.viewport(), LEFT, pos=at)
    QTest.mouseDClick(page.equipment.list.viewport(), LEFT, pos=at)
    QApplication.processEvents()


def draw_plant(operator):
    """Grid, wind, CHP, boiler, battery and loads, in the open project."""
    for key, at in PLANT.items():
        drop(operator, key, at)


def spot_of(page, name):
    """Of a card or a bus's name, in the view."""
    return page.view.spot_of(("devices" if name in page.document.hub.devices else "buses", name))


def click(page, name, modifier=PLAIN):
    page.view.setFocus()
    QTest.mouseClick(page.view.viewport(), LEFT, modifier, spot_of(page, name))
    QApplication.processEvents()


def drag_wire(page, device, old, new, release=True):
    (x, corner), (_, bar) = page.scene.wires[device, old].wire.points[-2:]
    y = (corner + bar) / 2
    ends = [page.view.mapFromScene(QPointF(x, height)) for height in (y, page.scene.bar(new).y())]
    drag(page.view.viewport(), *ends, release)


def context_menu(page, at):
    viewport = page.view.viewport()
    QApplication.sendEvent(viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, viewport.mapToGlobal(at)))
    return QApplication.activePopupWidget()


def choose(menu, text):
    action = next(action for action in menu.actions() if action.text() == text)
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    QApplication.processEvents()
