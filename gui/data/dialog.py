"""A dialog that makes a series, and plots it as the fields change."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QSizePolicy, QWidget

from engine.display import Shown
from engine.errors import InputError
from engine.fields import ANY, Range
from engine.hub.model import Hub
from engine.hub.review import review
from engine.series.cells import numbers_in
from engine.series.extent import Extent, extent_of
from engine.series.uses import shown_units
from gui.data.figures import Figures
from gui.data.plots import LinePlot
from gui.data.values import decimal_mark
from gui.document import Document
from gui.widgets.basics import Choice, button, column, label, panel, row, say, tip
from gui.widgets.turns import Stepwise
from resources.translations import tr


class NumberField(QWidget):
    def __init__(self, name: str, value: float, unit: str = "", within: Range = ANY, about: str = "") -> None:
        super().__init__()
        self.name, self._within = name, within
        self.line, self.unit = QLineEdit(), label(unit, "muted")
        self.line.setAccessibleName(name)
        self.unit.setMinimumWidth(34)
        self.setToolTip(tip(about) if about else "")
        self.show_value(value)
        self.setLayout(row(self.line, self.unit, spacing=6))
        self.setFocusProxy(self.line)

    def show_value(self, value: float) -> None:
        self.line.setText(f"{value:.10g}".replace(".", decimal_mark()))

    @property
    def value(self) -> float:
        try:
            [value] = numbers_in([self.line.text()], decimal_mark())
            if self._within.excludes(np.array(value)):
                raise InputError(self._within.demand())
        except InputError as error:
            raise InputError(tr("{name}: {what}", name=self.name, what=error)) from None
        return float(value)


class SeriesDialog(QDialog):
    """Subclasses add fields and write `outcome`. Nothing changes until it is accepted, as one undoable step."""

    def __init__(self, parent: QWidget, document: Document, heading: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(heading)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.document, self.name = document, ""
        self._hub: Hub | None = None
        self.lacking = ""  # what `outcome` could be plotted without, but not accepted
        self.form = QFormLayout()
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.note, self.message = label(role="muted", wrap=True), label(role="banner", wrap=True)
        self.figures, self._drawing = Figures(), Stepwise(self)
        self.ok = button(verb, self.accept, primary=True)
        self.ok.setDefault(True)
        self._fields = column(self.form, self.note, None)
        fields = panel(self._fields)
        fields.setFixedWidth(370)
        self._preview_parts = column(self.figures, None)
        self._preview = panel(self._preview_parts)
        self._preview.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._empty = panel(column(None), "card")
        self._empty.setSizePolicy(self._preview.sizePolicy())
        self.plots = column(self.message, self._preview, self._empty)
        body = row(fields, self.plots, spacing=16)
        body.setStretch(1, 1)
        self.setLayout(column(body, row(None, button(tr("Cancel"), self.reject), self.ok), margin=16, spacing=12))
        self.resize(980, 420)

    @cached_property
    def line(self) -> LinePlot:
        return LinePlot(tr("Preview"))

    def outcome(self) -> tuple[Hub, str]:
        """The hub afterwards, and the series' name in it. Raises InputError."""
        raise NotImplementedError

    def remarks(self) -> list[str]:
        """What the user should know of an outcome."""
        # A series' own problems do not depend on the devices, and reviewing those would slow each key.
        problems = review(self._hub.changed(devices={})).problems if self._hub else []
        return [problem.text for problem in problems if problem.place[:2] == ("series", self.name)]

    def number(self, field: NumberField) -> NumberField:
        self.form.addRow(field.name, field)
        field.line.textEdited.connect(self.update_preview)
        return field

    def choice(self, name: str, texts: list[str], current: int = 0) -> Choice:
        choice = Choice()
        choice.addItems(texts)
        choice.setCurrentIndex(current)
        choice.setAccessibleName(name)
        choice.view().setMinimumWidth(min(choice.view().sizeHintForColumn(0) + 24, 500))
        choice.activated.connect(self.update_preview)
        self.form.addRow(name, choice)
        return choice

    def update_preview(self) -> None:
        extent, self.lacking, cause = None, "", ""
        try:
            self._hub, self.name = self.outcome()
            extent = extent_of(self._hub, self.name, self.document.review.timeline)
        except InputError as error:
            self._hub, cause = None, str(error)
        say(self.message, "\n".join(filter(None, [cause or self.lacking, *self.remarks()])))
        self.ok.setEnabled(self._hub is not None and not self.lacking)
        self._preview.setVisible(extent is not None)
        self._empty.setVisible(extent is None)
        if self._hub and extent:
            unit, total = shown_units(self._hub, self.document.project.units, self.name)
            self.figures.show_extent(extent, unit, total)
            self._drawing.run(self._draw(extent, unit))

    def _draw(self, extent: Extent, unit: Shown) -> Iterator[object]:
        """In later turns, so that quick typing draws only its last value."""
        yield self.line
        self.line.show_extent(extent, unit)
        yield None
        if self.line.parentWidget() is None:
            self._preview_parts.insertWidget(1, self.line, 1000)

    def open(self) -> None:
        self.update_preview()
        super().open()

    def accept(self) -> None:
        self.update_preview()
        if self._hub is not None and not self.lacking:
            self.document.edit(self.windowTitle(), hub=self._hub)
            super().accept()
