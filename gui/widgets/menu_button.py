"""A button that opens a menu."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QMenu, QPushButton

from gui.widgets.basics import button

Offer = Mapping[str, Callable[[], object] | None]  # a text with no action heads those below it


def menu_button(text: str, offer: Callable[[], Offer], icon_name: str = "") -> QPushButton:
    """Its menu is filled when it opens."""
    widget = button(text, lambda: None, icon_name)
    menu = QMenu(widget)

    def fill() -> None:
        menu.clear()
        for entry, act in offer().items():
            if act is None:
                menu.addSeparator()
            action = menu.addAction(entry.replace("&", "&&"))
            action.setEnabled(act is not None)
            action.triggered.connect(lambda _=False, act=act: act())

    menu.aboutToShow.connect(fill)
    widget.setMenu(menu)
    return widget
