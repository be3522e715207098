"""Works the import view with mouse and key events."""

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from gui.importing.column_list import UNIT, USE
from gui.importing.fault_list import REPAIR
from tests.gui.driver import LEFT


def drop(widget, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    how = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(widget, QDragEnterEvent(QPointF(widget.rect().center()), *how))
    QApplication.sendEvent(widget, QDropEvent(QPointF(widget.rect().center()), *how))


def settled(operator):
    """The import view once the files are read, or None if they went straight in."""
    operator.wait_until(lambda: not operator.window.status.text.text().startswith(("Reading", "正在读取")))
    dialog = operator.window.workspace.importer.dialog
    return dialog and View(operator, dialog)


def dropped(operator, *paths):
    drop(operator.window, *paths)
    return settled(operator)


def chosen(operator, path):
    operator.window.tell("")
    with operator.answering(path):
        operator.click_tool(operator.window.menus.import_sheets)
    return settled(operator)


def click_option(text):
    """In the menu that is open, or in one of its submenus."""
    menu = QApplication.activePopupWidget()
    owner = next(m for m in (menu, *menu.findChildren(QMenu)) if text in [a.text() for a in m.actions()])
    if owner is not menu:
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(owner.menuAction()).center())
    action = next(action for action in owner.actions() if action.text() == text)
    assert action.isEnabled()
    QTest.mouseClick(owner, LEFT, pos=owner.actionGeometry(action).center())


class View:
    def __init__(self, operator, dialog):
        self.operator, self.dialog, self.file = operator, dialog, dialog.view
        dialog.activateWindow()
        self.wait()

    def wait(self):
        QApplication.processEvents()
        self.operator.wait_until(lambda: not self.dialog.busy)
        QApplication.processEvents()

    @property
    def question(self):
        return self.dialog.question.text.text()

    @property
    def messages(self):
        lines = self.dialog.messages
        return "\n".join(line.text() for line in (lines.errors, lines.cautions, lines.notes) if line.isVisible())

    def answer(self, text):
        self.operator.click(self.dialog.question.buttons[text])
        self.wait()

    def press(self, keys):
        self.dialog.activateWindow()  # offscreen, a menu that closes does not give it back
        self.operator.wait_until(self.dialog.isActiveWindow)
        QTest.keySequence(self.dialog.focusWidget(), keys)
        self.wait()

    def type(self, line, text):
        self.operator.type_into(line, text)
        self.wait()

    def pick(self, combo, text):
        self.operator.pick(combo, text)
        self.wait()

    def tick(self, box):
        assert box.isVisible()
        QTest.mouseClick(box, LEFT, pos=QPoint(8, box.height() // 2))
        self.wait()

    def rows(self, tree):
        items = map(tree.topLevelItem, range(tree.topLevelItemCount()))
        return [[item.text(at) for at in range(3)] for item in items]

    def click_item(self, tree, item, column):
        tree.scrollToItem(item)
        QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualRect(tree.indexFromItem(item, column)).center())

    def _choose(self, tree, row, column, text):
        self.click_item(tree, tree.topLevelItem(row), column)
        click_option(text)
        self.wait()

    def use(self, row, text):
        self._choose(self.file.columns, row, USE, text)

    def unit(self, row, text):
        self._choose(self.file.columns, row, UNIT, text)

    def repair(self, row, text):
        self._choose(self.file.faults, row, REPAIR, text)

    def confirm(self):
        self.operator.click(self.dialog.confirm)
        assert self.operator.window.workspace.importer.dialog is None
