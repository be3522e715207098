"""A layout that wraps its widgets like words."""

from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtWidgets import QLayout, QLayoutItem, QWidget

MOST_EXTRA = 130  # pixels


class FlowLayout(QLayout):
    def __init__(self, widgets: list[QWidget], across: int = 8, down: int = 8, *, fills: bool = False) -> None:
        """Where it `fills`, the widgets of a single line share its spare width."""
        super().__init__()
        self._sizes: list[QSize] | None = None  # Qt asks for the height hundreds of times
        self._fills = fills
        self._items: list[QLayoutItem] = []
        self._across, self._down = across, down
        self.setContentsMargins(0, 0, 0, 0)
        for widget in widgets:
            self.addWidget(widget)

    def addItem(self, item: QLayoutItem) -> None:
        self._items.append(item)
        self._sizes = None

    def invalidate(self) -> None:
        self._sizes = None
        super().invalidate()

    def _wanted(self) -> list[QSize]:
        if self._sizes is None:
            self._sizes = [item.sizeHint() for item in self._items]
        return self._sizes

    def count(self) -> int:
        return len(self._items)

    def itemAt(self, index: int) -> QLayoutItem | None:
        return self._items[index] if 0 <= index < len(self._items) else None

    def takeAt(self, index: int) -> QLayoutItem | None:
        self._sizes = None
        return self._items.pop(index) if 0 <= index < len(self._items) else None

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        return max((place.bottom() + 1 for place in self._places(width)), default=0)

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def minimumSize(self) -> QSize:
        return QSize(0, max((size.height() for size in self._wanted()), default=0))

    def setGeometry(self, area: QRect) -> None:
        super().setGeometry(area)
        for item, place in zip(self._items, self._places(area.width()), strict=True):
            item.setGeometry(place.translated(area.topLeft()))

    def _places(self, width: int) -> list[QRect]:
        places, x, y, bottom = [], 0, 0, 0
        for size in self._wanted():
            if x and x + size.width() > width:
                x, y = 0, bottom + self._down
            places.append(QRect(QPoint(x, y), size))
            x, bottom = x + size.width() + self._across, max(bottom, y + size.height())
        if self._fills and places and y == 0:
            extra = min(max(width - places[-1].right() - 1, 0) // len(places), MOST_EXTRA)
            places = [place.adjusted(index * extra, 0, (index + 1) * extra, 0) for index, place in enumerate(places)]
            for place in places:
                place.setHeight(bottom)
        return places
