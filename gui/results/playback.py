"""The diagram under a time slider."""

from dataclasses import asdict

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QProxyStyle, QSlider, QStyle, QStyleHintReturn, QStyleOption, QWidget

from engine.reports.view import PlanView
from engine.reports.wording import step_text
from gui.canvas.flows import FlowDiagram
from gui.theme import icon, shades
from gui.widgets.basics import button, column, label, row, tool
from gui.widgets.time_link import TimeLink
from projects.project import Drawing
from resources.translations import tr

HOUR_MS = 600  # of playing
SHORTEST_FRAME_MS = 120
ZOOM = 1.5
SLIDER = """
QSlider {{ min-height: 22px; }}
QSlider::groove {{ height: 6px; border-radius: 3px; background: {line}; }}
QSlider::sub-page {{ border-radius: 3px; background: {accent}; }}
QSlider::handle {{ width: 14px; margin: -6px 0; border: 2px solid {accent}; border-radius: 9px; background: {paper}; }}
QSlider::handle:focus {{ background: {accent}; }}
"""


class _JumpOnClick(QProxyStyle):
    def styleHint(
        self,
        hint: QStyle.StyleHint,
        /,
        option: QStyleOption | None = None,
        widget: QWidget | None = None,
        returnData: QStyleHintReturn | None = None,
    ) -> int:
        if hint == QStyle.StyleHint.SH_Slider_AbsoluteSetButtons:
            return Qt.MouseButton.LeftButton.value
        return super().styleHint(hint, option, widget, returnData)


class Playback(QWidget):
    def __init__(self, view: PlanView, drawing: Drawing, moment: TimeLink) -> None:
        super().__init__()
        self._timeline, self._moment = view.timeline, moment
        steps, hour = len(view.timeline), 60 // view.timeline.step_minutes
        self.diagram = FlowDiagram(view, drawing)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self._style = _JumpOnClick("Fusion")
        self._style.setParent(self.slider)
        self.slider.setStyle(self._style)
        self.slider.setAccessibleName(tr("Time"))
        self.slider.setRange(0, steps - 1)
        self.slider.setPageStep(hour * (24 if len(view.timeline.days) > 2 else 3))
        self.slider.setStyleSheet(SLIDER.format(**asdict(shades())))
        self.slider.valueChanged.connect(self._show_step)
        self.slider.sliderPressed.connect(lambda: self._set_playing(False))
        self.play = button(tr("Play"), self._toggle, "play")
        self.play.setMinimumWidth(90)
        self.play.setEnabled(steps > 1)
        self.when = label(step_text(view.timeline, 0), "heading")
        self.when.setMinimumWidth(self.when.sizeHint().width() + 24)  # so that the slider keeps still
        self._timer = QTimer(self, interval=max(HOUR_MS // hour, SHORTEST_FRAME_MS))
        self._timer.timeout.connect(self._advance)
        self.zoom_in = tool("magnify-plus-outline", tr("Zoom in"), lambda: self.diagram.zoom(ZOOM))
        zoom_out = tool("magnify-minus-outline", tr("Zoom out"), lambda: self.diagram.zoom(1 / ZOOM))
        self.whole = tool("fit-to-screen-outline", tr("Fit the diagram"), self.diagram.fit)
        zooms = row(self.zoom_in, zoom_out, self.whole, spacing=0)
        layout = column(row(self.play, self.slider, self.when, zooms, spacing=12), self.diagram)
        layout.setStretchFactor(self.diagram, 1)
        self.setLayout(layout)

    def _show_step(self, step: int) -> None:
        self.diagram.show_step(step)
        self.when.setText(step_text(self._timeline, step))
        self._moment.point_at(step)

    def _toggle(self) -> None:
        if not self._timer.isActive() and self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)
        self._set_playing(not self._timer.isActive())

    def _set_playing(self, playing: bool) -> None:
        self._timer.start() if playing else self._timer.stop()
        self.play.setText(tr("Pause") if playing else tr("Play"))
        self.play.setIcon(icon("pause" if playing else "play"))

    def _advance(self) -> None:
        self.slider.setValue(self.slider.value() + 1)
        if self.slider.value() == self.slider.maximum():
            self._set_playing(False)

    def showEvent(self, event: QShowEvent) -> None:
        self.slider.setValue(self._moment.step or 0)

    def hideEvent(self, event: QHideEvent) -> None:
        self._set_playing(False)
