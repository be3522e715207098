"""A payback for the command line: one JSON object for programs, or short tables for people."""

from typing import Any

from engine.finance.appraisal import appraise
from engine.finance.drivers import saving_sources
from engine.hub.model import Hub
from engine.reports.console import display_width
from engine.reports.payback.tables import figures, sources_table
from engine.reports.payback.wording import assumptions, basis, cautions, headline, money_unit
from engine.studies.payback_result import PaybackResult

FIGURES = ("investment", "annual_saving", "simple_payback_years", "discounted_payback_years", "npv", "irr", "roi")


def as_json(hub: Hub, result: PaybackResult) -> dict[str, Any]:
    data: dict[str, Any] = {key: getattr(result, key) for key in ("status", "gap", "seconds", "solver", "against")}
    data["notices"] = list(result.notices)
    if not (result.before and result.after):
        shortfalls = [vars(entry) for entry in result.shortfalls]
        return data | dict.fromkeys(FIGURES) | {"message": result.message, "shortfalls": shortfalls}
    appraisal = appraise(hub, result)
    flows = appraisal.flows
    data["notices"] += cautions(appraisal, money_unit(hub.currency, None))
    return data | {
        "investment": flows.investment,
        "annual_saving": flows.saving,
        "annual_upkeep": flows.upkeep,
        "simple_payback_years": flows.simple_payback,
        "discounted_payback_years": flows.discounted_payback,
        "below_zero_again_year": flows.relapse,
        "npv": flows.npv,
        "irr": flows.irr,
        "rates_of_return": list(flows.rates),
        "roi": flows.roi,
        "cash_flows": flows.net.tolist(),
        "end_worth": flows.end_worth,
        "cost": result.after.total,
        "baseline_cost": result.before.total,
        "billing": result.after.billing,
        "baseline_billing": result.before.billing,
        "saving_sources": saving_sources(result.before, result.after),
        "devices": {
            one.bought.name: {
                "investment": one.bought.price,
                "life": one.life,
                "delivered_kwh": one.delivered_kwh,
                "levelised_cost": one.levelised_cost(),
                "levelised_cost_with_energy": one.levelised_cost(with_energy=True),
                "cycles_per_year": one.cycles,
            }
            for one in appraisal.purchases
        },
    }


def as_text(hub: Hub, result: PaybackResult) -> str:
    if not (result.before and result.after):
        return result.message
    appraisal, money = appraise(hub, result), money_unit(hub.currency, None)
    sources = sources_table(result.before, result.after, money)
    leading = [(figure.label, figure.text, figure.unit) for figure in figures(appraisal.flows, money)]
    parts = [(label, amount, money.label) for label, amount in sources.texts()]
    width = max(display_width(label + value) for label, value, _ in leading + parts) + 2

    def lines(rows: list[tuple[str, str, str]]) -> list[str]:
        return [f"  {name}{' ' * (width - display_width(name + v))}{v} {unit}".rstrip() for name, v, unit in rows]

    sentences = [headline(appraisal, money), basis(appraisal), *assumptions(appraisal), *cautions(appraisal, money)]
    return "\n".join([*sentences, "", *lines(leading), "", sources.heading, *lines(parts)])
