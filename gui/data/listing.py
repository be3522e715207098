"""The list of the project's series."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from engine.hub.model import Hub
from engine.units import title
from gui.data.wording import use_texts
from gui.theme import shades
from gui.widgets.basics import tip
from resources.translations import tr

_USE, _FAULTY = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
Index = QModelIndex | QPersistentModelIndex


class _TwoLines(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, 2 * option.fontMetrics.height() + 14)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(shades().tint))
            bar = shades().accent if option.state & QStyle.StateFlag.State_HasFocus else shades().muted
            painter.fillRect(option.rect.adjusted(0, 0, 3 - option.rect.width(), 0), QColor(bar))
        inside, font = option.rect.adjusted(12, 6, -8, -6), QFont(option.font)
        for text, colour, weight, side in (
            (
                index.data(),
                shades().error if index.data(_FAULTY) else shades().text,
                QFont.Weight.DemiBold,
                Qt.AlignmentFlag.AlignTop,
            ),
            (index.data(_USE), shades().muted, QFont.Weight.Normal, Qt.AlignmentFlag.AlignBottom),
        ):
            font.setWeight(weight)
            painter.setFont(font)
            painter.setPen(QColor(colour))
            elided = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, inside.width())
            painter.drawText(inside, side | Qt.TextFlag.TextSingleLine, elided)
        painter.restore()


class SeriesList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.names: list[str] = []
        self.setAccessibleName(tr("Series"))
        self.setItemDelegate(_TwoLines(self))
        self.setUniformItemSizes(True)

    def show_series(self, hub: Hub, names: list[str], faulty: set[str], selected: str) -> None:
        """It does not signal the selection that this sets."""
        self.blockSignals(True)
        self.names, uses = names, use_texts(hub)
        while self.count() > len(names):
            self.takeItem(self.count() - 1)
        for row, name in enumerate(names):
            item = self.item(row) or QListWidgetItem(self)
            item.setText(("⚠ " if name in faulty else "") + title(name))
            item.setData(_USE, uses[name])
            item.setData(_FAULTY, name in faulty)
            item.setToolTip(tip(f"{title(name)}\n{uses[name]}"))
        self.setCurrentRow(names.index(selected) if selected in names else -1)
        self.blockSignals(False)
