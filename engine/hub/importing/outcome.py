"""What a draft would make of the hub, and all that the user should know of it first."""

import datetime as dt
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from pathlib import PurePath

import numpy as np

from engine.display import DisplayUnits
from engine.errors import InputError
from engine.hub.edit import Slot, starting_on, with_fields, with_time
from engine.hub.importing.asks import Ask, column_ask, file_asks, repair_asks
from engine.hub.importing.columns import are_addends, bare_name, wall_minutes
from engine.hub.importing.draft import Draft, FileDraft, Use
from engine.hub.importing.mending import Mended, Setting, mend, planned_steps, sum_of
from engine.hub.importing.targets import (
    AsSeries,
    NewDevice,
    carrier_of,
    converted,
    foreign_currency,
    hub_unit,
    is_by_volume,
    lowest_allowed,
    matched_to_unit,
    nature_of,
    needs_base,
    takes_sums,
    target_text,
)
from engine.hub.importing.writing import destination, with_device, with_values
from engine.hub.model import Hub
from engine.hub.proposals import field_of, is_generic
from engine.hub.review import review
from engine.sheets import Column, bands_in_hub_units
from engine.time.clock import DAY
from engine.time.horizon import STEP_CHOICES
from engine.time.timeline import Timeline, timeline_of
from engine.units import Unit, number_text, title
from resources.translations import tr

Key = tuple[int, int]  # a file, and a column in it
_MOST_PER_UNIT = 1.5


@dataclass(frozen=True, eq=False)
class Placed:
    """A column that is ready to be imported."""

    mended: Mended
    target: Slot | AsSeries
    series: str
    unit: Unit
    effect: str
    misses_plan: bool  # none of its values falls in the plan's time


@dataclass(eq=False)
class Outcome:
    hub: Hub
    placed: dict[Key, Placed] = field(default_factory=dict)
    asks: list[Ask] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)  # they do not stop the import
    problems: list[str] = field(default_factory=list)  # what would keep the imported series from serving the plan
    date_offer: dt.date | None = None
    moves_date: bool = False
    step_offer: int | None = None
    timeline: Timeline | None = None
    can_extend: bool = False

    @property
    def ready(self) -> bool:
        return bool(self.placed) and not self.asks and not self.errors


@np.errstate(all="ignore")  # what overflows is reported as out of range
def outcome_of(hub: Hub, units: DisplayUnits, draft: Draft) -> Outcome:
    """The files must be up to date."""
    outcome = Outcome(hub)
    keys = [(at, index) for at, file in enumerate(draft.files) for index in file.used]
    columns = {key: draft.files[key[0]].columns[key[1]] for key in keys}
    keys.sort(key=lambda key: columns[key].start or dt.datetime.min)
    fields: dict[Hashable, list[Key]] = {}
    for key in keys:
        fields.setdefault(_field(draft.files[key[0]], key), []).append(key)
    _move_plan(outcome, draft, [[columns[key] for key in group] for group in fields.values()])
    for at, file in enumerate(draft.files):
        outcome.asks += file_asks(at, file)
    for group in sorted(fields.values(), key=min):
        asks = [ask for at, index in group if (ask := column_ask(outcome.hub, at, draft.files[at], index))]
        outcome.asks += asks
        try:
            if not asks:
                _place_all(outcome, units, draft, group)
        except InputError as error:
            outcome.errors.append(tr("{name}: {what}", name=columns[group[0]].name, what=error))
    for (at, index), placed in outcome.placed.items():
        outcome.asks += repair_asks(at, draft.files[at], index, placed.mended)
    _review(hub, outcome)
    return outcome


def _field(file: FileDraft, key: Key) -> Hashable:
    """Columns with the same one go into one series, one after another."""
    target, column = file.uses[key[1]].target, file.columns[key[1]]
    if isinstance(target, Slot):
        return field_of(target)
    if file.uses[key[1]].series or not column.start or is_generic(column.name):
        return file.uses[key[1]].series or key
    twins = [other for other in file.columns if (other.name, other.start) == (column.name, column.start)]
    return (target, column.name) if len(twins) == 1 else key


