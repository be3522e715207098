"""The neighbour's quotas as one table: a row for each block, and a column for each connection and direction."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QTableWidgetItem, QWidget

from engine.devices.connection import Quota
from engine.errors import InputError
from engine.forms.context import Context
from engine.forms.words import field_of
from engine.hub.model import Hub
from engine.studies.trading_terms import (
    WAYS,
    Block,
    blocks_of,
    neighbours_of,
    quotas_of,
    with_amount,
    with_block_changed,
)
from engine.units import title
from gui.document import Document
from gui.inspector.notation import HOURS, Notation, calendar_numbers, number
from gui.theme import shades
from gui.widgets.table import Cell, FitTable
from resources.translations import tr

Typed = tuple[int, int, str]  # a row, a column and its new text


@dataclass(frozen=True)
class _Column:
    heading: str
    notation: Notation
    blank: str  # what an empty cell means
    key: str
    meter: str | None = None


class _Typing(QStyledItemDelegate):
    """It hands on what was typed. The cell itself changes only when the hub does."""

    def __init__(self, table: QWidget, take: Callable[[list[Typed]], None]) -> None:
        super().__init__(table)
        self._take = take

    def setModelData(
        self, editor: QWidget, model: QAbstractItemModel, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        if (text := editor.property("text")) != index.data():
            self._take([(index.row(), index.column(), text)])


class BlockTable(FitTable):
    """Cells are typed over, cleared with Delete, and pasted from Excel."""

    refused = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.blocks: list[Block] = []
        self._columns: list[_Column] = []
        self._shown: tuple[object, ...] = ()
        triggers = FitTable.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.setAccessibleName(tr("Quotas"))
        self.setItemDelegate(_Typing(self, self._take))

    def refresh(self) -> None:
        hub, units = self._document.hub, self._document.project.units
        if self._shown == (shown := (neighbours_of(hub), hub.buses, units)):
            return  # or a cell that is being typed in would be reset
        self._shown = shown
        months = calendar_numbers(field_of(Quota, "months", Context.of(hub)))
        self.blocks = blocks_of(hub)
        self._columns = [
            _Column(tr("Hours"), HOURS, tr("All day"), "hours"),
            _Column(tr("Months"), months, tr("All year"), "months"),
        ]
        quotas = {name: quotas_of(meter) for name, meter in neighbours_of(hub).items()}
        for name in quotas:
            for way, words in zip(WAYS, (tr("Buy at most"), tr("Sell at most")), strict=True):
                field = field_of(Quota, f"{way}_kwh", Context.around(hub, hub.devices[name], units))
                heading = f"{title(name)}\n{words} ({field.shown.label})"
                self._columns.append(_Column(heading, number(field), tr("No limit"), way, name))

        def item(block: Block, column: _Column) -> QTableWidgetItem:
            quota = quotas[column.meter].get(block) if column.meter else None
            value = getattr(block, column.key) if column.meter is None else quota and quota.get(f"{column.key}_kwh")
            made = Cell(column.blank if value is None else column.notation.write(value), bool(column.meter)).item()
            made.setFlags(made.flags() | Qt.ItemFlag.ItemIsEditable)
            if value is None:
                made.setForeground(QColor(shades().muted))
            return made

        rows = [[item(block, column) for column in self._columns] for block in self.blocks]
        self.show_items([column.heading for column in self._columns], rows)

    def _take(self, cells: Iterable[Typed]) -> None:
        """All of them as one edit, or none. Amounts go first, while each row is still known by its old hours."""
        hub, blocks = self._document.hub, list(self.blocks)
        try:
            for row, place, text in sorted(cells, key=lambda cell: -cell[1]):
                hub = self._with_cell(hub, blocks, row, self._columns[place], text.strip())
        except InputError as error:
            self.refused.emit(str(error))
        else:
            self.refused.emit("")
            self._document.edit(tr("Change the trade"), hub=hub)

    def _with_cell(self, hub: Hub, blocks: list[Block], row: int, column: _Column, text: str) -> Hub:
        try:
            value = None if text in ("", column.blank) else column.notation.read(text)
        except InputError as error:
            place = {"row": row + 1, "column": column.heading.replace("\n", " ")}
            raise InputError(tr("Row {row}, {column}: {fault}", fault=error, **place)) from None
        old = blocks[row]
        if column.meter:
            return with_amount(hub, old, column.meter, column.key, value)
        new = replace(old, hours=value or None) if column.key == "hours" else replace(old, months=value or None)
        if new != old and replace(new, repeat=0) in blocks:
            raise InputError(tr("Another row has those hours and months already."))
        blocks[row] = new if new == old else replace(new, repeat=0)
        return with_block_changed(hub, old, new)

    def _pasted(self) -> list[Typed]:
        lines = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
        top, left = max(self.currentRow(), 0), max(self.currentColumn(), 0)
        return [(top + down, left + on, text) for down, line in enumerate(lines) for on, text in enumerate(line)]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            cells = self._pasted()
            if any(row >= self.rowCount() or column >= self.columnCount() for row, column, _ in cells):
                self.refused.emit(tr("What was pasted does not fit the table. Add blocks first."))
            else:
                self._take(cells)
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._take((index.row(), index.column(), "") for index in self.selectedIndexes())
        else:
            super().keyPressEvent(event)
