"""A layout that wraps its widgets like words."""

from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtWidgets import QLayout, QLayoutItem, QWidget

MOST_EXTRA = 130  # pixels


class FlowLayout(QLayout):
    def __init__(self, widgets: list[QWidget], across: int = 8, down: int = 8, *, fills: bool = False) -> None:
        """Where it `fills`, its lines hold equally many widgets, which share the spare width."""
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

    def _lines(self, width: int) -> list[list[QSize]]:
        lines: list[list[QSize]] = []
        x = 0
        for size in self._wanted():
            if not lines or x + size.width() > width:
                lines.append([])
                x = 0
            lines[-1].append(size)
            x += size.width() + self._across
        if self._fills and len(lines) > 1:  # so that none is left alone on the last line
            sizes, count = self._wanted(), -(-len(self._items) // len(lines))
            even = [sizes[at : at + count] for at in range(0, len(sizes), count)]
            return even if all(self._spare(line, width) >= 0 for line in even) else lines
        return lines

    def _spare(self, line: list[QSize], width: int) -> int:
        return width - sum(size.width() + self._across for size in line) + self._across

    def _places(self, width: int) -> list[QRect]:
        places, y, lines = [], 0, self._lines(width)
        for line in lines:
            x, height, extra = 0, max(size.height() for size in line), max(self._spare(line, width), 0) // len(line)
            extra = extra if len(lines) > 1 else min(extra, MOST_EXTRA)
            for size in line:
                places.append(QRect(QPoint(x, y), QSize(size.width() + extra, height) if self._fills else size))
                x += places[-1].width() + self._across
            y += height + self._down
        return places
