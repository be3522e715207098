"""Named variants of one hub: devices switched off or on, and values changed."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import PlainValidator

from engine.devices.device import INVESTMENT, UNCERTAINTY
from engine.display import DisplayUnits
from engine.errors import Problem
from engine.fields import Record, Reference, declare, leaves, refuse_huge
from engine.forms.messages import problem_text
from engine.hub.edit import users_of
from engine.hub.model import Hub
from engine.hub.places import (
    Place,
    Setting,
    owner_label,
    owner_of,
    place_label,
    record_at,
    setting_at,
    settings_of,
    with_value,
)
from engine.hub.references import SECTIONS
from engine.hub.review import review, suggestion
from resources.translations import tr

Value = bool | float | str  # on or off; a number; the name of a series, or EMPTY
EMPTY = ""  # leaves a field empty, since TOML has no null
DEEPEST = 6


def _table(table: object, depth: int = 1) -> dict[str, Any]:
    if not isinstance(table, dict) or depth > DEEPEST:
        raise ValueError(tr("This must be a table."))
    for key, value in table.items():
        if isinstance(value, dict):
            _table(value, depth + 1)
        elif type(refuse_huge(value)) not in (int, float, str) or value != value:
            raise ValueError(tr("“{key}” must be a number or the name of a series.", key=key))
    return table


class Scheme(Record):
    off: tuple[str, ...] = declare((), "Switched off", "The devices that this scheme does without.", names="device")
    on: tuple[str, ...] = declare((), "Switched on", "Devices that it uses even if the hub does not.", names="device")
    values: Annotated[dict[str, Any], PlainValidator(lambda table: _table(table))] = declare(
        {}, "Values", "Numbers and series that differ from the hub's, under the keys that they have there."
    )

    @property
    def changes(self) -> dict[Place, Value]:
        switches = {switch(name): name not in self.off for name in (*self.on, *self.off)}
        return switches | dict(leaves(self.values))

    @classmethod
    def of(cls, changes: Mapping[Place, Value | None]) -> Self:
        """None leaves a place as the hub has it."""
        parts: dict[str, Any] = {}
        for place, value in changes.items():
            if isinstance(value, bool):
                parts.setdefault("on" if value else "off", []).append(place[1])
            elif value is not None:
                table = parts.setdefault("values", {})
                for key in place[:-1]:
                    if not isinstance(table.get(key), dict):
                        table[key] = {}
                    table = table[key]
                table[place[-1]] = value
        return cls(**parts)

    def with_changes(self, changes: Mapping[Place, Value | None]) -> Self:
        merged = {**self.changes, **changes}
        return self if {k: v for k, v in merged.items() if v is not None} == self.changes else self.of(merged)

    def renamed(self, kind: Reference, old: str, new: str) -> Self:
        def value_of(value: Value) -> Value:
            return new if kind == "series" and value == old != EMPTY else value

        kept = {place: value_of(value) for place, value in self.changes.items()}
        # What it still said of a deleted one of the new name gives way.
        order = sorted(kept, key=lambda place: renamed_place(place, kind, old, new) != place)
        moved = {renamed_place(place, kind, old, new): kept[place] for place in order}
        return self if moved == self.changes else self.of(moved)


def switch(device: str) -> Place:
    return ("devices", device, "enabled")


def renamed_place(place: Place, kind: Reference, old: str, new: str) -> Place:
    if place[:2] == (SECTIONS[kind], old):
        return (place[0], new, *place[2:])
    if kind == "bus" and place[0] == "devices" and place[2:] in (("outputs", old), ("aux", old)):
        return (*place[:3], new)
    return place


def _can_change(setting: Setting) -> bool:
    return setting.numeric or setting.place[2:] == ("enabled",)


def changeable(hub: Hub, owner: Place) -> list[Setting]:
    """What is worth changing in a scheme: a device's switch, then the numbers that a plan depends on."""
    found = [
        setting
        for setting in settings_of(hub, owner).values()
        if _can_change(setting)
        and setting.place[0] not in ("time", "finance", "payback", "market")
        and setting.about.group not in (INVESTMENT, UNCERTAINTY)
        and setting.place[2:3] not in (("size",), ("power_size",), ("temperature_range",), ("usable_share",))
    ]
    return sorted(found, key=lambda setting: (setting.numeric, bool(setting.about.group)))


