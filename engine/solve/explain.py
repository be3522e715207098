"""Say in an operator's words why there is no plan."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Floats, runs_of
from engine.devices import Connection, Converter, Line, Load
from engine.hub.inputs import Inputs
from engine.plan import Plan, Shortfall
from engine.solve.flows import Flow
from engine.units import Unit, listed, number_text, quoted
from resources.translations import later, tr

MOST_SENTENCES = 6
MOST_REASONS = 4

_SHORT = (later("{bus} is {kw} kW short {when}"), later("{bus} is up to {kw} kW short {when}"))
_SPARE = (later("{bus} has {kw} kW too much {when}"), later("{bus} has up to {kw} kW too much {when}"))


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
    if not short:
        reasons.append(tr("nothing more can be used or spilled"))
    elif not reasons:
        reasons.append(tr("nothing can supply it"))
    return tr("{what}; {why}.", what=what, why=listed(reasons))


def _reasons(inputs: Inputs, plan: Plan, bus: str, step: int, short: bool, seen: set[str]) -> Iterator[str]:
    """What holds back each device on a bus. Where nothing of its own does, look at its other buses."""
    for name, device in inputs.hub.devices.items():
        directions = {port.direction for port in device.ports() if port.bus == bus}
        if not directions or isinstance(device, Load) or (short and directions == {"draws"}):
            continue
        setting = inputs.setting(name)
        explain = device.why_no_more if short else device.why_no_less
        if setting.service[step] == 0:
            yield tr("{name} is out of service", name=quoted(name))
        elif reason := explain(bus, step, plan.states[name], setting):
            yield tr(reason, name=quoted(name))
        elif short and isinstance(device, Converter | Line):
            yield from _reasons_behind(inputs, plan, name, step, seen)


def _reasons_behind(inputs: Inputs, plan: Plan, name: str, step: int, seen: set[str]) -> Iterator[str]:
    hub = inputs.hub
    for other in hub.devices:
        if other != name and hub.machine_of(other) == hub.machine_of(name) and plan.states[other]["output"][step] > 0:
            yield tr("{name} is running in its other mode", name=quoted(name))
            return
    ports = [port for port in hub.devices[name].ports() if port.bus not in seen]
    seen.update(port.bus for port in ports if port.direction != "supplies")
    for port in ports:
        if port.direction == "supplies":
            if hub.buses[port.bus].spill_cost is None:
                yield tr("{name} has nowhere to send more to {bus}", name=quoted(name), bus=quoted(port.bus))
        elif not any(p.bus == port.bus and p.direction != "draws" for d in hub.devices.values() for p in d.ports()):
            yield tr("nothing supplies {bus}, which {name} draws from", bus=quoted(port.bus), name=quoted(name))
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
    demands = listed([f"{tr(device.rules[rule])} ({rule})" for rule in rules]) or tr("keep its own rules")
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
    return tr(
        "There is no best plan, as the gain has no limit: at {when}, {moves}. Correct the price, or set a limit.",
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
    if not isinstance(device, Connection):
        return tr("{name} runs flat out", name=quoted(flow.owner))
    if flow.name == "import":
        return priced(later("{name} buys at {price}"), device.buy)
    return priced(later("{name} sells at {price}"), device.sell)
