"""Remember how a file was imported."""

from collections.abc import Iterator

from engine.hub.edit import Slot
from engine.hub.importing.columns import header_keys
from engine.hub.importing.draft import Draft, FileDraft, plan_start
from engine.hub.importing.outcome import Outcome, Placed
from engine.hub.importing.recall import ANSWERS, count_of, days_ahead, gist_of, name_family, slot_of, usual_peak
from engine.hub.mappings import ColumnMapping, SheetLayout, SheetMapping
from engine.hub.model import Hub
from engine.hub.proposals import field_of
from engine.sheets import SheetHints


def remembered(mappings: tuple[SheetMapping, ...], draft: Draft, outcome: Outcome) -> tuple[SheetMapping, ...]:
    """With a mapping for each file, in place of those that it makes needless."""
    for at, file in enumerate(draft.files):
        placed = {index: each for (own, index), each in outcome.placed.items() if own == at}
        if placed and not file.origin.measured:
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
    return name_family(old.file) == name_family(new.file) or bool(fields(old) & fields(new))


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
        days_ahead=days_ahead(hub, file.origin.name),
        layouts=tuple(layouts) or None,
        count=count_of(reading) if hints.step_minutes or hints.date else None,
        timezone=None if hints.timezone == hub.time.timezone else hints.timezone,
        dates=days.get(hints.date) if hints.date else "plan_year" if hints.year == planned.year else None,
        notes=tuple(dict.fromkeys(gist_of(reading, note) for note in reading.notes)) or None,
        extend=None if extend else False,
        **{key: getattr(hints, key) for key in ANSWERS},
    )


def _column_mappings(file: FileDraft, placed: dict[int, Placed]) -> Iterator[ColumnMapping]:
    for index, header in enumerate(header_keys(file.reading)):
        column, use = file.reading.columns[index], file.uses[index]
        mapping = ColumnMapping(header=header).changed(written_unit=column.unit)
        if index in placed:
            target = placed[index].target
            mapping = mapping.changed(unit=use.unit, base_kw=use.base_kw, series=placed[index].series)
            mapping = mapping.changed(peak=usual_peak(column))
            if isinstance(target, Slot):
                mapping = mapping.changed(device=target.device, field=target.key, bus=target.bus)
        yield mapping
