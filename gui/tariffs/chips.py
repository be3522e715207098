"""The bands to paint with, each with its name and its price."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QToolButton, QWidget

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


class Chip(QFrame):
    clicked = Signal()  # on its colour
    entered = Signal()  # one of its fields has the focus
    edited = Signal(object)  # the new Brush

    def __init__(self, price: Field) -> None:
        super().__init__()
        self._brush = Brush(None)
        self._styled: tuple[Look, bool] | None = None
        line = self.fontMetrics().height()
        self.swatch = QToolButton()
        self.swatch.setFixedWidth(2 * line)
        self.swatch.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Minimum)
        self.swatch.setCursor(Qt.CursorShape.PointingHandCursor)
        self.swatch.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the digits do its work, and Tab goes from price to price
        self.swatch.clicked.connect(self.clicked)
        self.name = TextEditor(BAND_NAME, empty=tr("Name"))
        self.name.line.setAccessibleName(tr("Name"))
        self.name.line.setObjectName("name")
        self.name.line.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.name.edited.connect(lambda name: self.edited.emit(replace(self._brush, name=name)))
        self.price = TextEditor(notation.number(price), required=True, empty=price.shown.label)
        self.price.edited.connect(lambda value: self.edited.emit(replace(self._brush, price=value)))
        for editor in (self.name, self.price):
            editor.line.setFixedWidth(round(5.2 * line))
            editor.line.installEventFilter(self)
        self.setLayout(row(self.swatch, column(self.name, self.price, spacing=1), margin=3, spacing=4))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self.entered.emit()
        return False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit()

    def show_brush(self, brush: Brush, look: Look, number: int, *, current: bool) -> None:
        self._brush = brush
        self.name.show_value(brush.name)
        self.price.show_value(brush.price)
        name = band_label(brush.name) if brush.name else look.mark
        self.price.line.setAccessibleName(tr("{name}: {what}", name=name, what=tr("Price")))
        self.swatch.setText(look.mark.replace("&", "&&"))
        self.swatch.setToolTip(tip(tr("Paint with this band (key {number})", number=number) if number < 10 else name))
        if self._styled != (look, current):
            self._styled, colours = (look, current), shades()
            edge, paper = (colours.accent, colours.tint) if current else ("transparent", colours.paper)
            self.setStyleSheet(
                f"Chip {{ border: 2px solid {edge}; border-radius: 7px; background: {paper}; }}"
                f"QToolButton {{ background: {look.colour}; color: {ink_on(look.colour)}; border: 0;"
                " border-radius: 4px; font-weight: 600; }"
                "QLineEdit#name { border: 0; background: transparent; font-weight: 600; }"
            )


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
        chip = Chip(self._price)
        chip.clicked.connect(lambda: self.clicked.emit(at))
        chip.entered.connect(lambda: self.entered.emit(at))
        chip.edited.connect(lambda brush: self.edited.emit(at, brush))
        chip.price.refused.connect(self.refused)
        self._flow.addWidget(chip)
        return chip
