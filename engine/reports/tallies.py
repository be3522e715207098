"""Totals of a plan that several reports need."""

import numpy as np

from engine.devices import Storage
from engine.devices.emitter import Emitter
from engine.hub.inputs import Inputs
from engine.plan import Plan


def level_fall(inputs: Inputs, plan: Plan, name: str) -> float:
    """The kWh by which a store ends below its start; negative if above, and 0 for any other device."""
    store, timeline = inputs.hub.devices[name], inputs.timeline
    if not isinstance(store, Storage) or timeline.typical:
        return 0.0
    in_service = np.flatnonzero(timeline.in_months(store.months))
    if not len(in_service):
        return 0.0
    start = store.soc_now if store.soc_now is not None and in_service[0] == 0 else store.soc_start
    return 0.0 if start is None else start * inputs.setting(name).capacity - float(plan.levels[name][in_service[-1]])


def unserved_kwh(inputs: Inputs, plan: Plan) -> float:
    return sum((inputs.timeline.energy(state["shed"]) for state in plan.states.values() if "shed" in state), 0.0)


def pollutant_kg(inputs: Inputs, plan: Plan, key: str) -> float:
    """`key` is one of the `POLLUTANTS`."""
    emitters = {name: device for name, device in inputs.hub.devices.items() if isinstance(device, Emitter)}
    grams = (d.get(key) * inputs.timeline.energy(plan.states[name][d.emitting]) for name, d in emitters.items())
    return float(sum(grams)) / 1000
