"""A hub as the plain numbers that both peers build their models from. What they would leave out is refused."""

import math
from dataclasses import replace

import numpy as np

from engine.errors import InputError
from engine.hub.review import inputs_of
from engine.hub.sizes import ranges_of
from engine.hub.state import with_known_start
from engine.hub.yearly import yearly_inputs

ON_OFF = ("min_load", "start_cost", "min_up_hours", "min_down_hours")
# These reach the peers through a size's range and its yearly price, or bear on no study here.
ANY_TYPE = {"type", "size", "capex", "fixed_om", "life", "replacement", "salvage", "spread", "fuzzy"}
TRANSLATED = {
    "load": {"bus", "demand"},
    "source": {"bus", "capacity", "profile", "forecast", "cost", "subsidy"},
    "connection": {"bus", "buy", "sell", "import_limit", "export_limit", "co2", "carbon_exempt"},
    "converter": {"input", "outputs", "rated", "capacity", "cost", "initial", *ON_OFF},
    "storage": {"bus", "capacity", "power", "charge_rate", "discharge_rate", "soc_start", "cost"}
    | {"charge_efficiency", "discharge_efficiency", "loss_per_hour"},
}


def is_switched(device):
    return device.type == "converter" and any(device.get(key) for key in ON_OFF)


def plant_of(hub, study):
    """For `dispatch`, `rolling` or `size`. A signal is a number, or a list with a value for each step."""
    inputs = yearly_inputs(hub) if study == "size" else inputs_of(hub)
    if study == "rolling":
        inputs = replace(inputs, hub=with_known_start(inputs.hub))
    ranges = ranges_of(inputs) if study == "size" else []
    if lacking := list(_untranslated(inputs, ranges)):
        raise InputError(f"The peers' models do not cover {', '.join(lacking)}.")
    timeline = inputs.timeline
    weight = float(timeline.weights[0])  # of a run that is counted several times to make a year
    devices = {name: _device(inputs, name) for name in inputs.hub.devices}
    for one in ranges:
        devices[one.device]["size"] = {"low": one.low, "high": one.high, "price": one.yearly_price / weight}
    return {
        "steps": len(timeline),
        "step_minutes": timeline.step_minutes,
        "weight": weight,
        "spill_costs": {name: bus.spill_cost for name, bus in inputs.hub.buses.items()},
        "devices": devices,
    }


def _untranslated(inputs, ranges):
    hub = inputs.hub
    if inputs.timeline.typical:
        yield "time.days"
    yield from (key for key in ("confidence", "budget") if getattr(hub, key) is not None)
    for name, device in hub.devices.items():
        if device.type not in TRANSLATED:
            yield f"{name} (a {device.type})"
            continue
        given = {key for key, field in type(device).model_fields.items() if device.get(key) != field.default}
        yield from (f"{name}.{key}" for key in sorted(given - ANY_TYPE - TRANSLATED[device.type]))
        if is_switched(device) and device.initial is None:
            yield f"{name} (on/off rules on a cycle, with no initial state)"
        if device.type == "converter" and any(isinstance(share, str) for share in (device.outputs or {}).values()):
            yield f"{name}.outputs (a series)"
        if device.type == "storage" and 0 in (device.capacity, device.power, device.discharge_rate):
            yield f"{name} (a store of no size)"
    for one in ranges:
        device = hub.devices[one.device]
        has_fixed_part = device.type == "storage" and (device.power, device.soc_start) != (None, None)
        if one.is_whole or one.existing or has_fixed_part or device.type == "connection":
            yield f"{one.device}.size (in steps, with a fixed part, or of a transformer)"


def _device(inputs, name):
    device, hours = inputs.hub.devices[name], inputs.timeline.step_hours

    def signal(value):
        return inputs.values(value).tolist() if isinstance(value, str) else value or 0

    match device.type:
        case "load":
            keys = {"bus": device.bus, "demand": signal(device.demand)}
        case "source":
            offer = inputs.values(device.forecast if device.profile is None else device.profile)
            peak = max(float(offer.max()), 1) if device.profile is None else 1
            keys = {"bus": device.bus, "capacity": peak if device.profile is None else device.capacity}
            keys |= {"profile": (offer / peak).tolist(), "cost": device.cost - device.subsidy}
        case "connection":
            carbon = inputs.values(device.co2) * inputs.hub.carbon_price * (not device.carbon_exempt)
            buy = inputs.values(device.buy or 0) + carbon
            keys = {"bus": device.bus, "buy": buy.tolist() if np.ptp(buy) else buy[0], "sell": signal(device.sell)}
            keys |= {"import_limit": 0 if device.buy is None else device.import_limit}
            keys |= {"export_limit": device.export_limit}
        case "converter":
            keys = {key: device.get(key) for key in ("input", "outputs", "capacity", "cost")}
            keys |= {"rated": device.rated_bus, "on_off": _on_off(device, hours) if is_switched(device) else None}
        case _:
            keys = {key: device.get(key) for key in TRANSLATED["storage"]}
            for way in ("charge_rate", "discharge_rate"):
                by_power = None if device.power is None else device.power / device.capacity
                keys[way] = min(rate for rate in (keys[way], by_power) if rate is not None)
    return {"type": device.type, "size": None} | keys


def _on_off(unit, step_hours):
    def steps(hours):
        return max(math.ceil(round(hours / step_hours, 6)), 0)

    on = unit.initial.is_on
    owed = (unit.min_up_hours if on else unit.min_down_hours) - (unit.initial.hours or 0)
    return {
        "min_load": unit.min_load,
        "start_cost": unit.start_cost,
        "up": steps(unit.min_up_hours),
        "down": steps(unit.min_down_hours),
        "on": on,
        "held": 0 if unit.initial.hours is None else steps(owed),  # the steps for which it must stay so
    }
