"""The Sizing page."""

from gui.widgets.page import Page


class SizingPage(Page):
    def refresh(self) -> None:
        pass
