"""The cards that results are made of."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Protocol

from PySide6.QtGui import QImage, QPaintEvent
from PySide6.QtWidgets import QFrame, QLabel, QWidget

from engine.reports.table import Table
from engine.reports.view import Figure
from gui.theme import LIGHT
from gui.widgets.basics import column, label, panel, row, say
from gui.widgets.exporting import ExportMenu, Rows, picture_of
from gui.widgets.flow import FlowLayout
from gui.widgets.plot import Plot, swatch
from gui.widgets.table import Cell, FitTable
from gui.widgets.turns import in_turn

Key = tuple[str, str, str]  # of a legend: its label, its colour and the shape of its swatch


class Stated(Protocol):
    @property
    def label(self) -> str: ...
    @property
    def text(self) -> str: ...
    @property
    def unit(self) -> str: ...


class FigureCard(QFrame):
    """One large number, with its name above it and perhaps a note below."""

    def __init__(self, figure: Figure | None = None) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.name, self.value, self.unit = label(role="heading"), label(role="figure"), label(role="muted")
        lines = column(self.name, row(self.value, self.unit, None, spacing=5), spacing=0)
        lines.setContentsMargins(12, 7, 12, 7)
        self.setLayout(lines)
        if figure:
            self.show_figure(figure)
            lines.addWidget(label(figure.note, "muted"))

    def show_figure(self, figure: Stated) -> None:
        self.name.setText(figure.label)
        self.value.setText(figure.text)
        self.unit.setText(figure.unit)


def figure_cards(figures: Sequence[Figure]) -> QWidget:
    return panel(FlowLayout([FigureCard(figure) for figure in figures], fills=True))


def legend(keys: Sequence[Key]) -> QWidget:
    def key(text: str, colour: str, shape: str) -> QWidget:
        mark = QLabel()
        mark.setPixmap(swatch(colour, shape).pixmap(16, 16))
        return panel(row(mark, label(text), spacing=4))

    return panel(FlowLayout([key(*each) for each in keys], 14, 0))


class Card(QFrame):
    """With a heading, and a menu that copies or saves its picture and its numbers."""

    def __init__(
        self, heading: str, numbers: Callable[[], Sequence[Sequence[str | float]]], *, fills: bool = False
    ) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.heading, self.note = label(heading, "heading"), label(role="muted", wrap=True)
        self.menu = ExportMenu(self, self.heading.text, self._picture, lambda: Rows(numbers()))
        self._export = self.menu.button()
        self.body = column(spacing=2)
        layout = column(row(self.heading, None, self._export), self.body, self.note, spacing=2)
        if fills:
            layout.setStretchFactor(self.body, 1)
        else:
            layout.addStretch(1)
        layout.setContentsMargins(10, 4, 10, 8)
        self.setLayout(layout)
        self.note.hide()

    def _picture(self) -> QImage:
        return picture_of(self, [self._export])


class TableCard(Card):
    def __init__(self, table: Table, *, tight: bool = False) -> None:
        super().__init__(table.heading, lambda: self._shown.values())
        self.grid = FitTable()
        if tight:
            self.grid.setStyleSheet("")
            self.grid.horizontalHeader().setMinimumSectionSize(10)
        self.body.addWidget(self.grid)
        self.show_table(table)

    def show_table(self, table: Table) -> None:
        self._shown = table
        numbers = [table.holds_numbers(at) for at in range(len(table.headers))]

        def cell(at: int, column: int, text: str) -> Cell:
            fill = table.fills.get((at, column))  # pale in the dark theme too
            return Cell(text, numbers[column], at in table.bold, fill and LIGHT.text, fill)

        rows = [[cell(at, *each) for each in enumerate(map(str, cells))] for at, cells in enumerate(table.rows)]
        self.grid.setAccessibleName(table.heading)
        self.grid.show_cells(table.headers, rows)
        self.grid.setVisible(bool(rows))
        say(self.note, table.note)


class ChartCard(Card):
    """It is drawn when it first comes into sight."""

    def __init__(
        self, heading: str, table: Table, keys: Sequence[Key], height: int, draw: Callable[[int], Plot]
    ) -> None:
        super().__init__(heading, table.values)
        self._height, self._draw = height, draw
        self._holder = panel(column())
        self._holder.setFixedHeight(height)
        if keys:
            self.body.addWidget(legend(keys))
        self.body.addWidget(self._holder)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if "plot" not in vars(self):
            in_turn(self, lambda: self.plot)

    @cached_property
    def plot(self) -> Plot:
        plot, layout = self._draw(self._height), self._holder.layout()
        assert layout
        plot.setAccessibleName(self.heading.text())
        layout.addWidget(plot)
        plot.show()
        return plot

    def _picture(self) -> QImage:
        self.plot.show()
        return super()._picture()
