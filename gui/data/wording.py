"""How series and the fields that follow them are named on screen."""

from engine.hub.edit import Slot, slots
from engine.hub.model import Hub
from engine.hub.series import Series
from engine.units import Unit, listed, title
from resources.translations import tr


def slot_text(slot: Slot) -> str:
    what = tr(slot.about.label) + (f" ({title(slot.bus)})" if slot.bus else "")
    return tr("{name}: {what}", name=title(slot.device), what=what)


def followers(hub: Hub, name: str) -> list[Slot]:
    return [slot for slot in slots(hub) if slot.value(hub) == name]


def derived_from(hub: Hub, name: str) -> list[str]:
    return [other for other, series in hub.series.items() if series.of == name]


def use_text(hub: Hub, name: str) -> str:
    return listed([*map(slot_text, followers(hub, name)), *map(title, derived_from(hub, name))]) or tr("Not used")


def unit_text(hub: Hub, name: str) -> str:
    """A series has no unit of its own: it takes that of a field that follows it."""
    units = [slot.about.unit for each in (name, *derived_from(hub, name)) for slot in followers(hub, each)]
    if hub.series[name].periods is not None:
        units.append(Unit.PER_KWH)
    if not units:
        return tr("Value")
    return (Unit.PER_UNIT if units[0] is Unit.SHARE else units[0]).label(hub.currency)


def source_text(series: Series) -> str:
    if series.of:
        return tr("Based on {name}", name=title(series.of))
    return series.origin or (tr("Tariff") if series.periods is not None else tr("Typed values"))
