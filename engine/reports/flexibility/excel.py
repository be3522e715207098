"""A flexibility study as a workbook."""

from pathlib import Path

from engine.display import DisplayUnits
from engine.hub.model import Hub
from engine.reports.flexibility.view import FlexibilityView
from engine.reports.sections.excel import write_sections
from engine.studies.flexibility_result import Flexibility
from resources.translations import tr


def write_report(
    path: Path, hub: Hub, result: Flexibility, *, name: str = "", units: DisplayUnits | None = None
) -> None:
    sections = FlexibilityView(hub, result, units).sections() if result.plan else []
    write_sections(path, hub, result, name or tr("Flexibility"), sections)
