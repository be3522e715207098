"""The questions that must be answered before a draft can be imported."""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from engine.hub.edit import Slot
from engine.hub.importing.columns import are_addends
from engine.hub.importing.draft import FileDraft, header_of, plan_start, time_faults
from engine.hub.importing.mending import KINDS, METHODS, Mended
from engine.hub.importing.targets import (
    AS_WRITTEN,
    AsSeries,
    is_output,
    needs_base,
    new_device_for,
    takes_sums,
    target_text,
    unit_fits,
    unit_label,
    units_for,
)
from engine.hub.model import Hub
from engine.hub.proposals import fitting, topic_of
from engine.sheets import Column
from engine.sheets.column import MOST_FAULTS
from engine.time.clock import DAY
from engine.time.horizon import STEP_CHOICES
from engine.time.timeline import timeline_of
from engine.units import number_text, title
from resources.translations import tr

MOST_RIVALS = 4  # with more, a list serves better than buttons
MOST_UNITS = 6


@dataclass(frozen=True, eq=False)
class Ask:
    """Each answer makes the file's new draft."""

    file: int
    text: str
    answers: dict[str, Callable[[], FileDraft]]
    column: int | None = None
    fault: str = ""  # the kind that it is about
    kilowatts: Callable[[float], FileDraft] | None = None  # where the answer is typed
    date: Callable[[dt.date], FileDraft] | None = None


def file_asks(at: int, file: FileDraft) -> Iterator[Ask]:
    for question in file.reading.questions:
        if all(answer.hints != file.hints for answer in question.answers):
            answers = {answer.label: partial(replace, file, hints=answer.hints) for answer in question.answers}
            yield Ask(at, question.question, dict(answers))
    for slot, rivals in file.rivals.items():
        if len(rivals) <= MOST_RIVALS:
            names = [file.columns[index].name for index in rivals]
            if len(set(names)) < len(names):
                names = [f"{file.columns[i].sheet}!{file.columns[i].cell} {file.columns[i].name}" for i in rivals]
            picks = {name: partial(file.with_target, i, slot) for name, i in zip(names, rivals, strict=True)}
            if takes_sums(slot) and are_addends([file.columns[index] for index in rivals]):
                picks[tr("Their sum")] = partial(file.with_sum, rivals, slot)
            others = {other: found for other, found in file.rivals.items() if other != slot}
            none = {tr("None of them"): partial(replace, file, rivals=others)}
            yield Ask(at, tr("Which column is for “{name}”?", name=_field_text(slot)), {**picks, **none}, rivals[0])


def device_offers(hub: Hub, at: int, file: FileDraft) -> Iterator[Ask]:
    """For loads, wind and sun that no device of the hub could follow. They need no answer."""
    for index, use in enumerate(file.uses):
        if use.target or use.declined:
            continue
        header = header_of(file.reading, index)
        if (new := new_device_for(topic_of(header))) and not fitting(hub, header):
            text = tr("The hub has no device for “{name}”. Add one?", name=header.name)
            add, decline = partial(file.with_target, index, new), partial(file.with_use, index, declined=True)
            yield Ask(at, text, {target_text(new): add, tr("Do not import"): decline}, index)
            return


def _field_text(slot: Slot) -> str:
    return title(slot.device) if is_output(slot) or slot.key == "demand" else target_text(slot)


def column_ask(hub: Hub, at: int, file: FileDraft, index: int) -> Ask | None:
    """The first that is open for a column which is to be imported."""
    return _order_ask(at, file, index) or _unit_ask(hub, at, file, index) or _time_ask(hub, at, file, index)


def _order_ask(at: int, file: FileDraft, index: int) -> Ask | None:
    for kind, (fault, *others) in time_faults(file.columns[index]).items():
        answers = [answer for answer in fault.answers if answer.hints != file.hints]
        if answers:
            text = _repair_text(kind, f"{fault.sheet}!{fault.cell}", 1 + len(others))
            return Ask(
                at, text, {each.label: partial(replace, file, hints=each.hints) for each in answers}, index, kind
            )
    return None


def _repair_text(kind: str, cell: str, count: int) -> str:
    if count >= MOST_FAULTS:  # the reader lists no more
        return tr("{fault}, at {cell} and many more. What is to be done?", fault=tr(KINDS[kind]), cell=cell)
    if count == 1:
        return tr("{fault}, at {cell}. What is to be done?", fault=tr(KINDS[kind]), cell=cell)
    return tr(
        "{fault}, at {cell} and {count} more. What is to be done?", fault=tr(KINDS[kind]), cell=cell, count=count - 1
    )


