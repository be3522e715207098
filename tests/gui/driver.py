"""Works the real widgets with mouse and key events, as an operator would."""

from contextlib import contextmanager

from PySide6.QtCore import QDeadlineTimer, QEvent, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QLineEdit, QListView, QMessageBox

from gui.shell.session import Session
from projects.project import Project

LEFT = Qt.MouseButton.LeftButton
PATIENCE_MS = 60_000


def texts_in(widget):
    return [label.text() for label in widget.findChildren(QLabel) if label.isVisible()]


class Operator:
    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.start()

    def start(self):
        self.session = Session(QApplication.instance())
        self.window.show()
        self.focus_window()

    def quit(self):
        """Without the question about unsaved work."""
        self.session.runner.close()
        self.window.hide()
        if self.document:  # the garbage collector might end its timers on another thread, which crashes Qt
            self.document.deleteLater()
        self.window.deleteLater()
        self.session.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    @property
    def window(self):
        return self.session.window

    @property
    def document(self):
        return self.window.document

    def focus_window(self):
        self.window.activateWindow()
        self.wait_until(self.window.isActiveWindow)

    def wait_until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def click(self, widget):
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, LEFT)
        QApplication.processEvents()

    def click_tool(self, action):
        self.click(self.window.menus.toolbar.widgetForAction(action))

    def press(self, keys):
        """A shortcut, such as "Ctrl+Z"."""
        self.focus_window()
        QTest.keySequence(QApplication.focusWidget() or self.window, keys)
        QApplication.processEvents()

    def type_into(self, line, text, enter=True):
        line.setFocus()
        line.selectAll()
        QTest.keyClick(line, Qt.Key.Key_Delete)
        if text.isascii():
            QTest.keyClicks(line, text)
        else:
            line.insert(text)  # as an input method does
        if enter:
            QTest.keyClick(line, Qt.Key.Key_Return)
        QApplication.processEvents()

    def pick(self, combo, text):
        index = combo.findText(text)
        assert index >= 0, [combo.itemText(at) for at in range(combo.count())]
        combo.showPopup()
        combo.view().setCurrentIndex(combo.model().index(index, 0))
        QTest.keyClick(combo.view(), Qt.Key.Key_Return)
        QApplication.processEvents()

    def open_example(self, index):
        self.click(self.window.centralWidget().examples[index])
        self.wait_for_the_page()

    def open_hub(self, hub):
        from gui.document import Document

        self.window.set_document(Document(Project(hub)))
        self.wait_for_the_page()

    def wait_for_the_page(self):
        self.wait_until(lambda: (workspace := self.window.workspace) and workspace.shown and workspace.shown.is_ready)
        QApplication.processEvents()

    def page(self, key):
        pages = self.window.workspace.list
        for item in [pages.more] * pages.rows[key].isHidden() + [pages.rows[key]]:
            QTest.mouseClick(pages.viewport(), LEFT, pos=pages.visualItemRect(item).center())
            QApplication.processEvents()
        self.wait_for_the_page()
        assert self.window.workspace.current == key
        return self.window.workspace.show_page(key)

    def select(self, name):
        """Click a device's card, and return its form."""
        page = self.page("hub")
        centre = page.view.mapFromScene(page.scene.nodes["devices", name].pos())
        QTest.mouseClick(page.view.viewport(), LEFT, pos=centre)
        QApplication.processEvents()
        return page.inspector.forms["devices", name]

    def run(self, page="dispatch"):
        """Press Run, and return the page with the new run on it."""
        before = len(self.document.project.runs)
        self.click_tool(self.window.menus.run)
        self.wait_until(lambda: len(self.document.project.runs) > before)
        self.wait_for_the_page()
        assert self.window.workspace.current == page
        return self.window.workspace.page

    @contextmanager
    def answering(self, *answers):
        """Answer the next dialogs in turn: a path for a file dialog, a standard button for a message.

        Yields the list that the messages' texts go into.
        """
        waiting, seen, done, deadline = list(answers), [], [], QDeadlineTimer(PATIENCE_MS)

        def look():
            dialog = QApplication.activeModalWidget()
            if not isinstance(dialog, QFileDialog | QMessageBox):
                return
            if dialog in done:
                if deadline.hasExpired():  # it did not take its answer, and would hang the test
                    dialog.reject()
                return
            done.append(dialog)
            answer = waiting.pop(0) if waiting else None
            if isinstance(dialog, QMessageBox):
                seen.append(dialog.text())
                QTest.mouseClick(dialog.button(answer), LEFT) if answer else dialog.reject()
            elif answer is None:
                dialog.reject()
            else:
                dialog.findChild(QListView, "listView").clearSelection()  # or it would win over the typed name
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
                QTimer.singleShot(0, dialog, dialog.accept)  # it may ask about replacing the file

        timer = QTimer(interval=10)
        timer.timeout.connect(look)
        timer.start()
        try:
            yield seen
            self.wait_until(lambda: not waiting and QApplication.activeModalWidget() not in done)
            self.wait_until(lambda: not self.window.files.is_busy)
        finally:
            timer.stop()
        assert len(done) == len(answers), seen
