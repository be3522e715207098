"""Which of a sheet's columns goes to which field, and what that makes of the hub."""

from collections import Counter
from dataclasses import dataclass

from engine.errors import InputError
from engine.hub.edit import Slot, free_name, starting_on, with_entry, with_series_in
from engine.hub.importing import series_from
from engine.hub.model import Hub
from engine.hub.review import review
from engine.sheets import Column, quantity
from engine.units import Unit
from gui.data.wording import slot_text
from resources.translations import tr

_QUANTITIES = {Unit.KW: "power", Unit.PER_KWH: "price", Unit.PER_UNIT: "share", Unit.SHARE: "share"}


@dataclass(frozen=True)
class Pick:
    column: Column
    slot: Slot | None  # None keeps it as a series that nothing follows yet


def fits(column: Column, slot: Slot) -> bool:
    """A column with no unit fits anything."""
    measured = quantity(column)
    return measured is None or {"volume": "power"}.get(measured, measured) == _QUANTITIES.get(slot.about.unit, "other")


def imported(hub: Hub, file_name: str, picks: list[Pick]) -> Hub:
    """Raises InputError where a column cannot be used as it is picked."""
    for slot, times in Counter(pick.slot for pick in picks if pick.slot).items():
        if times > 1:
            raise InputError(tr("Two columns are picked for {field}.", field=slot_text(slot)))
    for pick in picks:
        series = series_from(pick.column, file_name, hub.time.step_minutes)
        name = pick.column.name or file_name
        if pick.slot:
            hub = with_series_in(hub, pick.slot, name, series)
        else:
            hub = with_entry(hub, "series", free_name(name, hub.series), series)
    return hub


def new_faults(before: Hub, after: Hub) -> list[str]:
    known = review(before).faults
    return [
        tr("{name}: {what}", name=p.place[1], what=p.text)
        for p in review(after).faults
        if p not in known and p.place[1:]
    ]


def moved_to_data(hub: Hub, picks: list[Pick]) -> Hub | None:
    """The hub, planning the first day of the dated columns; None if there are none, or it plans typical days."""
    starts = [pick.column.start for pick in picks if pick.column.start]
    return starting_on(hub, max(starts).date()) if starts and hub.time.start else None
