"""Pick a sheet's columns, and the field that each is for."""

from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from engine.errors import InputError
from engine.hub.edit import Slot, slots
from engine.hub.model import Hub
from engine.sheets import UNITS, Column, Reading
from engine.units import number_text
from gui.importing.mapping import Pick, fits, imported, moved_to_data, new_faults
from gui.data.wording import slot_text
from gui.document import Document
from gui.theme import shades
from gui.widgets.basics import Choice, button, column, label, row, say
from gui.widgets.chart import NumberAxis, Plot
from gui.widgets.table import ListTable
from resources.translations import tr

UNIT_COLUMN, USE_COLUMN = 3, 4
SKIP, KEEP = 0, 1  # the choices before the fields
MOST_WARNINGS = 4


def _time_text(found: Column) -> str:
    parts = [tr("{count} values", count=f"{len(found.values):,}")]
    if found.step_minutes:
        parts.append(tr("every {minutes} min", minutes=found.step_minutes))
    if found.start:
        parts.append(tr("from {start}", start=f"{found.start:%Y-%m-%d %H:%M}"))
    return tr(", ").join(parts)


def _range_text(found: Column) -> str:
    values = found.values[~np.isnan(found.values)]
    return f"{number_text(values.min())} … {number_text(values.max())}" if len(values) else ""


class ImportDialog(QDialog):
    """Nothing changes until Import is pressed, and then in one undoable step."""

    def __init__(self, parent: QWidget, document: Document, reading: Reading) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import {name}", name=reading.file))
        self.resize(980, 600)
        self._document, self._reading = document, reading
        self._columns = list(reading.columns)
        self._offered: dict[int, list[Slot]] = {}
        self._outcome: Hub | None = None
        self.uses = [Choice() for _ in self._columns]
        self.table = self._make_table()
        self.plot = Plot({"left": NumberAxis("left"), "bottom": NumberAxis("bottom")})
        self.plot.setLabel("bottom", tr("Row of data"))
        self.plot.setFixedHeight(180)
        self.move_plan = QCheckBox()
        self.move_plan.setChecked(True)
        self.move_plan.clicked.connect(self._try_picks)
        self.message, warnings = label(role="error", wrap=True), label(role="banner", wrap=True)
        self.confirm = button(tr("Import columns"), self.accept, primary=True)
        self.confirm.setDefault(True)
        self.setLayout(
            column(
                label(tr("Choose what each column is for. Its values are copied into the project."), wrap=True),
                warnings,
                self.table,
                self.plot,
                self.move_plan,
                self.message,
                row(None, button(tr("Cancel"), self.reject), self.confirm),
                margin=14,
            )
        )
        say(warnings, "\n".join(reading.warnings[:MOST_WARNINGS] + ["…"] * (len(reading.warnings) > MOST_WARNINGS)))
        self._show_column()
        self._try_picks()

    def _make_table(self) -> ListTable:
        table = ListTable([tr("Column"), tr("Found"), tr("Range"), tr("Unit"), tr("Use for")], numbers=(2,))
        several_sheets = len({found.sheet for found in self._columns}) > 1
        names = [f"{found.sheet} › {found.name}" if several_sheets else found.name for found in self._columns]
        table.show_rows([[name, _time_text(c), _range_text(c)] for name, c in zip(names, self._columns, strict=True)])
        table.itemSelectionChanged.connect(self._show_column)
        for index, use in enumerate(self.uses):
            table.setCellWidget(index, UNIT_COLUMN, self._unit_choice(index))
            table.setCellWidget(index, USE_COLUMN, use)
            use.setMinimumContentsLength(26)
            use.activated.connect(lambda _, index=index: self._picked(index))
            self._offer_fields(index)
        return table

    def _unit_choice(self, index: int) -> Choice:
        units = list(dict.fromkeys([self._columns[index].unit, *UNITS]))
        choice = Choice()
        choice.setMinimumContentsLength(10)
        choice.addItems([unit or tr("as the field") for unit in units])

        def change(at: int) -> None:
            self._columns[index] = replace(self._columns[index], unit=units[at])
            self._offer_fields(index)
            self._picked(index)

        choice.activated.connect(change)
        return choice

    def _offer_fields(self, index: int) -> None:
        """Only those that its unit fits, the common ones first."""
        use, before = self.uses[index], self.uses[index].currentText()
        fitting = (slot for slot in slots(self._document.hub) if fits(self._columns[index], slot))
        self._offered[index] = sorted(fitting, key=lambda slot: bool(slot.about.group))
        use.clear()
        use.addItems([tr("Do not import"), tr("Keep as a series"), *map(slot_text, self._offered[index])])
        use.setCurrentIndex(max(use.findText(before), SKIP))

    def _picked(self, index: int) -> None:
        self.table.selectRow(index)
        self._show_column()
        self._try_picks()

    def _show_column(self) -> None:
        self.plot.clear()
        found = self._columns[max(self.table.currentRow(), 0)]
        self.plot.setLabel("left", found.unit if found.unit in UNITS else tr("Value"))
        rows = np.arange(1, len(found.values) + 1)
        self.plot.plot(rows, found.values, pen=pg.mkPen(shades().accent), connect="finite", autoDownsample=True)

    def _picks(self) -> list[Pick]:
        chosen = ((index, use.currentIndex()) for index, use in enumerate(self.uses) if use.currentIndex() != SKIP)
        return [Pick(self._columns[i], None if at == KEEP else self._offered[i][at - KEEP - 1]) for i, at in chosen]

    def _try_picks(self) -> None:
        hub, picks = self._document.hub, self._picks()
        self._outcome = None
        self.move_plan.hide()
        try:
            outcome = imported(hub, self._reading.file, picks)
        except InputError as error:
            say(self.message, str(error))
        else:
            outcome = self._offer_move(outcome, picks)
            say(self.message, "\n".join(new_faults(hub, outcome)[:MOST_WARNINGS]))
            self._outcome = outcome if picks else None
        self.confirm.setEnabled(self._outcome is not None)

    def _offer_move(self, outcome: Hub, picks: list[Pick]) -> Hub:
        """Where the sheet does not cover the plan's date, but would cover another."""
        hub, moved = self._document.hub, moved_to_data(outcome, picks)
        if moved is None or moved.time.start is None or len(new_faults(hub, moved)) >= len(new_faults(hub, outcome)):
            return outcome
        self.move_plan.setText(tr("Plan {date}, where this sheet starts", date=moved.time.start.date()))
        self.move_plan.show()
        return moved if self.move_plan.isChecked() else outcome

    def accept(self) -> None:
        if self._outcome is not None:
            self._document.edit(tr("Import {name}", name=self._reading.file), hub=self._outcome)
            super().accept()
