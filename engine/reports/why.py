"""Why a device runs or rests in one step: its cost against that step's marginal prices, and the limit that binds.

Every sentence rests on the plan's numbers. Where they show no cause, it says so rather than guess.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from engine.reports.networks.why import explain_gas_pipe, explain_heat_pipe
from engine.reports.prices import only_meters
from engine.reports.view import PlanView
from engine.reports.why_converter import explain_converter
from engine.reports.why_facts import Explanation, Moment
from engine.reports.why_simple import explain_connection, explain_line, explain_load, explain_source
from engine.reports.why_store import explain_store
from engine.units import listed
from resources.translations import tr

__all__ = ["Explanation", "explain"]

_EXPLAINERS: dict[str, Callable[[Moment, Any], Explanation]] = {
    "connection": explain_connection,
    "converter": explain_converter,
    "gas_pipe": explain_gas_pipe,
    "heat_pipe": explain_heat_pipe,
    "line": explain_line,
    "load": explain_load,
    "source": explain_source,
    "storage": explain_store,
}


def explain(view: PlanView, name: str, step: int) -> Explanation:
    moment, device = Moment(view, name, step), view.hub.devices[name]
    if moment.setting.service[step] > 0:
        found = _EXPLAINERS[device.type](moment, device)
        return replace(found, reasons=[*found.reasons, *(_loose_prices(moment) if found.lines else ())])
    outage = next((span for span in device.outages if span.steps(view.timeline)[step]), None)
    if outage:
        start, end = (f"{time:%Y-%m-%d %H:%M}" for time in (outage.start, outage.end))
        reason = tr("It is marked out of service from {start} to {end}.", start=start, end=end)
    elif not view.timeline.in_months(device.months)[step]:
        reason = tr("This is not one of its months in service.")
    else:
        reason = tr("Its availability in this step is 0.")
    return Explanation(tr("It is out of service."), [], [reason], "outage")


def _loose_prices(at: Moment) -> list[str]:
    idle = (bus for bus in at.view.plan.flows[at.name] if at.view.idle_steps[bus][at.step])
    buses = [at.bus_text(bus) for bus in idle if not only_meters(at.view.inputs)[bus]]
    text = tr("Nothing flows here now, so other marginal prices would fit too: {buses}.", buses=listed(buses))
    return [text] * bool(buses)
