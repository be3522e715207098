"""A trading study as a workbook."""

from pathlib import Path

from engine.display import DisplayUnits
from engine.hub.model import Hub
from engine.reports.sections.excel import write_sections
from engine.reports.trading.view import TradingView
from engine.studies.trading_result import Trading
from resources.translations import tr


def write_report(path: Path, hub: Hub, result: Trading, *, name: str = "", units: DisplayUnits | None = None) -> None:
    sections = TradingView(hub, result, units).sections() if result.plan else []
    write_sections(path, hub, result, name or tr("Trading"), sections)
