"""The steps of an import that read files or work on whole series. None of them changes anything."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.display import DisplayUnits
from engine.errors import InputError
from engine.hub.edit import Slot
from engine.hub.importing.asks import Ask, device_offers
from engine.hub.importing.draft import Draft, Origin, up_to_date
from engine.hub.importing.outcome import Outcome, outcome_of
from engine.hub.importing.recall import opened
from engine.hub.mappings import SheetMapping
from engine.hub.model import Hub
from engine.units import listed, title
from resources.translations import tr


@dataclass(frozen=True, eq=False)
class State:
    draft: Draft
    outcome: Outcome
    offers: list[Ask]  # of devices to add


def evaluated(hub: Hub, units: DisplayUnits, draft: Draft) -> State:
    draft = replace(draft, files=tuple(up_to_date(hub, file) for file in draft.files))
    offers = [offer for at, file in enumerate(draft.files) for offer in device_offers(hub, at, file)]
    return State(draft, outcome_of(hub, units, draft), offers)


def with_files(
    hub: Hub, units: DisplayUnits, mappings: tuple[SheetMapping, ...], draft: Draft, origins: Sequence[Origin]
) -> State:
    """A file that cannot be opened is left out. Raises InputError, naming each, if none can."""
    files, refusals = list(draft.files), []
    for origin in origins:
        try:
            if all(file.origin != origin for file in files):
                files.append(opened(hub, mappings, origin))
        except InputError as error:
            refusals.append(str(error))
    if refusals and len(files) == len(draft.files):
        raise InputError("\n".join(refusals))
    extend = draft.extend if draft.files else any(file.mapping.extend if file.mapping else True for file in files)
    if not draft.files and all(origin.measured for origin in origins):
        draft = replace(draft, move_date=False)  # actual values are of the days that are planned already
    return evaluated(
        hub, units, replace(draft, files=tuple(files), extend=extend, refusals=(*draft.refusals, *refusals))
    )


def summary(state: State) -> str:
    """What goes where, such as: Load and Wind farm for 2026-01-15 from a.xlsx."""
    outcome = state.outcome
    fed = [title(p.target.device if isinstance(p.target, Slot) else p.series) for p in outcome.placed.values()]
    files = [file.origin.name for file in state.draft.files if file.used]
    names = {"what": _some(list(dict.fromkeys(fed))), "files": _some(files)}
    if dated := [placed.mended for placed in outcome.placed.values() if placed.mended.column.start]:
        first, last = min(each.day(each.kept[0]) for each in dated), max(each.day(each.kept[-1]) for each in dated)
        parts = [tr("{what} for {days}, from {files}.", days=first if first == last else f"{first} – {last}", **names)]
    else:
        parts = [tr("{what}, from {files}.", **names)]
    for file in state.draft.files:
        for target in {use.target: None for use in file.uses}:
            if len(addends := file.feeding(target)) > 1:
                parts.append(tr("Added up: {names}.", names=_some([file.columns[at].name for at in addends])))
    if outcome.can_extend:
        parts.append(tr("Other days are kept.") if state.draft.extend else tr("Other days are dropped."))
    if outcome.moves_date:
        parts.append(tr("The plan moves to {date}.", date=outcome.date_offer))
    return " ".join(parts)


def _some(names: list[str]) -> str:
    return listed(names if len(names) <= 4 else [*names[:3], tr("{count} more", count=len(names) - 3)])
