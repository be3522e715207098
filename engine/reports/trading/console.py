"""A trading study for the command line."""

from typing import Any

from engine.hub.model import Hub
from engine.reports.sections.console import as_lines
from engine.reports.trading.view import TradingView
from engine.studies.trading_result import Trading
from engine.studies.trading_terms import WAYS


def as_json(hub: Hub, result: Trading) -> dict[str, Any]:
    """In the units of files."""
    data: dict[str, Any] = {"status": result.status, "gap": result.gap, "seconds": result.seconds}
    if result.plan is None:
        return data | {"message": result.message, "shortfalls": [vars(one) for one in result.shortfalls]}
    view = TradingView(hub, result)
    keys = ("bought_kwh", "sold_kwh", "paid", "received", "worth_added", "worth_alone")
    carriers = {
        carrier: (*(view.kwh(carrier, way) for way in WAYS), *view.money(names), *view.worths(carrier))
        for carrier, names in view.carriers.items()
    }
    blocks = [
        {"connection": name, "hours": use.quota.hours, "months": use.quota.months, "way": use.way}
        | {"kwh": use.kwh, "quota_kwh": use.allowed_kwh}
        for name in result.neighbours
        for use in view.uses(name)
    ]
    return data | {
        "cost": result.cost,
        "cost_without": result.alone and result.alone.cost,
        "worth": view.worth,
        "carriers": {carrier: dict(zip(keys, values, strict=True)) for carrier, values in carriers.items()},
        "trades": {name: {way: view.kw(name, way).tolist() for way in WAYS} for name in result.neighbours},
        "blocks": blocks,
    }


def as_text(hub: Hub, result: Trading) -> str:
    return as_lines(TradingView(hub, result).sections())
