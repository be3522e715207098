"""Put an imported series into the hub."""

from dataclasses import dataclass

from engine.hub.edit import Slot, all_slots, free_name, users_of, with_entry, with_fields, with_series_in
from engine.hub.equipment import presets, with_preset
from engine.hub.equipment_shapes import is_made_up
from engine.hub.importing.draft import Use
from engine.hub.importing.targets import AsSeries, NewDevice, Target
from engine.hub.model import Hub
from engine.hub.references import renamed
from engine.hub.series import Series
from engine.series.extend import extended
from engine.tariffs.retail import DAY_AHEAD_KEYS, terms_of, with_realtime_prices
from engine.units import number_text, title
from resources.translations import tr


@dataclass(frozen=True)
class Written:
    hub: Hub
    series: str
    effect: str  # in a sentence


def followed(hub: Hub, slot: Slot) -> list[str]:
    """The series that a field follows, and those that it is based on."""
    device, chain = hub.devices[slot.device], list[str]()
    name = slot.value(hub)
    if name is None and slot.key in ("profile", "forecast"):
        name = device.get("profile") or device.get("forecast")
    while isinstance(name, str) and name in hub.series and name not in chain:
        chain.append(name)
        name = hub.series[name].of
    return chain


def is_fed_by(hub: Hub, target: Target, series: str | None) -> bool:
    """Whether the series of an earlier import still serves the target, be it through fees added on top."""
    if isinstance(target, Slot):
        return target.value(hub) is not None and followed(hub, target)[-1:] == [series]
    return isinstance(target, AsSeries) and series in hub.series and hub.series[series].of is None


def destination(hub: Hub, target: Target, use: Use) -> str | None:
    """The series that takes the new values, if it is not a new one.

    One that was not imported from this column must be the field's alone and unscaled, or other numbers would change.
    """
    if is_fed_by(hub, target, use.series):
        return use.series
    if isinstance(target, Slot) and target.key in DAY_AHEAD_KEYS and (prices := _exchange_prices(hub, target)):
        return prices
    name = target.value(hub) if isinstance(target, Slot) else None
    if not isinstance(name, str) or name not in hub.series:
        return None
    old = hub.series[name]
    return name if old.values and (old.scale, old.offset) == (1, 0) and len(users_of(hub, name)) == 1 else None


def _exchange_prices(hub: Hub, slot: Slot) -> str | None:
    """The values beneath a real-time price's fees, unless more follows them than it and the sale at that price."""
    name = terms_of(hub, slot).base
    old = hub.series.get(name) if isinstance(name, str) else None
    if not old or not old.values or (old.scale, old.offset) != (1, 0):
        return None
    followers = {(each.device, each.key) for each in all_slots(hub) if name in followed(hub, each)}
    return str(name) if followers <= {(slot.device, slot.key), (slot.device, "realtime_sell")} else None


def with_values(hub: Hub, target: Slot | AsSeries, use: Use, name: str, series: Series, *, extend: bool) -> Written:
    """`name` serves a new series. Raises InputError where the old one cannot be extended."""
    if known := destination(hub, target, use):
        old = hub.series[known]
        if extend and old.start and series.start:
            joined = extended(old, series).changed(repairs=tuple(dict.fromkeys(old.repairs + series.repairs)) or None)
            effect = tr("It extends “{name}”, whose other days stay.", name=title(known))
            return Written(with_entry(hub, "series", known, joined), known, effect + _scaling(old))
        # A name that came from another column's header would mislead; any other may be used by schemes.
        if known == use.series or not old.origin or known not in old.origin or known == name:
            series = series.changed(**{key: old.written().get(key) for key in ("scale", "offset")})
            effect = tr("It replaces the values of “{name}”.", name=title(known))
            return Written(with_entry(hub, "series", known, series), known, effect + _scaling(old))
    if isinstance(target, AsSeries):
        name = free_name(name, hub.series)
        return Written(with_entry(hub, "series", name, series), name, tr("It becomes the series “{name}”.", name=name))
    if target.key in DAY_AHEAD_KEYS:
        return _in_real_time(hub, target, free_name(name, hub.series), series)
    return _following(hub, target, name, series)


def _in_real_time(hub: Hub, slot: Slot, name: str, series: Series) -> Written:
    """A sheet holds the exchange's bare price, so the fees stay on top of it."""
    hub = with_realtime_prices(with_entry(hub, "series", name, series), slot, name)
    effect = tr("It becomes the series “{name}”.", name=name)
    return Written(hub, name, effect + _scaling(hub.series[str(slot.value(hub))]))


def _following(hub: Hub, slot: Slot, name: str, series: Series) -> Written:
    before = followed(hub, slot)[:1]
    hub = slot.set(hub, 0)
    for old in before:
        if (hub.series[old].values or is_made_up(hub.series[old])) and not users_of(hub, old):
            hub = with_entry(hub, "series", old, None)
    hub = with_series_in(hub, slot, name, series)
    name = str(slot.value(hub))
    if before:
        return Written(hub, name, tr("It takes the place of “{name}”.", name=title(before[0])))
    return Written(hub, name, tr("It becomes the series “{name}”.", name=name))


def _scaling(series: Series) -> str:
    if (series.scale, series.offset) == (1, 0):
        return ""
    numbers = {"scale": number_text(series.scale), "offset": number_text(series.offset)}
    return " " + tr("That series multiplies its values by {scale} and adds {offset}.", **numbers)


def with_device(hub: Hub, new: NewDevice, name: str, key: str, capacity: float | None) -> tuple[Hub, Slot]:
    """From its preset, wired to a bus of its carrier, and without the preset's made-up data."""
    added = with_preset(hub, presets()[f"{new.carrier}_load" if new.kind == "load" else new.kind]).hub
    made = next(device for device in added.devices if device not in hub.devices)
    name = free_name(name, hub.devices) if name else made
    added = renamed(added.changed(series=hub.series), "device", {made: name})
    if new.kind != "load":
        added = with_fields(added, "devices", name, capacity=capacity)
    slot = Slot(name, key, added.devices[name].declared()[key])
    return slot.set(added, 0), slot
