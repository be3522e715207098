"""The view that is drawn on: its grid, its keys and its notes."""

import math
from collections.abc import Callable

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QFocusEvent, QKeyEvent, QPainter, QPen, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QGraphicsView

from gui.canvas.layout import GRID
from gui.canvas.name_box import NameBox
from gui.canvas.scene import HubScene
from gui.canvas.view import DiagramView
from gui.widgets.basics import hint, label, say
from projects.project import Node
from resources.translations import tr

ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
DOTS = 20
NOTE_MS = 8000
LEAST_OPENING_ZOOM, READABLE_ZOOM = 0.55, 0.7


class Board(DiagramView):
    nudged = Signal(int, int)
    menu_asked = Signal(QPoint)

    def __init__(self, scene: HubScene) -> None:
        super().__init__(scene)
        self._scene, self._was_shown = scene, False
        self.setAccessibleName(tr("Diagram"))
        self.setDragMode(QGraphicsView.DragMode.RubberBandDrag)
        self.setRubberBandSelectionMode(Qt.ItemSelectionMode.ContainsItemShape)  # or it would catch every bus
        self.setAcceptDrops(False)  # dropped files are the window's
        self.setMinimumWidth(240)
        self.empty = hint(
            tr("Draw your plant"),
            tr("Drag equipment here, or double-click it in the list. It wires itself. Start with the grid."),
        )
        self.note = label(role="banner", wrap=True)
        for overlay in (self.empty, self.note):
            overlay.setParent(self)
            overlay.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            overlay.hide()
        self._note_timer = QTimer(self, singleShot=True, interval=NOTE_MS)
        self._note_timer.timeout.connect(self.note.hide)
        self.name_box = NameBox(self)
        self.name_box.refused.connect(self.tell)
        scene.refused.connect(self.tell)

    def tell(self, text: str) -> None:
        """Over the diagram, where the user is looking."""
        say(self.note, text)
        self._place_overlays()
        self._note_timer.start()

    def _place_overlays(self) -> None:
        self.empty.setGeometry(self.rect())
        width = min(self.width() - 40, self.note.fontMetrics().horizontalAdvance(self.note.text()) + 48)
        self.note.setGeometry((self.width() - width) // 2, 8, width, self.note.heightForWidth(width))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_overlays()

    def showEvent(self, event: QShowEvent) -> None:
        """A hub whose names could not be read if all of it were in sight opens at its top left."""
        super().showEvent(event)
        was_shown, self._was_shown = self._was_shown, True
        if not was_shown and self.magnification < LEAST_OPENING_ZOOM:
            self.zoom(READABLE_ZOOM / self.magnification)
            sight, whole = self.in_sight(), self._scene.extent()
            self.pan(QPointF(max(sight.left() - whole.left(), 0), sight.top() - whole.top()) * self.magnification)
            self.tell(tr("This is a part of the diagram. Ctrl+0 shows all of it."))

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        super().drawBackground(painter, rect)
        if self.magnification < 0.6:
            return
        xs = range(math.floor(rect.left() / DOTS) * DOTS, math.ceil(rect.right()) + 2, DOTS)
        ys = range(math.floor(rect.top() / DOTS) * DOTS, math.ceil(rect.bottom()) + 2, DOTS)
        painter.setPen(QPen(QColor(self._scene.shades.line), 1.3))
        painter.drawPoints([QPointF(x, y) for x in xs for y in ys])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, selected = Qt.Key(event.key()), self._scene.selected()
        if key == Qt.Key.Key_Space:
            self.pans_with = Qt.MouseButton.MiddleButton | Qt.MouseButton.LeftButton
        elif key == Qt.Key.Key_Escape:
            self.tell("")
            if not self._scene.cancel():
                self._choose([])
        elif key not in ARROWS:
            super().keyPressEvent(event)
        elif not selected or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._choose(self._neighbour(selected, *ARROWS[key]))
        else:
            step = GRID * (6 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
            self.nudged.emit(ARROWS[key][0] * step, ARROWS[key][1] * step)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self.pans_with = Qt.MouseButton.MiddleButton
        super().keyReleaseEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """The menu key means the selection, wherever the mouse is."""
        selected = self._scene.selected()
        by_key = selected and event.reason() == QContextMenuEvent.Reason.Keyboard
        self.menu_asked.emit(self.spot_of(selected[0]) if by_key else event.pos())

    def spot_of(self, node: Node) -> QPoint:
        item = self._scene.nodes[node]
        return self.mapFromScene(item.mapToScene(item.name_area().center()))

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.pans_with = Qt.MouseButton.MiddleButton
        super().focusOutEvent(event)

    def _choose(self, nodes: list[Node]) -> None:
        self._scene.select(nodes)
        self._scene.chosen.emit()
        self.show_nodes(nodes)

    def show_nodes(self, nodes: list[Node]) -> None:
        for item in (self._scene.nodes[node] for node in nodes[:1]):
            self.bring_into_sight(item.mapRectToScene(item.name_area()))

    def _neighbour(self, selected: list[Node], dx: int, dy: int) -> list[Node]:
        """The nearest one that way; with nothing selected, the top left one."""
        places = self._scene.places
        if not selected:
            return sorted(places, key=lambda node: places[node][::-1])[:1]
        x, y = places[selected[0]]
        ahead = {
            node: forward + 2 * abs((at[0] - x) * dy + (at[1] - y) * dx)
            for node, at in places.items()
            if (forward := (at[0] - x) * dx + (at[1] - y) * dy) > 0
        }
        return sorted(ahead, key=ahead.__getitem__)[:1] or selected

    def ask_name(self, node: Node, take: Callable[[str], object]) -> None:
        self.show_nodes([node])
        self.name_box.ask(self._scene.nodes[node].look.text, self.spot_of(node), take)
