"""The size ranges of the Sizing page: a first one for a device that is ticked, and the same one in another form."""

import math
from typing import Literal

from engine.devices import Connection, Device, Load, Storage
from engine.devices.device import Size
from engine.display import DisplayUnits, device_unit, main_carrier
from engine.hub.model import Hub
from engine.hub.review import Review
from engine.hub.sizes import RANGE_KEYS

Way = Literal["any", "steps", "choices"]

# In kVA: the R10 series, in which distribution transformers are made.
TRANSFORMERS = tuple(
    float(size * scale) for scale in (1, 10, 100, 1000) for size in (100, 125, 160, 200, 250, 315, 400, 500, 630, 800)
)
TIMES_TODAY, TIMES_PEAK, STORE_HOURS, LEAST_ROOM = 3, 2, 4, 100


def way_of(size: Size) -> Way:
    return "choices" if size.choices is not None else "any" if size.step is None else "steps"


def round_size(size: float, factor: float = 1) -> float:
    """The next that is 1, 2 or 5 times a power of ten, in the unit that `factor` shows it in."""
    power = 10.0 ** math.floor(math.log10(size * factor))
    return next(power * lead for lead in (1, 2, 5, 10) if power * lead >= size * factor * (1 - 1e-9)) / factor


def _peak(hub: Hub, found: Review, carrier: str | None) -> float:
    """The loads' peaks on a carrier, added up."""
    loads = (one for one in hub.devices.values() if isinstance(one, Load) and main_carrier(hub, one) == carrier)
    demands = [load.demand or 0 for load in loads]
    known = [float(found.series[name].max()) for name in demands if isinstance(name, str) and name in found.series]
    return sum(kw for kw in (*known, *demands) if not isinstance(kw, str) and 0 < kw < math.inf)


def _power_by_rates(store: Storage) -> float | None:
    if store.charge_rate is None or store.discharge_rate is None:
        return None
    return max(store.charge_rate, store.discharge_rate) * store.own_capacity()


def ticked(hub: Hub, found: Review, units: DisplayUnits, name: str, key: str) -> Device:
    """The device with a range for `key` that leaves ample room. Its dispatch stays as it was."""
    device = hub.devices[name]
    carrier, today = main_carrier(hub, device), device.get(key) or 0
    peak = _peak(hub, found, carrier) * (STORE_HOURS if isinstance(device, Storage) and key == "capacity" else 1)
    most = max(TIMES_TODAY * today * (today < math.inf), TIMES_PEAK * peak, LEAST_ROOM)
    size = Size(max=round_size(most, device_unit(hub, units, device, key).factor))
    if isinstance(device, Connection) and carrier == "electricity":
        size = Size(choices=near) if (near := tuple(one for one in TRANSFORMERS if most / 10 <= one <= most)) else size
    if isinstance(device, Storage) and key == "power" and device.power is None:
        device = device.changed(power=_power_by_rates(device))  # or dispatch would take what stands, which is 0
    return device.changed(**{RANGE_KEYS[key]: size})


def unticked(device: Device, key: str) -> Device:
    """A device that had only a range keeps what stands."""
    today = device.get(key)
    if isinstance(device, Storage) and key == "power" and (by_rates := _power_by_rates(device)) is not None:
        today = None if today == by_rates else today
    elif today is None and not (isinstance(device, Connection) or device.shares_capacity_with):
        today = device.get(RANGE_KEYS[key]).existing
    return device.changed(**{RANGE_KEYS[key]: None, key: today})


def in_way(size: Size, way: Way, factor: float = 1) -> Size:
    """About the same range. `factor` shows it in the user's unit."""
    if way == way_of(size):
        return size
    low = min(size.choices, default=0) if size.choices is not None else size.min or 0
    high = max(size.choices, default=None) if size.choices is not None else size.max
    start = max(low, size.existing, 0)
    span = high - start if high is not None and start < high < math.inf else max(start, LEAST_ROOM)
    if way == "choices":
        step = round_size(span / 5, factor)
        choices = (start + step * count for count in range(math.floor(span / step + 1e-9) + 1))
        return size.changed(min=None, max=None, step=None, choices=tuple(choices))
    return size.changed(
        min=low or None, max=high, step=round_size(span / 20, factor) if way == "steps" else None, choices=None
    )
