"""A part-load curve as a picture. It is painted here, since a pyqtgraph plot takes longer to make than a whole form."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from engine.forms.context import Context
from engine.forms.curves import Curve, efficiencies
from engine.forms.words import flow_field
from engine.units import Unit, number_text, title
from gui.theme import shades
from gui.widgets.basics import label, row
from resources.colours import carrier_colour
from resources.translations import tr

Points = list[tuple[float, float]]


def ticks(top: float) -> list[float]:
    """A few round numbers, from 0 to `top` or just beyond."""
    top = top if 1e-12 < top < 1e15 else 1
    decade = 10 ** math.floor(math.log10(top / 5))
    step = next(decade * each for each in (1, 2, 2.5, 5, 10) if decade * each * 5 >= top)
    return [step * index for index in range(math.ceil(round(top / step, 9)) + 1)]


class CurvePlot(QWidget):
    """Each output against the input, or each efficiency against the load."""

    def __init__(self, context: Context, *, of_efficiency: bool) -> None:
        super().__init__()
        assert context.machine
        self._context, self._machine, self._of_efficiency = context, context.machine, of_efficiency
        self._drawn = flow_field(self._machine.input, context)
        units = {context.on_bus(bus).shown(Unit.KW) for bus in self._machine.outputs}
        self._output_unit = units.pop() if len(units) == 1 else context.on_bus("").shown(Unit.KW)
        self.lines: dict[str, Points] = {}
        self.setAccessibleName(tr("Part-load curve"))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(200, 150)

    def _axis_labels(self) -> tuple[str, str]:
        if self._of_efficiency:
            return f"{tr('Part load')} (%)", "COP" if self._machine.with_cop else f"{tr('Efficiency')} (%)"
        return f"{self._drawn.label} ({self._drawn.shown.label})", f"{tr('Output')} ({self._output_unit.label})"

    def show_curve(self, curve: Curve) -> None:
        machine = self._machine
        if self._of_efficiency:
            rated = curve.get(machine.rated, ())
            xs = [100 * kw / (max(rated) or 1) for kw in rated]
            points, factor = efficiencies(curve, machine), 1.0 if machine.with_cop else 100.0
        else:
            xs = [kw * self._drawn.shown.factor for kw in curve.get(machine.input, ())]
            points, factor = {bus: curve.get(bus, ()) for bus in machine.outputs}, self._output_unit.factor
        self.lines = {
            bus: [(x, y * factor) for x, y in zip(xs, ys, strict=False) if math.isfinite(x + y)]
            for bus, ys in points.items()
        }
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(shades().line))
        painter.setBrush(QColor(shades().paper))
        painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
        xs, ys = (ticks(max((p[axis] for line in self.lines.values() for p in line), default=1)) for axis in (0, 1))
        area = self._paint_axes(painter, xs, ys)
        for bus, line in self.lines.items():
            colour = QColor(carrier_colour(self._context.carrier_of(bus) or ""))
            spots = [
                area.bottomLeft() + QPointF(x / xs[-1] * area.width(), -y / ys[-1] * area.height()) for x, y in line
            ]
            painter.setPen(QPen(colour, 2))
            painter.setBrush(colour)
            painter.drawPolyline(QPolygonF(spots))
            for spot in spots:
                painter.drawEllipse(spot, 2.5, 2.5)

    def _paint_axes(self, painter: QPainter, xs: list[float], ys: list[float]) -> QRectF:
        """Returns the area inside them."""
        metrics, align = painter.fontMetrics(), Qt.AlignmentFlag
        high, left = metrics.height(), max(metrics.horizontalAdvance(number_text(y)) for y in ys) + 12
        right = metrics.horizontalAdvance(number_text(xs[-1])) / 2 + 8
        area = QRectF(self.rect()).adjusted(left, high * 1.5 + 6, -right, -high * 2 - 8)
        grid, text = QPen(QColor(shades().line), 0.6), QColor(shades().muted)
        for x in xs:
            at = area.left() + x / xs[-1] * area.width()
            painter.setPen(grid)
            painter.drawLine(QPointF(at, area.top()), QPointF(at, area.bottom()))
            painter.setPen(text)
            painter.drawText(QRectF(at - 50, area.bottom() + 3, 100, high), align.AlignCenter, number_text(x))
        for y in ys:
            at = area.bottom() - y / ys[-1] * area.height()
            painter.setPen(grid)
            painter.drawLine(QPointF(area.left(), at), QPointF(area.right(), at))
            painter.setPen(text)
            painter.drawText(QRectF(0, at - high / 2, left - 5, high), align.AlignRight, number_text(y))
        across, up = self._axis_labels()
        painter.drawText(self.rect().adjusted(left, 0, 0, -4), align.AlignHCenter | align.AlignBottom, across)
        painter.drawText(self.rect().adjusted(7, 4, 0, 0), align.AlignLeft | align.AlignTop, up)
        return area


def legend(context: Context) -> QHBoxLayout:
    """The colour of each output, where there are several."""
    assert context.machine
    layout = row(spacing=4)
    for bus in context.machine.outputs if len(context.machine.outputs) > 1 else ():
        dot = label("●")
        dot.setStyleSheet(f"color: {carrier_colour(context.carrier_of(bus) or '')}")
        layout.addWidget(dot)
        layout.addWidget(label(title(bus), "muted"))
        layout.addSpacing(6)
    layout.addStretch()
    return layout
