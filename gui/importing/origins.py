"""Where sheets come from: the file dialog, the clipboard or a drop."""

from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QWidget

from engine.hub.importing.draft import Origin
from gui import dialogs
from resources.translations import tr

SHEET_PATTERNS = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt *.epw"


def files_at(paths: list[Path]) -> list[Origin]:
    return [Origin(path.name, path) for path in paths]


def chosen_files(parent: QWidget) -> list[Origin]:
    kinds = f"{tr('Sheets')} ({SHEET_PATTERNS})"
    return files_at(dialogs.files_to_open(parent, tr("Import sheets"), kinds, several=True))


def origins_in(data: QMimeData | None, parent: QWidget) -> list[Origin]:
    """Files, or else cells. If there are neither, the user is told."""
    if data and (paths := [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]):
        return files_at(paths)
    if data and data.text().strip():
        return [Origin(tr("Pasted cells"), data.text())]
    dialogs.tell(parent, tr("There are no cells to paste. Copy them in Excel first, with their header."))
    return []
