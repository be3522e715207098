"""The charts of a rolling run, filled in as each window is solved."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from engine.arrays import Floats
from engine.hub.inputs import Inputs
from engine.plan import Plan
from engine.reports.view import PlanView
from engine.studies.windows import WindowSolved, mapped
from gui.results.charts import energy_traces
from gui.widgets.basics import column
from gui.widgets.chart import TimeChart
from gui.widgets.time_link import TimeLink

REDRAW_MS, NEXT_CHART_MS = 400, 60
CHART_HEIGHT = 180


def _arrays(plan: Plan) -> Iterator[Floats]:
    for tables in (plan.flows, plan.states):
        yield from (values for table in tables.values() for values in table.values())
    yield from (*plan.spill.values(), *plan.prices.values())


class LiveCharts(QWidget):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__()
        self._inputs, self._link = inputs, TimeLink()
        self.plan: Plan | None = None  # NaN in the steps that are yet to be solved
        self.charts: dict[str, TimeChart] = {}
        self._redraw = QTimer(self, interval=REDRAW_MS, singleShot=True)
        self._redraw.timeout.connect(self._draw)
        self._layout = column(spacing=10)
        self.setLayout(column(self._layout, None))

    def add(self, solved: WindowSolved) -> None:
        is_first = self.plan is None
        self.plan = self.plan or mapped(solved.plan, lambda _: np.full(len(self._inputs.timeline), np.nan))
        for whole, part in zip(_arrays(self.plan), _arrays(solved.plan), strict=True):
            whole[solved.steps.start : solved.steps.stop] = part
        if not self._redraw.isActive():
            self._redraw.start(0 if is_first else REDRAW_MS)

    def _draw(self) -> None:
        assert self.plan
        view = PlanView(self._inputs, self.plan)
        for heading, kind, traces in energy_traces(view):
            is_new = heading not in self.charts
            if is_new:
                self.charts[heading] = TimeChart(heading, CHART_HEIGHT, link=self._link, lazy=True)
                self._layout.addWidget(self.charts[heading])
            self.charts[heading].show_traces(view.timeline, traces[0].unit, **{kind: traces})
            if is_new:  # one at a time, so that the window stays responsive
                self._redraw.start(NEXT_CHART_MS)
                return
