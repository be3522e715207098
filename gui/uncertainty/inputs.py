"""The grids in which forecasts get their errors: a fuzzy shape, or a spread."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from engine.devices.device import CONFIDENCE
from engine.fields import SHARE, Range
from engine.hub.edit import with_fields
from engine.studies.cost_range_corners import SCALED
from engine.units import title
from gui.document import Document
from gui.inspector.editors import TextEditor
from gui.uncertainty.percent import editor, percent
from gui.widgets.basics import column, label, panel, tip
from resources.translations import later, tr

FIRST_SHAPE = (0.9, 0.95, 1.05, 1.1)  # made up; the user types over it
SHAPE = (later("Never below"), later("Likely from"), later("Likely to"), later("Never above"))
MULTIPLE = Range(0, 100)
NAME_WIDTH = 130


class InputGrid(QWidget):
    """A row for each device. It is built anew only when the devices change, so that the focus stays."""

    types: tuple[str, ...]

    def __init__(self, document: Document, complain: Callable[[], None]) -> None:
        super().__init__()
        self._document, self._complain = document, complain
        self._names: list[str] | None = None
        self._body = QWidget()
        self._layout = column(self._body)
        self.setLayout(self._layout)

    def build(self, grid: QGridLayout, names: list[str]) -> None:
        raise NotImplementedError

    def show_device(self, name: str) -> None:
        raise NotImplementedError

    def follow(self) -> None:
        names = [name for name, one in self._document.hub.switched_on().devices.items() if one.type in self.types]
        if names != self._names:
            self._names, grid = names, QGridLayout()
            grid.setContentsMargins(0, 0, 0, 0)
            grid.setSpacing(4)
            grid.setColumnStretch(0, 1)
            self._body.hide()
            self._body.deleteLater()
            self._body = panel(grid)
            self._layout.addWidget(self._body)
            self.build(grid, names)
        for name in names:
            self.show_device(name)

    def _set(self, name: str, key: str, value: Any) -> None:
        self._document.edit(tr("Forecast errors"), hub=with_fields(self._document.hub, "devices", name, **{key: value}))

    def _short(self, text: str, width: int) -> str:
        return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, width)

    def _cell(self, name: str, heading: str, within: Range, edited: Callable[[Any], None], **looks: Any) -> TextEditor:
        about = tr("{name}: {what}", name=title(name), what=heading)
        cell = editor(percent(within), about, edited, self._complain, **looks)
        cell.line.setFixedWidth(56)
        cell.line.setAlignment(Qt.AlignmentFlag.AlignRight)
        return cell


class ShapeGrid(InputGrid):
    types = ("load", "source")

    def build(self, grid: QGridLayout, names: list[str]) -> None:
        self.ticks: dict[str, QCheckBox] = {}
        self.cells: dict[str, list[TextEditor]] = {}
        headings = [*map(tr, SHAPE), tr("Own level")]
        for at, text in enumerate(headings, 1):
            heading = label(text, "muted", wrap=True)
            heading.setFixedWidth(56)
            heading.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom)
            grid.addWidget(heading, 0, at)
        for line, name in enumerate(names, 1):
            tick = self.ticks[name] = QCheckBox(self._short(title(name), NAME_WIDTH - 24).replace("&", "&&"))
            tick.setToolTip(tip(title(name)))
            tick.clicked.connect(partial(self._tick, name))
            cells = self.cells[name] = [
                self._cell(name, text, MULTIPLE, partial(self._reshape, name, at), required=True)
                for at, text in enumerate(headings[:-1])
            ]
            cells.append(self._cell(name, headings[-1], CONFIDENCE, partial(self._set, name, "confidence")))
            cells[-1].setToolTip(tip(tr("Used in place of the plan's, where the plan has one.")))
            for at, widget in enumerate([tick, *cells]):
                grid.addWidget(widget, line, at)

    def _shape(self, name: str) -> tuple[float, ...] | None:
        shape = self._document.hub.devices[name].fuzzy
        return shape if shape and len(shape) == len(SHAPE) else None

    def show_device(self, name: str) -> None:
        shape = self._shape(name)
        self.ticks[name].setChecked(shape is not None)
        values = [*(shape or [None] * len(SHAPE)), self._document.hub.devices[name].confidence]
        for cell, value in zip(self.cells[name], values, strict=True):
            cell.show_value(value)
            cell.setEnabled(shape is not None)

    def _tick(self, name: str, *_: object) -> None:
        self._set(name, "fuzzy", FIRST_SHAPE if self.ticks[name].isChecked() else None)

    def _reshape(self, name: str, at: int, value: float) -> None:
        """The other numbers give way, so that they keep rising whichever is typed first."""
        shape = self._shape(name) or FIRST_SHAPE
        below, above = (min(one, value) for one in shape[:at]), (max(one, value) for one in shape[at + 1 :])
        self._set(name, "fuzzy", (*below, value, *above))


class SpreadGrid(InputGrid):
    types = tuple(SCALED)

    def build(self, grid: QGridLayout, names: list[str]) -> None:
        self.cells: dict[str, TextEditor] = {}
        what = {"load": tr("its demand"), "source": tr("its output"), "connection": tr("its prices")}
        for line, name in enumerate(names):
            cell = self.cells[name] = self._cell(name, tr("Spread"), SHARE, partial(self._set, name, "spread"))
            heading = label(self._short(title(name), NAME_WIDTH))
            heading.setToolTip(tip(title(name)))
            kind = label(what[self._document.hub.devices[name].type], "muted")
            for at, widget in enumerate([heading, kind, label("±", "muted"), cell, label("%", "muted")]):
                grid.addWidget(widget, line, at)

    def show_device(self, name: str) -> None:
        self.cells[name].show_value(self._document.hub.devices[name].spread)
