"""Export a comparison to Excel."""

from pathlib import Path

from engine.reports.compare import Comparison
from gui.widgets.page import Report
from resources.translations import tr


def comparison_report(comparison: Comparison | None, heading: str) -> Report:
    def write(path: Path) -> None:
        from engine.reports.compare_excel import write_comparison  # openpyxl is slow to import

        assert comparison
        write_comparison(path, comparison, heading)

    return Report(tr("Comparison"), None, write if comparison else None)
