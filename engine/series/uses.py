"""What a series measures, and giving it to a field."""

from collections.abc import Iterable

from engine.display import DisplayUnits, Shown, main_carrier, shown_unit
from engine.hub.edit import Slot, all_slots, slots, users_of, with_entry
from engine.hub.equipment_shapes import is_made_up
from engine.hub.model import Hub
from engine.hub.schemes import Scheme
from engine.hub.series import Series
from engine.sheets.units import meaning, unit_in
from engine.tariffs.uses import chain
from engine.units import Unit, title
from resources.translations import tr

_UNITS = {
    **dict.fromkeys(("power", "energy", "volume", "flow"), Unit.KW),
    **dict.fromkeys(("price", "volume price"), Unit.PER_KWH),
    "share": Unit.PER_UNIT,
}


def written_unit(series: Series) -> str | None:
    """That of the header which it was imported from."""
    return unit_in((series.origin or "").split(": ", 1)[-1])


def slot_unit(slot: Slot) -> Unit:
    """Shares are kept per unit in a series."""
    return Unit.PER_UNIT if slot.about.unit in (Unit.SHARE, Unit.NONE) else slot.about.unit


def first_follower(hub: Hub, name: str) -> Slot | None:
    """Directly, or through a series that is based on it."""
    followers = (s for s in all_slots(hub) if isinstance(value := s.value(hub), str) and name in chain(hub, value))
    return next(followers, None)


def unit_of(hub: Hub, name: str) -> Unit | None:
    """A series has no unit of its own: it takes that of a field that follows it, or else its header's."""
    if slot := first_follower(hub, name):
        return slot_unit(slot)
    root = hub.series[chain(hub, name)[-1]]
    return Unit.PER_KWH if root.periods is not None else _UNITS.get(meaning(written_unit(root) or "").kind)


def shown_for(hub: Hub, units: DisplayUnits, slot: Slot) -> Shown:
    return shown_unit(slot_unit(slot), main_carrier(hub, hub.devices[slot.device]), hub.currency, units)


def shown_units(hub: Hub, units: DisplayUnits, name: str) -> tuple[Shown, Shown | None]:
    """The unit of its values, and that of their total over time where this means something."""
    unit, slot = unit_of(hub, name), first_follower(hub, name)
    if unit is None:
        return Shown(written_unit(hub.series[name]) or ""), None
    carrier = main_carrier(hub, hub.devices[slot.device]) if slot else None
    totals = {Unit.KW: shown_unit(Unit.KWH, carrier, hub.currency, units), Unit.PER_UNIT: Shown("h")}
    has_total = unit is Unit.KW or not slot or slot.key in ("profile", "actual")
    return shown_unit(unit, carrier, hub.currency, units), totals.get(unit) if has_total else None


def fitting_slots(hub: Hub, name: str) -> list[Slot]:
    """A price is not offered to a load, nor a temperature to anything."""
    unit = unit_of(hub, name)
    if unit is None and (written := written_unit(hub.series[name])) and meaning(written).kind == "other":
        return [slot for slot in slots(hub) if slot.about.unit.value == written]
    return [slot for slot in slots(hub) if unit in (None, slot_unit(slot))]


def is_needed(hub: Hub, schemes: Iterable[Scheme], name: str) -> bool:
    return bool(users_of(hub, name)) or any(name in scheme.changes.values() for scheme in schemes)


def assigned(hub: Hub, slot: Slot, name: str) -> Hub:
    """The series that the field followed stays in the project, unless it was only a preset's made-up shape."""
    after = slot.set(hub, name)
    for old, series in hub.series.items():
        if is_made_up(series) and users_of(hub, old) and not users_of(after, old):
            after = with_entry(after, "series", old, None)
    return after


def slot_text(slot: Slot) -> str:
    what = tr(slot.about.label) + (f" ({title(slot.bus)})" if slot.bus else "")
    return tr("{name}: {what}", name=title(slot.device), what=what)
