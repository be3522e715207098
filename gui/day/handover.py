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
from projects.project import Run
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


def take_state(document: Document, host: Host, hub: Hub, moment: dt.datetime, text: str) -> bool:
    """Edit the project to `hub` with the state at `moment`, if a run has one."""
    run = run_leading_to(document, moment)
    if run is None or run.result.plan is None:
        return False
    document.edit(text, hub=with_state_from(hub, inputs_of(run.hub), run.result.plan, moment))
    host.tell(tr("The present state was taken from run {number}. Correct what differs.", number=run.number))
    return True


def move_plan(document: Document, host: Host, date: dt.date) -> None:
    """A project that keeps a present state carries it over from the day before."""
    hub, text = starting_on(document.hub, date), tr("Change the time")
    if not (hub.time.now and hub.time.start and take_state(document, host, hub, hub.time.start, text)):
        document.edit(text, hub=hub)
