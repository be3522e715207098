"""Sizing for the command line: one JSON object for programs, or a few tables for people."""

from dataclasses import asdict
from typing import Any

from engine.hub.model import Hub
from engine.hub.yearly import Billing
from engine.reports.console import table_lines
from engine.reports.sizing import summary
from engine.reports.sizing.billing import declared_demand, demand_table
from engine.reports.sizing.curves import size_curves
from engine.reports.sizing.view import SizingView
from engine.studies.sizing_result import Sizing, YearCost
from engine.typical.found import FoundDays
from resources.translations import tr


def as_json(hub: Hub, result: Sizing) -> dict[str, Any]:
    data: dict[str, Any] = {key: getattr(result, key) for key in ("status", "gap", "seconds", "solver")}
    data["notices"] = list(result.notices)
    if result.chosen is None:
        return data | {"message": result.message, "shortfalls": [asdict(entry) for entry in result.shortfalls]}
    months = declared_demand(SizingView(hub, result))
    data |= year_as_json(result.chosen) | {"at_limit": result.limits, "spends_budget": result.spends_budget}
    extras = {
        "other_billings": [
            {"cost": other.cost, "capacities": other.sizes} | billing_as_json(other.billing)
            for other in result.other_billings
        ],
        "declared_demand_kw": {name: {m.label: m.declared for m in each} for name, each in months.items()},
        "typical_days": result.typical and _typical(result.typical),
        "nothing_bought": result.nothing_bought and year_as_json(result.nothing_bought),
        "as_drawn": result.as_drawn and year_as_json(result.as_drawn),
        "curves": {c.name: {"sizes": c.sizes, "costs": c.costs, "method": c.method} for c in result.curves},
    }
    estimate = {} if result.estimate is None else {"estimate": result.estimate}
    return data | estimate | {key: value for key, value in extras.items() if value}


def billing_as_json(billing: Billing) -> dict[str, Any]:
    """A word for one connection, and a word for each where there are several."""
    return {"billing": next(iter(billing.values())) if len(billing) == 1 else billing} if billing else {}


def year_as_json(cost: YearCost) -> dict[str, Any]:
    spent = cost.spending
    yearly = {"capacity_charge": spent.capacity_charges, "upkeep": spent.upkeep, "equipment": spent.purchases}
    return {"cost": cost.total, "capacities": cost.sizes, **billing_as_json(cost.billing)} | {
        "investment": spent.investment,
        "costs": {account.value: amount for account, amount in cost.operation.items()} | yearly,
        "electric_heat_share": cost.electric_heat_share,
    }


def _typical(found: FoundDays) -> dict[str, Any]:
    return {
        "days": [
            {"date": str(found.dates[day]), "reason": reason, "stands_for": found.sequence.count(at)}
            for at, (day, reason) in enumerate(zip(found.chosen, found.reasons, strict=True))
        ],
        "errors": {fit.series: {"steps": fit.error, "sorted": fit.duration_error} for fit in found.fits},
        "outliers": [asdict(one) | {"when": f"{one.when:%Y-%m-%dT%H:%M}"} for one in found.outliers],
    }


def as_text(hub: Hub, result: Sizing) -> str:
    view = SizingView(hub, result)
    lines = [summary.headline(view), summary.basis_text(view), *summary.limit_texts(view), *summary.findings(view)]
    lines += [tr("{name}: {what}", name=curve.sized.label, what=curve.text()) for curve in size_curves(view)]
    figures = [f"  {f.label}: {f.text} {f.unit}  {f.note}".rstrip() for f in summary.figures(view)]
    demands = (demand_table(view, name, months) for name, months in declared_demand(view).items())
    tables = filter(None, [summary.sizes_table(view), view.costs_table(), *demands])
    return "\n\n".join("\n".join(part) for part in (lines, figures, *map(table_lines, tables)))
