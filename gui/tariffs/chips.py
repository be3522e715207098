"""The bands to paint with, each with its name and its price."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QWidget

from engine.forms.words import Field
from engine.tariffs.bands import Look, band_label
from engine.tariffs.palette import Brush
from gui.inspector import notation
from gui.inspector.editors import TextEditor
from gui.tariffs.grid_drawing import ink_on
from gui.tariffs.parts import put_in_tab_order
from gui.theme import shades
from gui.widgets.basics import column, row, tip
from gui.widgets.flow import FlowLayout
from resources.translations import tr

BAND_NAME = notation.Notation(str.strip, band_label)


class Swatch(QAbstractButton):
    """Tab passes it by, to go from price to price; in the grid, the digits do its work."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.look = Look("", "#FFFFFF")
        self.setFixedWidth(2 * self.fontMetrics().height() + 2)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Minimum)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        _embolden(self)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(self.look.colour))
            painter.drawRoundedRect(self.rect(), 4, 4)
            painter.setPen(QColor(ink_on(self.look.colour)))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.look.mark)


def _embolden(widget: QWidget) -> None:
    font = widget.font()
    font.setBold(True)
    widget.setFont(font)


class Chip(QWidget):
    """Drawn by hand: a style sheet for each would take longer than the rest of the page."""

    clicked = Signal()  # on its colour
    entered = Signal()  # one of its fields has the focus
    edited = Signal(object)  # the new Brush

    def __init__(self, parent: QWidget, price: Field) -> None:
        super().__init__(parent)
        self._brush, self._current = Brush(None), False
        self.swatch = Swatch(self)
        self.swatch.clicked.connect(self.clicked)
        self.name = TextEditor(BAND_NAME, empty=tr("No name"))
        self.name.line.setAccessibleName(tr("Name"))
        self.name.line.setToolTip(tr("Click, or press F2 in the price, to rename the band"))
        self.name.line.setFrame(False)
        self.name.line.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        _embolden(self.name.line)
        self.name.edited.connect(lambda name: self.edited.emit(replace(self._brush, name=name)))
        self.price = TextEditor(notation.number(price), required=True, empty=price.shown.label)
        self.price.edited.connect(lambda value: self.edited.emit(replace(self._brush, price=value)))
        for editor in (self.name, self.price):
            editor.line.installEventFilter(self)
        self.setLayout(row(self.swatch, column(self.name, self.price, spacing=1), margin=5, spacing=4))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self.entered.emit()
        return False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_F2:
            self.rename()
        else:
            super().keyPressEvent(event)

    def rename(self) -> None:
        self.name.line.setFocus()
        self.name.line.selectAll()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(shades().accent), 2.5) if self._current else QPen(QColor(shades().line), 1))
            painter.setBrush(QColor(shades().paper))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1.5, 1.5, -1.5, -1.5), 6, 6)

    def show_brush(self, brush: Brush, look: Look, number: int, *, current: bool) -> None:
        self._brush, self._current, self.swatch.look = brush, current, look
        self.name.show_value(brush.name)
        self.price.show_value(brush.price)
        name, metrics = band_label(brush.name) if brush.name else look.mark, self.name.line.fontMetrics()
        width = min(max(metrics.horizontalAdvance(name), metrics.horizontalAdvance("0.000000")), 12 * metrics.height())
        for editor in (self.name, self.price):
            editor.line.setFixedWidth(width + 10)
        self.price.line.setAccessibleName(tr("{name}: {what}", name=name, what=tr("Price")))
        self.swatch.setAccessibleName(name)
        self.swatch.setToolTip(tip(tr("Paint with this band (key {number})", number=number) if number < 10 else name))
        self.update()


class Chips(QWidget):
    """Chips are kept and shown anew, so that the focus stays where the user is typing. Signals give a chip's place."""

    clicked = Signal(int)
    entered = Signal(int)
    edited = Signal(int, object)
    refused = Signal(str)

    def __init__(self, price: Field) -> None:
        super().__init__()
        self._price = price
        self.chips: list[Chip] = []
        self._made: list[Chip] = []
        self._flow = FlowLayout([], 4, 4)
        self.setLayout(self._flow)

    def show_brushes(self, brushes: Sequence[Brush], looks: Sequence[Look], current: int) -> None:
        if len(brushes) != len(self.chips):
            self._resize(len(brushes))
        for at, (chip, brush, look) in enumerate(zip(self.chips, brushes, looks, strict=True)):
            chip.show_brush(brush, look, at + 1, current=at == current)

    def _resize(self, count: int) -> None:
        self._made += map(self._new_chip, range(len(self._made), count))
        self.chips = self._made[:count]
        for at, chip in enumerate(self._made):
            chip.setVisible(at < count)
        if self.isVisible():
            put_in_tab_order(self)

    def _new_chip(self, at: int) -> Chip:
        chip = Chip(self, self._price)
        chip.clicked.connect(lambda: self.clicked.emit(at))
        chip.entered.connect(lambda: self.entered.emit(at))
        chip.edited.connect(lambda brush: self.edited.emit(at, brush))
        chip.price.refused.connect(self.refused)
        self._flow.addWidget(chip)
        return chip
