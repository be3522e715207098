"""The Tradeoffs page."""

from gui.widgets.page import Page


class TradeoffsPage(Page):
    def refresh(self) -> None:
        pass