def change_fault(hub: Hub, place: Place, value: Value) -> str | None:
    """Why a change does not fit the hub, if it does not."""
    owner = owner_of(place)
    if record_at(hub, owner) is None:
        text = tr("{name} is not in the hub. Remove this change, or bring it back.", name=owner_label(owner))
        return text + suggestion(owner[1], hub.get(owner[0]))
    setting = setting_at(hub, place)
    if setting is None or not _can_change(setting) or isinstance(value, bool) == setting.numeric:
        key = ".".join(place[len(owner) :])
        return tr("{name} has no number “{key}” that a scheme can change.", name=owner_label(owner), key=key)
    if value == EMPTY:
        return None if setting.optional else _about(hub, Problem(place, tr("This cannot be left empty.")))
    if isinstance(value, str) and not setting.about.signal:
        return _about(hub, Problem(place, tr("This must be a number.")))
    return None


def _about(hub: Hub, problem: Problem) -> str:
    return tr("{name}: {what}", name=place_label(hub, problem.place, DisplayUnits()), what=problem.text)


def applied(hub: Hub, scheme: Scheme) -> Hub:
    """The hub with those of the scheme's changes that fit it."""
    for place, value in scheme.changes.items():
        if change_fault(hub, place, value) is None and _value_at(hub, place) != value:
            hub = with_value(hub, place, None if value == EMPTY else value)
    return hub


@dataclass(frozen=True)
class Variant:
    """A scheme's hub, and all that keeps it from being planned."""

    hub: Hub
    misfits: tuple[str, ...]  # changes that could not be made

    @classmethod
    def of(cls, hub: Hub, scheme: Scheme) -> "Variant":
        changed = applied(hub, scheme)
        misfits = (
            change_fault(hub, place, value) or _in_vain(hub, changed, place, value)
            for place, value in scheme.changes.items()
        )
        return cls(changed, tuple(dict.fromkeys(filter(None, misfits))))

    def faults(self, units: DisplayUnits, problems: Iterable[Problem] | None = None) -> list[str]:
        """`problems` are the faults of its hub, if they have been found already."""
        found = review(self.hub).faults if problems is None else problems
        return [*self.misfits, *(problem_text(self.hub, problem, units) for problem in found)]


def _in_vain(hub: Hub, changed: Hub, place: Place, value: Value) -> str | None:
    """Why a change that fits would silently do nothing."""
    if _value_at(changed, place) != value:
        return _about(hub, Problem(place, tr("Another change of this scheme takes its place. Keep one of the two.")))
    if place[0] == "series" and not (users_of(hub, place[1]) or users_of(changed, place[1])):
        return _about(hub, Problem(place, tr("Nothing follows this series, so the change would do nothing.")))
    return None


def _value_at(hub: Hub, place: Place) -> Value | None:
    setting = setting_at(hub, place)
    return None if setting is None else EMPTY if setting.value is None else setting.value


def rebased(schemes: Mapping[str, Scheme], adopted: Scheme, old: Hub, new: Hub) -> dict[str, Scheme]:
    """The schemes of a hub that has taken over one of them. Each spells out what it would otherwise lose."""
    places = list(_touched(adopted))
    result = {}
    for name, scheme in schemes.items():
        before, after = applied(old, scheme), applied(new, scheme)
        lost = {place: _value_at(before, place) for place in places}
        result[name] = scheme.with_changes(
            {place: value for place, value in lost.items() if _value_at(after, place) not in (value, None)}
        )
    return result


def _touched(scheme: Scheme) -> Iterator[Place]:
    """A source's forecast takes the place of its profile, and the other way round."""
    for place in scheme.changes:
        yield place
        if place[-1] in ("forecast", "profile"):
            yield from ((*place[:-1], key) for key in ("forecast", "profile"))
