"""Start a plan from the state that an earlier run reached."""

import datetime as dt
from contextlib import suppress

from engine.errors import InputError
from engine.hub.edit import starting_on
from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.hub.state import with_state_from
from gui.document import Document
from gui.widgets.page import Host
from projects.runs import Run
from resources.translations import tr

MOST_SEARCHED = 20  # each has to be unpacked


def run_leading_to(document: Document, moment: dt.datetime) -> Run | None:
    """The latest plan that covers the step before `moment`."""
    plans = [run for run in reversed(document.project.runs) if run.study == "dispatch" and run.scheme is None]
    for run in plans[:MOST_SEARCHED]:
        with suppress(InputError):
            if (
                run.cost is not None
                and run.planned
                and run.planned < moment
                and inputs_of(run.hub).timeline.leads_to(moment)
            ):
                return run
    return None


def with_state_at(document: Document, hub: Hub, moment: dt.datetime) -> tuple[Hub, str]:
    """With what to tell the user. Where no run has the state, the same hub and no words."""
    run = run_leading_to(document, moment)
    if run is None or run.result.plan is None:
        return hub, ""
    told = tr("The present state was taken from run {number}. Correct what differs.", number=run.number)
    return with_state_from(hub, inputs_of(run.hub), run.result.plan, moment), told


def carried_over(document: Document, moved: Hub) -> tuple[Hub, str]:
    """A project that keeps a present state takes it from the day before, when its plan has moved."""
    return with_state_at(document, moved, moved.time.start) if moved.time.now and moved.time.start else (moved, "")


def move_plan(document: Document, host: Host, date: dt.date) -> None:
    hub, told = carried_over(document, starting_on(document.hub, date))
    document.edit(tr("Change the time"), hub=hub)
    if told:
        host.tell(told)
