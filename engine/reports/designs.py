"""The sizes and billing that a search came to: what they are called, and how a hub takes them over."""

from typing import Protocol

from engine.devices import Connection
from engine.display import DisplayUnits, Shown, device_unit
from engine.hub.edit import with_fields
from engine.hub.model import Hub
from engine.hub.sizes import Sizes, sized_fields, with_sizes
from engine.hub.yearly import Billing
from engine.reports.sizing.view import size_label
from engine.units import title
from resources.translations import tr

NamedSizes = dict[str, tuple[str, Shown]]  # by the size's name: its label and its unit


class Design(Protocol):
    @property
    def sizes(self) -> Sizes: ...

    @property
    def billing(self) -> Billing: ...


def with_design(hub: Hub, design: Design) -> Hub:
    """What the hub no longer has is passed over."""
    for name, way in design.billing.items():
        if isinstance(hub.devices.get(name), Connection):
            hub = with_fields(hub, "devices", name, billing=way)
    return with_sizes(hub, design.sizes)


def named_sizes(hub: Hub, units: DisplayUnits) -> NamedSizes:
    found = {}
    for name, key in sized_fields(hub.switched_on()):
        unit = device_unit(hub, units, hub.devices[name], key)
        is_transformer = key == "capacity" and unit.label.endswith("VA")
        label = tr("{name}: transformer", name=title(name)) if is_transformer else size_label(hub, name, key)
        found[name if key == "capacity" else f"{name}.{key}"] = label, unit
    return found