def _move_plan(outcome: Outcome, draft: Draft, fields: list[list[Column]]) -> None:
    hub = outcome.hub
    if any(hub.time.problems()):
        outcome.errors.append(tr("The plan's own time has a fault. Mend it first."))
        return
    dated = [group for group in fields if all(c.start and c.step_minutes and not _unusable(c) for c in group)]
    if hub.time.start and dated:
        timeline = timeline_of(hub.time)
        spans = [_span(group) for group in dated]
        first, last = int(timeline.minutes.min()), int(timeline.minutes.max())
        start, end = max(span[0] for span in spans), min(span[1] for span in spans)
        days = -((first - start) // DAY)  # to the first date on which the plan starts within the data
        if first + (days + 1) * DAY > end and (first - start) % DAY:  # that day is not whole: take the one before
            days -= first + days * DAY - start > end - first - days * DAY
        if days and (start > first or end <= last) and start < end:
            outcome.date_offer = hub.time.start.date() + dt.timedelta(days=days)
            outcome.moves_date = (start > last or end <= first) if draft.move_date is None else draft.move_date
            hub = starting_on(hub, outcome.date_offer) if outcome.moves_date else hub
    steps = [c.step_minutes for group in fields for c in group if c.step_minutes in STEP_CHOICES and not c.periods]
    if steps and (step := min(filter(None, steps))) != hub.time.step_minutes:
        outcome.step_offer = step
        hub = with_time(hub, hub.time.changed(step_minutes=step)) if draft.move_step else hub
    outcome.hub, outcome.timeline = hub, None if any(hub.time.problems()) else timeline_of(hub.time)


def _unusable(column: Column) -> str | None:
    if column.start and not 1900 < column.start.year < 2200:
        return tr("It begins in the year {year}. Check its dates.", year=column.start.year)
    return column.fault


def _span(group: list[Column]) -> tuple[int, int]:
    minutes = [(wall_minutes(column, len(column.values), 0), column.step_minutes or 0) for column in group]
    return int(minutes[0][0][0]), max(int(own[-1]) + step for own, step in minutes)


def _place_all(outcome: Outcome, units: DisplayUnits, draft: Draft, group: list[Key]) -> None:
    """Columns of one file with the same times are added up; those with other dates follow one another."""
    periods: dict[dt.datetime | None, list[Key]] = {}
    for at, index in group:
        periods.setdefault(draft.files[at].columns[index].start, []).append((at, index))
    earlier = None
    for keys in periods.values():
        file = draft.files[keys[0][0]]
        parts = [(draft.files[at].columns[index], draft.files[at].uses[index]) for at, index in keys]
        target = parts[0][1].target or AsSeries()
        one_file = len({at for at, _ in keys}) == 1
        addable = one_file and takes_sums(target) and are_addends([column for column, _ in parts])
        if (keys[1:] and not addable) or (None in periods and len(periods) > 1):
            raise InputError(tr("Two columns are picked for {field}.", field=target_text(target)))
        if earlier:
            parts = [(column, replace(use, target=earlier.target, series=earlier.series)) for column, use in parts]
        extend, last = draft.extend or earlier is not None, group[-1] in keys
        for key, placed in zip(keys, _place(outcome, units, file, parts, extend=extend, last=last), strict=True):
            earlier = outcome.placed[key] = placed
            outcome.cautions += _cautions(outcome.hub, units, placed)
            outcome.problems += _beyond_capacity(placed)


def _place(
    outcome: Outcome, units: DisplayUnits, file: FileDraft, parts: list[tuple[Column, Use]], *, extend: bool, last: bool
) -> list[Placed]:
    column, use = parts[0]
    hub, target = outcome.hub, use.target
    assert target
    if cause := _unusable(column):
        raise InputError(cause)
    target = matched_to_unit(hub, target, column) if isinstance(target, Slot) else target
    unit, values = hub_unit(target, column), converted(hub, units, target, column, use.base_kw)
    if column.periods:
        bands = bands_in_hub_units(column, kwh_per_m3=units.heating_value(carrier_of(hub, target)))
        column = replace(column, periods=tuple(bands))
    old = hub.series.get(destination(hub, target, use) or "")
    outcome.can_extend |= bool(old and old.start and column.start)
    setting = Setting(
        nature_of(hub, target, column),
        lowest_allowed(target),
        hub.time.step_minutes,
        None if isinstance(target, AsSeries) else outcome.timeline,
        old if extend and column.start else None,
        last,
    )
    mended, name, added = mend(column, values, use, setting), bare_name(column), ""
    summed = [(mended, use)]
    for other, own in parts[1:]:
        if _unusable(other) or {unit, hub_unit(target, other)} != {Unit.KW}:
            raise InputError(_unusable(other) or tr("Only powers can be added up, not shares of capacity."))
        summed.append((mend(other, converted(hub, units, target, other, own.base_kw), own, setting), own))
    if isinstance(target, NewDevice):
        key = "demand" if target.kind == "load" else "profile" if unit is Unit.PER_UNIT else "forecast"
        capacity = use.base_kw if key == "profile" else None
        hub, target = with_device(hub, target, "" if is_generic(name) else name, key, capacity)
        added = tr("The device “{name}” is added to the hub.", name=title(target.device))
    elif isinstance(target, Slot) and target.key == "profile" and needs_base(hub, target, column):
        hub = with_fields(hub, "devices", target.device, capacity=use.base_kw)
    if len(name) < 2 or parts[1:]:  # no header, only the column's letter, or several
        name = target.device if isinstance(target, Slot) else PurePath(file.origin.name).stem
    written = with_values(hub, target, use, name, sum_of(summed, file.origin.name), extend=extend)
    outcome.hub = written.hub
    misses = last and setting.timeline is not None and not planned_steps(mended, setting.timeline).any()
    effect = added or written.effect
    if parts[1:]:
        effect = tr("It is one of {count} columns that are added up.", count=len(parts))
    return [Placed(each, target, written.series, unit, effect, misses) for each, _ in summed]


def _cautions(hub: Hub, units: DisplayUnits, placed: Placed) -> list[str]:
    column, found = placed.mended.column, []
    names = {"name": column.name, "unit": column.unit}
    if placed.unit is Unit.PER_KWH and foreign_currency(hub, column):
        text = tr(
            "“{name}” is in {unit}, but the hub is in {money}. Nothing is exchanged.", money=hub.currency, **names
        )
        found.append(text)
    if is_by_volume(column):
        value = number_text(units.heating_value(carrier_of(hub, placed.target)) or 0)
        found.append(tr("“{name}” is converted at the project's heating value, {value} kWh/m³.", value=value, **names))
    return found


def _beyond_capacity(placed: Placed) -> list[str]:
    peak = float(np.nanmax(np.abs(placed.mended.after), initial=0))
    is_output = isinstance(placed.target, Slot) and placed.target.key in ("profile", "actual")
    if not is_output or placed.unit is not Unit.PER_UNIT or peak <= _MOST_PER_UNIT:
        return []
    names = {"name": placed.mended.column.name, "peak": number_text(peak)}
    return [tr("“{name}” reaches {peak} times the capacity. Check its unit.", **names)]


def _review(before: Hub, outcome: Outcome) -> None:
    written = {("series", placed.series) for placed in outcome.placed.values()}
    written |= {("devices", p.target.device) for p in outcome.placed.values() if isinstance(p.target, Slot)}
    if not written:
        return
    known = review(before).faults
    for problem in review(outcome.hub).faults:
        own = problem.place[:2] in written
        if problem.place[1:] and (problem not in known or (own and problem.place[0] == "series")):
            text = tr("{name}: {what}", name=title(problem.place[1]), what=problem.text)
            (outcome.problems if own else outcome.cautions).append(text)
    outcome.cautions = list(dict.fromkeys(outcome.cautions))
