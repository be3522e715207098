"""Where a sweep starts from, so that it can be run before anything is typed."""

import math
from collections.abc import Mapping

from engine.devices import Connection, Storage
from engine.hub.model import Hub
from engine.hub.places import Place, setting_at
from engine.hub.schemes import Scheme
from engine.hub.sizes import sized_fields
from engine.studies.sweep_axes import is_whole, spaced
from engine.studies.sweep_result import Axis, Study

POINTS = 11


def suggested(hub: Hub, place: Place) -> Axis | None:
    """Around the hub's value, and for a size from nothing. None where the hub gives no clue."""
    setting = setting_at(hub, place)
    if setting is None or not isinstance(value := setting.value, int | float) or not 0 < abs(value) < math.inf:
        return None
    within, spread = setting.about.range, 1 if place[-1] in ("capacity", "power") else 0.5
    first, last = sorted((value * (1 - spread), value * (1 + spread)))
    first, last = max(first, within.low), min(last, within.high)
    if not within.holds(first):
        first = value / 2
    if is_whole(setting):
        first, last = math.ceil(first), math.ceil(last)
    return Axis(place, spaced(first, last, POINTS, whole=is_whole(setting))) if first < last else None


def first_sweep(hub: Hub, schemes: Mapping[str, Scheme]) -> tuple[Study, Axis | None]:
    """The sizing of each scheme, which no other page does. Otherwise the size of a store, or a price of energy."""
    if schemes and any(sized_fields(hub)):
        return "size", Axis.of_schemes(schemes)
    devices = hub.switched_on().devices
    places = [("devices", name, "capacity") for name, device in devices.items() if isinstance(device, Storage)]
    prices = [
        ("series", device.buy, "scale") if isinstance(device.buy, str) else ("devices", name, "buy")
        for name, device in devices.items()
        if isinstance(device, Connection)
    ]
    judged = bool(hub.payback and hub.payback.new)
    axes = (suggested(hub, place) for place in (prices if judged else places + prices))
    return "payback" if judged else "dispatch", next(filter(None, axes), None)
