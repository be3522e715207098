"""Take the sizes that were found into a hub."""

from engine.devices import Connection
from engine.finance.settings import Payback
from engine.hub.edit import with_fields
from engine.hub.model import Hub
from engine.hub.sizes import with_sizes
from engine.reports.sizing.view import SizingView
from engine.studies.sizing_result import Sizing


def with_result(hub: Hub, result: Sizing) -> Hub:
    """Its sizes and its billing. What the hub no longer has is passed over."""
    if (best := result.chosen or result.unchecked) is None:
        return hub
    for name, way in best.billing.items():
        if isinstance(hub.devices.get(name), Connection):
            hub = with_fields(hub, "devices", name, billing=way)
    return with_sizes(hub, best.sizes)


def bought_devices(view: SizingView) -> tuple[str, ...]:
    """Those that a payback can judge. A plant cannot do without its connection, so that counts only if extended."""
    ranges = [one.range for one in view.sized.values()]
    judged = (one for one in ranges if one.existing or not isinstance(view.hub.devices[one.device], Connection))
    return tuple(dict.fromkeys(one.device for one in judged if view.chosen.sizes[one.name] > one.existing + 1e-9))


def with_payback_of(hub: Hub, view: SizingView) -> Hub:
    new = tuple(name for name in bought_devices(view) if name in hub.devices)
    return with_result(hub, view.result).changed(payback=(hub.payback or Payback()).changed(new=new))
