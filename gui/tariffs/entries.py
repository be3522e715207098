"""The list of all that has a price, and of the tariffs that are left over."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from gui.theme import icon, shades
from projects.project import Node
from resources.translations import tr

Index = QModelIndex | QPersistentModelIndex
DETAIL = Qt.ItemDataRole.UserRole
LINE = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip  # Chinese stands taller than the Latin font says
Entry = tuple[Node | None, str, str, str]  # its node, or None for a heading; its name, detail and icon


class _TwoLines(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, option.fontMetrics.height() * (2 if index.data(DETAIL) else 1) + 15)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        box, metrics, colours = option.rect.adjusted(3, 1, -3, -1), option.fontMetrics, shades()
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.accent if option.state & QStyle.StateFlag.State_HasFocus else colours.tint))
            painter.setBrush(QColor(colours.tint))
            painter.drawRoundedRect(box, 6, 6)
        picture = index.data(Qt.ItemDataRole.DecorationRole)
        if picture:
            picture.paint(painter, box.x() + 6, box.center().y() - 10, 20, 20)
        lines = [(index.data(), colours.text if picture else colours.muted), (index.data(DETAIL), colours.muted)]
        lines = [line for line in lines if line[0]]
        text = box.adjusted(32 if picture else 6, 3, -2, -3)
        text.setHeight(text.height() // max(len(lines), 1))
        for line, colour in lines:
            painter.setPen(QColor(colour))
            painter.drawText(text, LINE, metrics.elidedText(line, Qt.TextElideMode.ElideRight, text.width()))
            text.translate(0, text.height())
        painter.restore()


class Entries(QListWidget):
    picked = Signal(object)  # a node

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self.setAccessibleName(tr("Tariffs"))
        self.setProperty("role", "card")
        self.setItemDelegate(_TwoLines(self))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentRowChanged.connect(self._tell)

    def _tell(self, at: int) -> None:
        if at >= 0 and (node := self.entries[at][0]):
            self.picked.emit(node)

    def show_entries(self, entries: list[Entry], selected: Node) -> None:
        """Items are reused, since it may be within a click on one of them."""
        self.blockSignals(True)
        while self.count() > len(entries):
            self.takeItem(self.count() - 1)
        for at, entry in enumerate(entries):
            if self.entries[at : at + 1] != [entry]:
                node, name, detail, icon_name = entry
                item = self.item(at) or QListWidgetItem(self)
                item.setText(name)
                item.setData(DETAIL, detail)
                item.setData(Qt.ItemDataRole.DecorationRole, icon(icon_name) if node else None)
                item.setFlags(
                    Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable if node else Qt.ItemFlag.NoItemFlags
                )
        self.entries = entries
        self.setCurrentRow([entry[0] for entry in entries].index(selected))
        self.blockSignals(False)
