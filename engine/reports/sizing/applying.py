"""Take the sizes that were found into a hub."""

from engine.devices import Connection
from engine.finance.settings import Payback
from engine.hub.edit import with_fields
from engine.hub.model import Hub
from engine.hub.sizes import sized_fields, with_sizes
from engine.reports.sizing.view import SizingView


def with_result(hub: Hub, view: SizingView) -> Hub:
    """Its sizes and its billing, also for a device that has lost its range since. One that is gone is passed over."""
    if (best := view.result.chosen or view.result.unchecked) is None:
        return hub
    sized = with_sizes(view.hub, best.sizes).devices
    changes = [(name, key, sized[name].get(key)) for name, key in sized_fields(view.hub.switched_on())]
    for name, key, value in [*changes, *((name, "billing", way) for name, way in best.billing.items())]:
        if type(hub.devices.get(name)) is type(sized[name]):
            hub = with_fields(hub, "devices", name, **{key: value})
    return hub


def bought_devices(view: SizingView) -> tuple[str, ...]:
    """Those that a payback can judge. A plant cannot do without its connection, so that counts only if extended."""
    ranges = [one.range for one in view.sized.values()]
    judged = (one for one in ranges if one.existing or not isinstance(view.hub.devices[one.device], Connection))
    return tuple(dict.fromkeys(one.device for one in judged if view.chosen.sizes[one.name] > one.existing + 1e-9))


def with_payback_of(hub: Hub, view: SizingView) -> Hub:
    new = tuple(name for name in bought_devices(view) if name in hub.devices)
    return with_result(hub, view).changed(payback=(hub.payback or Payback()).changed(new=new))
