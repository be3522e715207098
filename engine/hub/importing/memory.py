"""Remember how a file was imported, and import the next of its kind in the same way."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.hub.edit import Slot, slots
from engine.hub.importing.columns import header_keys
from engine.hub.importing.draft import Draft, FileDraft, Origin, Use, plan_start, with_reading
from engine.hub.importing.outcome import Outcome, Placed
from engine.hub.importing.targets import AsSeries, targets_for
from engine.hub.importing.writing import is_fed_by
from engine.hub.mappings import ColumnMapping, SheetLayout, SheetMapping
from engine.hub.model import Hub
from engine.hub.proposals import Header, field_of, fitting, is_generic
from engine.sheets import Column, Hints, Reading, SheetHints, quantity
from engine.units import listed, number_text, quoted, title
from resources.translations import tr

_ANSWERS = ("day_first", "decimal", "stamps_end", "step_minutes")
_OTHER_SIZE = 100  # times larger or smaller than before: as a rule another unit, not another day


def opened(hub: Hub, mappings: tuple[SheetMapping, ...], origin: Origin) -> FileDraft:
    """A file's first draft: as its mapping has it, or else as proposed. Raises InputError if it cannot be opened."""
    hints = Hints(timezone=None if any(hub.time.problems()) else hub.time.timezone)
    readings = {hints: origin.read(hints)}
    plain, found = set(header_keys(readings[hints])), []
    for mapping in mappings:
        headers = {column.header for column in mapping.columns}
        if plain and not plain & headers and not mapping.layouts:
            continue
        with suppress(InputError):
            own = _hints_of(hub, mapping, hints, readings[hints])
            if own not in readings:
                readings[own] = origin.read(own)
            keys = set(header_keys(readings[own]))
            same_name = _family(mapping.file) == _family(origin.name)
            if (likeness := len(keys & headers) / max(len(keys | headers), 1)) >= (0.01 if same_name else 0.5):
                found.append(((likeness, same_name), mapping, own))
    if not found:
        return with_reading(hub, FileDraft(origin, hints), readings[hints], {})
    rank, mapping, own = max(found, key=lambda each: each[0])
    file = _recalled(hub, mapping, FileDraft(origin, own, mapping=mapping), readings[own])
    if sum(each[0] == rank for each in found) > 1 or (not rank[1] and _may_be_anothers(hub, file)):
        text = tr("It has the headers of {file}, but another name. Check what its columns are for.", file=mapping.file)
        return replace(file, surprises=(text, *file.surprises))
    return file


def _family(file: str) -> str:
    """A file's name without the dates and counters that change from day to day. A lone digit names a device."""
    return re.sub(
        r"\d{2,}([-_. 年月]+\d\d?)*日?|\d\d?[月.-]\d\d?日?|\(\d+\)|[\s_.-]", "", PurePath(file).stem
    ).casefold()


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
    return True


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
    answers = {key: mapping.get(key) for key in _ANSWERS} | dates.get(mapping.dates, {})
    return replace(hints, sheets=sheets, timezone=hints.timezone or mapping.timezone, **answers)


def slot_of(hub: Hub, column: ColumnMapping) -> Slot | None:
    wanted = column.device, column.field, column.bus
    return next((slot for slot in slots(hub) if (slot.device, slot.key, slot.bus) == wanted), None)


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
    if any(_gist(reading, note) not in mapping.notes for note in reading.notes):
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
    peak = _peak(column)
    if peak and known.peak and not 1 / _OTHER_SIZE < peak / known.peak < _OTHER_SIZE:
        peaks = {"new": number_text(peak), "old": number_text(known.peak)}
        return use, tr("“{name}” reaches {new}, but last time {old}. Check its unit.", name=column.name, **peaks)
    return use, ""


def _peak(column: Column) -> float:
    return float(np.abs(column.values[np.isfinite(column.values)]).max(initial=0))


def _gist(reading: Reading, note: str) -> str:
    """A note without its place and its numbers."""
    for name in (reading.file, *(sheet.name for sheet in reading.sheets)):
        note = note.replace(name, "", 1)
    return re.sub(r"^[\s,]*(![A-Z]+)?|\d+", "", note).strip(":： ")


def is_routine(draft: Draft, outcome: Outcome) -> bool:
    """Whether all is as it was the last time, so that nothing needs to be shown."""
    if not outcome.ready or outcome.problems or outcome.moves_date:
        return False
    known = all(file.mapping and file.used and not file.surprises for file in draft.files)
    agreed = all(file.mapping.extend == draft.extend for file in draft.files if file.mapping)
    return known and agreed and not any(p.mended.flaws or p.misses_plan for p in outcome.placed.values())


def remembered(mappings: tuple[SheetMapping, ...], draft: Draft, outcome: Outcome) -> tuple[SheetMapping, ...]:
    """With a mapping for each file, in place of those that it makes needless."""
    for at, file in enumerate(draft.files):
        placed = {index: each for (own, index), each in outcome.placed.items() if own == at}
        if placed:
            new = _mapping_of(outcome.hub, file, placed, extend=draft.extend)
            stale = [old for old in mappings if _supersedes(outcome.hub, new, old, file)]
            position = mappings.index(stale[0]) if stale else len(mappings)
            others = [old for old in mappings if old not in stale]
            mappings = (*others[:position], new, *others[position:])
    return mappings


def _supersedes(hub: Hub, new: SheetMapping, old: SheetMapping, file: FileDraft) -> bool:
    def fields(mapping: SheetMapping) -> set[object]:
        found = [(slot_of(hub, column), column.series) for column in mapping.columns if column.series]
        return {field_of(slot) if slot else series for slot, series in found}

    if old != file.mapping and {c.header for c in old.columns} != {c.header for c in new.columns}:
        return False
    return _family(old.file) == _family(new.file) or bool(fields(old) & fields(new))


def _mapping_of(hub: Hub, file: FileDraft, placed: dict[int, Placed], *, extend: bool) -> SheetMapping:
    """Repairs are not remembered: each is the user's own decision."""
    hints, reading, planned = file.hints, file.reading, plan_start(hub).date()
    days = {planned.replace(month=1, day=1): "new_year", planned: "plan_day"}
    layouts = []
    for position, sheet in enumerate(reading.sheets):
        if (own := hints.for_sheet(sheet.name)) != SheetHints(sheet.name):
            given = {"header_rows": own.header_rows, "time_columns": own.time_columns, "across": own.across}
            layouts.append(SheetLayout(position=position).changed(**given))
    return SheetMapping(file=file.origin.name).changed(
        columns=tuple(_column_mappings(file, placed)),
        layouts=tuple(layouts) or None,
        timezone=None if hints.timezone == hub.time.timezone else hints.timezone,
        dates=days.get(hints.date) if hints.date else "plan_year" if hints.year == planned.year else None,
        notes=tuple(dict.fromkeys(_gist(reading, note) for note in reading.notes)) or None,
        extend=None if extend else False,
        **{key: getattr(hints, key) for key in _ANSWERS},
    )


def _column_mappings(file: FileDraft, placed: dict[int, Placed]) -> Iterator[ColumnMapping]:
    for index, header in enumerate(header_keys(file.reading)):
        column, use = file.reading.columns[index], file.uses[index]
        mapping = ColumnMapping(header=header).changed(written_unit=column.unit)
        if index in placed:
            target = placed[index].target
            mapping = mapping.changed(unit=use.unit, base_kw=use.base_kw, series=placed[index].series)
            mapping = mapping.changed(peak=_peak(column))
            if isinstance(target, Slot):
                mapping = mapping.changed(device=target.device, field=target.key, bus=target.bus)
        yield mapping
