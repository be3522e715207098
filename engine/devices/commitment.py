"""The rules that tie a machine's steps together: starts, run and rest times, and ramps."""

import math
from typing import Protocol

from engine.devices.equations import Account, Equations, Terms, previous, totals
from engine.fields import NOT_NEGATIVE, REQUIRED, Flag, Number, Record, declare
from engine.time.timeline import Timeline
from engine.units import Unit


class Initial(Record):
    output: Number = declare(REQUIRED, "Output now", "Just before the plan; 0 is off.", Unit.KW, NOT_NEGATIVE)
    hours: Number | None = declare(
        None, "On or off for", "How long it has been so; long if empty.", Unit.HOURS, NOT_NEGATIVE
    )
    idling: Flag = declare(False, "On at 0 kW", "A unit with no minimum load may be on and give nothing.")

    @property
    def is_on(self) -> bool:
        return self.output > 0 or self.idling


class Machine(Protocol):
    start_cost: float
    min_up_hours: float
    min_down_hours: float
    ramp_up: float | None
    ramp_down: float | None
    initial: Initial | None


def commit(
    unit: Machine,
    model: Equations,
    timeline: Timeline,
    output: Terms,
    on: Terms | None,
    least: float,
    chosen: Terms | None,
) -> None:
    """`on` is None for a machine with no on/off decision. `least` is its minimum load in kW.

    Where its size is being chosen, `chosen` is that minimum load, and `least` the most that it can be.
    """
    initial = None if timeline.typical else unit.initial
    ramps = unit.ramp_up is not None or unit.ramp_down is not None
    model.expect(max(least if chosen is None else 0, initial.output if initial else 0))
    starts: Terms | float = 0
    stops: Terms | float = 0
    if on is not None:
        if least:
            model.at_most("min_load", on * least if chosen is None else chosen - (1 - on) * least, output)
        if ramps or unit.start_cost or unit.min_up_hours or unit.min_down_hours:
            starts, stops = _count_starts(unit, model, timeline, on, initial)
    if ramps:
        rise = output - previous(output, timeline.cycles, initial.output if initial else None)
        for rule, rate, change, events in (
            ("ramp_up", unit.ramp_up, rise, starts),
            ("ramp_down", unit.ramp_down, -rise, stops),
        ):
            if rate is not None:
                allowed = rate * timeline.step_hours
                model.at_most(rule, change, events * max(least - allowed, 0) + allowed)
                if chosen is not None and least > allowed:
                    model.at_most(rule, change, _larger(model, chosen, allowed, least))


def _larger(model: Equations, chosen: Terms, allowed: float, most: float) -> Terms:
    """A variable that is no more than the larger of the two. Neither is above `most`."""
    larger, is_chosen = model.variable(None, most, count=1), model.switch(None, count=1)
    model.at_most(None, larger, is_chosen * most + allowed)
    model.at_most(None, larger, chosen + (1 - is_chosen) * most)
    return larger


def _count_starts(
    unit: Machine, model: Equations, timeline: Timeline, on: Terms, initial: Initial | None
) -> tuple[Terms, Terms]:
    was_on = None if initial is None else float(initial.is_on)
    starts = model.variable(None, 1)
    stops = starts - on + previous(on, timeline.cycles, was_on)
    model.at_most(None, -stops, 0)
    model.cost(Account.STARTS, unit.start_cost * timeline.weights, starts)

    # Even with no run times, windows of one step keep a start from being claimed where there is none.
    longest = len(timeline.cycles[0])
    up, down = (min(max(_steps(hours, timeline), 1), longest) for hours in (unit.min_up_hours, unit.min_down_hours))
    recent = totals(starts, _windows(timeline, up, wrap=initial is None))
    model.at_most("min_up_hours" if up > 1 else None, recent, on)
    recent = totals(starts, _windows(timeline, down, wrap=initial is None))
    model.at_most("min_down_hours" if down > 1 else None, recent, 1 - previous(on, timeline.cycles, was_on, down))

    if initial and initial.hours is not None:
        rule, hours = ("min_up_hours", unit.min_up_hours) if was_on else ("min_down_hours", unit.min_down_hours)
        model.equal(rule, on[: max(_steps(hours - initial.hours, timeline), 0)], was_on or 0)
    return starts, stops


def _steps(hours: float, timeline: Timeline) -> int:
    # Rounded first, as 20 minutes written in hours is not exact.
    return math.ceil(round(hours / timeline.step_hours, 6))


def _windows(timeline: Timeline, length: int, *, wrap: bool) -> list[list[int]]:
    """For each step, itself and the steps before it, `length` in all."""
    return [
        [cycle[index - back] for back in range(length) if wrap or back <= index]
        for cycle in timeline.cycles
        for index in range(len(cycle))
    ]
