"""The inputs in which hubs differ, in the words and units of the forms."""

import datetime as dt
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.display import DisplayUnits, Shown
from engine.forms.words import Field, choice_label
from engine.hub.model import Hub, carrier_label
from engine.hub.places import (
    Place,
    Setting,
    field_at,
    owner_label,
    owners,
    place_label,
    record_at,
    settings_of,
)
from engine.hub.review import review
from engine.units import number_text, title
from resources.translations import tr

NOTHING = "—"


@dataclass(frozen=True)
class Difference:
    label: str
    texts: tuple[str, ...]  # one for each hub


@dataclass(frozen=True)
class _Side:
    hub: Hub
    sampled: dict[str, Floats]

    def presence(self, owner: Place) -> str:
        if record_at(self.hub, owner) is None:
            return tr("Not in the hub")
        if owner[:1] != ("devices",):
            return tr("Present")
        return tr("Switched on") if self.hub.is_on(owner[1]) else tr("Switched off")

    def uses(self, owner: Place) -> bool:
        return record_at(self.hub, owner) is not None and (owner[:1] != ("devices",) or self.hub.is_on(owner[1]))

    def values(self, setting: Setting | None) -> Floats | None:
        """Of the series that a field follows, in the plan's steps."""
        return (
            self.sampled.get(setting.value)
            if setting and setting.about.signal and isinstance(setting.value, str)
            else None
        )


def differences(hubs: Sequence[Hub], units: DisplayUnits) -> list[Difference]:
    """A series shows at each field that follows it, so one that nothing uses makes no difference."""
    sides = [_Side(hub, review(hub).series) for hub in hubs]
    everyone = dict.fromkeys(owner for hub in hubs for owner in [(), *owners(hub)] if owner[:1] != ("series",))
    return [difference for owner in everyone for difference in _within(owner, sides, units)]


def _within(owner: Place, sides: list[_Side], units: DisplayUnits) -> Iterator[Difference]:
    presence = tuple(side.presence(owner) for side in sides)
    if len(set(presence)) > 1:
        yield Difference(owner_label(owner), presence)
    found = [settings_of(side.hub, owner) if side.uses(owner) else None for side in sides]
    holders = {place: side.hub for side, each in zip(sides, found, strict=True) for place in each or ()}
    for place, hub in holders.items():
        if place == ("name",) or place[2:] == ("enabled",):
            continue
        pairs = [(side, each.get(place)) for side, each in zip(sides, found, strict=True) if each is not None]
        if len({_substance(*pair) for pair in pairs}) > 1:
            texts = iter(_texts(pairs, units))
            label = place_label(hub, place, units)
            yield Difference(label, tuple(NOTHING if each is None else next(texts) for each in found))


def _substance(side: _Side, setting: Setting | None) -> Any:
    values = side.values(setting)
    return values.tobytes() if values is not None else None if setting is None or setting.value == () else setting.value


def _texts(pairs: list[tuple[_Side, Setting | None]], units: DisplayUnits) -> Iterator[str]:
    first = pairs[0][0].values(pairs[0][1])
    for side, setting in pairs:
        if setting is None:
            yield NOTHING
        elif (values := side.values(setting)) is None:
            yield value_text(setting, setting.value, field_at(side.hub, setting.place, units))
        else:
            yield _summary(setting.value, values, first, field_at(side.hub, setting.place, units).shown)


def _summary(name: str, values: Floats, first: Floats | None, unit: Shown) -> str:
    low, high = (number_text(float(end) * unit.factor) for end in (values.min(), values.max()))
    facts = {"name": title(name), "mean": unit.text(float(values.mean())), "low": low, "high": high}
    text = tr("“{name}”: mean {mean}, from {low} to {high}", **facts)
    if first is not None and len(first) == len(values) and (count := np.count_nonzero(first != values)):
        return tr("{summary}; differs in {count} of {steps} steps", summary=text, count=count, steps=len(values))
    return text


def value_text(setting: Setting, value: Any, field: Field) -> str:
    """A number keeps ten digits, so that values which differ do not look the same."""
    unit = field.shown
    if value is None or value in ((), ""):
        return field.if_empty or tr("Empty")
    if isinstance(value, bool):
        return tr("Yes") if value else tr("No")
    if isinstance(value, int | float):
        return tr("no limit") if value == math.inf else f"{value * unit.factor:,.10g} {unit.label}".rstrip()
    if isinstance(value, tuple):
        unit = Shown("%", 100) if setting.place[-1] == "fuzzy" else unit  # as it is typed
        items = (f"{item * unit.factor:.10g}" if isinstance(item, int | float) else str(item) for item in value)
        return f"{', '.join(items)} {unit.label}".rstrip()
    if isinstance(value, dt.datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    return _words(setting, str(value), field)


def _words(setting: Setting, value: str, field: Field) -> str:
    if setting.about.signal:
        return tr("Series “{name}”", name=title(value))
    if setting.place[-1] == "carrier":
        return carrier_label(value)
    return title(value) if setting.about.names else choice_label(value, field.context)
