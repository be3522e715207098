"""A hub that can get through a day which it cannot serve.

Any load may be shed, and each bus has a stand-in: a connection that gives or takes what nothing else can.
"""

from collections.abc import Collection

import numpy as np

from engine.devices import Connection, Converter, Device, Load, Storage
from engine.hub.model import Hub

STAND_IN_DEARER = 20  # than shedding, so that no heat pump is run on power that is not there
MOMENT = 1e-3  # hours: one step of any length, and the unit keeps its on/off decision
ANY_LOAD = 1e6  # kW


def stand_in(bus: str) -> str:
    return f"\0{bus}"


def with_stand_ins(hub: Hub, penalty: float) -> Hub:
    """`penalty` is for each kWh that is not served."""
    loads = {n: d.changed(shed_cost=penalty) for n, d in hub.devices.items() if must_be_served(d)}
    price = STAND_IN_DEARER * penalty
    others = {
        stand_in(bus): Connection(type="connection", bus=bus, buy=price, sell=-price, export_limit=np.inf)
        for bus in hub.buses
    }
    return hub.changed(devices=hub.devices | loads | others)


def must_be_served(device: Device) -> bool:
    return isinstance(device, Load) and device.shed_cost is None


def eased(hub: Hub, free_ends: Collection[str], loose: Collection[str]) -> Hub:
    """Some stores may end at any level, and some devices are rid of the rules that tie their steps together."""
    devices = dict(hub.devices)
    for name in free_ends:
        devices[name] = devices[name].changed(soc_end=0)
    for name in loose:
        devices[name] = devices[name].changed(**loosening(devices[name]))
    return hub.changed(devices=devices)


def loosening(device: Device) -> dict[str, float | None]:
    """Empty for a device that has no such rules."""
    if isinstance(device, Converter):
        times = {key: MOMENT for key in ("min_up_hours", "min_down_hours") if device.get(key)}
        others = [key for key in ("ramp_up", "ramp_down") if device.get(key) is not None]
        return times | dict.fromkeys([*others, *(key for key in ("min_output", "must_run") if device.get(key))])
    if isinstance(device, Storage) and (device.soc_min or device.soc_max < 1):
        return {"soc_min": 0, "soc_max": 1}
    if isinstance(device, Load) and device.shift_share:
        return {"shift_share": 1, "shift_limit": ANY_LOAD}
    return {}
