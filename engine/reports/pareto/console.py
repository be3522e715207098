"""A front for the command line: one JSON object for programs, or a table for people."""

from dataclasses import asdict
from typing import Any

from engine.hub.model import Hub
from engine.reports.console import table_lines
from engine.reports.pareto.view import FrontView
from engine.reports.sizing.console import year_as_json
from engine.studies.pareto_result import Front, Point


def as_json(hub: Hub, result: Front) -> dict[str, Any]:
    keys = ("status", "gap", "seconds", "solver", "against", "asked", "searched", "compromise")
    data: dict[str, Any] = {key: getattr(result, key) for key in keys}
    data |= {"notices": list(result.notices), "points": list(map(_point, result.points))}
    if not result.points:
        data |= {"message": result.message, "shortfalls": [asdict(entry) for entry in result.shortfalls]}
    return data


def _point(point: Point) -> dict[str, Any]:
    harms = {key: getattr(point, key) for key in ("curtailment_rate", "co2_kg", "curtailed_kwh", "offered_kwh")}
    return year_as_json(point.year) | harms


def as_text(hub: Hub, result: Front) -> str:
    view = FrontView(hub, result)
    cautions = [text for text in view.cautions() if text not in result.notices]  # those go to standard error
    lines = [view.headline(), *view.remarks(), *cautions, view.quality(), ""]
    return "\n".join([*lines, *table_lines(view.points_table())])
