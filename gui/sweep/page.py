"""The Sweep page."""

from gui.widgets.page import Page


class SweepPage(Page):
    def refresh(self) -> None:
        pass
