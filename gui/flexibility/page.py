"""The Flexibility page."""

from gui.widgets.page import Page


class FlexibilityPage(Page):
    def refresh(self) -> None:
        pass
