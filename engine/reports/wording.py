"""Phrases about a run that the window and the reports share."""

import datetime as dt

from engine.hub.equipment_shapes import on_made_up_data
from engine.hub.inputs import Inputs
from engine.reports.saving import joined, names_text
from engine.studies.options import SOLVERS
from engine.studies.result import Result
from engine.time.clock import DAY, clock_text
from engine.time.timeline import Timeline
from engine.units import number_text
from resources.translations import tr


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def step_text(timeline: Timeline, step: int) -> str:
    """Such as 08:00–08:15, with the date where the run has several."""
    return f"{timeline.moment_text(step)}–{_end_text(timeline, step)}"


def _end_text(timeline: Timeline, step: int) -> str:
    return clock_text(int(timeline.minutes[step, -1]) % DAY + 1)


def period_text(inputs: Inputs) -> str:
    """Its dates. One that begins during a day, as a re-plan does, also tells when."""
    timeline = inputs.timeline
    if timeline.typical:
        days = number_text(float(timeline.hours_counted.sum()) / 24)
        return tr("{days} days (typical days: {count})", days=days, count=len(timeline.cycles))
    start, last = timeline.moment(0), timeline.moment(len(timeline) - 1).date()
    is_late = start.time() != dt.time()
    first = f"{start:%Y-%m-%d %H:%M}" if is_late else str(start.date())
    if start.date() != last:
        return tr("{first} to {last}", first=first, last=last)
    return f"{first}–{_end_text(timeline, len(timeline) - 1)}" if is_late else first


def quality_text(result: Result) -> str:
    """How far a plan can be trusted."""
    facts = {"solver": SOLVERS[result.solver], "seconds": number_text(result.seconds, 1)}
    if result.windows:
        verdict = _rolling_text(result, *result.windows)
    elif result.gap is None:
        verdict = tr("The best plan found in the time allowed; how much better one could be is not known.")
    elif result.status == "optimal":
        verdict = tr("Optimal, within a gap of {gap} %.", gap=number_text(result.gap * 100))
    else:
        verdict = tr("The best plan found; another may be up to {gap} % better.", gap=number_text(result.gap * 100))
    return joined([verdict, tr("Solved by {solver} in {seconds} s, and checked against the hub.", **facts)])


def _rolling_text(result: Result, hours: float, lookahead: float) -> str:
    """No window sees the whole run, so the plan as a whole is not called optimal."""
    spans = {"hours": number_text(hours), "lookahead": number_text(lookahead)}
    method = tr("Planned in windows of {hours} h with {lookahead} h of look-ahead.", **spans)
    if result.gap is None:
        return joined([method, tr("Time ran out in some, and how much better they could be is not known.")])
    return joined([method, tr("Each is within {gap} % of its own best plan.", gap=number_text(result.gap * 100))])


def made_up_text(inputs: Inputs) -> str:
    """Empty unless devices still follow the made-up day that they came with."""
    if not (names := on_made_up_data(inputs.hub)):
        return ""
    return tr(
        "This plan rests on made-up data for {names}. Load your own before you act on it.", names=names_text(names)
    )
