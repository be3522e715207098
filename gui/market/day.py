"""Any day's plan against what happened."""

import datetime as dt
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QGridLayout, QWidget

from engine.reports.market.day import DaysView
from gui.inspector.editors import Calendar
from gui.widgets.basics import Scroller, column, label, panel, row, say, tool
from gui.widgets.chart import TimeChart
from gui.widgets.menu_button import Offer, menu_button
from gui.widgets.time_link import TimeLink
from gui.widgets.turns import Stepwise
from resources.translations import tr

CHART_HEIGHT = 165
MOST_OFFERED = 15  # of the days that could not be served


class DayPane(Scroller):
    """Until a day is picked, it shows the latest of a running simulation, and else the one furthest from its plan."""

    def __init__(self, policies: QWidget) -> None:
        super().__init__()
        self.days: DaysView | None = None
        self.day = 0
        self._picked: dt.date | None = None
        self.calendar = Calendar(with_time=False)
        self.calendar.setAccessibleName(tr("Date"))
        self.calendar.dateChanged.connect(self._pick_date)
        self.earlier = tool("chevron-left", tr("The day before"), lambda: self._pick(self.day - 1))
        self.later = tool("chevron-right", tr("The day after"), lambda: self._pick(self.day + 1))
        self.go_to = menu_button(tr("Go to"), self._offer)
        self.sentence, self.caution = label(wrap=True), label(role="banner", wrap=True)
        self.charts: list[TimeChart] = []
        self.filling, self._link, self._grid = Stepwise(self), TimeLink(), QGridLayout()
        self._grid.setSpacing(8)
        for side in range(2):
            self._grid.setColumnStretch(side, 1)
        head = row(row(self.earlier, self.calendar, self.later, spacing=2), self.go_to, self.sentence, policies)
        head.setStretchFactor(self.sentence, 1)
        layout = column(head, self.caution, self._grid)
        layout.setStretchFactor(self._grid, 1)
        layout.setContentsMargins(0, 4, 4, 0)
        self.setWidget(panel(layout))

    def show_days(self, days: DaysView, *, is_running: bool) -> None:
        self.days = days
        if self._picked in days.dates:
            self._show(days.dates.index(self._picked))
        else:
            self._show(len(days.days) - 1 if is_running else next(iter(days.notable.values())))

    def _offer(self) -> Offer:
        assert self.days
        dates = self.days.dates
        found = {tr("{name}: {what}", name=why, what=dates[day]): day for why, day in self.days.notable.items()}
        unserved = [day for day, date in enumerate(dates) if str(date) in self.days.unserved][:MOST_OFFERED]
        found |= {tr("{name}: {what}", name=tr("Not served"), what=dates[day]): day for day in unserved}
        return {text: partial(self._pick, day) for text, day in found.items()}

    def _pick_date(self) -> None:
        """Typical days leave gaps, which are crossed in the direction of the change."""
        assert self.days
        dates, wanted = self.days.dates, self.calendar.moment().date()
        order = sorted(dates)
        at = bisect_left(order, wanted) if wanted > dates[self.day] else bisect_right(order, wanted) - 1
        self._pick(dates.index(order[at]))

    def _pick(self, day: int) -> None:
        assert self.days
        self._picked = self.days.dates[day]
        self._show(day)

    def _show(self, day: int) -> None:
        assert self.days
        self.day, dates = day, self.days.dates
        self.calendar.blockSignals(True)
        self.calendar.setDateRange(*(QDate(end.year, end.month, end.day) for end in (min(dates), max(dates))))
        if self.calendar.moment().date() != dates[day]:  # otherwise what is being typed stays
            self.calendar.show_moment(dates[day])
        self.calendar.blockSignals(False)
        self.earlier.setEnabled(day > 0)
        self.later.setEnabled(day < len(dates) - 1)
        why = next((why for why, own in self.days.notable.items() if own == day), None)
        traded = self.days.sentence(day)
        self.sentence.setText(tr("{name}: {what}", name=why, what=traded) if why and len(dates) > 1 else traded)
        say(self.caution, self.days.caution(day))
        self.filling.run(self._fill(self.days, self.days.days[day]))

    def _fill(self, days: DaysView, steps: range) -> Iterator[None]:
        timeline, found = days.timeline.part(steps), days.charts(steps)
        for spare in self.charts[len(found) :]:
            spare.hide()
        for at, one in enumerate(found):
            if at == len(self.charts):
                self.charts.append(TimeChart(one.heading, CHART_HEIGHT, link=self._link))
                yield
            chart, unit = self.charts[at], one.traces[0].unit
            chart.heading.setText(one.heading)
            if one.are_levels:
                chart.show_traces(timeline, unit, levels=one.traces)
            else:
                chart.show_traces(timeline, unit, lines=one.solid, dashes=one.dashed)
            if self._grid.indexOf(chart) < 0:  # only now, or its axis would keep no room for its title
                self._grid.addWidget(chart, *divmod(at, 2))
            chart.show()
            yield
