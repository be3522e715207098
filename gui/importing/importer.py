"""Imports sheets into the open project, from wherever the user asks for it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from engine.sheets import Reading, read_pasted, read_sheet
from gui import dialogs
from gui.background import in_background
from gui.document import Document
from gui.importing.import_dialog import ImportDialog
from gui.widgets.page import Host
from resources.translations import tr

SHEET_PATTERNS = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt *.epw"


class Importer(QObject):
    imported = Signal(list)  # the names of the series that were written

    def __init__(self, document: Document, host: Host, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._host, self._parent = document, host, parent
        self._waiting: list[Callable[[], Reading]] = []
        self.dialog: ImportDialog | None = None

    def choose(self) -> None:
        kinds = f"{tr('Sheets')} ({SHEET_PATTERNS})"
        self.import_files(dialogs.files_to_open(self._parent, tr("Import sheets"), kinds, several=True))

    def import_files(self, paths: list[Path]) -> None:
        self._queue([partial(read_sheet, path) for path in paths])

    def import_pasted(self) -> None:
        """A range that was copied in Excel."""
        self._queue([partial(read_pasted, QApplication.clipboard().text(), tr("Pasted cells"))])

    def _queue(self, reads: list[Callable[[], Reading]]) -> None:
        idle = not self._waiting
        self._waiting += reads
        if idle:
            self._read_next()

    def _read_next(self) -> None:
        if self._waiting:
            in_background(self, self._waiting[0], self._offer, self._refuse)

    def _offer(self, reading: Reading) -> None:
        known = set(self._document.hub.series)
        self.dialog = dialog = ImportDialog(self._parent, self._document, reading)

        def finish() -> None:
            self.dialog = None
            dialog.deleteLater()
            if new := [name for name in self._document.hub.series if name not in known]:
                self.imported.emit(new)
            self._go_on()

        dialog.finished.connect(finish)
        dialog.open()

    def _refuse(self, message: str) -> None:
        dialogs.tell(self._parent, message)
        self._go_on()

    def _go_on(self) -> None:
        del self._waiting[0]
        self._read_next()
