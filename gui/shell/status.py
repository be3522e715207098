"""The status bar: how the run is going, and when the project was saved."""

import datetime as dt
import time
from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from engine.studies.options import Progress
from gui.runner import Runner
from gui.widgets.basics import label
from resources.translations import later, tr

STARTING = Progress(later("Starting"))


class Status(QStatusBar):
    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self._runner = runner
        self._progress, self._began = STARTING, time.monotonic()
        self.text, self.saved, self._bar = label(), label(role="muted"), QProgressBar()
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.text.setIndent(6)
        self._bar.setTextVisible(False)
        self._bar.setFixedSize(110, 12)
        self.addWidget(self._bar)
        self.addWidget(self.text, 1)
        self.addPermanentWidget(self.saved)
        self._clock = QTimer(self, interval=250)
        self._clock.timeout.connect(self._show_progress)
        runner.busy_changed.connect(self._follow_runner)
        runner.reported.connect(self._hear)
        self._follow_runner()

    def tell(self, text: str) -> None:
        self.text.setText(text)

    def show_saved(self, when: dt.datetime | None) -> None:
        self.saved.setText(tr("Saved {time}", time=f"{when:%H:%M}") if when else "")

    def _follow_runner(self) -> None:
        self._bar.setVisible(self._runner.job is not None)
        if self._runner.job:
            self._progress, self._began = STARTING, time.monotonic()
            self._clock.start()
            self._show_progress()
        else:
            self._clock.stop()
            self.tell("")

    def _hear(self, event: object) -> None:
        if isinstance(event, Progress):
            # The solver tells of the gap only now and then, so the last one stays.
            self._progress = event if event.gap is not None else replace(event, gap=self._progress.gap)
            self._show_progress()

    def _show_progress(self) -> None:
        self._bar.setRange(0, 0 if self._progress.done is None else 100)
        self._bar.setValue(int((self._progress.done or 0) * 100))
        self.tell(self._progress.text(time.monotonic() - self._began))
