"""The window onto the diagram."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QFrame, QGraphicsScene, QGraphicsView

from gui.theme import shades

MARGIN = 24
LEAST_ZOOM, MOST_ZOOM, MOST_FITTED_ZOOM = 0.1, 3.0, 1.25


class HubView(QGraphicsView):
    """It keeps the whole diagram in sight until the user zooms."""

    def __init__(self, scene: QGraphicsScene) -> None:
        super().__init__(scene)
        self._fitted = True
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        self.setBackgroundBrush(QColor(shades().paper))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setDragMode(QGraphicsView.DragMode.RubberBandDrag)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorUnderMouse)

    def follow_scene(self) -> None:
        area = self.scene().itemsBoundingRect().adjusted(-MARGIN, -MARGIN, MARGIN, MARGIN)
        self.setSceneRect(area)
        if self._fitted:
            self._zoom_to(min((self.width() - 4) / area.width(), (self.height() - 4) / area.height(), MOST_FITTED_ZOOM))

    def fit(self) -> None:
        self._fitted = True
        self.follow_scene()

    def zoom(self, factor: float) -> None:
        self._fitted = False
        self._zoom_to(self.transform().m11() * factor)

    def _zoom_to(self, zoom: float) -> None:
        zoom = min(max(zoom, LEAST_ZOOM), MOST_ZOOM)
        self.setTransform(QTransform.fromScale(zoom, zoom))

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.0015 ** event.angleDelta().y())
        else:
            super().wheelEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.follow_scene()
