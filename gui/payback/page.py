"""The Payback page."""

from gui.widgets.page import Page


class PaybackPage(Page):
    def refresh(self) -> None:
        pass
