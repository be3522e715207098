"""How a rolling dispatch cuts its horizon, and what it tells as each window is solved."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.devices import Device, Storage
from engine.errors import InputError
from engine.hub.inputs import Inputs
from engine.plan import Plan
from engine.time.timeline import Timeline
from engine.units import number_text
from resources.translations import tr


@dataclass(frozen=True)
class Window:
    kept: range
    solved: range  # with its look-ahead


@dataclass(frozen=True)
class WindowSolved:
    steps: range
    plan: Plan  # of those steps alone, with no ledger


def windows_of(timeline: Timeline, hours: float, lookahead: float) -> list[Window]:
    if timeline.typical:
        raise InputError(tr("Typical days cannot be rolled. Give the plan a start and a number of steps."))
    if hours <= 0:
        raise InputError(tr("A window must be longer than 0 h."))
    length, ahead, end = _steps(hours, timeline), _steps(lookahead, timeline), len(timeline)
    return [
        Window(range(first, min(first + length, end)), range(first, min(first + length + ahead, end)))
        for first in range(0, end, length)
    ]


def _steps(hours: float, timeline: Timeline) -> int:
    steps = min(hours / timeline.step_hours, len(timeline))
    # A hundredth of a step is let pass, since 20 minutes cannot be written exactly in hours.
    if abs(steps - round(steps)) > 0.01 or 0 < steps < 0.5:
        facts = {"hours": number_text(hours), "minutes": timeline.step_minutes}
        raise InputError(tr("{hours} h is not a whole number of steps of {minutes} min.", **facts))
    return round(steps)


def window_inputs(whole: Inputs, devices: dict[str, Device], steps: range) -> Inputs:
    """`devices` are in the state that the steps before have left."""
    devices = dict(devices)
    for name, store in devices.items():
        if isinstance(store, Storage) and store.soc_end is not None and _season_closes(whole, store, steps):
            devices[name] = store.changed(soc_end=None)
    return replace(whole, hub=whole.hub.changed(devices=devices)).part(steps)


def _season_closes(whole: Inputs, store: Storage, steps: range) -> bool:
    """Whether a store's season ends in these steps and another follows. It must then return to its starting level."""
    in_service = whole.timeline.in_months(store.months)
    later_on = in_service[steps.stop :]
    return bool(later_on.any() and not np.all(in_service[steps.stop - 1 : steps.stop + 1]))


def mapped(plan: Plan, change: Callable[[Floats], Floats]) -> Plan:
    """With each array changed, and no ledger."""
    return Plan(
        flows={name: {bus: change(kw) for bus, kw in buses.items()} for name, buses in plan.flows.items()},
        states={name: {key: change(each) for key, each in state.items()} for name, state in plan.states.items()},
        spill={bus: change(kw) for bus, kw in plan.spill.items()},
        prices={bus: change(price) for bus, price in plan.prices.items()},
        ledger=(),
    )


def first_steps(plan: Plan, count: int) -> Plan:
    return mapped(plan, lambda values: values[:count])


def joined(plans: list[Plan]) -> Plan:
    """One after another, with no ledger."""
    first = plans[0]
    return Plan(
        flows={n: {b: np.concatenate([p.flows[n][b] for p in plans]) for b in first.flows[n]} for n in first.flows},
        states={n: {k: np.concatenate([p.states[n][k] for p in plans]) for k in first.states[n]} for n in first.states},
        spill={bus: np.concatenate([plan.spill[bus] for plan in plans]) for bus in first.spill},
        prices={bus: np.concatenate([plan.prices[bus] for plan in plans]) for bus in first.prices},
        ledger=(),
    )
