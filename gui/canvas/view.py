"""The window onto a diagram: zoom, pan and fit."""

from PySide6.QtCore import QPointF, QRectF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QFrame, QGraphicsView

from gui.canvas.diagram import Diagram

LEAST_ZOOM, MOST_ZOOM, MOST_FITTED_ZOOM = 0.05, 3.0, 1.2


class DiagramView(QGraphicsView):
    """It keeps the whole diagram in sight until the user zooms or pans."""

    zoomed = Signal(float)

    def __init__(self, diagram: Diagram) -> None:
        super().__init__(diagram)
        diagram.setParent(self)
        self.diagram = diagram
        self.pans_with = Qt.MouseButton.MiddleButton
        self.holds_still = False  # when it only grows or shrinks in height, as a list below it comes and goes
        self._fitted = True
        self._fitted_size, self._centre = QSize(), QPointF()
        self._pan_from: QPointF | None = None
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        self.setBackgroundBrush(QColor(diagram.shades.paper))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.NoAnchor)

    @property
    def magnification(self) -> float:
        return self.transform().m11()

    def in_sight(self) -> QRectF:
        return self.viewportTransform().inverted()[0].mapRect(QRectF(self.viewport().rect()))

    def follow_scene(self, *, refit: bool = False) -> None:
        """After a change. Unless told to `refit`, it moves no more than it must."""
        sight, area = self.in_sight(), self.diagram.extent()
        if not self._fitted:
            self._look_at(sight.center(), self.magnification)
        elif refit or area.width() > sight.width() or area.height() > sight.height():
            self.fit()
        else:
            dx = min(area.left() - sight.left(), 0) + max(area.right() - sight.right(), 0)
            dy = min(area.top() - sight.top(), 0) + max(area.bottom() - sight.bottom(), 0)
            self._look_at(sight.center() + QPointF(dx, dy), self.magnification)

    def fit(self) -> None:
        self._fitted = True
        area, room = self.diagram.extent(), self.maximumViewportSize()
        zoom = min((room.width() - 4) / area.width(), (room.height() - 4) / area.height(), MOST_FITTED_ZOOM)
        self._look_at(area.center(), zoom if self.diagram.nodes else 1)

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        """The point `about`, in the scene, stays where it is on the screen."""
        self._fitted = False
        zoom, centre = min(max(self.magnification * factor, LEAST_ZOOM), MOST_ZOOM), self.in_sight().center()
        about = centre if about is None else about
        self._look_at(about + (centre - about) * (self.magnification / zoom), zoom)

    def pan(self, pixels: QPointF) -> None:
        self._fitted = False
        self._look_at(self.in_sight().center() - pixels / self.magnification, self.magnification)

    def bring_into_sight(self, area: QRectF) -> None:
        if not self.in_sight().contains(area):
            self.ensureVisible(area, 20, 20)

    def _look_at(self, centre: QPointF, zoom: float) -> None:
        """The scene is just large enough for this, so scroll bars show only while something is out of sight."""
        zoom = max(zoom, LEAST_ZOOM)
        wanted = QRectF(QPointF(), (QSizeF(self.maximumViewportSize()) - QSizeF(3, 3)) / zoom)
        wanted.moveCenter(centre)
        content = self.diagram.itemsBoundingRect()
        hidden = bool(self.diagram.nodes) and not wanted.adjusted(-4, -4, 4, 4).contains(content)
        policy = Qt.ScrollBarPolicy.ScrollBarAsNeeded if hidden else Qt.ScrollBarPolicy.ScrollBarAlwaysOff
        self.setHorizontalScrollBarPolicy(policy)
        self.setVerticalScrollBarPolicy(policy)
        self.setTransform(QTransform.fromScale(zoom, zoom))
        self.setSceneRect(wanted.united(self.diagram.extent()) if hidden else wanted)
        self.centerOn(centre)
        self._centre = centre
        self.zoomed.emit(zoom)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.0015 ** event.angleDelta().y(), self.mapToScene(event.position().toPoint()))
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() & self.pans_with:
            self._pan_from = event.position()
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is None:
            super().mouseMoveEvent(event)
        else:
            way, self._pan_from = event.position() - self._pan_from, event.position()
            self.pan(way)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is None:
            super().mouseReleaseEvent(event)
        else:
            self._pan_from = None
            self.viewport().unsetCursor()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._fitted and self.size() != self._fitted_size:  # not for a scroll bar that came or went
            before, self._fitted_size = self._fitted_size, self.size()
            if self.holds_still and before.width() == self.width():
                self._look_at(
                    self._centre + QPointF(0, self.height() - before.height()) / 2 / self.magnification,
                    self.magnification,
                )
                self.follow_scene()
            else:
                self.fit()
