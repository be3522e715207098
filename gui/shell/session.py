"""What outlives a window: the worker, and the choice of language and colours."""

import gc
from importlib import import_module

from PySide6.QtCore import QLibraryInfo, QLocale, QObject, Qt, QTranslator
from PySide6.QtWidgets import QApplication

from gui import settings, theme
from gui.background import in_background
from gui.runner import Runner
from gui.shell.pacing import Collector, PaintApart, UserFirst
from gui.shell.window import MainWindow
from gui.shell.window_keys import WindowKeys
from gui.widgets.basics import commit_typing
from gui.widgets.turns import Stepwise, in_turn
from resources.translations import language, set_language

# Loaded while the user looks at the welcome page, so that the first open or save does not wait for them.
SLOW_MODULES = ("gui.shell.workspace", "projects.hub_writing", "numpy.ma")
QT_LOCALES = {"en": "en_GB", "zh": "zh_CN"}


class Session(QObject):
    def __init__(self, app: QApplication) -> None:
        super().__init__()
        self._app = app
        Collector(self)
        self._qt_texts = QTranslator(self)
        WindowKeys(app, self)
        self.runner = Runner()
        self._is_painted = self.is_warm = False
        self.window = self._make_window()
        app.aboutToQuit.connect(self.runner.close)

    def _follow_paint(self) -> None:
        if not self._is_painted:
            self._is_painted = True
            in_turn(self, self._warm_up)

    def _warm_up(self) -> None:
        if self.window.isVisible():
            UserFirst(self._app, self)
            self.runner.warm_up()
            in_background(self, lambda: list(map(import_module, SLOW_MODULES)), self._rehearse, lambda _: None)

    def _rehearse(self, _: object) -> None:
        from gui.widgets.warm_up import warm_up

        Stepwise(self).run(warm_up(), self._end_warming)

    def _end_warming(self) -> None:
        gc.freeze()  # what was loaded since the start lives for ever too
        self.is_warm = True

    def _make_window(self) -> MainWindow:
        set_language(settings.language())
        QLocale.setDefault(QLocale(QT_LOCALES[language()]))
        self._app.removeTranslator(self._qt_texts)
        if self._qt_texts.load(QLocale(), "qtbase", "_", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
            self._app.installTranslator(self._qt_texts)
        theme.apply(self._app, settings.text("scheme"))
        window = MainWindow(self.runner)
        PaintApart(window).painting.connect(self._follow_paint)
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
