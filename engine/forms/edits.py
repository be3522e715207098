"""What follows from a change in a form, so that the rest of the device still means what it did."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

from engine.devices import Converter, Device, Storage
from engine.devices.converter import MustRun
from engine.devices.device import COSTS, INVESTMENT, SERVICE, UNCERTAINTY, WIRING
from engine.devices.emitter import EMISSIONS
from engine.display import DisplayUnits, tank_kwh_per_m3
from engine.fields import Record
from engine.forms.context import Context
from engine.hub.edit import with_entry, with_fields
from engine.hub.model import Hub
from engine.time.horizon import TypicalDay
from engine.time.spans import Span

NEW_SPAN = dt.timedelta(hours=4)
SEASON = dt.timedelta(days=91)
_LATE_GROUPS = {group: n for n, group in enumerate((COSTS, EMISSIONS, SERVICE, WIRING, INVESTMENT, UNCERTAINTY), 1)}


def with_field(hub: Hub, units: DisplayUnits, section: str, name: str, key: str, value: Any) -> Hub:
    before = hub.get(section)[name]
    hub = with_fields(hub, section, name, **{key: value})
    after = hub.get(section)[name]
    if isinstance(before, Storage) and units.tank == "m3":
        after = _same_volume(before, after)
    elif isinstance(before, Converter):
        after = _rewired(before, after)
    if key == "shares_capacity_with" and value is not None:
        after = after.changed(capacity=None)
    return with_entry(hub, section, name, after)


def _same_volume(before: Storage, after: Storage) -> Storage:
    """A tank that is given in m³ keeps its m³, and its price for each, when its temperatures change."""
    old, new = tank_kwh_per_m3(before), tank_kwh_per_m3(after)
    if not old or not new or old == new:
        return after

    def scaled(value: Any) -> Any:
        return tuple(map(scaled, value)) if isinstance(value, tuple) else value and value * new / old

    given = after.written()
    size = after.size and after.size.changed(**{key: scaled(value) for key, value in after.size.written().items()})
    prices = {key: given[key] * old / new for key in ("capex", "fixed_om") if key in given}
    return after.changed(capacity=scaled(after.capacity), size=size, **prices)


def _rewired(before: Converter, after: Converter) -> Converter:
    if after.input != before.input and after.input not in before.output_buses:
        curve = after.curve and {after.input if b == before.input else b: kw for b, kw in after.curve.items()}
        return after.changed(curve=curve, rated=after.input if after.rated == before.input else after.rated)
    if after.rated in before.output_buses and after.rated not in after.output_buses:
        return after.changed(rated=None)
    return after


def plan_start(hub: Hub) -> dt.datetime:
    """Where what is still to be planned begins."""
    time = hub.time
    first_day = time.days[0].date if time.days else dt.date.today()
    return time.now or time.start or dt.datetime.combine(first_day, dt.time())


def next_record(
    kind: type[Record], others: Sequence[Record], start: dt.datetime, owner: Record | None = None
) -> Record:
    """A new entry that is valid as it stands, and falls in the plan. `owner` is the record that holds the list."""
    last = others[-1] if others else None
    if issubclass(kind, Span):
        begin = last.end if isinstance(last, Span) and last.end > start else start
        span: dict[str, Any] = {"start": begin, "end": begin + NEW_SPAN}
        if kind is MustRun:
            span["output"] = _least_output(owner)
        return kind.model_validate(span)
    if kind is TypicalDay:
        return TypicalDay(date=last.date + SEASON if isinstance(last, TypicalDay) else start.date())
    return kind.model_validate({key: 0 for key, field in kind.model_fields.items() if field.is_required()})


def _least_output(owner: Record | None) -> float:
    if not isinstance(owner, Converter) or (capacity := owner.own_capacity()) == float("inf"):
        return 0
    return max(owner.min_load * capacity, min((owner.curve or {}).get(owner.rated_bus) or [0])) or capacity / 2


def moved_span(before: Span, after: Span) -> Span:
    """A start that passes the end takes the end with it."""
    if after.start != before.start and before.start < before.end <= after.start:
        return after.changed(end=min(after.start + (before.end - before.start), dt.datetime(2200, 12, 31)))
    return after


def hidden_keys(record: Record, carrier: str | None) -> set[str]:
    """Those that mean nothing as the record stands. One that has a value is shown, so that it can be taken away."""
    idle: set[str] = set()
    if isinstance(record, Converter):
        idle = {"outputs", "capacity", "size"} if record.curve else {"curve"}
    elif isinstance(record, Storage) and carrier in ("electricity", "gas", "hydrogen"):
        idle = {"temperature_range", "usable_share"}
    if isinstance(record, Device) and record.shares_capacity_with:
        idle |= {"capacity"}
    idle -= {key for key, value in record.written().items() if value != {}}
    return idle | (record.unused if isinstance(record, Device) else set())


def form_keys(record: Record, context: Context) -> tuple[str, ...]:
    """A device's or a bus's, in the order of its form: what is used daily first, and what is seldom used last."""
    kind, hidden = type(record), hidden_keys(record, context.carrier)
    ranks = {key: _LATE_GROUPS.get(about.group, 0) for key, about in kind.declared().items() if key not in hidden}
    return tuple(sorted(ranks, key=lambda key: (ranks[key], key in ("nox", "so2"))))
