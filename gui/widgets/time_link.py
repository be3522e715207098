"""What the charts on one time axis share."""

from PySide6.QtCore import QObject, Signal

Span = tuple[float, float]  # in hours since the start


class TimeLink(QObject):
    zoomed = Signal()
    pointed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.span: Span | None = None  # None is the whole run
        self.step: int | None = None  # under the crosshair

    def zoom_to(self, span: Span | None) -> None:
        if span != self.span:
            self.span = span
            self.zoomed.emit()

    def point_at(self, step: int | None) -> None:
        if step != self.step:
            self.step = step
            self.pointed.emit()
