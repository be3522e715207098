"""What a hub can offer in demand response: a cut in its import, its substitution rate and its price elasticities."""

from collections.abc import Iterator
from dataclasses import fields, replace

import numpy as np

from engine.arrays import Mask
from engine.devices import Connection, Converter, Device, Load, Storage
from engine.devices.device import NEARLY
from engine.hub.edit import free_name
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.plan import Plan
from engine.reports.tallies import unserved_kwh
from engine.studies.baseline import generates_power
from engine.studies.flexibility_cut import CURVE_STEPS, Cutter
from engine.studies.flexibility_result import Flexibility, Question, Substitution, Variant
from engine.studies.flexibility_terms import (
    POWER,
    bought_carriers,
    check_question,
    has_price,
    purchases,
    suppliers,
    touched,
)
from engine.studies.options import Listener, Options, ignore
from engine.studies.planner import Planner, UnsolvedError, with_devices, without
from engine.studies.result import Result
from resources.translations import later, tr

TRYING = later("Trying cuts and prices")
FINEST_GAP = 1e-6  # the figures are small differences between large costs


def flexibility(
    hub: Hub, options: Options, listen: Listener = ignore, *, question: Question | None = None
) -> Flexibility:
    """Tells `listen` of the result as it grows. Raises InputError for a faulty hub or question."""
    inputs, question = inputs_of(hub), question or Question()
    check_question(inputs, question)
    options = replace(options, gap=min(options.gap, FINEST_GAP))
    planner = Planner(options, listen, TRYING, CURVE_STEPS + 7 + 2 * len(bought_carriers(hub)))
    own = planner.own(inputs)
    result = Flexibility(**{one.name: getattr(own, one.name) for one in fields(Result)}, question=question)
    if own.plan is None:
        return result
    if own.status != "optimal":
        message = tr("The hub's own plan was not proven the cheapest, so nothing can be measured against it.")
        return replace(result, status="stopped", plan=None, message=message)
    result = replace(result, status="feasible")
    try:
        for grown in _growing(planner, inputs, own.plan, result):
            listen(result := replace(grown, seconds=planner.seconds))
    except UnsolvedError as error:
        return replace(result, seconds=planner.seconds, notices=(*result.notices, str(error)))
    return replace(result, status="optimal", complete=True)


def _growing(planner: Planner, inputs: Inputs, plan: Plan, result: Flexibility) -> Iterator[Flexibility]:
    question = result.question
    if suppliers(inputs.hub, POWER):
        for response in Cutter(planner, inputs, plan, question).responses():
            yield (result := replace(result, response=response))
    yield (result := replace(result, substitution=_plain_plant(planner, inputs, plan)))
    for variant in _variants(planner, inputs, plan, question):
        yield (result := replace(result, with_storage=variant))
    if stores := _stores(inputs.hub):
        bare = without(inputs, stores)
        for variant in _variants(planner, bare, planner.cheapest(bare), question):
            yield (result := replace(result, without_storage=variant))


def _stores(hub: Hub) -> tuple[str, ...]:
    return tuple(name for name, device in hub.devices.items() if isinstance(device, Storage))


def _variants(planner: Planner, inputs: Inputs, plan: Plan | None, question: Question) -> Iterator[Variant]:
    if plan is None:
        yield Variant(None, None)
        return
    steps = touched(inputs.timeline, question.price_hours)
    yield (variant := Variant(purchases(inputs, plan), purchases(inputs, plan, steps), unserved_kwh(inputs, plan)))
    for carrier in bought_carriers(inputs.hub):
        dearer = _dearer(inputs, carrier, steps, question.rise)
        answer = planner.cheapest(dearer) if has_price(inputs, carrier, steps) else None
        after = purchases(dearer, answer, steps) if answer else None
        yield (variant := replace(variant, after=variant.after | {carrier: after}))


def _dearer(inputs: Inputs, carrier: str, steps: Mask, rise: float) -> Inputs:
    """Each connection gets a series of its own, since a load or a sale may follow the same tariff."""
    devices, series = dict(inputs.hub.devices), dict(inputs.series)
    for name, meter in suppliers(inputs.hub, carrier).items():
        own = free_name(name, series)
        series[own] = inputs.values(meter.buy or 0) * np.where(steps, 1 + rise, 1)
        devices[name] = meter.changed(buy=own)
    return replace(with_devices(inputs, devices), series=series)


def _plain_plant(planner: Planner, inputs: Inputs, plan: Plan) -> Substitution:
    """No stores, fuel-fired generators or shifting. If what is left is too small for the loads, it is enlarged."""
    hub = inputs.hub
    generators = {hub.machine_of(name) for name, device in hub.devices.items() if generates_power(hub, device)}
    left_out = (*(name for name in hub.devices if hub.machine_of(name) in generators), *_stores(hub))
    kept = {
        name: device.changed(shift_share=None) if isinstance(device, Load) else device
        for name, device in hub.devices.items()
        if name not in left_out
    }
    peaks = sum(inputs.values(load.demand or 0).max() for load in kept.values() if isinstance(load, Load))
    larger = {name: big for name, device in kept.items() if (big := _enlarged(hub, device, 10 * peaks)) != device}
    for changed in [{}, larger] if larger else [{}]:
        plain = with_devices(inputs, kept | changed)
        found = planner.cheapest(plain)
        if found and unserved_kwh(plain, found) <= unserved_kwh(inputs, plan) * (1 + 1e-6) + NEARLY:
            return Substitution(purchases(plain, found), left_out, tuple(changed))
    return Substitution(None, left_out)


def _enlarged(hub: Hub, device: Device, kw: float) -> Device:
    """The boilers, the chillers and the supplies that have no quota."""
    if isinstance(device, Connection) and device.buy is not None and device.import_limit != 0 and not device.quotas:
        is_limited = device.import_limit is not None or device.capacity is not None
        return device.changed(import_limit=None, capacity=None, size=None) if is_limited else device
    if not isinstance(device, Converter) or device.curve or device.shares_capacity_with or not device.own_capacity():
        return device
    if any(hub.buses[bus].carrier not in ("heat", "cold") for bus in device.output_buses):
        return device
    return device.changed(capacity=max(float(kw), device.own_capacity()), min_load=None, ramp_up=None, ramp_down=None)
