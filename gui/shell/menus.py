"""The window's actions, in its menus and its toolbar."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoGroup
from PySide6.QtWidgets import QMenu
from shiboken6 import isValid

from gui import settings, theme
from gui.day.handover import move_plan
from gui.inspector.editors import Calendar
from gui.manual import topics
from gui.shell.pages import PAGES
from gui.shell.solver_dialog import SolverDialog
from gui.theme import icon, shades
from resources.translations import LANGUAGES, language, tr

if TYPE_CHECKING:
    from gui.importing.importer import Importer
    from gui.shell.window import MainWindow

Key = QKeySequence.StandardKey


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self._need_project: list[QAction] = []
        self._page_places: dict[str, QAction] = {}  # in each menu, what the shown page's actions stand before
        self.undo_group = QUndoGroup(window)
        bar = window.menuBar()
        self.by_key = {
            "file": bar.addMenu(tr("&File")),
            "edit": bar.addMenu(tr("&Edit")),
            "view": bar.addMenu(tr("&View")),
        }
        self._fill_file_menu(self.by_key["file"])
        self._fill_edit_menu(self.by_key["edit"])
        self._fill_view_menu(self.by_key["view"])
        self._borrowed: dict[str, list[QAction]] = {}
        for key, menu in self.by_key.items():
            menu.aboutToShow.connect(partial(self._show_page_actions, key))
        self._fill_run_menu(bar.addMenu(tr("&Run")))
        self._fill_help_menu(bar.addMenu(tr("&Help")))
        self._make_toolbar()

    def _add(
        self, menu: QMenu, text: str, act: Callable[[], object], key: Key | str = "", *, anytime: bool = False
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(lambda: act())
        if not anytime:
            self._need_project.append(action)
        return action

    def _show_page_actions(self, key: str) -> None:
        menu, workspace = self.by_key[key], self._window.workspace
        for action in filter(isValid, self._borrowed.pop(key, ())):
            menu.removeAction(action)
        if workspace:
            self._borrowed[key] = workspace.show_page(workspace.current).menu_actions().get(key, [])
            menu.insertActions(self._page_places[key], self._borrowed[key])

    def _fill_file_menu(self, menu: QMenu) -> None:
        files = self._window.files
        self._add(menu, tr("New project"), files.new, Key.New, anytime=True)
        self._add(menu, tr("Open…"), files.choose, Key.Open, anytime=True)
        recent = menu.addMenu(tr("Recent projects"))
        menu.aboutToShow.connect(lambda: self._fill_recent(recent))
        menu.addSeparator()
        self.save = self._add(menu, tr("Save"), files.save, Key.Save)
        self._add(menu, tr("Save as…"), files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self.import_sheets = self._add(menu, tr("Import sheets…"), lambda: self._importer().choose(), "Ctrl+I")
        self._add(menu, tr("Import sheets, and review…"), lambda: self._importer().choose_and_review())
        self._add(menu, tr("Paste cells"), lambda: self._importer().import_pasted(), "Ctrl+Shift+V")
        self._add(menu, tr("Remembered files…"), lambda: self._importer().review_mappings())
        menu.addSeparator()
        self.export = self._add(menu, tr("Export Excel…"), files.export_report, "Ctrl+E")
        self._add(menu, tr("Export the hub as TOML…"), files.export_hub_file)
        self._page_places["file"] = menu.addSeparator()
        self._add(menu, tr("Close project"), files.close, "Ctrl+W")
        self._add(menu, tr("Quit"), self._window.close, "Ctrl+Q", anytime=True)

    def _importer(self) -> "Importer":
        assert self._window.workspace  # the actions that need one are disabled without
        return self._window.workspace.importer

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in settings.recent_files():
            self._add(menu, str(path).replace("&", "&&"), partial(self._window.files.open, path), anytime=True)
        menu.setEnabled(not menu.isEmpty())

    def _fill_edit_menu(self, menu: QMenu) -> None:
        self.undo = self.undo_group.createUndoAction(menu, tr("Undo"))
        self.redo = self.undo_group.createRedoAction(menu, tr("Redo"))
        self.undo.setShortcuts(Key.Undo)
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        menu.addActions([self.undo, self.redo])
        menu.addSeparator()
        self._page_places["edit"] = menu.addSeparator()

    def _fill_view_menu(self, menu: QMenu) -> None:
        for number, (key, (text, _)) in enumerate(PAGES.items(), 1):
            self._add(menu, tr(text), partial(self._window.turn_to, key), f"Ctrl+{number}" * (number < 10))
        menu.addSeparator()
        self._page_places["view"] = menu.addSeparator()
        self._choices(menu.addMenu("Language / 语言"), "language", LANGUAGES, language())
        schemes = {key: tr(text) for key, text in theme.SCHEMES.items()}
        self._choices(menu.addMenu(tr("Colours")), "scheme", schemes, settings.text("scheme", "system"))

    def _choices(self, menu: QMenu, setting: str, labels: Mapping[str, str], current: str) -> None:
        group = QActionGroup(menu)
        for value, text in labels.items():
            action = self._add(menu, text, partial(self._window.restyled.emit, setting, value), anytime=True)
            action.setCheckable(True)
            action.setChecked(value == current)
            group.addAction(action)

    def _fill_run_menu(self, menu: QMenu) -> None:
        self.run = self._add(menu, tr("Run"), self._window.run, "F5")
        self.stop = self._add(menu, tr("Stop"), self._window.stop, "Shift+F5")
        menu.addSeparator()
        self._add(menu, tr("Solver settings…"), lambda: SolverDialog(self._window).open(), anytime=True)

    def _fill_help_menu(self, menu: QMenu) -> None:
        self._add(menu, tr("Help for this page"), self._help, "F1", anytime=True)
        self._add(menu, tr("Your first plan"), partial(topics.show, self._window, topics.FIRST_PLAN), anytime=True)
        self._add(menu, tr("Manual"), partial(topics.show, self._window, topics.CONTENTS), anytime=True)
        menu.addSeparator()
        self._add(menu, tr("About Hubwright"), self._about, anytime=True)

    def _help(self) -> None:
        workspace = self._window.workspace
        topics.show(self._window, topics.of_page(workspace.current) if workspace else topics.FIRST_PLAN)

    def _make_toolbar(self) -> None:
        self.toolbar = bar = self._window.addToolBar(tr("Tools"))
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.date = Calendar(with_time=False)
        self.date.setToolTip(tr("The date that is planned"))
        self.date.dateChanged.connect(self._move_plan)
        self._date_action = bar.addWidget(self.date)
        for action, picture in (
            (self.import_sheets, icon("file-import-outline")),
            (self.run, icon("play", shades().accent)),
            (self.stop, icon("stop", shades().error)),
            (self.export, icon("microsoft-excel")),
            (self.save, icon("content-save-outline")),
        ):
            action.setIcon(picture)
            action.setIconText(action.text().rstrip("…"))
            action.setToolTip(f"{action.iconText()} ({action.shortcut().toString()})")
            bar.addAction(action)

    def _move_plan(self) -> None:
        if document := self._window.document:
            move_plan(document, self._window, self.date.moment().date())

    def _about(self) -> None:
        from gui.manual.about import About

        About(self._window).open()

    def refresh(self) -> None:
        document, busy = self._window.document, self._window.runner.job is not None
        self.toolbar.setVisible(document is not None)
        for action in self._need_project:
            action.setEnabled(document is not None)
        if document:
            self.run.setEnabled(not busy)
            self.stop.setEnabled(busy)
            self.export.setEnabled(self._window.files.report().write is not None)
            self._date_action.setVisible(document.hub.time.start is not None)
            if document.hub.time.start:
                self.date.show_moment(document.hub.time.start.date())
