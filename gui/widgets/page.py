"""A page of the workspace."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.runner import Runner
from gui.widgets.turns import Stepwise
from projects.runs import Run


@dataclass(frozen=True)
class Report:
    name: str  # for its file, after the project's
    run: Run | None  # so that a stale one is asked about
    write: Callable[[Path], None] | None  # called off the window's thread; None while there is nothing to write


class Host(Protocol):
    """What a page may ask of the window."""

    runner: Runner

    def run(self) -> None:
        """As the Run button does."""

    def start(self, study: str, **settings: Any) -> None:
        """Solve the hub in the background, or if it has faults, go to the first.

        The result is kept as a run. So is the last one that the study told of, if it is stopped.
        """

    def refresh_actions(self) -> None:
        """Ask the page again whether it has a report."""

    def turn_to(self, key: str) -> None:
        """Show a page as soon as it is ready."""

    def show_page(self, key: str) -> Any:
        """At once, for a caller that goes on to work with it."""

    def reveal(self, place: tuple[str, ...]) -> None:
        """Go to the field at a place in the hub."""

    def tell(self, text: str) -> None:
        """In the status bar."""


class Page(QWidget):
    """It follows the document while it is shown, and catches up when it is shown again."""

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__()
        self.document, self.host = document, host
        self._behind = True
        self.building = Stepwise(self)  # for what `refresh` leaves to later turns; it is done before the page appears
        document.changed.connect(self.invalidate)

    @property
    def is_ready(self) -> bool:
        return not self._behind and not self.building.is_busy

    def refresh(self) -> None:
        raise NotImplementedError

    def reveal(self, place: tuple[str, ...]) -> None:
        """Show the field at a place in the hub, such as a problem's."""

    def start(self) -> None:
        """What Run does while this page is shown."""
        self.host.start("dispatch", baseline=True)

    def report(self) -> Report | None:
        """What Export Excel writes while this page is shown, if not the chosen plan."""
        return None

    def menu_actions(self) -> dict[str, list[QAction]]:
        """What it adds to the `file`, `edit` and `view` menus while it is shown."""
        return {}

    def invalidate(self) -> None:
        self.building.stop()  # it would go on with a project that has changed
        self._behind = not self.isVisible()
        if not self._behind:
            self.refresh()

    def catch_up(self) -> None:
        if self._behind:
            self._behind = False
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        try:
            self.catch_up()
            self.building.finish()
        except Exception:  # one that left this event would crash PySide, and the unsaved work with it
            sys.excepthook(*sys.exc_info())
