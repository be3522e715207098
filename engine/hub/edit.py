"""Edits of a hub. Each returns a new one."""

import datetime as dt
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from engine.devices import Source
from engine.devices.device import UNCERTAINTY
from engine.errors import InputError
from engine.fields import About, Record
from engine.hub.equipment_shapes import is_made_up
from engine.hub.model import Hub
from engine.hub.references import mentions
from engine.hub.sampling import span_of
from engine.hub.series import Series
from engine.time.clock import DAY
from engine.time.horizon import STEP_CHOICES, Horizon
from engine.time.timeline import moment_of, timeline_of
from engine.units import Unit
from resources.translations import tr

NEW_HUB_STEPS = 24


def new_hub(name: str, today: dt.date) -> Hub:
    """An empty hub that plans tomorrow."""
    tomorrow = dt.datetime.combine(today + dt.timedelta(days=1), dt.time())
    return Hub(name=name, time=Horizon(start=tomorrow, step_minutes=60, steps=NEW_HUB_STEPS))


def free_name(wanted: str, taken: Collection[str]) -> str:
    return next(name for n in count(1) if (name := wanted if n == 1 else f"{wanted} {n}") not in taken)


def with_entry(hub: Hub, section: str, name: str, record: Record | None) -> Hub:
    """Set one of the `buses`, `devices` or `series`, or with None take it away."""
    entries = hub.get(section) | {name: record}
    return hub.changed(**{section: {key: entry for key, entry in entries.items() if entry is not None}})


def with_fields(hub: Hub, section: str, name: str, /, **changes: Any) -> Hub:
    record = hub.get(section)[name]
    if (
        isinstance(record, Source)
        and len(given := [k for k in ("profile", "forecast") if changes.get(k) is not None]) == 1
    ):
        changes = {"profile": None, "forecast": None, given[0]: changes[given[0]]} | changes  # one replaces the other
    return with_entry(hub, section, name, record.changed(**changes))


def users_of(hub: Hub, series: str) -> list[tuple[str, ...]]:
    """The places that name a series."""
    return [mention.place for mention in mentions(hub) if (mention.kind, mention.name) == ("series", series)]


def with_time(hub: Hub, time: Horizon) -> Hub:
    """A new step keeps the plan's length, and lists of values keep the step that they were written in."""
    old = hub.time
    if time.days and not old.days:
        time = time.changed(start=None, steps=None)
    elif old.days and not time.days:
        start = dt.datetime.combine(old.days[0].date, dt.time())
        time = time.changed(start=time.start or start, steps=time.steps or DAY // time.step_minutes)
    if time.step_minutes == old.step_minutes or not {time.step_minutes, old.step_minutes} <= set(STEP_CHOICES):
        return hub.changed(time=time)
    if old.steps and time.steps == old.steps:
        time = time.changed(steps=max(1, old.steps * old.step_minutes // time.step_minutes))
    series = {
        name: one.changed(step_minutes=old.step_minutes) if one.values and not one.step_minutes else one
        for name, one in hub.series.items()
    }
    return hub.changed(time=time, series=series)


def starting_on(hub: Hub, date: dt.date) -> Hub:
    """The same plan on another date. A whole day stays one, also where the clocks change."""
    assert hub.time.start
    time = hub.time.changed(start=dt.datetime.combine(date, hub.time.start.time()))
    if time.timezone and not any(hub.time.problems()) and hub.time.steps == _steps_to_midnight(hub.time):
        time = time.changed(steps=_steps_to_midnight(time))
    return hub.changed(time=time)


def lasting(hub: Hub, days: int) -> Hub:
    """The plan runs to the end of so many calendar days."""
    return hub.changed(time=hub.time.changed(steps=_steps_to_midnight(hub.time, days)))


def _steps_to_midnight(time: Horizon, days: int = 1) -> int:
    return timeline_of(time.changed(steps=(days + 1) * DAY // time.step_minutes)).days[days - 1].stop


def over_all_data(hub: Hub) -> Hub:
    """The plan covers the whole days that all the dated series in use have in common."""
    used = {mention.name for mention in mentions(hub.switched_on()) if mention.kind == "series"}
    spans = [span_of(series) for name, series in hub.series.items() if name in used and series.start and series.values]
    if not spans:
        raise InputError(tr("No series in use has dates. Import a sheet of the days that you want to replay."))
    first, end = -(-max(span.start for span in spans) // DAY), min(span.stop for span in spans) // DAY
    if end <= first:
        raise InputError(tr("The series in use have no whole day in common."))
    return lasting(hub.changed(time=hub.time.changed(start=moment_of(first * DAY))), end - first)


@dataclass(frozen=True)
class Slot:
    """A device's field that can follow a series."""

    device: str
    key: str
    about: About
    bus: str | None = None  # where the field has a value for each bus

    def value(self, hub: Hub) -> float | str | None:
        value = hub.devices[self.device].get(self.key)
        return value if self.bus is None else value[self.bus]  # type: ignore[no-any-return]

    def set(self, hub: Hub, value: float | str | None) -> Hub:
        whole = value if self.bus is None else hub.devices[self.device].get(self.key) | {self.bus: value}
        return with_fields(hub, "devices", self.device, **{self.key: whole})


def slots(hub: Hub) -> Iterator[Slot]:
    """Those that dispatch reads."""
    for name, device in hub.devices.items():
        for key, about in device.declared().items():
            if about.signal and key not in device.unused and about.group != UNCERTAINTY:
                buses = (device.get(key) or ()) if about.names == "bus" else [None]
                yield from (Slot(name, key, about, bus) for bus in buses)


def market_slots(hub: Hub) -> Iterator[Slot]:
    """Actual values and real-time prices, which only the market study reads. An actual has its forecast's unit."""
    for name, device in hub.devices.items():
        for key, about in device.declared().items():
            if about.signal and key not in device.unused and about.group == UNCERTAINTY:
                unit = Unit.PER_UNIT if isinstance(device, Source) and device.profile is not None else Unit.KW
                yield Slot(name, key, replace(about, unit=unit) if key == "actual" else about)


def all_slots(hub: Hub) -> list[Slot]:
    return [*slots(hub), *market_slots(hub)]


def with_series_in(hub: Hub, slot: Slot, name: str, series: Series) -> Hub:
    """Make a field follow new values. The series that it followed goes, if nothing else uses it and it is no tariff."""
    old = slot.value(hub)
    hub = slot.set(hub, 0)
    was = hub.series.get(old) if isinstance(old, str) else None
    if isinstance(old, str) and was and (was.values or is_made_up(was)) and not users_of(hub, old):
        hub = with_entry(hub, "series", old, None)
    same = next((known for known, other in hub.series.items() if other == series), None)
    name = same or free_name(name, hub.series)
    return slot.set(with_entry(hub, "series", name, series), name)
