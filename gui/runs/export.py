"""Export a comparison to Excel."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from engine.reports.compare import Comparison
from gui import dialogs
from gui.background import in_background
from gui.widgets.page import Host
from resources.translations import tr


def _write(path: Path, comparison: Comparison, heading: str) -> None:
    from engine.reports.compare_excel import write_comparison  # openpyxl is slow to import

    write_comparison(path, comparison, heading)


def export_comparison(page: QWidget, host: Host, comparison: Comparison, project_name: str) -> None:
    def refused(message: str) -> None:
        host.tell(tr("Nothing was exported."))
        dialogs.tell(page, message)

    name = f"{project_name} {tr('Comparison')}"
    if path := dialogs.file_to_write(page, tr("Export the comparison"), tr("Excel workbooks"), name, ".xlsx"):
        host.tell(tr("Writing {name}…", name=path.name))
        done = tr("Exported {name}", name=path)
        in_background(page, lambda: _write(path, comparison, project_name), lambda _: host.tell(done), refused)
