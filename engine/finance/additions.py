"""What a hub has more of than its baseline, and what that costs."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from engine.devices import Device, Storage
from engine.errors import HubError, Problem
from engine.fields import caution, fault
from engine.finance.purchases import Terms
from engine.hub.model import Hub
from engine.hub.sizes import why_not_sizable
from resources.translations import tr


@dataclass(frozen=True)
class Extent:
    capacity: float | None  # None where a device has no size, as an unlimited connection
    power: float = 0  # a store's

    def exceeds(self, other: "Extent") -> bool:
        is_larger = other.capacity is not None and (self.capacity is None or self.capacity > other.capacity)
        return is_larger or self.power > other.power


def extents(hub: Hub) -> dict[str, Extent]:
    """Of the machines that are switched on."""
    devices = hub.switched_on().devices
    return {name: _extent(device) for name, device in devices.items() if not device.shares_capacity_with}


def _extent(device: Device) -> Extent:
    capacity = device.own_capacity()
    if math.isinf(capacity):
        return Extent(None)
    if not isinstance(device, Storage):
        return Extent(capacity)
    if device.power is not None:
        return Extent(capacity, device.power)
    by_rate = capacity * max(device.charge_rate or 0, device.discharge_rate or 0)
    return Extent(capacity, device.power_size.existing if device.power_size else by_rate)


def new_machines(hub: Hub) -> list[str]:
    """To name a mode is to name its machine, since they have one price."""
    named = [name for name in (hub.payback.new if hub.payback else ()) if name in hub.devices]
    machines = dict.fromkeys(hub.machine_of(name) for name in named if hub.is_on(name))
    return [name for name in machines if name in hub.devices]


def without_new(hub: Hub) -> Hub:
    """Of a new device, only what stands already is left."""
    left = {name: _standing(hub.devices[name]) for name in new_machines(hub)}
    kept = {name: device for name, device in hub.devices.items() if left.get(hub.machine_of(name), device) is not None}
    return hub.changed(devices={name: left.get(name) or device for name, device in kept.items()}, payback=None)


def _standing(device: Device) -> Device | None:
    now, power_size = _extent(device), getattr(device, "power_size", None)
    capacity, power = device.size.existing if device.size else 0, power_size.existing if power_size else 0
    if not (capacity or power) or now.capacity is None or why_not_sizable(device):
        return None
    # Where only one of a store's two sizes is extended, the other stands as it is.
    smaller = device.changed(capacity=min(capacity, now.capacity)) if device.size else device
    return smaller.changed(power=min(power, now.power)) if power_size else smaller


@dataclass(frozen=True)
class Addition:
    name: str
    device: Device
    capacity: float  # that is bought
    power: float
    share: float  # of the device's capacity that is bought

    @property
    def price(self) -> float:
        by_power = self.power * getattr(self.device, "power_capex", 0)
        return self.capacity * self.device.capex + by_power + self.device.capex_fixed

    @property
    def upkeep(self) -> float:
        return self.capacity * self.device.fixed_om


def additions(hub: Hub, before: Mapping[str, Extent]) -> list[Addition]:
    found = []
    for name, now in extents(hub).items():
        old = before.get(name, Extent(0))
        capacity = 0 if old.capacity is None else max((now.capacity or 0) - old.capacity, 0)
        power = max(now.power - old.power, 0)
        if now.exceeds(old):
            share = capacity / now.capacity if now.capacity else 1
            found.append(Addition(name, hub.devices[name], capacity, power, share))
    return found


def payback_problems(hub: Hub, before: Mapping[str, Extent], *, against_scheme: bool) -> list[Problem]:
    """What keeps a payback from being worked out, or would flatter it. Dispatch is not troubled by these."""
    bought = {one.name: one for one in additions(hub, before)}
    problems = [problem.under("devices", name) for name, one in bought.items() for problem in _price_problems(one)]
    if against_scheme and not bought:
        problems.append(Problem((), tr("The hub has no more equipment than this scheme, so nothing is invested.")))
    elif not against_scheme:
        if not (new := new_machines(hub)):
            text = tr("No device is marked as new. Choose those whose purchase is judged, and switch them on.")
            problems.append(Problem(("payback", "new"), text))
        text = tr("It is new, but has no capacity beyond what stands already. Give its size, or apply a sizing.")
        problems += [Problem(("devices", name, "capacity"), text, not bought) for name in new if name not in bought]
    return problems + terms_problems(hub)


def terms_problems(hub: Hub) -> list[Problem]:
    try:
        Terms.of(hub)
    except HubError as error:
        return error.problems
    return []


def _price_problems(one: Addition) -> Iterator[Problem]:
    device = one.device
    if "capex" in device.unused:
        return
    if _extent(device).capacity is None and (device.capex or device.fixed_om):
        yield fault("capacity", tr("Its price and upkeep are for each unit of capacity, so give its capacity."))
    elif not one.price:
        yield caution("capex", tr("It has no price, so buying it would be free."))
    if isinstance(device, Storage) and device.cycle_life is None and (device.fade or device.replace_by_cycles):
        yield caution("cycle_life", tr("Without a cycle life, it neither fades nor wears out."))
