"""A flexibility study for the command line."""

from typing import Any

from engine.hub.model import Hub
from engine.reports.flexibility.cut import CutView
from engine.reports.flexibility.view import FlexibilityView
from engine.reports.sections.console import as_lines
from engine.studies.flexibility_result import Cut, Flexibility


def as_json(hub: Hub, result: Flexibility) -> dict[str, Any]:
    """In the units of files. A figure that is not defined is null, and `undefined` says why."""
    data: dict[str, Any] = {"status": result.status, "gap": result.gap, "seconds": result.seconds}
    if result.plan is None:
        return data | {"message": result.message, "shortfalls": [vars(one) for one in result.shortfalls]}
    view, response = FlexibilityView(hub, result), result.response
    data |= {"cost": result.cost, "cut": None, "substitution_rate": {}, "elasticities": {}, "undefined": {}}
    if response and view.cut:
        data["cut"] = {
            "connection": response.meter,
            "steps": list(response.steps),
            "own_import": view.cut.own.tolist(),
            "most_kw": response.most_kw,
            "most_shedding_kw": response.most_shedding_kw,
            "possible": response.asked is not None,
            "answer": response.asked and _cut(view.cut, response.asked) | {"import": response.asked.imports.tolist()},
            "curve": [_cut(view.cut, cut) for cut in response.curve],
        }
    for key, variant in view.variants.items():
        data["substitution_rate"][key], data["undefined"][f"substitution_rate.{key}"] = view.rate(variant)
        data["elasticities"][key] = matrix = {raised: dict.fromkeys(view.carriers) for raised in view.carriers}
        for raised, row in matrix.items():
            for bought in view.carriers:
                place = f"elasticities.{key}.{raised}.{bought}"
                row[bought], data["undefined"][place] = view.elasticity(variant, raised, bought)
    return data | {"undefined": {place: why for place, why in data["undefined"].items() if why}}


def _cut(view: CutView, cut: Cut) -> dict[str, Any]:
    figures = {"kw": cut.kw, "extra_cost": cut.extra_cost, "unserved_kwh": cut.unserved_kwh}
    return figures | {"rebound_kwh": view.rebound(cut), "providers": cut.providers}


def as_text(hub: Hub, result: Flexibility) -> str:
    return as_lines(FlexibilityView(hub, result).sections())
