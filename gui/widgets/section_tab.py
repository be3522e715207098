"""A tab whose parts come one by one."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QWidget

from gui.widgets.basics import Scroller, column, panel
from gui.widgets.turns import Stepwise

Parts = Iterator[QWidget]


class SectionTab(Scroller):
    """It takes one part in each turn of the event loop, so that the window answers while it fills."""

    def __init__(self) -> None:
        super().__init__()
        self._filling = Stepwise(self)

    @property
    def is_filled(self) -> bool:
        return not self._filling.is_busy

    def show_parts(self, parts: Parts) -> None:
        """It stays at the place that it was scrolled to."""
        place, old = self.verticalScrollBar().value(), self.widget()
        self._layout = column(None)
        self._layout.setContentsMargins(0, 8, 8, 8)
        self._body = panel(self._layout)
        self._body.setMinimumHeight(old.height() if old and place else 0)
        self.show_widget(self._body)
        self.verticalScrollBar().setValue(place)
        self._filling.run(self._add(parts), lambda: self._body.setMinimumHeight(0))

    def _add(self, parts: Parts) -> Iterator[None]:
        for part in parts:
            yield
            self._layout.insertWidget(self._layout.count() - 1, part)
            part.show()  # and make room now, or the parts above it would be squeezed for a moment
            for widget in (self._body, self):
                QApplication.sendEvent(widget, QEvent(QEvent.Type.LayoutRequest))
            yield
