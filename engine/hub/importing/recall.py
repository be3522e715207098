"""Know a file again by its headers, and tell how it differs from the last of its kind."""

import datetime as dt
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.hub.edit import Slot, all_slots
from engine.hub.importing.columns import header_keys, wall_minutes
from engine.hub.importing.draft import Draft, FileDraft, Origin, Use, plan_start, with_reading
from engine.hub.importing.outcome import Outcome
from engine.hub.importing.targets import AsSeries, nature_of, targets_for
from engine.hub.importing.writing import is_fed_by
from engine.hub.mappings import ColumnMapping, SheetMapping
from engine.hub.model import Hub
from engine.hub.proposals import Header, fitting, is_generic
from engine.sheets import Column, Hints, Reading, SheetHints, quantity
from engine.units import listed, number_text, quoted, title
from resources.translations import tr

ANSWERS = ("day_first", "year_first", "title_date", "decimal", "stamps_end", "step_minutes", "overnight", "readings")
_FULL_DATE = re.compile(
    r"(?<!\d)((19|20)\d\d[-._年]?[01]?\d[-._月]?[0-3]?\d日?|\d\d?[-._]\d\d?[-._]20\d\d)"
    r"(T?\d{4,6}|[ _T]\d\d[-.]\d\d)?(?!\d)"
)
_SHORT_DATE = re.compile(r"(?<!\d)((\d\d)?(0[1-9]|1[0-2])[0-3]\d|\d\d?[-.月]\d\d?日?)(?!\d)")
# So many times larger or smaller than before is as a rule another unit, not another day.
_OTHER_SIZE = {"load": 8, "weather": 50, "price": 50}


def opened(hub: Hub, mappings: tuple[SheetMapping, ...], origin: Origin) -> FileDraft:
    """A file's first draft: as its mapping has it, or else as proposed. Raises InputError if it cannot be opened."""
    hints = Hints(timezone=None if any(hub.time.problems()) else hub.time.timezone)
    readings = {hints: origin.read(hints)}
    plain, found = set(header_keys(readings[hints])), []
    for mapping in () if origin.measured else mappings:
        headers = {column.header for column in mapping.columns}
        if plain and not plain & headers and not mapping.layouts:
            continue
        with suppress(InputError):
            own = _hints_of(hub, mapping, hints, readings[hints])
            if own not in readings:
                readings[own] = origin.read(own)
            keys = set(header_keys(readings[own]))
            same_name = name_family(mapping.file) == name_family(origin.name)
            if (likeness := len(keys & headers) / max(len(keys | headers), 1)) >= (0.01 if same_name else 0.5):
                found.append(((likeness, same_name), mapping, own))
    if not found:
        return with_reading(hub, FileDraft(origin, hints), readings[hints], {})
    rank, mapping, own = max(found, key=lambda each: each[0])
    reading, surprises = readings[own], []
    if mapping.count not in (None, count_of(reading)):
        own = replace(own, date=None, step_minutes=None)  # they were answers for a file of that length
        reading = origin.read(own)
        surprises.append(tr("It has {new} values, but last time {old}.", new=count_of(reading), old=mapping.count))
    file = _recalled(hub, mapping, FileDraft(origin, own, mapping=mapping), reading)
    ahead = days_ahead(hub, origin.name)
    undated = any(not file.columns[index].start or own.date for index in file.used)
    usual = mapping.days_ahead if mapping.days_ahead is not None or mapping.file == origin.name else 0
    if undated and None not in (ahead, usual) and ahead != usual:
        text = tr("The date in its name does not go with the plan's, {date}.", date=plan_start(hub).date())
        surprises.append(text)
    renamed = not rank[1] or (mapping.file != origin.name and _brings_no_new_day(hub, file))
    if sum(each[0] == rank for each in found) > 1 or (renamed and _may_be_anothers(hub, file)):
        text = tr("It has the headers of {file}, but another name. Check what its columns are for.", file=mapping.file)
        surprises.append(text)
    return replace(file, surprises=(*file.surprises, *surprises))


def count_of(reading: Reading) -> int:
    return max((len(column.values) for column in reading.columns), default=0)


def days_ahead(hub: Hub, file: str) -> int | None:
    """From the date in a file's name to the plan's. A forecast may be named for the day on which it was made."""
    found = re.search(r"(?<!\d)(20\d\d)(?:[-._年](\d\d?)[-._月](\d\d?)|(\d\d)(\d\d))", file)
    short = re.search(r"(?<!\d)(?:(0[1-9]|1[0-2])([0-3]\d)|(\d\d?)月(\d\d?))(?!\d)", file)
    planned = plan_start(hub).date()
    with suppress(ValueError):
        if found:
            return (planned - dt.date(*map(int, filter(None, found.groups())))).days
        if short:  # in the year that brings it nearest
            ahead = (planned - dt.date(planned.year, *map(int, filter(None, short.groups())))).days
            return (ahead + 182) % 365 - 182
    return None


def name_family(file: str) -> str:
    """A file's name without the date that changes from day to day. Other numbers may name a meter."""
    name = re.sub(r"\(\d+\)$", "", PurePath(file).stem)  # as a browser numbers its downloads
    name = _FULL_DATE.sub("", name) if _FULL_DATE.search(name) else _SHORT_DATE.sub("", name)
    return re.sub(r"[\s_.-]", "", name).casefold()


