"""The inputs in which hubs differ, in the words and units of the forms."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.display import DisplayUnits, Shown
from engine.hub.model import Hub, carrier_label
from engine.hub.places import Place, Spot, exact_text, owner_label, owners, record_at, spots, unit_of
from engine.hub.review import review
from engine.units import number_text, title
from resources.translations import later, tr

NOTHING = "—"
BILLING = {"demand": later("Demand charge"), "capacity": later("Capacity charge"), "cheaper": later("The cheaper")}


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
            return tr("In the hub")
        return tr("Switched on") if self.hub.is_on(owner[1]) else tr("Switched off")

    def uses(self, owner: Place) -> bool:
        return record_at(self.hub, owner) is not None and (owner[:1] != ("devices",) or self.hub.is_on(owner[1]))

    def values(self, spot: Spot | None) -> Floats | None:
        """Of the series that a field follows, in the plan's steps."""
        return self.sampled.get(spot.value) if spot and spot.about.signal and isinstance(spot.value, str) else None


def differences(hubs: Sequence[Hub], units: DisplayUnits) -> list[Difference]:
    """A series shows at each field that follows it, so one that nothing uses makes no difference."""
    sides = [_Side(hub, review(hub).series) for hub in hubs]
    everyone = dict.fromkeys(owner for hub in hubs for owner in [(), *owners(hub)] if owner[:1] != ("series",))
    return [difference for owner in everyone for difference in _within(owner, sides, units)]


def _within(owner: Place, sides: list[_Side], units: DisplayUnits) -> Iterator[Difference]:
    presence = tuple(side.presence(owner) for side in sides)
    if len(set(presence)) > 1:
        yield Difference(owner_label(owner), presence)
    found = [spots(side.hub, owner) if side.uses(owner) else None for side in sides]
    for place, named in {place: spot for each in found for place, spot in (each or {}).items()}.items():
        if place == ("name",) or place[2:] == ("enabled",):
            continue
        pairs = [(side, each.get(place)) for side, each in zip(sides, found, strict=True) if each is not None]
        if len({_substance(*pair) for pair in pairs}) > 1:
            texts = iter(_texts(pairs, units))
            label = owner_label(owner) + tr(": ") + named.label if owner else named.label
            yield Difference(label, tuple(NOTHING if each is None else next(texts) for each in found))


def _substance(side: _Side, spot: Spot | None) -> Any:
    values = side.values(spot)
    return values.tobytes() if values is not None else None if spot is None or spot.value == () else spot.value


def _texts(pairs: list[tuple[_Side, Spot | None]], units: DisplayUnits) -> Iterator[str]:
    first = pairs[0][0].values(pairs[0][1])
    for side, spot in pairs:
        if spot is None:
            yield NOTHING
        elif (values := side.values(spot)) is None:
            yield value_text(spot, spot.value, unit_of(side.hub, spot, units))
        else:
            yield _summary(spot.value, values, first, unit_of(side.hub, spot, units))


def _summary(name: str, values: Floats, first: Floats | None, unit: Shown) -> str:
    low, high = (number_text(float(end) * unit.factor) for end in (values.min(), values.max()))
    facts = {"name": name, "mean": unit.text(float(values.mean())), "low": low, "high": high}
    text = tr("“{name}”: mean {mean}, from {low} to {high}", **facts)
    if first is not None and len(first) == len(values) and (count := np.count_nonzero(first != values)):
        return tr("{summary}; differs in {count} of {steps} steps", summary=text, count=count, steps=len(values))
    return text


def value_text(spot: Spot, value: Any, unit: Shown) -> str:
    if value is None or value in ((), ""):
        return tr("Empty")
    if isinstance(value, bool):
        return tr("Yes") if value else tr("No")
    if isinstance(value, int | float):
        return exact_text(value, unit)
    if isinstance(value, tuple):
        items = (f"{item * unit.factor:.10g}" if isinstance(item, int | float) else str(item) for item in value)
        return f"{', '.join(items)} {unit.label}".rstrip()
    if isinstance(value, dt.datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    return _words(spot, str(value))


def _words(spot: Spot, value: str) -> str:
    if spot.about.signal:
        return tr("Series “{name}”", name=value)
    if spot.place[-1] == "billing":
        return tr(BILLING[value])
    if spot.place[-1] == "carrier":
        return carrier_label(value)
    return title(value) if spot.about.names else value
