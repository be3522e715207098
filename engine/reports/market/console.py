"""Two markets for the command line: one JSON object for programs, or a few tables for people."""

from dataclasses import asdict
from typing import Any

from engine.display import DisplayUnits
from engine.hub.model import Hub
from engine.market.settings import MarketSettings
from engine.plan import Plan
from engine.reports.console import table_lines
from engine.reports.market.answer import Answer
from engine.reports.market.designs import customers_answer, sizing_answer
from engine.reports.market.view import MarketView
from engine.reports.sizing.console import billing_as_json
from engine.reports.table import Amount, Entry, Table
from engine.studies.market_result import POLICIES, Accounts, Customers, Design, Market, MarketSizing, Outcome
from resources.translations import tr

Json = dict[str, Any]


def as_json(hub: Hub, result: Market | MarketSizing | Customers) -> Json:
    data: Json = {key: getattr(result, key) for key in ("status", "gap", "seconds", "solver", "policy")}
    settings = hub.market or MarketSettings()
    data["assumed"] = {key: settings.get(key) for key in ("error", "premium", "price_error", "seed")}
    data |= {"notices": list(result.notices), "shortfalls": [asdict(entry) for entry in result.shortfalls]}
    data |= {"message": result.message} if result.message else {}
    if isinstance(result, Market):
        return data | _market(result)
    if isinstance(result, MarketSizing):
        return data | _sizing(result)
    points = [{key: getattr(point, key) for key in ("customers", "subsidy")} for point in result.points]
    designs = [_design(point.design) if point.design else {"message": point.message} for point in result.points]
    return data | {"points": [point | design for point, design in zip(points, designs, strict=True)]}


def _market(result: Market) -> Json:
    data: Json = {"left_out": result.left_out}
    if result.policy is None:
        return data
    shown = result.outcomes[result.policy]
    return {
        **_outcome(shown),
        "policies": {policy: _outcome(one) | {"seconds": one.seconds} for policy, one in result.outcomes.items()},
        **data,
        "transformer_kw": result.transformers,
        **_steps(shown.happened),
        "day_ahead": _steps(shown.planned),
        "forecast": _lists(result.forecast),
        "actual": _lists(result.actual),
        "market_prices": {name: _lists(vars(prices)) for name, prices in result.prices.items()},
    }


def _outcome(outcome: Outcome) -> Json:
    keys = ("cost", "day_ahead_cost", "realtime_cost", "unserved_kwh")
    return {
        **{key: getattr(outcome, key) for key in keys},
        "unserved_days": list(outcome.unserved_days),
        "costs": {account.value: amount for account, amount in outcome.happened.costs.items()},
        **{key: getattr(outcome.accounts, key) for key in ("profit", "investment", "roi")},
        "accounts": _accounts(outcome.accounts),
        "peak_kw": _lists(outcome.peaks),
    }


def _steps(plan: Plan) -> Json:
    return {"flows": {name: _lists(buses) for name, buses in plan.flows.items()}, "levels": _lists(plan.levels)}


def _lists(arrays: dict[Any, Any]) -> Json:
    return {str(key): (values + 0.0).tolist() for key, values in arrays.items()}


def _accounts(accounts: Accounts) -> Json:
    return {
        "months": list(accounts.months),
        "lines": _lists(accounts.lines),
        "profit": accounts.monthly_profit.tolist(),
        "yearly": {line.value: amount for line, amount in accounts.yearly.items()},
    }


def _design(design: Design) -> Json:
    figures = {key: getattr(design, key) for key in ("profit", "investment", "roi", "unserved_kwh")}
    return {"capacities": design.sizes, **billing_as_json(design.billing), **figures}


def _sizing(result: MarketSizing) -> Json:
    if result.best is None or result.accounts is None:
        return {}
    return {
        "cost": result.cost,
        **_design(result.best),
        "accounts": _accounts(result.accounts),
        "start": result.start and _design(result.start),
        "today": result.today and _design(result.today),
        "history": [design.profit for design in result.history],
        "simulated": result.simulated,
        "finished": result.finished,
    }


def as_text(hub: Hub, result: Market | MarketSizing | Customers) -> str:
    if isinstance(result, Market):
        view = MarketView(hub, result)
        return _text(view.summary(), result.notices, _costs_table(view))
    if isinstance(result, MarketSizing):
        return _text(sizing_answer(hub, result, DisplayUnits()), result.notices)
    return _text(customers_answer(hub, result, DisplayUnits()), result.notices)


def _costs_table(view: MarketView) -> Table:
    outcomes = view.finished.values()
    rows: list[list[Entry]] = [
        [label, *(Amount(round(getattr(one, key), 2) + 0.0, 2) for one in outcomes)]
        for key, label in (
            ("day_ahead_cost", tr("Day-ahead cost")),
            ("realtime_cost", tr("Real-time cost")),
            ("cost", tr("Really paid")),
        )
    ]
    headers = ["", *(tr(POLICIES[policy]) for policy in view.finished)]
    return Table(view.money.heading(tr("Cost of operation")), headers, rows)


def _text(answer: Answer, notices: tuple[str, ...], *first: Table) -> str:
    cautions = [text for text in answer.cautions if text not in notices]  # those go to standard error
    figures = [f"  {one.label}: {one.text} {one.unit}  {one.note}".rstrip() for one in answer.figures]
    parts = [[answer.headline, *cautions], figures, *map(table_lines, (*first, *answer.tables))]
    return "\n\n".join("\n".join(part) for part in parts if part)
