"""The Uncertainty page."""

from gui.widgets.page import Page


class UncertaintyPage(Page):
    def refresh(self) -> None:
        pass
