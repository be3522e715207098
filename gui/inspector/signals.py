"""A field that is a number or follows a series."""

from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QAbstractButton, QComboBox, QGridLayout, QLineEdit, QWidget

from engine.arrays import Floats
from engine.forms.words import Field
from engine.units import number_text, title
from gui.inspector import notation
from gui.inspector.desk import Desk, unit_widget
from gui.inspector.editors import TextEditor, WideChoice
from gui.theme import shades
from gui.widgets.basics import label, tip
from resources.colours import carrier_colour
from resources.translations import tr

MOST_POINTS = 200


class Sparkline(QAbstractButton):
    """A series over the plan, beside its lowest and highest values. A click goes to it."""

    def __init__(self, field: Field) -> None:
        super().__init__()
        self._field = field
        self.values: Floats | None = None
        self.setFixedHeight(32)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def show_series(self, name: str, values: Floats | None) -> None:
        self.values = values * self._field.shown.factor if values is not None and np.isfinite(values).all() else None
        self.setText(tr("Go to “{name}”", name=title(name)))
        self.setShortcut("")  # an & in the name would make one
        self.setToolTip(tip(self.text()))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, colours = QPainter(self), shades()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(colours.accent if self.underMouse() or self.hasFocus() else colours.line))
        painter.setBrush(QColor(colours.paper))
        painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
        font = painter.font()
        font.setPointSizeF(font.pointSizeF() * 0.82)
        painter.setFont(font)
        painter.setPen(QColor(colours.muted))
        area = QRectF(self.rect()).adjusted(5, 2, -5, -2)
        right = Qt.AlignmentFlag.AlignRight
        painter.drawText(area, right | Qt.AlignmentFlag.AlignVCenter, "›")
        area.adjust(0, 0, -9, 0)
        if self.values is None:
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, tr("No values for the plan"))
            return
        ends = [number_text(float(end)) for end in (self.values.max(), self.values.min())]
        painter.drawText(area, right | Qt.AlignmentFlag.AlignTop, ends[0])
        painter.drawText(area, right | Qt.AlignmentFlag.AlignBottom, ends[1])
        width = max(map(painter.fontMetrics().horizontalAdvance, ends))
        carrier = self._field.context.carrier
        painter.setPen(QPen(QColor(carrier_colour(carrier) if carrier else colours.accent), 1.4))
        painter.drawPolyline(_outline(self.values, area.adjusted(0, 3, -width - 6, -3)))


def _outline(values: Floats, area: QRectF) -> QPolygonF:
    """As steps. A long series keeps each stretch's lowest and highest value, so no peak is lost."""
    if len(values) > MOST_POINTS:
        starts = np.linspace(0, len(values), MOST_POINTS // 2, endpoint=False).astype(int)
        values = np.column_stack([np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)]).ravel()
    span = float(np.ptp(values))
    heights = (values - values.min()) / span if span else np.full(len(values), 0.5)
    xs = np.repeat(np.linspace(area.left(), area.right(), len(values) + 1), 2)[1:-1]
    ys = np.repeat(area.bottom() - heights * area.height(), 2)
    return QPolygonF([QPointF(x, y) for x, y in zip(xs.tolist(), ys.tolist(), strict=True)])


class SignalEditor(TextEditor):
    """A number that is typed, or a series that is picked."""

    def __init__(self, field: Field, desk: Desk | None, *, required: bool = False) -> None:
        self._series, self._desk, self._field = list(field.context.series), desk, field
        self.sparkline: Sparkline | None = None
        super().__init__(notation.number(field), unit_widget(field, desk), required=required, empty=tr("type or pick"))

    def _make_line(self, unit: str | QWidget) -> QLineEdit:
        self.choice = WideChoice()
        self.choice.setEditable(True)
        self.choice.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.choice.setCompleter(None)  # type: ignore[arg-type]
        self.choice.addItems([title(name) for name in self._series])
        self.choice.activated.connect(lambda index: self.edited.emit(self._series[index]))
        self.unit = label(unit, "muted") if isinstance(unit, str) else unit
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(4)
        self._grid.setColumnStretch(0, 1)
        self._grid.addWidget(self.choice, 0, 0)
        self._grid.addWidget(self.unit, 0, 1)
        self.control = self.choice
        line = self.choice.lineEdit()
        assert line
        return line

    def _write(self, value: Any) -> str:
        return title(value) if isinstance(value, str) else super()._write(value)

    def _read(self, text: str) -> Any:
        return next((name for name in self._series if text in (name, title(name))), None) or super()._read(text)

    def show_value(self, value: Any) -> None:
        self._value = value
        if self._write(value) != self._shown:
            self.choice.setCurrentIndex(self._series.index(value) if value in self._series else -1)
        super().show_value(value)
        if (desk := self._desk) and value in self._series:
            if self.sparkline is None:
                self.sparkline = Sparkline(self._field)
                self.sparkline.clicked.connect(lambda: desk.go_to("series", self._value))
                self._grid.addWidget(self.sparkline, 1, 0)
                self.setTabOrder(self.choice, self.sparkline)
            self.sparkline.show_series(value, desk.values(value))
        if self.sparkline:
            self._make_room(self.sparkline, follows_series=value in self._series)

    def _make_room(self, sparkline: Sparkline, *, follows_series: bool) -> None:
        """A series' name needs the whole width, so the unit goes down beside its values."""
        sparkline.setVisible(follows_series)
        if self._grid.getItemPosition(self._grid.indexOf(self.unit)) != (follows_series, 1, 1, 1):
            for widget in (self.choice, self.unit):
                self._grid.removeWidget(widget)
            self._grid.addWidget(self.choice, 0, 0, 1, 1 + follows_series)
            self._grid.addWidget(self.unit, int(follows_series), 1)
