"""A list in which some cells are drop-down choices. They are painted, so that a thousand rows cost no widgets."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QAction, QColor, QKeyEvent, QPainter, QPalette
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionComboBox,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from gui.theme import shades
from gui.widgets.basics import tip

Index = QModelIndex | QPersistentModelIndex
_CHECK = Qt.ItemDataRole.CheckStateRole
_CHOICE = Qt.ItemDataRole.UserRole + 1  # the colour of its text, in a cell that is a choice


def set_text(item: QTreeWidgetItem, column: int, text: str, more: str = "") -> None:
    item.setText(column, text)
    item.setToolTip(column, tip(more or text))


def set_choice(item: QTreeWidgetItem, column: int, text: str, colour: str = "") -> None:
    set_text(item, column, text)
    item.setData(column, _CHOICE, colour or shades().text)


def add_option(menu: QMenu, text: str, picked: Callable[[], object], *, current: bool = False) -> QAction:
    action = menu.addAction(text.replace("&", "&&"))
    action.setCheckable(current)
    action.setChecked(current)
    action.triggered.connect(lambda: picked())
    return action


class _Delegate(QStyledItemDelegate):
    def __init__(self, parent: QWidget, cut_left: int | None) -> None:
        super().__init__(parent)
        self._cut_left = cut_left

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if index.column() == self._cut_left:
            option.textElideMode = Qt.TextElideMode.ElideLeft
        if index.data(_CHOICE):
            option.text = ""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(super().sizeHint(option, index).width() + 8, option.fontMetrics.height() + 12)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if not (colour := index.data(_CHOICE)):
            return
        box, style = QStyleOptionComboBox(), option.widget.style()
        box.initFrom(option.widget)
        box.rect, box.state = option.rect.adjusted(1, 1, -1, -1), QStyle.StateFlag.State_Enabled
        if option.state & QStyle.StateFlag.State_HasFocus:
            box.state |= QStyle.StateFlag.State_HasFocus | QStyle.StateFlag.State_KeyboardFocusChange
        box.palette.setColor(QPalette.ColorRole.Button, QColor(shades().window))
        painter.save()
        style.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, box, painter)
        inside = box.rect.adjusted(6, 0, -20, 0)
        painter.setPen(QColor(colour))
        text = option.fontMetrics.elidedText(index.data(), Qt.TextElideMode.ElideRight, inside.width())
        painter.drawText(inside, Qt.AlignmentFlag.AlignVCenter, text)
        painter.restore()


class PickList(QTreeWidget):
    """`widths` are in characters; the column without one takes the rest. `cut_left` keeps the ends of its texts."""

    def __init__(self, headers: list[str], widths: dict[int, int], cut_left: int | None = None) -> None:
        super().__init__()
        self.setHeaderLabels(headers)
        self.setItemDelegate(_Delegate(self, cut_left))
        self.setUniformRowHeights(True)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setStyleSheet(f"QTreeView::item:selected {{ background: {shades().tint}; color: {shades().text}; }}")
        self.header().setStretchLastSection(False)
        self.header().setSectionsMovable(False)
        for column in range(len(headers)):
            if column in widths:
                self.setColumnWidth(column, widths[column] * self.fontMetrics().horizontalAdvance("0"))
            else:
                self.header().setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        self.itemClicked.connect(self._open)

    def fill_menu(self, menu: QMenu, item: QTreeWidgetItem, column: int) -> None:
        """With the options of a cell that is a choice."""

    def _open(self, item: QTreeWidgetItem, column: int) -> None:
        if item.data(column, _CHOICE):
            menu, cell = QMenu(self), self.visualRect(self.indexFromItem(item, column))
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.setStyleSheet("QMenu { menu-scrollable: 1; }")
            menu.setMinimumWidth(cell.width())
            self.fill_menu(menu, item, column)
            menu.popup(self.viewport().mapToGlobal(cell.bottomLeft()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Left and right go from choice to choice, and Space opens one, or ticks the row's box."""
        item, column = self.currentItem(), self.currentColumn()
        choices = [at for at in range(self.columnCount()) if item and item.data(at, _CHOICE)]
        if item and choices and event.key() in (Qt.Key.Key_Space, Qt.Key.Key_F2, Qt.Key.Key_F4):
            self._open(item, column if column in choices else choices[-1])
        elif item and event.key() == Qt.Key.Key_Space and item.data(last := self.columnCount() - 1, _CHECK) is not None:
            ticked = item.checkState(last) == Qt.CheckState.Checked
            item.setCheckState(last, Qt.CheckState.Unchecked if ticked else Qt.CheckState.Checked)
        elif item and len(choices) > 1 and event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self.setCurrentItem(item, choices[0] if event.key() == Qt.Key.Key_Left else choices[-1])
        else:
            super().keyPressEvent(event)
