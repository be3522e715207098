"""A page that shows a study's runs, and the study itself while it is solved."""

from typing import ClassVar

from PySide6.QtCore import QTimer

from engine.jobs import Job
from engine.studies.kinds import KINDS
from gui.document import Document
from gui.widgets.page import Host, Page


class LivePage(Page):
    """It is refreshed when the runs change, and at most every `redraw_ms` while a study tells of its progress."""

    key: ClassVar[str]  # in the list of pages
    redraw_ms: ClassVar[int] = 150  # results may come faster than they can be drawn

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self._redraw = QTimer(self, singleShot=True)
        self._redraw.timeout.connect(self.invalidate)
        document.runs_changed.connect(self.invalidate)
        host.runner.busy_changed.connect(self.follow_runner)
        host.runner.reported.connect(self.hear)

    @property
    def live_job(self) -> Job | None:
        """The job that is being solved, if this page is the one to show it."""
        job = self.host.runner.job
        return job if job and job.study in KINDS and KINDS[job.study].page == self.key else None

    @property
    def is_live(self) -> bool:
        return self.live_job is not None

    def follow_runner(self) -> None:
        """A job of any page has begun or ended. Its run is not kept yet, so the one before it must not be drawn."""
        self.redraw_soon()

    def hear(self, event: object) -> None:
        """A job of any page has told of something."""
        self.redraw_soon()

    def redraw_soon(self, *, next_turn: bool = False) -> None:
        if next_turn or not self._redraw.isActive():
            self._redraw.start(0 if next_turn else self.redraw_ms)
