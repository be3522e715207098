"""What outlives a window: the worker, and the choice of language and colours."""

from importlib import import_module

from PySide6.QtCore import QLibraryInfo, QLocale, QObject, Qt, QTimer, QTranslator
from PySide6.QtWidgets import QApplication

from gui import settings, theme
from gui.background import in_background
from gui.runner import Runner
from gui.shell.pacing import Collector, PaintApart
from gui.shell.undo_keys import UndoKeys
from gui.shell.window import MainWindow
from gui.widgets.basics import commit_typing
from resources.translations import language, set_language

# Loaded while the user looks at the welcome page, so that the first open or save does not wait for them.
SLOW_MODULES = ("gui.shell.workspace", "projects.hub_file", "numpy.ma")
QT_LOCALES = {"en": "en_GB", "zh": "zh_CN"}


class Session(QObject):
    def __init__(self, app: QApplication) -> None:
        super().__init__()
        self._app = app
        self._qt_texts = QTranslator(self)
        self._undo_keys = UndoKeys(app, self)
        self.runner = Runner()
        self.window = self._make_window()
        app.aboutToQuit.connect(self.runner.close)
        QTimer.singleShot(50, self, self._warm_up)

    def _warm_up(self) -> None:
        if self.window.isVisible():
            self.runner.warm_up()
            in_background(self, lambda: list(map(import_module, SLOW_MODULES)), self._rehearse, lambda _: None)

    def _rehearse(self, _: object) -> None:
        from gui.runs.stepwise import Stepwise
        from gui.widgets.warm_up import warm_up

        Stepwise(self).run(warm_up(), Collector(self).take_over)

    def _make_window(self) -> MainWindow:
        set_language(settings.language())
        QLocale.setDefault(QLocale(QT_LOCALES[language()]))
        self._app.removeTranslator(self._qt_texts)
        if self._qt_texts.load(QLocale(), "qtbase", "_", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
            self._app.installTranslator(self._qt_texts)
        theme.apply(self._app, settings.text("scheme"))
        window = MainWindow(self.runner)
        PaintApart(window)
        window.restyled.connect(self._restyle, Qt.ConnectionType.QueuedConnection)
        return window

    def _restyle(self, setting: str, value: str) -> None:
        """Every text and colour is set when its widget is made, so the project moves to a new window."""
        commit_typing()
        settings.remember(setting, value)
        old = self.window
        old.remember_geometry()
        self.window = self._make_window()
        if old.document and setting == "language":
            old.document.forget_edit_names()
        self.window.show_document(old.document, old.workspace.current if old.workspace else "")
        self.window.show()
        old.hide()
        old.deleteLater()
