"""What editors may ask of the open project, beyond their own value."""

import datetime as dt
from typing import cast

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QActionGroup, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QMenu, QWidget

from engine.arrays import Floats
from engine.display import DisplayUnits
from engine.fields import Record
from engine.forms.edits import plan_start
from engine.forms.words import Field
from engine.units import Unit, number_text
from gui.document import Document
from gui.theme import shades
from gui.widgets.basics import commit_typing, label
from gui.widgets.page import Host
from projects.project import Node
from resources.translations import tr

UNIT_WIDTH = 72


class Desk:
    """`widget` is any that lies in the main window, and `node` the device or bus that is being edited."""

    def __init__(self, document: Document, widget: QWidget, node: Node | None = None) -> None:
        self.document, self.widget, self.node = document, widget, node

    @property
    def record(self) -> Record | None:
        return self.document.hub.get(self.node[0]).get(self.node[1]) if self.node else None

    def plan_start(self) -> dt.datetime:
        return plan_start(self.document.hub)

    def values(self, series: str) -> Floats | None:
        return self.document.review.series.get(series)

    def go_to(self, *place: str) -> None:
        cast(Host, self.widget.window()).reveal(place)

    def set_units(self, units: DisplayUnits) -> None:
        self.document.edit(tr("Change the units"), units=units)


def unit_widget(field: Field, desk: Desk | None) -> QWidget | str:
    """Without a desk, only the unit's name."""
    if desk is None:
        return field.shown.label
    widget = UnitButton(field, desk) if field.has_other_units() else label(field.shown.label, "muted")
    widget.setMinimumWidth(UNIT_WIDTH)
    return widget


class UnitButton(QAbstractButton):
    """Picks the unit of all fields like this one. Tab passes it by; the project's form has the same choices."""

    def __init__(self, field: Field, desk: Desk) -> None:
        super().__init__()
        self._field, self._desk = field, desk
        self.setText(f"{field.shown.label} ▾")
        self.setShortcut("")  # an & in the currency would make one
        self.setToolTip(tr("Show it in another unit"))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(self._offer)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def sizeHint(self) -> QSize:
        return self.fontMetrics().size(0, self.text()) + QSize(2, 6)

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setPen(QColor(shades().accent if self.underMouse() else shades().muted))
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, self.text())

    def _offer(self) -> None:
        commit_typing()  # what is half typed is in the unit that was shown
        desk = self._desk
        menu = QMenu(desk.widget)  # this button may be gone by the time that one is picked
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        group = QActionGroup(menu)
        for text, units in self._field.other_units().items():
            action = group.addAction(menu.addAction(text.replace("&", "&&")))
            action.setCheckable(True)
            action.setChecked(text == self._field.shown.label)
            action.triggered.connect(lambda _=False, units=units: desk.set_units(units))
        if way := self._way_to_volume():
            menu.addSeparator()
            menu.addAction(way[0]).triggered.connect(lambda: desk.go_to(*way[1]))
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _way_to_volume(self) -> tuple[str, tuple[str, ...]] | None:
        """The setting that a cubic metre depends on here, with its place."""
        context, node = self._field.context, self._desk.node
        if self._field.unit is Unit.MONEY:
            return None
        if kwh := context.units.heating_value(context.carrier):
            return tr("Heating value: {kwh} kWh/m³…", kwh=number_text(kwh)), ("units", f"{context.carrier}_kwh_per_m3")
        is_volume = self._field.unit is Unit.SIZE and context.size_unit is Unit.KWH
        if node and is_volume and context.carrier in ("heat", "cold") and not context.tank:
            return tr("For m³, give the tank's temperature range…"), (*node, "temperature_range")
        return None
