"""The month × time-of-day grid: where the mouse and the keys are, and what they paint."""

from PySide6.QtCore import QEvent, QPoint, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.tariffs.bands import Band, Look
from engine.tariffs.schedule import ALIKE, Days, Schedule, schedule_of
from gui.tariffs.grid_drawing import draw_grid, draw_outline, draw_stroke
from gui.tariffs.grid_geometry import Area, Cell, Geometry
from gui.tariffs.parts import scroller_of
from gui.theme import shades
from resources.translations import tr

Key = Qt.Key
_MOVES: dict[int, Cell] = {Key.Key_Up: (-1, 0), Key.Key_Down: (1, 0), Key.Key_Left: (0, -1), Key.Key_Right: (0, 1)}


class TariffGrid(QWidget):
    """It changes nothing itself: a finished stroke is told of once."""

    stroked = Signal(object)  # the Area to paint with the current band
    band_typed = Signal(int)  # a digit key: the band's place, from 0
    pointed = Signal(object)  # the Area under the mouse or the keys, or None

    def __init__(self) -> None:
        super().__init__()
        self.schedule: Schedule = schedule_of(())
        self.groups: tuple[Days, ...] = ALIKE
        self.cell_minutes = 60
        self.brush: Look | None = None
        self.selection: Area | None = None
        self._looks: dict[Band, Look] = {}
        self._anchor = self._cursor = (0, 0)
        self._picture: QPixmap | None = None  # of all that stays while the mouse moves
        self._hover: Cell | None = None
        self._drag = ""  # "paint", or the header that it began on: "months" or "hours"
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setAccessibleName(tr("Bands by month and time of day"))

    @property
    def places(self) -> Geometry:
        line = self.fontInfo().pixelSize() + 3  # a Chinese font's own height would push the price curve off the screen
        return Geometry(self.groups, self.cell_minutes, self.width(), line)

    @property
    def is_painting(self) -> bool:
        return self._drag == "paint"

    def sizeHint(self) -> QSize:
        return QSize(400, self.places.height)

    def show_schedule(
        self, schedule: Schedule, looks: dict[Band, Look], groups: tuple[Days, ...], minutes: int
    ) -> None:
        if (groups, minutes) != (self.groups, self.cell_minutes):
            self._anchor = self._cursor = (self._cursor[0] % 12, self._cursor[1] * self.cell_minutes // minutes)
            self.selection, self._hover, self._drag = None, None, ""
        self.schedule, self._looks, self.groups, self.cell_minutes = schedule, looks, groups, minutes
        self._picture = None
        self.updateGeometry()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        places = self.places
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._background())
            if self.selection:
                draw_stroke(painter, places, self.selection, self.brush if self.is_painting else None)
            elif self.hasFocus():
                draw_outline(painter, places, places.area(self._cursor, self._cursor))
            if self._hover and not self._drag:
                draw_outline(painter, places, places.area(self._hover, self._hover), thin=True)

    def _background(self) -> QPixmap:
        ratio = self.devicePixelRatioF()
        if self._picture is None or self._picture.size() != self.size() * ratio:
            self._picture = QPixmap(self.size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(QColor(shades().window))
            with QPainter(self._picture) as painter:
                painter.setFont(self.font())
                draw_grid(painter, self.places, self.schedule, self._looks)
        return self._picture

    def paint_selection(self) -> None:
        """Or, with none, the cell of the keyboard's cursor."""
        area = self.selection or self.places.area(self._cursor, self._cursor)
        self._select(None)
        self.stroked.emit(area)

    def _select(self, area: Area | None) -> None:
        self.selection = area
        self.pointed.emit(area)
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            self._cancel()
            return
        places = self.places
        self._drag = places.part_at(event.position())
        if not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._anchor = places.cell_at(event.position())
        self._drag_to(event.position())

    def _drag_to(self, point: QPointF) -> None:
        places = self.places
        self._cursor = places.cell_at(point)
        (top, left), (bottom, right) = self._anchor, self._cursor
        if self._drag in ("months", "corner"):
            left, right = 0, places.columns - 1
        if self._drag in ("hours", "corner"):
            top, bottom = top // 12 * 12, top // 12 * 12 + 11
        self._select(places.area((top, left), (bottom, right)))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        places = self.places
        self._hover = places.cell_at(event.position()) if places.part_at(event.position()) == "paint" else None
        self.setCursor(Qt.CursorShape.CrossCursor if self._hover else Qt.CursorShape.PointingHandCursor)
        if self._drag:
            self._drag_to(event.position())
        else:
            self.pointed.emit(places.area(self._hover, self._hover) if self._hover else self.selection)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        painting, self._drag = self.is_painting, ""
        if painting:
            self.paint_selection()

    def leaveEvent(self, event: QEvent) -> None:
        self._hover = None
        self.pointed.emit(self.selection)
        self.update()

    def _cancel(self) -> None:
        self._drag = ""
        self._select(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, places = event.key(), self.places
        leaps: dict[int, Cell] = {
            Key.Key_Home: (0, -places.columns),
            Key.Key_End: (0, places.columns),
            Key.Key_PageUp: (-12, 0),
            Key.Key_PageDown: (12, 0),
        }
        if move := (_MOVES | leaps).get(key):
            self._move(move, event.modifiers())
        elif event.matches(QKeySequence.StandardKey.SelectAll):
            self._select(places.area((0, 0), (places.rows - 1, places.columns - 1)))
        elif key in (Key.Key_Space, Key.Key_Return, Key.Key_Enter):
            self.paint_selection()
        elif Key.Key_1 <= key <= Key.Key_9:
            self.band_typed.emit(key - Key.Key_1)
        elif key == Key.Key_Escape:
            self._cancel()
        else:
            super().keyPressEvent(event)

    def _move(self, move: Cell, modifiers: Qt.KeyboardModifier) -> None:
        places, extending = self.places, modifiers & Qt.KeyboardModifier.ShiftModifier
        across = move[1] * (60 // self.cell_minutes if modifiers & Qt.KeyboardModifier.ControlModifier else 1)
        if extending and not self.selection:
            self._anchor = self._cursor
        self._cursor = places.clamped(self._cursor[0] + move[0], self._cursor[1] + across)
        if not extending:
            self._anchor = self._cursor
        self._select(places.area(self._anchor, self._cursor) if extending else None)
        self.pointed.emit(places.area(self._anchor, self._cursor))
        if (area := scroller_of(self)) and (pane := area.widget()):
            area.ensureVisible(0, self.mapTo(pane, QPoint(0, places.y(self._cursor[0]))).y())
