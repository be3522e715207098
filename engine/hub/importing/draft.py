"""An import that has not been made yet: the files, and all that the user has said about them."""

import datetime as dt
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PurePath
from typing import Any, Literal

from engine.errors import InputError
from engine.hub.edit import Slot
from engine.hub.importing.columns import header_keys, instalments
from engine.hub.importing.targets import Target
from engine.hub.mappings import SheetMapping
from engine.hub.model import Hub
from engine.hub.proposals import Header, field_of, is_generic, propose
from engine.sheets import Column, Fault, Hints, Question, Reading, inspect_pasted, inspect_sheet, quantity

Method = Literal["interpolate", "like_day", "zero", "leave"]

# The hint that repairs each fault in the times, and its value while there is no repair.
TIME_REPAIRS: dict[str, tuple[str, object]] = {
    "backwards": ("sort", False),
    "duplicate": ("duplicates", None),
    "off-step": ("snap", False),
}


def header_of(reading: Reading, index: int) -> Header:
    column = reading.columns[index]
    alone = sum(other.sheet == column.sheet for other in reading.columns[max(index - 1, 0) : index + 2]) == 1
    context = f"{PurePath(reading.file).stem} {column.sheet}" if alone or is_generic(column.name) else ""
    return Header(column.name, quantity(column), context)


@dataclass(frozen=True)
class Origin:
    """A file, or cells that were pasted."""

    name: str
    content: Path | str
    measured: bool = False  # it holds actual values. Its headers may be a forecast's, so no mapping is used or kept

    def read(self, hints: Hints) -> Reading:
        """Raises InputError only where there are no cells to show and no question to ask."""
        try:
            if isinstance(self.content, Path):
                return inspect_sheet(self.content, hints)
            return inspect_pasted(self.content, self.name, hints)
        except Question as question:
            return Reading([], [str(question)], self.name, questions=[question])


@dataclass(frozen=True)
class Use:
    """What is to become of one column."""

    target: Target | None = None
    declined: bool = False  # the user has left it out
    unit: str | None = None  # instead of the file's
    base_kw: float | None = None
    series: str | None = None  # the one that an earlier import of this column wrote
    repairs: Mapping[str, Method] = field(default_factory=dict)  # by the kind of fault
    spared: frozenset[tuple[str, int]] = frozenset()  # the faults that the repair leaves out: kind and first index


@dataclass(frozen=True, eq=False)
class FileDraft:
    origin: Origin
    hints: Hints
    reading: Reading = field(default_factory=lambda: Reading([]))
    read_with: Hints | None = None
    uses: tuple[Use, ...] = ()
    rivals: Mapping[Slot, list[int]] = field(default_factory=dict)  # fields for which the user is to pick a column
    starts: tuple[dt.datetime | None, ...] = ()  # where each column would begin if it were of the plan's date
    mended_times: Mapping[str, tuple[Fault, ...]] = field(default_factory=dict)  # they vanish from the reading
    mapping: SheetMapping | None = None
    surprises: tuple[str, ...] = ()  # how it differs from the file whose mapping it took

    @cached_property
    def columns(self) -> list[Column]:
        """With the units that the user gave."""
        pairs = zip(self.reading.columns, self.uses, strict=True)
        return [replace(column, unit=use.unit) if use.unit else column for column, use in pairs]

    def header(self, index: int) -> Header:
        return replace(header_of(self.reading, index), measured=self.origin.measured)

    @property
    def used(self) -> list[int]:
        return [index for index, use in enumerate(self.uses) if use.target]

    def with_hints(self, **changes: Any) -> "FileDraft":
        return replace(self, hints=replace(self.hints, **changes))

    def with_use(self, index: int, **changes: Any) -> "FileDraft":
        """What a column is and is for holds for its other instalments too; a repair only for itself."""
        alike = [index] if changes.keys() & {"repairs", "spared"} else instalments(self.reading)[index]
        uses = tuple(replace(use, **changes) if at in alike else use for at, use in enumerate(self.uses))
        return replace(self, uses=uses)

    def with_target(self, index: int, target: Target | None) -> "FileDraft":
        """A field follows one column, so the one that had it loses it."""
        draft = self
        if isinstance(target, Slot):
            for at, use in enumerate(self.uses):
                if isinstance(use.target, Slot) and field_of(use.target) == field_of(target):
                    draft = draft.with_use(at, target=None, series=None)
        taken = field_of(target) if isinstance(target, Slot) else None
        rivals = {slot: [at for at in found if at != index] for slot, found in self.rivals.items()}
        draft = replace(draft, rivals={s: found for s, found in rivals.items() if found and field_of(s) != taken})
        same = target == self.uses[index].target
        return draft.with_use(
            index, target=target, declined=target is None, series=self.uses[index].series if same else None
        )

    def with_sum(self, indices: list[int], target: Slot) -> "FileDraft":
        """The field follows the sum of these columns, as a load does that of its sub-meters."""
        draft = self.with_target(indices[0], target)
        for index in indices[1:]:
            draft = draft.with_use(index, target=target, declined=False, series=draft.uses[indices[0]].series)
        return draft

    def feeding(self, target: Target | None) -> list[int]:
        """The columns that a field follows, each with only its first instalment."""
        groups = instalments(self.reading)
        same = [at for at in self.used if isinstance(target, Slot) and self.uses[at].target == target]
        return [at for at in same if groups[at][0] == at]

    def with_repair(self, index: int, kind: str, method: Method) -> "FileDraft":
        return self.with_use(index, repairs={**self.uses[index].repairs, kind: method})


