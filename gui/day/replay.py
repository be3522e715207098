"""The Replay page: plan a month or a year day by day, as it would have been run."""

from PySide6.QtWidgets import QProgressBar, QSpinBox

from engine.errors import InputError
from engine.hub.edit import lasting, over_all_data
from engine.hub.inputs import Inputs
from engine.hub.review import inputs_of
from engine.reports.wording import period_text
from engine.studies.windows import WindowSolved
from gui import dialogs
from gui.day.live import LiveCharts
from gui.document import Document
from gui.widgets.basics import Scroller, button, column, hint, label, panel, row, tip
from gui.widgets.page import Host, Page
from resources.translations import later, tr

MOST_DAYS = 3660


def _spin(name: str, meaning: str, suffix: str, limits: tuple[int, int], value: int) -> QSpinBox:
    box = QSpinBox(minimum=limits[0], maximum=limits[1], value=value, suffix=f" {suffix}".rstrip())
    box.setKeyboardTracking(False)
    box.setAccessibleName(name)
    box.setToolTip(tip(meaning))
    return box


class ReplayPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.days = _spin(tr("Days to replay"), tr("From the date in the toolbar."), "", (1, MOST_DAYS), 1)
        self.hours = _spin(tr("Window"), tr("How much each plan keeps."), "h", (1, 8784), 24)
        self.lookahead = _spin(tr("Look-ahead"), tr("How much further each plan sees."), "h", (0, 8784), 0)
        self.days.valueChanged.connect(self._set_length)
        self.all_button = button(tr("All the data"), self._span_the_data, "arrow-expand-horizontal")
        self.run_button = button(tr("Replay"), self.start, "play", primary=True)
        self.headline, self.progress = label(role="headline", wrap=True), QProgressBar()
        self.progress.hide()
        self.live: LiveCharts | None = None
        self._body = Scroller()
        self._body.show_widget(
            hint(
                tr("Replay many days, one plan at a time"),
                tr("Each plan starts from the store levels, running units and monthly peak that the one before left."),
            )
        )
        days, hours, lookahead = (row(label(b.accessibleName()), b) for b in (self.days, self.hours, self.lookahead))
        days.addWidget(self.all_button)
        tools = panel(row(days, hours, lookahead, None, self.run_button, margin=10, spacing=24), "card")
        start = tr("Unlike a single plan, it starts with stores half full and units off, unless their state is given.")
        layout = column(
            self.headline, label(start, "muted", wrap=True), tools, self.progress, self._body, margin=14, spacing=10
        )
        layout.setStretchFactor(self._body, 1)
        self.setLayout(layout)
        host.runner.busy_changed.connect(self._follow_runner)
        host.runner.reported.connect(self._hear)
        self._follow_runner()

    def refresh(self) -> None:
        timeline = self.document.review.timeline
        can_roll = timeline is not None and not timeline.typical
        for widget in (self.days, self.hours, self.lookahead, self.all_button):
            widget.setEnabled(can_roll)
        self.run_button.setEnabled(can_roll and self.host.runner.job is None)
        if timeline is None or not can_roll:
            self.headline.setText(tr("Typical days cannot be rolled. Give the plan a start and a number of steps."))
            return
        period = period_text(Inputs(self.document.hub, timeline, {}))
        text = later("To be replayed: {period}") if self.progress.isHidden() else later("Replaying: {period}")
        self.headline.setText(tr(text, period=period))
        self.days.blockSignals(True)
        self.days.setValue(len(timeline.days))
        self.days.blockSignals(False)

    def _set_length(self, days: int) -> None:
        self.document.edit(tr("Change the time"), hub=lasting(self.document.hub, days))

    def _span_the_data(self) -> None:
        try:
            self.document.edit(tr("Change the time"), hub=over_all_data(self.document.hub))
        except InputError as error:
            dialogs.tell(self, str(error))

    def start(self) -> None:
        for box in (self.days, self.hours, self.lookahead):
            box.interpretText()
        self.host.start("rolling", hours=self.hours.value(), lookahead=self.lookahead.value(), baseline=True)

    def _follow_runner(self) -> None:
        job = self.host.runner.job
        is_rolling = job is not None and job.study == "rolling"
        self.progress.setVisible(is_rolling)
        if job and is_rolling:
            inputs = inputs_of(job.hub)
            self.live = LiveCharts(inputs)
            self._body.show_widget(self.live)
            self.progress.setRange(0, len(inputs.timeline))
            self.progress.setValue(0)
            self.progress.setFormat(tr("{name}: {what}", name=period_text(inputs), what="%p %"))
        self.invalidate()

    def _hear(self, event: object) -> None:
        if isinstance(event, WindowSolved) and self.live:
            self.live.add(event)
            self.progress.setValue(event.steps.stop)
