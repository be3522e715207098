"""Sizing for the command line: one JSON object for programs, or a few tables for people."""

from dataclasses import asdict
from typing import Any

from engine.hub.model import Hub
from engine.reports.wording import quality_text
from engine.studies.sizing_result import Sizing
from engine.units import number_text


def as_json(hub: Hub, result: Sizing) -> dict[str, Any]:
    data = {key: getattr(result, key) for key in ("status", "gap", "seconds", "solver", "notices")}
    if (chosen := result.chosen) is None:
        return data | {"message": result.message, "shortfalls": [asdict(entry) for entry in result.shortfalls]}
    if chosen.billing:
        data["billing"] = next(iter(chosen.billing.values())) if len(chosen.billing) == 1 else chosen.billing
    return data | {"cost": chosen.total, "capacities": chosen.sizes}


def as_text(hub: Hub, result: Sizing) -> str:
    assert result.chosen
    sizes = [f"  {name}  {number_text(size)}" for name, size in result.chosen.sizes.items()]
    return "\n".join([quality_text(result), *sizes, f"  {number_text(result.chosen.total, 2)} {hub.currency}"])