def _brings_no_new_day(hub: Hub, file: FileDraft) -> bool:
    for index in file.used:
        column, old = file.columns[index], hub.series.get(file.uses[index].series or "")
        if column.start and old and old.start and old.values:
            return bool(wall_minutes(column, len(column.values), 0)[-1] <= wall_minutes(old, len(old.values), 0)[-1])
    return False


def _may_be_anothers(hub: Hub, file: FileDraft) -> bool:
    """Whether its headers would serve as well for other devices, as two meters' files do."""
    for index in file.used:
        target, column = file.uses[index].target, file.reading.columns[index]
        if not isinstance(target, Slot) or not (is_generic(column.name) or not header_keys(file.reading)[index]):
            return False
        fits = [slot.device for _, slot in fitting(hub, Header(column.name, quantity(column)))]
        common = [slot.device for slot in targets_for(hub, file.columns[index]) if not slot.about.group]
        if set(fits or common) == {target.device}:
            return False
    return bool(file.used)


def _hints_of(hub: Hub, mapping: SheetMapping, hints: Hints, plain: Reading) -> Hints:
    planned = plan_start(hub).date()
    dates: dict[str | None, dict[str, Any]] = {
        "plan_day": {"date": planned},
        "new_year": {"date": planned.replace(month=1, day=1)},
        "plan_year": {"year": planned.year},
    }
    sheets = tuple(
        SheetHints(plain.sheets[layout.position].name, layout.header_rows, layout.time_columns, layout.across)
        for layout in mapping.layouts
        if 0 <= layout.position < len(plain.sheets)
    )
    answers = {key: mapping.get(key) for key in ANSWERS} | dates.get(mapping.dates, {})
    return replace(hints, sheets=sheets, timezone=hints.timezone or mapping.timezone, **answers)


def slot_of(hub: Hub, column: ColumnMapping) -> Slot | None:
    wanted = column.device, column.field, column.bus
    return next((slot for slot in all_slots(hub) if (slot.device, slot.key, slot.bus) == wanted), None)


def _recalled(hub: Hub, mapping: SheetMapping, file: FileDraft, reading: Reading) -> FileDraft:
    now = dict(zip(header_keys(reading), reading.columns, strict=True))
    known: dict[str, Use] = {}
    surprises: list[str] = []
    for column in mapping.columns:
        if column.header in now:
            use, surprise = _use_of(hub, column, now[column.header])
            known |= {column.header: use} if use else {}
            surprises += filter(None, [surprise])
    before = [column.header for column in mapping.columns]
    if missing := [quoted(header) for header in before if header not in now]:
        surprises.append(tr("Columns that are missing this time: {names}.", names=listed(missing[:6])))
    if new := [quoted(column.name) for header, column in now.items() if header not in before]:
        surprises.append(tr("Columns that are new this time: {names}.", names=listed(new[:6])))
    if any(gist_of(reading, note) not in mapping.notes for note in reading.notes):
        surprises.append(tr("There are notes on this file that the last did not have."))
    return replace(with_reading(hub, file, reading, known), surprises=tuple(surprises))


def _use_of(hub: Hub, known: ColumnMapping, column: Column) -> tuple[Use | None, str]:
    """None where the mapping no longer tells."""
    if not known.device and not known.series:
        return Use(declined=True), ""
    target = slot_of(hub, known) if known.device else AsSeries()
    if target is None:
        names = {"name": column.name, "device": title(known.device or "")}
        return None, tr("“{name}” was for “{device}”, which the hub no longer has.", **names)
    if column.unit != known.written_unit:
        units = {"old": known.written_unit or tr("no unit"), "new": column.unit or tr("no unit")}
        text = tr("The unit of “{name}” has changed from {old} to {new}.", name=column.name, **units)
        return Use(target, series=known.series), text
    use = Use(target, unit=known.unit, base_kw=known.base_kw, series=known.series)
    if not is_fed_by(hub, target, known.series):
        return use, tr("The series that “{name}” went into is no longer used in the same way.", name=column.name)
    if hub.series[known.series or ""].start and not column.start:
        return use, tr("“{name}” has no dates this time, so it would replace all earlier days.", name=column.name)
    peak, factor = usual_peak(column), _OTHER_SIZE[nature_of(hub, target, column)]
    if peak and known.peak and not 1 / factor < peak / known.peak < factor:
        peaks = {"new": number_text(peak), "old": number_text(known.peak)}
        return use, tr("“{name}” reaches {new}, but last time {old}. Check its unit.", name=column.name, **peaks)
    return use, ""


def usual_peak(column: Column) -> float:
    """Short of the very highest, so that a spike does not set it."""
    known = np.abs(column.values[np.isfinite(column.values)])
    return float(np.quantile(known, 0.9, method="lower")) if known.size else 0.0


def gist_of(reading: Reading, note: str) -> str:
    """A note without its place and its numbers."""
    for name in (reading.file, *(sheet.name for sheet in reading.sheets)):
        note = note.replace(name, "", 1)
    return re.sub(r"^[\s,]*(![A-Z]+)?|\d+", "", note).strip(":： ")


def is_routine(draft: Draft, outcome: Outcome) -> bool:
    """Whether all is as it was the last time, so that nothing needs to be shown."""
    if not outcome.ready or outcome.problems or outcome.moves_date or draft.refusals:
        return False
    known = all(file.mapping and file.used and not file.surprises for file in draft.files)
    agreed = all(file.mapping.extend == draft.extend for file in draft.files if file.mapping)
    return known and agreed and not any(p.mended.flaws or p.misses_plan for p in outcome.placed.values())
