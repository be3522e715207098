"""The Day page: where the plant stands now, and what is out of service."""

import datetime as dt
from zoneinfo import ZoneInfo

from PySide6.QtWidgets import QStackedWidget, QWidget

from engine.hub.state import without_state
from engine.time.timeline import Timeline
from gui.day.cut import CutNotice
from gui.day.handover import run_leading_to, with_state_at
from gui.day.orders import Orders
from gui.day.state import StateForm, state_keys
from gui.document import Document
from gui.inspector.editors import Calendar
from gui.widgets.basics import Scroller, button, column, hint, label, panel, row, say, tip
from gui.widgets.page import Host, Page
from resources.translations import tr


def clock(timezone: str | None) -> dt.datetime:
    return dt.datetime.now(ZoneInfo(timezone) if timezone else None).replace(second=0, microsecond=0, tzinfo=None)


class DayPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.moment = Calendar(with_time=True)
        self.moment.setAccessibleName(tr("Plan from"))
        self.moment.dateTimeChanged.connect(lambda: self._plan_from(self.moment.moment()))
        self.now_button = button(tr("Now"), self._plan_from_now, "clock-outline")
        self.take_button = button("", lambda: self._plan_from(self.moment.moment()), "history")
        self.clear_button = button(tr("Clear the state"), self._clear, "eraser")
        self.run_button = button("", host.run, "play", primary=True)
        self._notice = label(role="banner", wrap=True)
        self.state, self.orders = StateForm(document), Orders(document)
        when = row(label(tr("Plan from")), self.moment, self.now_button, self.take_button, None, self.clear_button)
        state = column(label(tr("Present state"), "heading"), when, self._notice, self.state, margin=12)
        advice = label(tr("Drag across a device's hours, then say what holds in them."), "muted")
        orders = column(row(label(tr("Outages and must-run hours"), "heading"), advice, None), self.orders, margin=12)
        cards = Scroller()
        cards.setWidget(panel(column(panel(state, "card"), panel(orders, "card"), None, spacing=10)))
        self.headline, self.cut = label(role="headline"), CutNotice(document)
        self._body = QStackedWidget()
        self._body.addWidget(panel(column(row(self.headline, None, self.run_button), self.cut, cards, spacing=10)))
        self._hints: dict[bool, QWidget] = {}  # by whether the plan is of typical days
        self.setLayout(column(self._body, margin=14))
        document.runs_changed.connect(self.invalidate)

    def refresh(self) -> None:
        hub, timeline = self.document.hub, self.document.review.timeline
        if timeline is None or timeline.typical or not hub.devices:
            self._show_hint(typical=bool(hub.time.days))
            return
        self._body.setCurrentIndex(0)
        self._show_time(timeline)
        self.cut.refresh()
        self.state.refresh()
        self.orders.refresh(timeline)
        self.clear_button.setEnabled(without_state(hub) != hub)

    def _show_hint(self, *, typical: bool) -> None:
        if typical not in self._hints:
            heading = tr("This project plans typical days") if typical else tr("There is no day to run yet")
            text = (
                tr("They have no present state and no outages. To run a real day, remove them and give a start.")
                if typical
                else tr("This page needs a hub with devices, and a plan with a start and steps.")
            )
            go = button(tr("Go to the hub"), lambda: self.host.reveal(("time", "days" if typical else "start")))
            self._hints[typical] = hint(heading, text, go)
            self._body.addWidget(self._hints[typical])
        self._body.setCurrentWidget(self._hints[typical])

    def _show_time(self, timeline: Timeline) -> None:
        time = self.document.hub.time
        moment = time.now if time.now and timeline.holds(time.now) else timeline.moment(0)
        first = timeline.steps_before(moment)
        self.moment.show_moment(moment)
        span = timeline.span_text(range(first, len(timeline)))
        dated = span if len(timeline.days) > 1 else f"{moment:%Y-%m-%d} {span}"
        self.headline.setText(tr("To be planned: {span}", span=dated))
        self.run_button.setText(tr("Re-plan from {time}", time=timeline.moment_text(first)) if first else tr("Run"))
        run = run_leading_to(self.document, moment)
        self.take_button.setEnabled(run is not None)
        self.take_button.setText(
            tr("Take the state from run {number}", number=run.number) if run else tr("No run leads to this time")
        )
        self.take_button.setToolTip(tip(tr("It needs a kept plan that reaches this time, such as yesterday's.")))
        notices = [problem.text for problem in self.document.review.problems if problem.place == ("time", "now")]
        if first and self._state_is_incomplete():
            notices.append(
                tr("Where nothing is entered, a store is at its starting level or half full, and a unit is off.")
            )
        say(self._notice, "\n".join(notices))

    def _state_is_incomplete(self) -> bool:
        devices = filter(state_keys, self.document.hub.switched_on().devices.values())
        return any(getattr(device, key, 0) is None for device in devices for key in ("soc_now", "initial"))

    def _plan_from_now(self) -> None:
        self._plan_from(clock(self.document.hub.time.timezone))

    def _plan_from(self, moment: dt.datetime) -> None:
        timeline = self.document.review.timeline
        if timeline and not timeline.holds(moment):
            self.refresh()
            say(self._notice, tr("{when} is not in the plan. Pick its date first.", when=f"{moment:%Y-%m-%d %H:%M}"))
            return
        hub, told = with_state_at(self.document, self.document.hub, moment)
        self.document.edit(
            tr("Change the present state"), hub=hub if told else hub.changed(time=hub.time.changed(now=moment))
        )
        if told:
            self.host.tell(told)

    def _clear(self) -> None:
        self.document.edit(tr("Clear the state"), hub=without_state(self.document.hub))

    def reveal(self, place: tuple[str, ...]) -> None:
        self.moment.setFocus()
