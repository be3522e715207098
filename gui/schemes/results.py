"""What the schemes come to: a sentence, a chart and a table."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QWidget

from engine.reports.compare import Comparison, Measure
from gui.runs.bars import BarCard
from gui.theme import shades
from gui.widgets.basics import column, label, say, with_titles
from gui.widgets.table import Cell, FitTable
from resources.translations import tr


class SchemeResults(QWidget):
    opened = Signal(str)  # a scheme's name

    def __init__(self) -> None:
        super().__init__()
        self.headline, self.scope = label(role="headline", wrap=True), label(role="muted", wrap=True)
        self.failures = label(role="banner", wrap=True)
        self.chart, self.table = BarCard(tr("The schemes side by side")), FitTable()
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.activated.connect(lambda index: self.opened.emit(index.siblingAtColumn(0).data()))
        self.setLayout(column(column(self.headline, self.scope, spacing=0), self.failures, self.table, self.chart))

    def show_comparison(self, comparison: Comparison, solving: str | None, names: list[str]) -> None:
        """`names` are those of the hub's devices and buses."""
        begun = any(entrant.outcome for entrant in comparison.entrants)
        if solving is not None:
            self.headline.setText(tr("Solving “{name}”…", name=solving))
        else:
            self.headline.setText(comparison.headline() if begun else tr("Run all schemes to compare them."))
        say(self.scope, comparison.scope() if solving is None else tr("Stop keeps those that are done."))
        say(self.failures, with_titles("\n".join(comparison.failures()), names))
        measures = [*comparison.figures[:1], *comparison.savings(), *comparison.figures[1:]]
        headers = [tr("Scheme"), *(measure.heading for measure in measures), tr("Outcome")]
        self.table.show_cells(headers, [_cells(comparison, measures, at) for at in range(len(comparison.entrants))])
        self.table.setVisible(begun or solving is not None)
        self.chart.show_measures(comparison, comparison.figures)


def _cells(comparison: Comparison, measures: list[Measure], at: int) -> list[Cell]:
    entrant, best = comparison.entrants[at], at in comparison.best
    ink = shades().muted if entrant.stale else None
    hint = tr("Double-click to see its plan.") if entrant.outcome else ""
    numbers = [Cell(m.text(m.values[at]), number=True, bold=best, ink=ink, hint=hint) for m in measures]
    alarm = shades().warning if entrant.stale else shades().error if entrant.reasons else None
    return [Cell(entrant.name, bold=best, ink=ink, hint=hint), *numbers, Cell(entrant.verdict, ink=alarm, hint=hint)]
