"""The table in which a part-load curve is typed or pasted."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from engine.devices import Converter
from engine.errors import InputError
from engine.fields import POSITIVE
from engine.forms.context import Context
from engine.forms.curve_draft import CurveDraft
from engine.forms.curves import STAND_IN_KW, Curve, efficiencies
from engine.forms.datasheet import read_curve
from engine.forms.quantities import read_number, write_number
from engine.forms.words import field_of
from engine.units import listed
from gui.inspector import notation
from gui.inspector.curve_plot import CurvePlot, legend
from gui.inspector.editors import TextEditor
from gui.inspector.layout import Line, Segments
from gui.widgets.basics import button, column, commit_typing, label, row, say
from resources.translations import tr


class CurveTable(QTableWidget):
    pasted = Signal()
    deleted = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.pasted.emit()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.deleted.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # as in Excel; it must not close the dialog
            QTimer.singleShot(0, self, self._go_down)  # an open cell is kept first
        else:
            super().keyPressEvent(event)

    def _go_down(self) -> None:
        self.setCurrentCell(min(self.currentRow() + 1, self.rowCount() - 1), self.currentColumn())


class CurveDialog(QDialog):
    """`done` hears of the new curve, if one is accepted."""

    def __init__(
        self, parent: QWidget, name: str, context: Context, curve: Curve, done: Callable[[Curve], Any]
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Part-load curve of “{name}”", name=name))
        self._context, self._first, self._curve = context, curve, curve  # the last that was whole
        self._draft = CurveDraft.of(curve, context, by_load=False)
        self.mode = Segments([tr("Powers"), tr("Load and efficiency")], lambda at: self._show_as(bool(at)))
        rating = replace(field_of(Converter, "capacity", context), range=POSITIVE)
        self.capacity = TextEditor(notation.number(rating), rating.shown.label, required=True)
        self.capacity.edited.connect(lambda kw: self._change(replace(self._draft, capacity=kw)))
        self._capacity_line = Line(self, rating, self.capacity)
        self.table = CurveTable(0, len(self._draft.columns()))
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setAccessibleName(tr("Part-load curve"))
        self.table.itemChanged.connect(self._typed)
        self.table.pasted.connect(self.paste)
        self.table.deleted.connect(self._clear_cells)
        self.plots = [CurvePlot(context, of_efficiency=flag) for flag in (False, True)]
        self.note, self.error = label(role="banner", wrap=True), label(role="error", wrap=True)
        self.paste_button = button(tr("Paste from a datasheet"), self.paste, "content-paste")
        self.remove = button(tr("Remove the point"), self._remove_points)
        self.ok = button(tr("OK"), lambda: self._finish(done), primary=True)
        how = tr("Type the points, or copy a datasheet's table in Excel and paste it, in rows or in columns.")
        left = column(
            label(how, "muted", wrap=True),
            self.mode,
            self._capacity_line,
            self.table,
            row(self.paste_button, self.remove, None),
            self.note,
            self.error,
        )
        sides = row(left, column(*self.plots, legend(context)), spacing=14)
        sides.setStretch(0, 1)
        sides.setStretch(1, 1)
        self.setLayout(column(sides, row(None, button(tr("Cancel"), self.reject), self.ok), margin=14))
        self.resize(920, 560)
        self.note.hide()
        self._show()
        self.table.setCurrentCell(0, 0)
        self.table.setFocus()

    def _show_as(self, by_load: bool) -> None:
        try:
            self._draft.curve()
        except InputError:  # what is half typed has no counterpart, and must not be lost
            if self._draft.rows:
                self.mode.show_choice(int(self._draft.by_load))
                return
            self._draft = replace(self._draft, by_load=by_load)
        else:
            self._draft = CurveDraft.of(self._curve, self._context, by_load=by_load)
        self._show()

    def _change(self, draft: CurveDraft) -> None:
        self._draft = draft
        with suppress(InputError):
            self._curve = draft.curve()
        self._show()

    def _show(self) -> None:
        draft, table, columns = self._draft, self.table, self._draft.columns()
        self.mode.show_choice(int(draft.by_load))
        self.capacity.show_value(draft.capacity)
        self._capacity_line.setVisible(draft.by_load)
        table.blockSignals(True)
        table.setHorizontalHeaderLabels([f"{field.label}\n{field.shown.label}" for field in columns])
        table.setRowCount(len(draft.rows) + 1)
        table.setVerticalHeaderLabels([*map(str, range(1, len(draft.rows) + 1)), "+"])
        for at, cells in enumerate([*draft.rows, (None,) * len(columns)]):
            for across, (field, value) in enumerate(zip(columns, cells, strict=True)):
                if (item := table.item(at, across)) is None:
                    table.setItem(at, across, item := QTableWidgetItem())
                    item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                item.setText("" if value is None else write_number(field, value))
        table.blockSignals(False)
        try:
            draft.curve()
            say(self.error, "")
        except InputError as error:
            say(self.error, str(error))
        self._is_whole, self._cell_refused = not self.error.text(), False
        for plot in self.plots:
            plot.show_curve(self._curve)

    def _typed(self, item: QTableWidgetItem) -> None:
        self._type(item.row(), item.column(), item.text().strip())

    def _type(self, at: int, across: int, text: str) -> None:
        try:
            value = read_number(self._draft.columns()[across], text) if text else None
        except InputError as error:
            self._show()
            say(self.error, str(error))
            self._cell_refused = True
        else:
            self._change(self._draft.with_cell(at, across, value))

    def _clear_cells(self) -> None:
        draft = self._draft
        for at, across in sorted(((cell.row(), cell.column()) for cell in self.table.selectedIndexes()), reverse=True):
            draft = draft.with_cell(at, across, None)
        self._change(draft)

    def _remove_points(self) -> None:
        self._change(self._draft.without_rows({cell.row() for cell in self.table.selectedIndexes()}))

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        if len(text.split()) == 1 and self.table.currentRow() >= 0:
            self._type(self.table.currentRow(), self.table.currentColumn(), text.strip())
            return
        shares = efficiencies(self._curve, self._draft.machine)
        usual = {bus: max((share for share in points if share > 0), default=1) for bus, points in shares.items()}
        try:
            pasted = read_curve(text, self._context, self._draft.capacity or STAND_IN_KW, usual)
        except InputError as error:
            say(self.note, "")
            say(self.error, str(error))
            return
        notes = [tr("{count} points were pasted.", count=len(pasted.curve[self._draft.machine.input]))]
        if pasted.guessed:
            notes.append(tr("They had no headers, so check that each column is what it says."))
        if pasted.left_out:
            notes.append(tr("Not used: {names}.", names=listed(list(pasted.left_out))))
        say(self.note, " ".join(notes))
        self._curve = pasted.curve
        self._draft = CurveDraft.of(pasted.curve, self._context, by_load=pasted.by_load)
        self._show()

    def _finish(self, done: Callable[[Curve], Any]) -> None:
        """The button is never disabled, since the cell that completes the curve may still be open."""
        commit_typing()
        if self._cell_refused:  # perhaps by this very click, so the reason has yet to be read
            self._cell_refused = False
        elif self._is_whole:
            self.accept()
            if self._curve != self._first:
                done(self._curve)
