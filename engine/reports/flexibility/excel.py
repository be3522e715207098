"""A flexibility study as a workbook."""

from pathlib import Path

from engine.display import DisplayUnits
from engine.hub.model import Hub
from engine.reports.excel.steps import heading
from engine.reports.flexibility.sections import Section, unfinished
from engine.reports.flexibility.view import FlexibilityView
from engine.reports.flexibility.workbook import write_sections
from engine.studies.flexibility_result import Flexibility
from resources.translations import tr


def write_report(
    path: Path, hub: Hub, result: Flexibility, *, name: str = "", units: DisplayUnits | None = None
) -> None:
    subject = tr("Flexibility")
    if result.plan is None:
        write_sections(path, name or subject, [Section(subject, result.message)], result.notices)
    else:
        view = FlexibilityView(hub, result, units)
        write_sections(path, heading(view.inputs, name or subject), view.sections(), unfinished(result))
