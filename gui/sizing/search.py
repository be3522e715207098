"""A search as it goes: the best cost and the bound over time, with the sizes so far."""

import time

from PySide6.QtWidgets import QWidget

from engine.reports.sizing.summary import trial_text
from engine.reports.sizing.view import SizingView
from engine.reports.wording import with_unit
from engine.studies.sizing_result import Trial
from gui.widgets.basics import column, label
from gui.widgets.cards import Card, Key, TableCard, legend
from gui.widgets.plot import pen, still_plot
from resources import colours
from resources.translations import tr

DEEPEST = 0.1  # of the best cost; the first bounds lie so far below that they would flatten all else


class Search(QWidget):
    """`view` has the hub that is being sized. Each way of billing has lines of its own."""

    def __init__(self, view: SizingView, began: float) -> None:
        super().__init__()
        self._view, self._began = view, began
        self.trials: list[tuple[float, Trial]] = []
        self.text = label(wrap=True)
        self.chart = Card(tr("The search so far"), self._numbers)
        self.plot = still_plot(230, with_unit(tr("Time"), "s"), view.in_money(tr("Yearly cost")))
        self.plot.showGrid(y=True, alpha=0.4)
        self._keys: list[Key] = []
        self._legend = QWidget()
        self.chart.body.addWidget(self._legend)
        self.chart.body.addWidget(self.plot)
        self.sizes: TableCard | None = None
        self._layout = column(self.text, self.chart)
        self.setLayout(self._layout)

    def hear(self, trial: Trial) -> None:
        self.trials.append((time.monotonic() - self._began, trial))

    def _numbers(self) -> list[list[str | float]]:
        view = self._view
        sums = view.in_money(tr("Best cost so far")), view.in_money(tr("Least possible cost"))
        rows: list[list[str | float]] = [[with_unit(tr("Time"), "s"), *sums]]
        for seconds, trial in self.trials:
            rows.append(
                [seconds, view.sum(trial.cost).value, "" if trial.bound is None else view.sum(trial.bound).value]
            )
        return rows

    def draw(self, *, with_sizes: bool) -> None:
        view, last = self._view, self.trials[-1][1]
        best = min((trial for _, trial in reversed(self.trials)), key=lambda trial: trial.cost)
        texts = [trial_text(view, best)]
        if last.billing != best.billing:
            texts.append(tr("Now trying another way of billing: {way}.", way=view.billing_text(last.billing)))
        self.text.setText("\n".join(texts))
        self._draw_lines(best.cost)
        table = view.sizes_table(best.sizes, tr("Best sizes so far, not checked"))
        if self.sizes is None:
            self.sizes = TableCard(table)
            self._layout.insertWidget(0, self.sizes)
        self.sizes.show_table(table)
        self.sizes.setVisible(with_sizes)
        self.text.setVisible(with_sizes)

    def _draw_lines(self, best: float) -> None:
        view, factor = self._view, self._view.money.factor
        ways: dict[str, list[tuple[float, Trial]]] = {}
        for seconds, trial in self.trials:
            ways.setdefault(view.billing_text(trial.billing), []).append((seconds, trial))
        self.plot.clear()
        keys, lowest = [], best - DEEPEST * abs(best)
        shown = [trial.cost for _, trial in self.trials]
        for way, colour in colours.device_colours(ways).items():
            costs = [(seconds, trial.cost) for seconds, trial in ways[way]]
            bounds = [(seconds, trial.bound) for seconds, trial in ways[way] if trial.bound is not None]
            shown += [max(bound, min(lowest, bounds[-1][1])) for _, bound in bounds]
            for name, points, shape in (
                (tr("Best cost so far"), costs, "line"),
                (tr("Least possible cost"), bounds, "dashes"),
            ):
                if points:
                    keys.append((with_unit(name, way), colour, shape))
                    marks = {"symbol": "o", "symbolSize": 5, "symbolBrush": colour, "symbolPen": None}
                    across, up = [seconds for seconds, _ in points], [cost * factor for _, cost in points]
                    self.plot.plot(across, up, pen=pen(colour, shape), **marks)
        span = (min(shown) * factor, max(*shown, best + 1e-3 * abs(best)) * factor)
        self.plot.setRange(
            xRange=(self.trials[0][0], max(self.trials[-1][0], self.trials[0][0] + 1)), yRange=span, padding=0.05
        )
        if keys != self._keys:
            self._keys, old, self._legend = keys, self._legend, legend(keys)
            self.chart.body.replaceWidget(old, self._legend)
            old.hide()
            old.deleteLater()
