"""Works a form's editors with mouse and key events."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.driver import LEFT


def pick_from_menu(text=None):
    """Of the menu that is open; its first entry by default."""
    menu = QApplication.activePopupWidget()
    action = next(action for action in menu.actions() if text is None or action.text().startswith(text))
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    QApplication.processEvents()


def opened(form, key):
    """The editor of a key, after a click on its fold if that is closed."""
    if (fold := form.fold_of(key)) and not fold.is_open:
        QTest.mouseClick(fold.head, LEFT)
        QApplication.processEvents()
    return form.editors[key]


def tick(box):
    assert box.isVisible()
    QTest.keyClick(box, Qt.Key.Key_Space)
    QApplication.processEvents()


def click_problem(operator, row=0):
    problems = operator.window.workspace.problems
    QTest.mouseClick(problems.viewport(), LEFT, pos=problems.visualItemRect(problems.item(row)).center())
    QApplication.processEvents()


def shown_form(operator, *place):
    """The form that is on the screen now: a change of units or of wording makes a new one."""
    operator.wait_for_the_page()
    return operator.window.workspace.show_page("hub").inspector.forms[place]


def type_word(operator, line, text):
    """Enter goes to the list of matches, while that is open."""
    operator.type_into(line, text, enter=False)
    QTest.keyClick(QApplication.activePopupWidget() or line, Qt.Key.Key_Return)
    QApplication.processEvents()
