"""The Schemes page."""

from gui.widgets.page import Page


class SchemesPage(Page):
    def refresh(self) -> None:
        pass
