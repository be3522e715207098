"""What a chart of steps plots: the steps themselves or, where they are too many to tell apart, daily means."""

import math
from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats
from engine.reports.excel.book import LEAD, NOTE, Book, Page, Style
from engine.reports.excel.charts import Curve, Plot
from engine.reports.excel.steps import HEAD_ROWS, StepTable, cell_values
from engine.reports.view import Trace
from engine.reports.wording import with_unit
from engine.time.clock import DAY
from engine.time.timeline import Timeline
from resources.translations import tr

MOST_POINTS = 700  # a week of quarter hours still shows step by step
MOST_LABELS = 16
LABEL_HOURS = (1, 2, 3, 6, 12)
DATE = Style("yyyy-mm-dd", align="center")
MEAN = Style("#,##0.000")


class ChartData:
    """Means are kept on a sheet of their own, made when the first is needed."""

    def __init__(self, book: Book, timeline: Timeline) -> None:
        self._book, self._timeline = book, timeline
        self._page: Page | None = None
        self._columns: list[tuple[str, Floats]] = []
        self._days_a_point = math.ceil(len(timeline.days) / MOST_POINTS)
        self._edges = [day.start for day in timeline.days[:: self._days_a_point]]

    def plot(self, table: StepTable, traces: Sequence[Trace], *, stacked: bool = False, dashed: int = 0) -> Plot:
        """`traces` are the table's first columns, and the last `dashed` of them are drawn so."""
        solid = len(traces) - dashed
        if len(self._timeline) > MOST_POINTS:
            return self._plot_means(table.page.sheet.title, traces, stacked, solid)
        curves = [Curve(table.first_column + n, t.label, t.colour, n >= solid) for n, t in enumerate(traces)]
        time_format = "hh:mm" if len(self._timeline.days) == 1 else "mm-dd hh:mm"
        return Plot(table.page, table.rows, curves, tr("Start of step"), time_format, self._steps_a_label())

    def _steps_a_label(self) -> int:
        """So that labels fall on round hours."""
        step, least = self._timeline.step_minutes, len(self._timeline) / MOST_LABELS
        within_a_day = (hours * 60 // step for hours in LABEL_HOURS if hours * 60 // step >= least)
        return next(within_a_day, math.ceil(least * step / DAY) * DAY // step)

    def _plot_means(self, subject: str, traces: Sequence[Trace], stacked: bool, solid: int) -> Plot:
        self._page = self._page or self._book.page(tr("Chart data"))
        counts = np.diff([*self._edges, len(self._timeline)])
        curves = []
        for index, trace in enumerate(traces):
            parts = {trace.label: trace.values}
            if stacked and trace.values.min() < 0 < trace.values.max():  # a store's two directions would cancel
                parts = {
                    tr("{name}: supply", name=trace.label): np.maximum(trace.values, 0),
                    tr("{name}: use", name=trace.label): np.minimum(trace.values, 0),
                }
            for part, (label, values) in enumerate(parts.items()):
                means = np.add.reduceat(values, self._edges) / counts
                self._columns.append((f"{subject}\n{with_unit(label, trace.unit)}", means))
                curves.append(Curve(len(self._columns) + 1, trace.label, trace.colour, index >= solid, part == 0))
        rows = range(HEAD_ROWS + 1, HEAD_ROWS + 1 + len(self._edges))
        return Plot(self._page, rows, curves, self._meaning(), DATE.format, math.ceil(len(rows) / MOST_LABELS))

    def _meaning(self) -> str:
        if self._days_a_point == 1:
            return tr("Day (the mean of its steps)")
        return tr("First day (the mean of {count} days)", count=self._days_a_point)

    def finish(self) -> None:
        if (page := self._page) is None:
            return
        page.lay_out([16] * (len(self._columns) + 1), frozen=(HEAD_ROWS, 1), landscape=True)
        page.paragraph(tr("Chart data"), LEAD)
        page.paragraph(tr("The plan has too many steps to draw one by one, so the charts show these means."), NOTE)
        page.header([self._meaning(), *(label for label, _ in self._columns)])
        for edge, *means in zip(self._edges, *(cell_values(values) for _, values in self._columns), strict=True):
            page.plain_row([(self._timeline.moment(edge).date(), DATE), *((mean, MEAN) for mean in means)])
        self._book.put_last(page)
