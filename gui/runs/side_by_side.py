"""Runs side by side: their figures, their costs by kind, one quantity in time, and the inputs that differ."""

from collections.abc import Iterator
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from engine.display import DisplayUnits
from engine.reports.compare import Comparison, Entrant
from engine.reports.compare_time import Overlay, overlay
from gui.runs.bars import BarCard
from gui.theme import shades
from gui.widgets.basics import Choice, column, label, row, say
from gui.widgets.chart import TimeChart
from gui.widgets.table import Cell, FitTable
from projects.runs import Run
from resources.translations import tr

LONGEST_REPEATED = 28  # characters


@dataclass(frozen=True)
class Prepared:
    comparison: Comparison
    overlay: Overlay | None

    @classmethod
    def of(cls, runs: list[Run], units: DisplayUnits) -> "Prepared":
        """The slow part, which can be done off the window's thread."""
        comparison = Comparison([Entrant(run.title, run.content.outcome) for run in runs], units)
        _ = comparison.figures, comparison.inputs
        return cls(comparison, overlay(comparison))


class SideBySide(QWidget):
    """It is empty until `building` has been run through."""

    def __init__(self, prepared: Prepared) -> None:
        super().__init__()
        self.comparison, self._overlay = prepared.comparison, prepared.overlay

    def building(self) -> Iterator[None]:
        comparison, layout = self.comparison, column()
        layout.setContentsMargins(0, 0, 8, 0)  # clear of the scroll bar
        self.setLayout(layout)
        self.headline = label(comparison.headline(), "headline", wrap=True)
        scope, self.failures = label(role="muted", wrap=True), label(role="banner", wrap=True)
        self.figures, self.inputs = FitTable(), FitTable()
        heading = label(tr("Inputs that differ") if comparison.inputs else tr("Their inputs are the same."), "heading")
        self.costs = BarCard(tr("Cost by kind"), one_scale=True)
        for part in (self.headline, scope, self.failures, self.figures, heading, self.inputs, self.costs):
            layout.addWidget(part)  # while it is empty, since a change of parent styles each cell again
            yield
        say(scope, comparison.scope())
        say(self.failures, "\n".join(comparison.failures()))
        self.figures.show_cells(*_figure_cells(comparison))
        yield
        self.inputs.show_cells(*_input_cells(comparison))
        self.inputs.setVisible(bool(comparison.inputs))
        yield
        self.costs.show_measures(comparison, comparison.costs)
        self.quantity, self.chart = Choice(), TimeChart(height=200, lazy=True)
        for widget in self._time_parts():
            layout.addWidget(widget)
        layout.addStretch(1)
        yield

    def _time_parts(self) -> list[QWidget]:
        if not (self._overlay and self._overlay.quantities):
            return []
        self.quantity.addItems(list(self._overlay.quantities))
        self.quantity.setCurrentText(self._overlay.most_telling())
        self.quantity.setMinimumWidth(320)
        self.quantity.setAccessibleName(tr("Compare over time"))
        self.quantity.currentTextChanged.connect(self._show_quantity)
        self._show_quantity(self.quantity.currentText())
        note = tr("Plans of other dates are lined up by the time of day.") * self._overlay.shifted
        chooser = QWidget()
        chooser.setLayout(row(label(tr("Compare over time"), "heading"), self.quantity, label(note, "muted"), None))
        return [chooser, self.chart]

    def _show_quantity(self, name: str) -> None:
        assert self._overlay
        traces = self._overlay.quantities[name]
        self.chart.heading.setText(name)
        self.chart.show_traces(self._overlay.timeline, traces[0].unit, lines=traces)

    def texts(self) -> list[list[str]]:
        """Its tables, one below another."""
        costs = _figure_cells(self.comparison, costs=True)
        kinds = [[tr("Cost by kind"), *costs[0][1:]], *([cell.text for cell in cells] for cells in costs[1])]
        inputs = [[], *self.inputs.texts()] * bool(self.comparison.inputs)
        return [[self.headline.text()], [], *self.figures.texts(), [], *kinds, *inputs]


def _figure_cells(comparison: Comparison, *, costs: bool = False) -> tuple[list[str], list[list[Cell]]]:
    """A column for each run, each followed by its difference from the first that has a plan."""
    measures = comparison.costs if costs else [*comparison.figures, *comparison.further_figures]
    headers, rows = [tr("Figure")], [[Cell(measure.heading)] for measure in measures]
    for at, entrant in enumerate(comparison.entrants):
        headers.append(entrant.name)
        for cells, measure in zip(rows, measures, strict=True):
            best = measure is comparison.cost and at in comparison.best
            cells.append(Cell(measure.text(measure.values[at]), number=True, bold=best))
        if at != comparison.reference and entrant.view:
            headers.append(tr("Difference"))
            for cells, measure in zip(rows, measures, strict=True):
                text = measure.text(comparison.changes(measure)[at], signed=True)
                cells.append(Cell(text, number=True, ink=shades().muted, fill=shades().window))
    return headers, rows


def _input_cells(comparison: Comparison) -> tuple[list[str], list[list[Cell]]]:
    def beside(first: str, text: str) -> Cell:
        if text != first:
            return Cell(text, fill=shades().tint, hint=text)
        return Cell(tr("As the first") if len(text) > LONGEST_REPEATED else text, hint=text)

    rows = []
    for line in comparison.inputs:
        first, *others = line.texts
        rows.append([*(Cell(text, hint=text) for text in (line.label, first)), *(beside(first, t) for t in others)])
    return [tr("Setting"), *(entrant.name for entrant in comparison.entrants)], rows
