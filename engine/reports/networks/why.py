"""Why a pipe carries what it does."""

from dataclasses import replace

from engine.devices import GasPipe, HeatPipe
from engine.hub.pipes import pressure_limit
from engine.reports.why_facts import Explanation, Moment, Reason, explained, kw_text
from engine.reports.why_simple import explain_line
from engine.units import number_text, quoted, title
from resources.translations import tr


def explain_gas_pipe(at: Moment, pipe: GasPipe) -> Explanation:
    found = explain_line(at, pipe, tr("Its flow is not free: it follows from the pressures of the network."))
    bar = {end: number_text(at.now(f"pressure_{end}"), 2) for end in ("from", "to")}
    text = tr(
        "The pressure is {first} bar at “{start}” and {second} bar at “{end}”.",
        first=bar["from"],
        start=pipe.from_bus,
        second=bar["to"],
        end=pipe.to_bus,
    )
    limit = pressure_limit(at.view.hub, at.view.plan.states, pipe.from_bus, at.step)
    held = [tr("The network is at a limit: {reason}.", reason=limit)] if limit else []
    return replace(found, reasons=[*found.reasons, text, *held])


def explain_heat_pipe(at: Moment, pipe: HeatPipe) -> Explanation:
    action = tr(
        "It carries {kw} from “{start}” to “{end}”.", kw=kw_text(at.now("flow")), start=pipe.from_bus, end=pipe.to_bus
    )
    ends = ("supply_in", "supply_out", "return_in", "return_out")
    water = tr(
        "Water goes out at {supply_in} °C and arrives at {supply_out} °C. It starts back at {return_in} °C and "
        "arrives at {return_out} °C. On the way {lost} is lost.",
        lost=kw_text(at.now("sent") - at.now("flow")),
        **{end: number_text(at.now(end), 1) for end in ends},
    )
    facts = pipe.to_bus, at.step, at.view.plan.states[at.name], at.setting
    held = [
        tr(text, name=quoted(title(at.name))) for text in (pipe.why_no_more(*facts), pipe.why_no_less(*facts)) if text
    ]
    reasons: list[Reason] = [("capacity", tr("The network is at a limit: {reason}.", reason=text)) for text in held]
    return explained(action, [at.marginal_line(pipe.from_bus), at.marginal_line(pipe.to_bus)], water, reasons)
