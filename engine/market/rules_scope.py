"""The hubs that the rule-based schedule can run."""

from engine.devices import Connection, Device, Load, Source, Storage
from engine.hub.model import Hub
from resources.translations import tr

MOST_LOSS = 0.2  # an hour; the passes reckon in energy as it was at the day's start, which must stay precise


def why_no_rules(hub: Hub) -> str | None:
    hub = hub.switched_on()
    devices = hub.devices
    odd = [name for name, device in devices.items() if not isinstance(device, Connection | Load | Source | Storage)]
    for kind in (Connection, Storage):
        odd += [name for name, device in devices.items() if isinstance(device, kind)][1:]
    bus = next((meter.bus for meter in devices.values() if isinstance(meter, Connection)), None)
    odd += [name for name, device in devices.items() if any(port.bus != bus for port in device.ports())]
    if odd:
        return tr(
            "The rules run one connection, loads, sources and one store, all on one bus. They cannot run “{name}”.",
            name=odd[0],
        )
    for name, device in devices.items():
        if key := _key_beyond(device):
            return tr("The rules cannot keep to “{key}” of “{name}”.", key=tr(device.declared()[key].label), name=name)
    return None


def _key_beyond(device: Device) -> str | None:
    if isinstance(device, Connection):
        return "quotas" if device.quotas else None
    if isinstance(device, Load):
        return "shift_share" if device.shift_share else None
    if isinstance(device, Storage):
        beyond = {
            "cycles_per_day": device.cycles_per_day is not None,
            "aux": any(device.aux.values()),
            "months": device.months is not None and len(set(device.months)) < 12,
            "loss_per_hour": device.loss_per_hour > MOST_LOSS,
        }
        return next((key for key, holds in beyond.items() if holds), None)
    return None
