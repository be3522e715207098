"""The searchable list of equipment."""

from PySide6.QtCore import QEvent, QObject, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QListWidget, QListWidgetItem, QWidget

from engine.hub.equipment import Preset, presets
from gui.canvas.looks import preset_icon
from gui.theme import icon, shades
from gui.widgets.basics import column, label, tip
from gui.widgets.turns import in_turn
from resources.translations import tr

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class PresetList(QListWidget):
    """It follows its own drags, so that the diagram can show where a preset would land and how it would be wired."""

    picked = Signal(object)
    dragged = Signal(object, object)  # the preset, and where the mouse is on the screen; None when it is given up
    dropped = Signal(object, object)
    removal_asked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Preset | None] = []  # None for a heading
        self._pressed: tuple[Preset, QPoint] | None = None
        self._dragging = False
        self.setAccessibleName(tr("Equipment"))
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setIconSize(QSize(18, 18))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        look = shades()
        self.setStyleSheet(
            f"QListWidget {{ background: {look.window}; outline: 0; }} QListWidget::item {{ border-radius: 5px; }}"
            "QListWidget::item:enabled:hover, QListWidget::item:selected"
            f"{{ background: {look.tint}; color: {look.text}; }}"
        )

    def preset_at(self, at: QPoint) -> Preset | None:
        return self.rows[row] if (row := self.indexAt(at).row()) >= 0 else None

    def current_preset(self) -> Preset | None:
        return self.rows[row] if (row := self.currentRow()) >= 0 and not self.isRowHidden(row) else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        preset = self.preset_at(event.position().toPoint())
        left = event.button() == Qt.MouseButton.LeftButton
        self._end_drag()
        self._pressed = (preset, event.position().toPoint()) if preset and left else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._pressed:
            return
        preset, start = self._pressed
        self._dragging |= (event.position().toPoint() - start).manhattanLength() >= QApplication.startDragDistance()
        if self._dragging:
            self.viewport().setCursor(Qt.CursorShape.DragCopyCursor)
            self.dragged.emit(preset, event.globalPosition().toPoint())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        held = self._pressed if self._dragging else None
        self._end_drag()
        if held:
            self.dropped.emit(held[0], event.globalPosition().toPoint())

    def _end_drag(self) -> None:
        if self._pressed and self._dragging:
            self.dragged.emit(self._pressed[0], None)
        self._pressed, self._dragging = None, False
        self.viewport().unsetCursor()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (preset := self.preset_at(event.position().toPoint())) and event.button() == Qt.MouseButton.LeftButton:
            self.picked.emit(preset)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        preset = self.current_preset()
        if event.key() == Qt.Key.Key_Escape:
            self._end_drag()
        elif preset and event.key() in ENTER:
            self.picked.emit(preset)
        elif preset and preset.own and event.key() == Qt.Key.Key_Delete:
            self.removal_asked.emit(preset)
        else:
            super().keyPressEvent(event)


class Palette(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.search, self.list = QLineEdit(), PresetList()
        self.search.setPlaceholderText(tr("Search equipment"))
        self.search.setAccessibleName(tr("Search equipment"))
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._filter)
        self.search.installEventFilter(self)
        self.nothing = label(tr("No equipment matches. Try another word."), "muted", wrap=True)
        self.setLayout(column(self.search, self.nothing, self.list, margin=6, spacing=4))
        self.setMinimumWidth(130)
        self.show_presets([])

    def show_presets(self, own: list[Preset]) -> None:
        """The user's `own` come first."""
        rows, category = self.list.rows, ""
        self.list.clear()
        rows.clear()
        for preset in [*own, *presets().values()]:
            if preset.category != category:
                category = preset.category
                heading = self._add(tr(category), None)
                heading.setFlags(Qt.ItemFlag.NoItemFlags)
                heading.setForeground(QColor(shades().muted))
                bold = heading.font()
                bold.setBold(True)
                heading.setFont(bold)
            item = self._add(preset.name, preset)
            item.setToolTip(tip(f"{preset.name}\n{tr(preset.help)}"))
        self._filter()
        in_turn(self, self._add_icons)

    def _add_icons(self) -> None:
        for at, preset in enumerate(self.list.rows):
            if preset:
                self.list.item(at).setIcon(icon(preset_icon(preset), shades().accent))

    def _add(self, text: str, preset: Preset | None) -> QListWidgetItem:
        self.list.rows.append(preset)
        item = QListWidgetItem(text, self.list)
        item.setSizeHint(QSize(0, self.fontMetrics().height() + 9))
        return item

    def _filter(self) -> None:
        text, rows = self.search.text().strip(), self.list.rows
        ranks = [(preset.rank(text) if text else 1) if preset else 0 for preset in rows]
        shown = {preset.category for preset, rank in zip(rows, ranks, strict=True) if preset and rank}
        for row, preset in enumerate(rows):
            below = None if preset else rows[row + 1]
            self.list.setRowHidden(row, not (below.category in shown if below else ranks[row]))
        self.nothing.setVisible(not shown)
        self.list.setCurrentRow(ranks.index(max(ranks)) if text and shown else -1)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Arrows and Enter work the list while the focus stays in the search box."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() == Qt.Key.Key_Escape:
            self.search.clear()
        if event.key() not in (*ENTER, Qt.Key.Key_Up, Qt.Key.Key_Down):
            return False
        adds = event.key() in ENTER and self.list.current_preset()
        self.list.keyPressEvent(event)
        if adds:
            self.search.clear()  # the whole list is back for the next device
        else:
            self.search.selectAll()
        return True