@dataclass(frozen=True, eq=False)
class Draft:
    files: tuple[FileDraft, ...] = ()
    extend: bool = True  # dated values extend the series that is there
    move_date: bool | None = None  # None moves a plan that the data does not touch
    move_step: bool = False
    refusals: tuple[str, ...] = ()  # why other files of the drop were left out

    def with_file(self, at: int, file: FileDraft | None) -> "Draft":
        return replace(self, files=(*self.files[:at], *([file] if file else []), *self.files[at + 1 :]))


def plan_start(hub: Hub) -> dt.datetime:
    first_day = hub.time.days[0].date if hub.time.days else dt.date.today()
    return hub.time.start or dt.datetime.combine(first_day, dt.time())


def up_to_date(hub: Hub, file: FileDraft) -> FileDraft:
    """Read again if the hints have changed. Columns keep their uses, and new ones get proposals."""
    if file.read_with == file.hints:
        return file
    known = dict(zip(header_keys(file.reading), file.uses, strict=True))
    return with_reading(hub, file, file.origin.read(file.hints), known)


def with_reading(hub: Hub, file: FileDraft, reading: Reading, known: Mapping[str, Use]) -> FileDraft:
    keys, groups = header_keys(reading), instalments(reading)
    # Faults are numbered by their values, which other hints may have shifted.
    uses = [replace(known.get(key, Use()), spared=frozenset()) for key in keys]
    same_columns = keys == header_keys(file.reading)
    header = replace(file, reading=reading).header
    fresh = {at: header(at) for at, key in enumerate(keys) if key not in known and groups[at][0] == at}
    proposals = propose(hub, fresh, [use.target for use in uses if isinstance(use.target, Slot)])
    for index, slot in proposals.slots.items():
        for at in groups[index]:
            uses[at] = Use(slot)
    return replace(
        file,
        reading=reading,
        read_with=file.hints,
        uses=tuple(uses),
        rivals=file.rivals if same_columns else proposals.rivals,
        starts=_starts_if_dated(hub, file, reading),
        mended_times=_mended_times(file),
    )


def _starts_if_dated(hub: Hub, file: FileDraft, reading: Reading) -> tuple[dt.datetime | None, ...]:
    """This tells a sheet with no year, or one that begins at 08:00, from one that fits any day."""
    columns = reading.columns
    if any(column.step_minutes and not column.start and not column.periods for column in columns):
        with suppress(InputError):
            dated = file.origin.read(replace(file.hints, date=plan_start(hub).date())).columns
            columns = dated if len(dated) == len(columns) else columns
    return tuple(column.start for column in columns)


def time_faults(column: Column) -> dict[str, tuple[Fault, ...]]:
    kinds = {kind: tuple(f for f in column.faults if f.kind == kind) for kind in (*TIME_REPAIRS, "far")}
    return {kind: faults for kind, faults in kinds.items() if faults}


def _mended_times(file: FileDraft) -> dict[str, tuple[Fault, ...]]:
    seen = dict(file.mended_times)
    for index in [*range(len(file.uses)), *file.used]:
        seen |= time_faults(file.reading.columns[index])
    active = [kind for kind, (hint, idle) in TIME_REPAIRS.items() if getattr(file.hints, hint) != idle]
    return {kind: seen[kind] for kind in active if kind in seen}
