"""The studies of uncertainty for the command line: one JSON object for programs, or tables for people."""

import math
from dataclasses import asdict
from typing import Any

from engine.hub.model import Hub
from engine.reports.console import table_lines
from engine.reports.uncertainty.view import summary_of
from engine.studies.caution_result import Caution
from engine.studies.cost_range_result import CostRange
from engine.studies.result import Result
from engine.studies.risk_result import Choice, Risk


def as_json(hub: Hub, result: Result) -> dict[str, Any]:
    """In the units of files. Revenue is a negative cost."""
    data: dict[str, Any] = {"status": result.status, "gap": result.gap, "seconds": result.seconds}
    if result.status == "infeasible":
        data["shortfalls"] = [asdict(shortfall) for shortfall in result.shortfalls]
    if isinstance(result, Caution):
        points = [asdict(point) | {"price": result.price_of(point)} for point in result.points]
        return data | {"forecast": result.forecast and result.forecast.cost, "points": points}
    if isinstance(result, CostRange):
        return data | _range(result)
    assert isinstance(result, Risk)
    points = [_choice(point) for point in result.points]
    return (points[0] if points and len(result.planned) == 1 else {}) | data | {"points": points}


def _range(result: CostRange) -> dict[str, Any]:
    """The ends of an unfinished range are left out, or a program would take them for the true ones."""
    data: dict[str, Any] = {"forecast": result.forecast, "cases": len(result.cases)}
    for key, case in (("best", result.best), ("worst", result.worst)):
        end = case if result.is_whole else None
        data |= {key: end and end.cost, f"{key}_corner": end and end.sides}
    swings = [asdict(one) | {"width": one.width if math.isfinite(one.width) else None} for one in result.swings]
    return data | {"inputs": swings}


def _choice(point: Choice) -> dict[str, Any]:
    design = point.design
    return {
        "gamma": point.gamma,
        "method": point.method,
        "gap": point.gap,
        "cost": point.cost,
        "capacities": design.sizes,
        "purchases": design.purchases,
        "best": design.best,
        "worst": design.worst,
        "best_corner": design.best_sides,
        "worst_corner": design.worst_sides,
    } | ({"billing": design.billing} if design.billing else {})


def as_text(hub: Hub, result: Result) -> str:
    summary = summary_of(hub, result)
    warnings = [text for text in summary.warnings if text not in result.notices]  # those go to standard error
    parts = [[summary.headline, *summary.remarks, *warnings], *map(table_lines, summary.tables)]
    return "\n\n".join("\n".join(part) for part in parts)
