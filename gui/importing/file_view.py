"""One file of an import: its cells, its columns, their faults and a plot, all following one another."""

from collections.abc import Iterator

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QSplitter, QTabBar, QWidget

from engine.display import DisplayUnits, Shown, shown_unit
from engine.hub.importing.draft import FileDraft, time_faults
from engine.hub.importing.mending import as_it_is
from engine.hub.importing.outcome import Outcome, Placed
from engine.hub.importing.targets import AsSeries, carrier_of, unit_label
from engine.hub.model import Hub
from engine.units import Unit
from gui.importing.cells import CellView, Position, legend, position_of
from gui.importing.column_list import ColumnList, found_text
from gui.importing.corrections import Corrections
from gui.importing.fault_list import FaultList, Spot
from gui.importing.plot import ColumnPlot
from gui.widgets.basics import column, panel, row
from resources.translations import tr

_MOST_MARKED = 3000  # cells of each kind of fault in a column


def _split(orientation: Qt.Orientation, parts: dict[QWidget, int]) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=8)
    splitter.setProperty("role", "gap")
    for part in parts:
        splitter.addWidget(part)
    splitter.setSizes([100 * share for share in parts.values()])
    return splitter


class FileView(QWidget):
    edited = Signal(object)  # a function from the file's draft to its new one

    def __init__(self, hub: Hub, units: DisplayUnits, plot: ColumnPlot) -> None:
        super().__init__()
        self._units = units
        self.corrections, self.cells, self.plot = Corrections(), CellView(), plot
        self.columns, self.faults = ColumnList(hub), FaultList()
        self.sheets = QTabBar(shape=QTabBar.Shape.RoundedSouth, expanding=False, drawBase=False)
        self.sheets.setAccessibleName(tr("Sheet"))
        self._file: FileDraft | None = None
        self._outcome = Outcome(hub)
        self._placed: dict[int, Placed] = {}
        under = row(self.sheets, legend())
        under.setStretchFactor(self.sheets, 1)
        sheet = panel(column(self.corrections, column(self.cells, under, spacing=0)))
        left = _split(Qt.Orientation.Vertical, {sheet: 62, self.plot: 38})
        right = _split(Qt.Orientation.Vertical, {self.columns: 62, self.faults: 38})
        self.setLayout(column(_split(Qt.Orientation.Horizontal, {left: 55, right: 45})))
        for part in (self.corrections, self.columns, self.faults):
            part.edited.connect(self.edited)
        self.cells.corrected.connect(self.corrections.correct)
        self.cells.clicked.connect(self._choose_by_cell)
        self.columns.currentItemChanged.connect(self._follow_column)
        self.faults.pointed.connect(self._point)
        self.sheets.currentChanged.connect(self._show_sheet)

    def show_file(self, file: FileDraft, at: int, outcome: Outcome, wanted: int | None) -> None:
        """`wanted` is a column to turn to."""
        same = self._file is not None and self._file.origin == file.origin
        before = self.columns.chosen if same else -1
        self._file, self._outcome = file, outcome
        self._placed = {index: placed for (own, index), placed in outcome.placed.items() if own == at}
        self.columns.show_file(file, wanted if wanted is not None else before if before >= 0 else [*file.used, 0][0])
        self.faults.show_file(file, {index: placed.mended for index, placed in self._placed.items()})
        self._list_sheets([sheet.name for sheet in file.reading.sheets])
        if self.columns.chosen != before:
            self._follow_column()
        else:
            self._show_sheet()
            self._show_plot()

    def _list_sheets(self, names: list[str]) -> None:
        names = [name.replace("&", "&&") for name in names]
        if names != [self.sheets.tabText(at) for at in range(self.sheets.count())]:
            self.sheets.blockSignals(True)
            while self.sheets.count():
                self.sheets.removeTab(0)
            for name in names:
                self.sheets.addTab(name)
            self.sheets.blockSignals(False)

    def _follow_column(self) -> None:
        assert self._file
        names = [sheet.name for sheet in self._file.reading.sheets]
        if self.columns.chosen >= 0 and (sheet := self._file.columns[self.columns.chosen].sheet) in names:
            self.sheets.setCurrentIndex(names.index(sheet))
        self._show_sheet()
        self.cells.reveal_chosen()
        self._show_plot()

    def _show_sheet(self) -> None:
        assert self._file
        file, at = self._file, self.columns.chosen
        sheet = file.reading.sheets[self.sheets.currentIndex()] if file.reading.sheets else None
        chosen = file.columns[at] if sheet and at >= 0 and file.columns[at].sheet == sheet.name else None
        self.cells.show_sheet(sheet, filter(None, self._faulty_cells(file, sheet.name)) if sheet else (), chosen)
        self.corrections.show_file(file, sheet)

    def _faulty_cells(self, file: FileDraft, sheet: str) -> Iterator[Position | None]:
        faults = [fault for found in file.mended_times.values() for fault in found]
        for index in {*file.used, self.columns.chosen} - {-1}:
            found = file.columns[index]
            faults += [fault for each in time_faults(found).values() for fault in each]
            faults += [fault for fault in found.faults if fault.kind == "gap" or index not in self._placed]
            if index in self._placed and found.sheet == sheet:
                mended = self._placed[index].mended
                for flaw in (flaw for flaw in mended.flaws if flaw.kind not in ("gap", "short")):
                    steps = (step - mended.lead for run in flaw.runs for step in run)
                    yield from (found.position(step) for step, _ in zip(steps, range(_MOST_MARKED), strict=False))
        yield from map(position_of, {fault.cell for fault in faults if fault.sheet == sheet})

    def _show_plot(self) -> None:
        assert self._file
        at, hub = self.columns.chosen, self._outcome.hub
        if at < 0:
            is_asking = bool(self._file.reading.questions)
            text = tr("Answer the question above.") if is_asking else tr("No series of numbers was found.")
            self.plot.show_column(None, Shown(""), text, None)
            return
        found, placed = self._file.columns[at], self._placed.get(at)
        unit = Shown(unit_label(found.unit, hub.currency) if found.unit else tr("Value"))
        if placed:
            if placed.unit is not Unit.NONE:
                carrier = None if isinstance(placed.target, AsSeries) else carrier_of(hub, placed.target)
                unit = shown_unit(placed.unit, carrier, hub.currency, self._units)
            detail = f"{found_text(found)} · {placed.effect}"
            self.plot.show_column(placed.mended, unit, detail, self._outcome.timeline)
        else:
            mended = as_it_is(found, found.values, hub.time.step_minutes)
            self.plot.show_column(mended, unit, found_text(found), self._outcome.timeline)

    def _choose(self, index: int) -> None:
        if (item := self.columns.topLevelItem(index)) and index != self.columns.chosen:
            self.columns.setCurrentItem(item)

    def _choose_by_cell(self, cell: QModelIndex) -> None:
        assert self._file and self.cells.cells.sheet
        name = self.cells.cells.sheet.name
        for index, found in enumerate(self._file.columns):
            ends = [found.position(at) for at in (0, len(found.values) - 1)]
            if found.sheet == name and ends[0] and ends[1]:
                rows, columns = (sorted(pair) for pair in zip(ends[0], ends[1], strict=True))
                if rows[0] <= cell.row() <= rows[1] and columns[0] <= cell.column() <= columns[1]:
                    self._choose(index)
                    return

    def _point(self, spot: Spot) -> None:
        assert self._file
        self._choose(spot.column)
        names = [sheet.name for sheet in self._file.reading.sheets]
        if spot.position and spot.sheet in names:
            self.sheets.setCurrentIndex(names.index(spot.sheet))
            self.cells.point_at(spot.position)
        if spot.run:
            self.plot.zoom_to(spot.run)
