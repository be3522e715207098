"""Say in an operator's words why there is no plan."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Floats, runs_of
from engine.devices import Connection, Converter, GasPipe, HeatPipe, Load
from engine.devices.device import NEARLY
from engine.devices.network import Link
from engine.hub.inputs import Inputs
from engine.hub.pipes import pressure_limit
from engine.plan import Plan, Shortfall
from engine.solve.flows import Flow
from engine.units import Unit, listed, number_text, quoted
from resources.translations import later, tr

MOST_SENTENCES = 6
MOST_REASONS = 4

_SHORT = (later("{bus} is {kw} kW short {when}"), later("{bus} is up to {kw} kW short {when}"))
_SPARE = (
    later("{bus} has {kw} kW too much {when}, with nowhere to go"),
    later("{bus} has up to {kw} kW too much {when}, with nowhere to go"),
)


def shortfall_sentences(inputs: Inputs, plan: Plan, shortfalls: tuple[Shortfall, ...]) -> list[str]:
    """One for each unbroken spell, the worst first. `plan` is the nearest to a plan that there is."""
    lacking = {bus: np.zeros(len(inputs.timeline)) for bus in inputs.hub.buses}
    for shortfall in shortfalls:
        lacking[shortfall.bus][shortfall.step] = shortfall.kw
    spells = [
        (bus, range(cycle.start + run.start, cycle.start + run.stop))
        for bus, kw in lacking.items()
        for cycle in inputs.timeline.cycles
        for sign in (1, -1)
        for run in runs_of(sign * kw[cycle.start : cycle.stop] > 0)
    ]
    spells.sort(key=lambda spell: -abs(lacking[spell[0]][spell[1]].sum()))
    sentences = [_spell(inputs, plan, bus, steps, lacking[bus][steps]) for bus, steps in spells[:MOST_SENTENCES]]
    if len(spells) > MOST_SENTENCES:
        sentences.append(tr("Smaller spells that are not listed: {count}.", count=len(spells) - MOST_SENTENCES))
    return sentences


def _spell(inputs: Inputs, plan: Plan, bus: str, steps: range, kw: Floats) -> str:
    short, worst = bool(kw[0] > 0), int(np.abs(kw).argmax())
    what = tr(
        (_SHORT if short else _SPARE)[bool(np.ptp(kw) > 0.005)],
        bus=inputs.hub.bus_label(bus),
        kw=number_text(abs(kw[worst])),
        when=inputs.timeline.span_text(steps),
    )
    reasons = list(dict.fromkeys(_reasons(inputs, plan, bus, steps[worst], short, {bus})))[:MOST_REASONS]
    if not reasons:
        reasons.append(tr("nothing can supply it") if short else tr("nothing more can be used or spilled"))
    return tr("{what}; {why}.", what=what, why=listed(reasons))


def _reasons(inputs: Inputs, plan: Plan, bus: str, step: int, short: bool, seen: set[str]) -> Iterator[str]:
    """What holds back each device on a bus. Where nothing of its own does, look at its other buses."""
    lacks_here = len(seen) == 1
    for name, device in inputs.hub.devices.items():
        directions = {port.direction for port in device.ports() if port.bus == bus}
        if not directions or isinstance(device, Load):
            continue
        setting = inputs.setting(name)
        explain = device.why_no_more if short else device.why_no_less
        if short and directions == {"draws"}:
            # The heat pump behind a lack of heat draws power too, but only on the lacking bus is a draw a cause.
            if lacks_here and (kw := -plan.flows[name][bus][step]) > NEARLY:
                yield tr("{name} needs {kw} kW of it", name=quoted(name), kw=number_text(kw))
        elif setting.service[step] == 0:
            if short or directions != {"supplies"}:
                yield tr("{name} is out of service", name=quoted(name))
        elif short and (obstacle := _obstacle(inputs, plan, name, step)):
            yield obstacle
        elif reason := explain(bus, step, plan.states[name], setting):
            yield tr(reason, name=quoted(name))
        elif isinstance(device, GasPipe) and (reason := pressure_limit(inputs.hub, plan.states, bus, step)):
            yield reason
        elif isinstance(device, HeatPipe):
            behind = list(_reasons_behind(inputs, plan, name, step, seen)) if short and bus == device.to_bus else []
            text = later("the mass flows and temperature limits of the heat pipes at {bus} leave no more room")
            yield from behind or [tr(text, bus=quoted(bus))] * lacks_here
        elif short and isinstance(device, Converter | Link):
            yield from _reasons_behind(inputs, plan, name, step, seen)


def _obstacle(inputs: Inputs, plan: Plan, name: str, step: int) -> str | None:
    """What keeps a converter from running at all, whatever its own limits."""
    hub, device = inputs.hub, inputs.hub.devices[name]
    if not isinstance(device, Converter):
        return None
    for other, state in plan.states.items():
        if other != name and hub.machine_of(other) == hub.machine_of(name) and state.get("on", state["output"])[step]:
            return tr("{name} is running in its other mode", name=quoted(name))
    for bus in (device.input, *(bus for bus, share in device.aux.items() if share)):
        suppliers = [
            other
            for other, supplier in hub.devices.items()
            if any(port.bus == bus and port.direction != "draws" for port in supplier.ports())
        ]
        if not suppliers:
            return tr("nothing supplies {bus}, which {name} draws from", bus=quoted(bus), name=quoted(name))
        if not any(inputs.setting(supplier).service[step] for supplier in suppliers):
            return tr(
                "{name} gets nothing while {other} is out of service", name=quoted(name), other=quoted(suppliers[0])
            )
    return None


def _reasons_behind(inputs: Inputs, plan: Plan, name: str, step: int, seen: set[str]) -> Iterator[str]:
    hub = inputs.hub
    ports = [port for port in hub.devices[name].ports() if port.bus not in seen]
    seen.update(port.bus for port in ports if port.direction != "supplies")
    for port in ports:
        if port.direction == "supplies":
            if hub.buses[port.bus].spill_cost is None:
                yield tr("{name} has nowhere to send more to {bus}", name=quoted(name), bus=quoted(port.bus))
        elif _is_strained(inputs, plan, port.bus, step):
            yield from _reasons(inputs, plan, port.bus, step, True, seen)


def _is_strained(inputs: Inputs, plan: Plan, bus: str, step: int) -> bool:
    """False where a connection could simply buy more."""
    return not any(
        isinstance(device, Connection)
        and device.bus == bus
        and device.why_no_more(bus, step, plan.states[name], inputs.setting(name)) is None
        for name, device in inputs.hub.devices.items()
    )


def conflict_sentence(alone: Inputs, rules: list[str]) -> str:
    """`alone` holds the modes of one machine, and `rules` cannot all be kept."""
    names = listed([quoted(name) for name in alone.hub.devices])
    device = next(iter(alone.hub.devices.values()))
    demands = listed([f"{tr(device.rules[rule])} ({rule})" for rule in rules])
    if len(alone.hub.devices) > 1:
        return tr("{names} are one machine. It cannot {demands} with one mode at a time.", names=names, demands=demands)
    return tr(
        "{name} cannot {demands} within its size and availability, whatever the rest of the hub does.",
        name=names,
        demands=demands,
    )


def unbounded_sentence(inputs: Inputs, runaways: dict[Flow, Floats]) -> str:
    """Name the prices and the path of a trade that has no limit."""
    step = int(max(runaways.values(), key=lambda kw: kw.max()).argmax())
    moves = [_move(inputs, flow, step) for flow, kw in runaways.items() if kw[step] > 0.02 * kw.max()]
    converts = any(isinstance(inputs.hub.devices.get(flow.owner), Converter) for flow in runaways)
    return tr(
        "There is no best plan, as the gain has no limit: at {when}, {moves}. {advice}",
        advice=tr("Correct the price or the efficiency, or set a limit.")
        if converts
        else tr("Correct the price, or set a limit."),
        when=inputs.timeline.moment_text(step),
        moves=listed(list(dict.fromkeys(moves))),
    )


def _move(inputs: Inputs, flow: Flow, step: int) -> str:
    def priced(text: str, price: float | str | None) -> str:
        amount = f"{inputs.values(price or 0)[step]:g} {Unit.PER_KWH.label(inputs.hub.currency)}"
        return tr(text, name=quoted(flow.owner), price=amount)

    if flow.name == "spill":
        return priced(later("{name} spills at {price}"), inputs.hub.buses[flow.owner].spill_cost)
    device = inputs.hub.devices[flow.owner]
    if isinstance(device, Converter):
        made = listed([quoted(bus) for bus in device.output_buses])
        return tr("{name} turns {bus} into {made}", name=quoted(flow.owner), bus=quoted(device.input), made=made)
    if not isinstance(device, Connection):
        return tr("{name} runs flat out", name=quoted(flow.owner))
    if flow.name == "import":
        return priced(later("{name} buys at {price}"), device.buy)
    return priced(later("{name} sells at {price}"), device.sell)