def _unit_ask(hub: Hub, at: int, file: FileDraft, index: int) -> Ask | None:
    column, use = file.columns[index], file.uses[index]
    assert use.target
    if not unit_fits(hub, use.target, column) and not (use.unit == AS_WRITTEN and isinstance(use.target, AsSeries)):
        if column.unit and use.unit != AS_WRITTEN:
            text = tr("“{name}” is in “{unit}”, which does not tell enough for this use. Which unit is meant?")
        else:
            text = tr("The file gives no unit for “{name}”. Which is it in?")
        units = units_for(hub, use.target)[:MOST_UNITS]
        answers = {unit_label(unit, hub.currency): partial(file.with_use, index, unit=unit) for unit in units}
        return Ask(at, text.format(name=column.name, unit=column.unit), dict(answers), index)
    if needs_base(hub, use.target, column) and not use.base_kw:
        if is_output(use.target):
            text = tr("“{name}” is a share of the capacity. What is the device's capacity?", name=column.name)
        else:
            text = tr("“{name}” is a share. What power does 1 p.u., or 100 %, stand for?", name=column.name)
        return Ask(at, text, {}, index, kilowatts=lambda power: file.with_use(index, base_kw=power))
    return None


def _time_ask(hub: Hub, at: int, file: FileDraft, index: int) -> Ask | None:
    """Values without dates are taken in order only where they cannot be meant otherwise."""
    column = file.columns[index]
    if column.start or column.periods or column.fault or any(hub.time.problems()):
        return None
    timeline, start, count = timeline_of(hub.time), plan_start(hub), len(column.values)
    if column.step_minutes is None:
        if count == len(timeline):
            return None
        text = tr("The file has no times. How long does each of its {count} values last?", count=f"{count:,}")
        steps = {_step_text(step, count): partial(file.with_hints, step_minutes=step) for step in _likely_steps(count)}
        return Ask(at, text, dict(steps), index)
    would_start = file.starts[index]
    if would_start is None or (would_start == start and count * column.step_minutes <= timeline.minutes.size):
        return None
    if would_start.date() != start.date():
        years = (start.year, start.year - 1, start.year + 1)
        text = tr("The dates have no year. In which year is {day}?", day=f"{would_start:%m-%d}")
        return Ask(at, text, {str(year): partial(file.with_hints, year=year) for year in years}, index)
    return _date_ask(at, file, index, column, start.date())


def _date_ask(at: int, file: FileDraft, index: int, column: Column, planned: dt.date) -> Ask:
    hours = len(column.values) * (column.step_minutes or 0) / 60
    dates = {tr("The plan's day, {date}", date=planned): planned}
    if hours >= 365 * 24:
        dates = {
            tr("New Year's Day, {date}", date=planned.replace(month=1, day=1)): planned.replace(month=1, day=1)
        } | dates
    text = tr("The file has no dates, and covers {hours} h. On which day does it begin?", hours=number_text(hours))
    answers = {label: partial(file.with_hints, date=date) for label, date in dates.items()}
    return Ask(at, text, dict(answers), index, date=lambda date: file.with_hints(date=date))


def _likely_steps(count: int) -> list[int]:
    """Those that make whole days come first."""
    return sorted(STEP_CHOICES, key=lambda step: (count * step % DAY != 0, -step))


def _step_text(step: int, count: int) -> str:
    if count * step > 2 * DAY:
        return tr("{step} min ({days} days in all)", step=step, days=number_text(count * step / DAY))
    return tr("{step} min ({hours} h in all)", step=step, hours=number_text(count * step / 60))


def repair_asks(at: int, file: FileDraft, index: int, mended: Mended) -> Iterator[Ask]:
    """A fault outside the plan's time is only listed."""
    for flaw in mended.flaws:
        if flaw.in_plan and flaw.method is None:
            if flaw.kind == "short":
                text = tr(
                    "It is too short: the plan also needs {when}. What is to be done?", when=mended.when(flaw.runs[0])
                )
            else:
                text = _repair_text(flaw.kind, mended.cell(flaw.runs[0].start), len(flaw.runs))
            answers = {tr(METHODS[m]): partial(file.with_repair, index, flaw.kind, m) for m in flaw.methods}
            yield Ask(at, tr("{name}: {what}", name=mended.column.name, what=text), dict(answers), index, flaw.kind)
