"""Check a converter's flows, and its starts, run times and ramps."""

from itertools import groupby

import numpy as np

from engine.arrays import Floats, Mask
from engine.check.audit import ABSOLUTE, RELATIVE, Audit
from engine.devices import Converter
from engine.devices.commitment import Initial
from engine.devices.equations import Account
from resources.translations import later


def check_converter(audit: Audit, unit: Converter) -> None:
    output, values = audit.state["output"], audit.inputs.values
    switched = unit.curve or unit.min_load or unit.start_cost or unit.min_up_hours or unit.min_down_hours
    switch = audit.state["on"] if switched else np.ones(audit.steps)
    audit.require(later("on or off"), np.isin(switch, (0, 1)))
    on, least = switch > 0, unit.min_load * audit.capacity
    if unit.curve:
        least = max(least, min(unit.curve[unit.rated_bus]))
        flows = _on_curve(audit, unit.curve, unit.rated_bus, on)
    else:
        efficiencies = {bus: values(share) for bus, share in {unit.input: 1, **(unit.outputs or {})}.items()}
        flows = {bus: output / efficiencies[unit.rated_bus] * share for bus, share in efficiencies.items()}
    taken = flows.pop(unit.input)
    audit.flows_are((unit.input, -taken), *flows.items(), *((bus, -taken * share) for bus, share in unit.aux.items()))
    audit.within(later("limit"), output, 0, np.where(on, audit.capacity * audit.available, 0))
    audit.within(later("minimum load"), output, least, np.inf, where=on)
    audit.within(later("must-run output"), output, values(unit.min_output), np.inf, where=audit.available > 0)
    for order in unit.must_run:
        audit.within(
            later("must-run output"), output, order.output, np.inf, where=audit.touched(order) & (audit.available > 0)
        )
    audit.book(Account.RUNNING, unit.cost, output)
    audit.book_pollutants(unit.nox, unit.so2, output)
    _check_sequence(audit, unit, on, least, bool(switched))


def _on_curve(audit: Audit, curve: dict[str, tuple[float, ...]], rated: str, on: Mask) -> dict[str, Floats]:
    order = np.argsort(curve[rated])
    along = np.array(curve[rated])[order]
    return {bus: on * np.interp(audit.state["output"], along, np.array(kw)[order]) for bus, kw in curve.items()}


def _check_sequence(audit: Audit, unit: Converter, on: Mask, least: float, switched: bool) -> None:
    output, timeline = audit.state["output"], audit.inputs.timeline
    initial = None if timeline.typical else unit.initial
    by_cycle = (len(timeline.cycles), -1)
    before = np.roll(output.reshape(by_cycle), 1, axis=1).ravel()
    was_on = np.roll(on.reshape(by_cycle), 1, axis=1).ravel()
    if initial:
        before[0], was_on[0] = initial.output, initial.output > 0 or initial.idling or not switched
    started, stopped = on & ~was_on, was_on & ~on
    audit.charge(Account.STARTS, unit.start_cost * float(started @ audit.weights))
    for rate, change, jumps in ((unit.ramp_up, output - before, started), (unit.ramp_down, before - output, stopped)):
        if rate is not None:
            allowed = np.where(jumps, max(rate * audit.hours, least), rate * audit.hours)
            audit.within(later("ramp"), change, -np.inf, allowed + RELATIVE * np.maximum(output, before))
    if switched:
        kept = [_spells_kept(cycle, unit, initial, audit.hours) for cycle in on.reshape(by_cycle)]
        audit.require(later("run or rest time"), np.concatenate(kept))


def _spells_kept(on: Mask, unit: Converter, initial: Initial | None, step_hours: float) -> Mask:
    """False at each step that ends a spell of running or resting too early."""
    kept = np.full(len(on), True)
    spells = [(state, len(list(steps))) for state, steps in groupby(on.tolist())]
    if initial:
        state, hours = initial.output > 0 or initial.idling, np.inf if initial.hours is None else initial.hours
    else:
        state, hours = spells[-1][0], spells[-1][1] * step_hours
    step = 0
    for next_state, length in spells:
        if next_state != state:
            kept[step] = hours >= (unit.min_up_hours if state else unit.min_down_hours) - 1e-6
            state, hours = next_state, 0
        hours += length * step_hours
        step += length
    return kept


def check_modes(audit: Audit) -> None:
    machines: dict[str, list[Floats]] = {}
    for name, device in audit.inputs.hub.devices.items():
        if isinstance(device, Converter):
            state = audit.plan.states[name]
            running = np.maximum(state["output"], state.get("on", 0)) > ABSOLUTE
            machines.setdefault(device.shares_capacity_with or name, []).append(running.astype(float))
    for machine, modes in machines.items():
        audit.of_device(machine).never_together(later("two modes together"), *modes)
