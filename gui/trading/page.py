"""The Trading page."""

from gui.widgets.page import Page


class TradingPage(Page):
    def refresh(self) -> None:
        pass
