"""One series: its name, figures, plots and values, and what can be done to it."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QMenu, QPlainTextEdit, QPushButton, QSizePolicy, QToolButton, QWidget

from engine.arrays import Floats
from engine.hub.edit import Slot, free_name, with_entry
from engine.series.change import with_values
from engine.series.extent import Extent, extent_of
from engine.series.uses import assigned, fitting_slots, is_needed, shown_units, slot_text, unit_of
from engine.units import Unit, title
from gui.data.changes import DatesDialog, ResampleDialog, ScaleDialog
from gui.data.dialog import SeriesDialog
from gui.data.figures import Figures
from gui.data.plot_pair import PlotPair
from gui.data.values import ValuesTable
from gui.data.wording import extent_text, notices, source_text
from gui.document import Document
from gui.inspector.inspector import name_editor
from gui.theme import icon
from gui.widgets.basics import button, column, label, panel, row, say, tip, tool
from resources.translations import tr


class SeriesDetail(QWidget):
    chosen = Signal(str)  # the series to show after the next change

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.name = document, ""
        self.extent: Extent | None = None
        self.dialog: SeriesDialog | None = None
        self.renamer = QWidget()
        self.use = QPushButton(icon("power-plug-outline"), tr("Use for"))
        self.use.setMenu(menu := QMenu(self.use))
        menu.aboutToShow.connect(self._offer_slots)
        self.scale = button(tr("Scale…"), lambda: self._open(ScaleDialog), "arrow-expand-vertical")
        self.resample = button(tr("Resample…"), lambda: self._open(ResampleDialog), "stairs")
        self.dates = button(tr("Dates…"), lambda: self._open(DatesDialog), "calendar-outline")
        self.duplicate = tool("content-duplicate", tr("Make a copy"), self._duplicate)
        self.remove = tool("trash-can-outline", tr("Remove"), self._remove)
        self._top = row(self.renamer, self.use, self.scale, self.resample, self.dates, self.duplicate, self.remove)
        self._top.setStretch(0, 1)
        self.about, self.notice = label(role="muted", wrap=True), label(role="banner", wrap=True)
        self.figures, self.plots = Figures(), PlotPair()
        plots = column(self.figures, self.plots)
        plots.setStretch(1, 1)
        self._body = panel(row(plots, self._table_side()))
        self._body.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        layout = column(self._top, self.about, self.notice, self._body, None)
        layout.setStretchFactor(self._body, 1000)
        self.setLayout(layout)

    def _table_side(self) -> QWidget:
        self.table, self.refusal = ValuesTable(), label(role="error", wrap=True)
        self.table.edited.connect(self._store)
        self.table.refused.connect(lambda cause: say(self.refusal, cause))
        self.table.moved.connect(self.plots.show_cursor)
        self.plots.picked.connect(self.table.go_to)
        tools = [QToolButton() for _ in self.table.actions()]
        for each, action in zip(tools, self.table.actions(), strict=True):
            each.setDefaultAction(action)
            each.setAutoRaise(True)
            each.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the table has their shortcuts
        self.next_blank = tool("alert-circle-outline", tr("Go to the next blank value"), self._go_to_blank)
        self.repairs_heading, self.repairs = label(role="heading"), QPlainTextEdit()
        self.repairs.setReadOnly(True)
        self.repairs.setFixedHeight(96)
        side = panel(
            column(
                row(*tools, None, self.next_blank, spacing=2),
                self.refusal,
                self.table,
                self.repairs_heading,
                self.repairs,
                spacing=4,
            )
        )
        side.setFixedWidth(self.table.columnWidth(0) + self.fontMetrics().horizontalAdvance("0" * 16))
        return side

    def show_series(self, name: str) -> None:
        document, hub = self._document, self._document.hub
        series, timeline = hub.series[name], document.review.timeline
        if is_other := name != self.name:
            self.name = name
            self._replace_renamer()
        self.extent = extent = extent_of(hub, name, timeline)
        planned = extent.within(timeline) if extent and timeline else None
        self.about.setText("  ·  ".join([source_text(series), *([extent_text(extent, planned)] if extent else [])]))
        say(self.notice, "\n".join(notices(document.review, name, series, extent)))
        say(self.refusal, "")
        say(
            self.repairs_heading,
            tr("Repairs ({count})", count=len(series.repairs)) if series.repairs else "",
        )
        self.repairs.setVisible(bool(series.repairs))
        self.repairs.setPlainText("\n".join(series.repairs))
        needed = is_needed(hub, document.project.schemes.values(), name)
        self.remove.setEnabled(not needed)
        self.remove.setToolTip(tip(tr("Only a series that is not used can be removed.") if needed else tr("Remove")))
        self.scale.setEnabled(extent is not None)
        for action in (self.resample, self.dates):
            action.setEnabled(extent is not None and series.values is not None)
        self._body.setVisible(extent is not None)
        if extent:
            unit, total = shown_units(hub, document.project.units, name)
            self.figures.show_extent(extent, unit, total)
            self.plots.show_extent(extent, unit, planned)
            is_share = unit_of(hub, name) is Unit.PER_UNIT
            self.table.show_extent(extent, unit, editable=not series.of, may_grow=bool(series.start), is_share=is_share)
            self.next_blank.setVisible(len(extent.known) < len(extent))
            if is_other:
                self.table.go_to(planned.start if planned else 0)
                self.table.scrollTo(self.table.currentIndex(), self.table.ScrollHint.PositionAtTop)

    def _replace_renamer(self) -> None:
        old = self.renamer
        self.renamer = name_editor(self._document, ("series", self.name), lambda node: self.chosen.emit(node[1]))
        self._top.replaceWidget(old, self.renamer)
        old.hide()
        old.deleteLater()
        for line in self.renamer.findChildren(QLineEdit):  # a new widget comes last in the order of Tab
            QWidget.setTabOrder(self.use, line)
            QWidget.setTabOrder(line, self.use)

    def _open(self, make: Callable[[QWidget, Document, str, Extent], SeriesDialog]) -> None:
        assert self.extent
        self.dialog = make(self, self._document, self.name, self.extent)
        self.dialog.open()

    def _store(self, values: Floats) -> None:
        assert self.extent
        say(self.refusal, "")
        if not np.array_equal(values, self.extent.values, equal_nan=True):
            hub = self._document.hub
            hub = with_entry(hub, "series", self.name, with_values(hub.series[self.name], self.extent, values))
            self._document.edit(tr("Change {name}", name=title(self.name)), hub=hub)

    def _go_to_blank(self) -> None:
        """To the start of the next run of them."""
        assert self.extent
        starts = np.flatnonzero(np.diff(np.isnan(self.extent.drawn) * 1, prepend=0) == 1)
        self.table.go_to(int(starts[np.searchsorted(starts, self.table.currentIndex().row(), "right") % len(starts)]))
        self.table.setFocus()

    def _offer_slots(self) -> None:
        menu, hub = self.use.menu(), self._document.hub
        menu.clear()
        for slot in fitting_slots(hub, self.name):
            action = menu.addAction(slot_text(slot).replace("&", "&&"))
            action.setCheckable(True)
            action.setChecked(slot.value(hub) == self.name)
            action.triggered.connect(lambda _=False, slot=slot: self._assign(slot))
        if menu.isEmpty():
            menu.addAction(tr("No device has a field in this unit")).setEnabled(False)

    def _assign(self, slot: Slot) -> None:
        hub = assigned(self._document.hub, slot, self.name)
        self._document.edit(tr("Change {name}", name=title(slot.device)), hub=hub)

    def _duplicate(self) -> None:
        hub = self._document.hub
        series, name = hub.series[self.name], free_name(self.name, hub.series)
        if series.periods is not None and self.extent:  # unused periods would count as a tariff
            series = with_values(series, self.extent, self.extent.values)
        self.chosen.emit(name)
        self._document.edit(tr("Make a copy"), hub=with_entry(hub, "series", name, series))

    def _remove(self) -> None:
        hub = with_entry(self._document.hub, "series", self.name, None)
        self._document.edit(tr("Remove {name}", name=title(self.name)), hub=hub)
